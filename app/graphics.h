#pragma once

#include "app/command_line.h"
#include "core/files/file_batch.h"
#include "ui/plots/figure.h"

class QApplication;

namespace mfg::app {

bool hasDisplay();

enum class Screen { Real, None };

/// Starts Qt's widgets with the program's look.
std::unique_ptr<QApplication> startGraphics(Screen screen);

/// The formats that --figures lists; none without that flag.
std::vector<ui::FigureFormat> figureFormats(const CommandLine& command);

/// Adds `stem`.png and so on, at the size of a slide. Graphics must have been started.
void addFigure(FileBatch& batch, const QString& stem, const std::vector<ui::Chart>& charts,
               const std::vector<ui::FigureFormat>& formats);

} // namespace mfg::app

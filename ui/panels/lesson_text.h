#pragma once

#include "ui/panels/markdown_view.h"
#include "ui/session/session.h"

namespace mfg::ui {

/// Keeps a view showing some of the scenario's text, with the measures in it as they are on screen.
void keepShowing(MarkdownView& view, Session& session, const std::function<std::string()>& text);

} // namespace mfg::ui

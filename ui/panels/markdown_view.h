#pragma once

#include "ui/text/prose_document.h"

#include <QTextBrowser>

namespace mfg::ui {

/// A scenario's notes or lesson. That is the user's text: nothing in it is loaded or run, and its links lead
/// only into the manual.
class MarkdownView : public QTextBrowser {
    Q_OBJECT

public:
    /// It is as tall as its text, up to `mostEms`; then it scrolls.
    MarkdownView(const QString& name, double mostEms);

    void showMarkdown(const QString& markdown);

signals:
    /// A link to a page of the manual was clicked.
    void pageWanted(const QString& page);

private:
    void fitHeight();

    ProseDocument* prose_;
    double mostEms_;
    QString markdown_;
};

} // namespace mfg::ui

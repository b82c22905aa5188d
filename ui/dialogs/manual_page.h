#pragma once

#include "ui/text/prose_document.h"

#include <QTextBrowser>

namespace mfg::ui {

/// One page of the manual, typeset from its Markdown.
class ManualPage : public QTextBrowser {
    Q_OBJECT

public:
    ManualPage();

    /// The text of a file of docs/.
    static QString sourceOf(const QString& name);
    static QString titleOf(const QString& name) { return sourceOf(name).section('\n', 0, 0).mid(2); }

    void open(const QString& name);
    const ProseDocument& prose() const { return *prose_; }

    /// `anchor` is a heading in lower case with hyphens, as in a link. Returns whether there is one.
    bool scrollToHeading(const QString& anchor);

    /// Selects the next place with these words, going round at the end.
    void findNext(const QString& words);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void styleBlocks();
    void styleTables();
    void styleFragments();

    ProseDocument* prose_;
};

} // namespace mfg::ui

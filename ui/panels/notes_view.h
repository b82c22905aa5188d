#pragma once

#include <QTextBrowser>

namespace mfg::ui {

/// A scenario's Markdown notes. They are the user's text: nothing in them is loaded, followed or run.
class NotesView : public QTextBrowser {
    Q_OBJECT

public:
    NotesView();

    void setNotes(const QString& markdown);

    QVariant loadResource(int type, const QUrl& name) override;

private:
    void fitHeight();

    QString markdown_;
};

} // namespace mfg::ui

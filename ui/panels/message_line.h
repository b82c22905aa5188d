#pragma once

#include "ui/panels/status_text.h"
#include "ui/style/controls.h"

#include <QTimer>

class QProgressBar;

namespace mfg::ui {

/// The line under the plots, which ends in the status of the solve. It shows the most urgent of: a task's
/// progress, a passing notice, a refusal, a phase's caption and a warning; with a button where one click
/// helps. Nothing here is modal.
class MessageLine : public QWidget {
    Q_OBJECT

public:
    explicit MessageLine(Session& session);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    struct Offer {
        QString text;
        std::function<void()> action;
    };
    struct Content {
        Message message;
        Offer offer = {};
    };

    Content content();
    Content contentAboutTheAnswer(const Frame& frame);
    Offer offerFor(const InputError& refusal);
    Offer offerOf(const Remedy& remedy);
    void refresh();

    Session& session_;
    WrappingLabel* text_;

    QProgressBar* progress_;
    QToolButton* button_;
    std::function<void()> offered_;
    std::optional<Content> notice_;
    QTimer noticeExpiry_;
    QTimer patience_; ///< Quick work is over before anything is said about it.
    bool working_ = false;
};

} // namespace mfg::ui

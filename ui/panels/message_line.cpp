#include "ui/panels/message_line.h"

#include "core/solve/methods.h"
#include "ui/panels/status_label.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QProgressBar>
#include <QResizeEvent>

namespace mfg::ui {

MessageLine::MessageLine(Session& session)
    : session_(session), text_(new WrappingLabel), progress_(new QProgressBar),
      button_(makeOutlinedButton(tr("Stop"))) {
    text_->setObjectName("message");
    text_->setAccessibleDescription(tr("Message"));
    progress_->setAccessibleName(tr("Progress"));
    progress_->setMaximumWidth(200);
    button_->setStyleSheet("padding: 0 8px");

    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(12, 1, 12, 0);
    auto* message = new QHBoxLayout;
    message->addWidget(button_);
    message->addWidget(text_, 1);
    message->addWidget(progress_);
    layout->addLayout(message, 1);
    layout->addWidget(new StatusLabel(session, StatusLabel::Shown::WhileEditing, this));
    const auto fitHeight = [this] { button_->setFixedHeight(smallEm(1.6)); }; // Or it would jog the plots.
    fitHeight();

    noticeExpiry_.setSingleShot(true);
    patience_.setSingleShot(true);
    patience_.setInterval(250);
    const auto dropNotice = [this] {
        notice_.reset();
        refresh();
    };
    connect(&session, &Session::notice, this, [this](const QString& text, Tone tone) {
        notice_ = text.isEmpty() ? std::nullopt : std::optional(Content{.message = {text, tone}});
        noticeExpiry_.start(tone == Tone::Error ? 60'000 : 8000);
        refresh();
    });
    connect(&session, &Session::undoOffered, this, [this](const QString& why) {
        notice_ = {{why}, {tr("Undo"), [this] { session_.document.undo(); }}};
        noticeExpiry_.start(15'000);
        refresh();
    });
    connect(&session.lesson, &LessonRun::changed, this, &MessageLine::refresh);
    connect(&noticeExpiry_, &QTimer::timeout, this, dropNotice);
    connect(&session.document, &Document::changed, this, dropNotice);
    connect(&session.playback, &Playback::revealChanged, this, dropNotice);
    connect(&patience_, &QTimer::timeout, this, &MessageLine::refresh);
    connect(&session.playback, &Playback::changed, this, &MessageLine::refresh);
    connect(&session.analyses, &Analyses::changed, this, &MessageLine::refresh);
    connect(&session.tasks, &FileTasks::changed, this, &MessageLine::refresh);
    connect(&Appearance::instance(), &Appearance::changed, this, fitHeight);
    connect(&Appearance::instance(), &Appearance::changed, this, &MessageLine::refresh);
    connect(button_, &QToolButton::clicked, this, [this] {
        if (const auto action = offered_) // A copy, because it replaces itself.
            action();
    });
    refresh();
}

MessageLine::Content MessageLine::content() {
    SolveRunner& runner = session_.runner;
    const bool slow = working_ && !patience_.isActive();
    if (slow && session_.tasks.isBusy())
        return {{session_.tasks.activity()}, {tr("Cancel"), [this] { session_.tasks.cancel(); }}};
    if (notice_)
        return *notice_;
    if (slow && runner.state() != SolveRunner::State::Solving)
        return {{tr("Refining the grid, to find how good the price is."), Tone::Hint},
                {tr("Stop"), [this] { session_.stop(); }}};
    if (slow)
        return {{tr("Solving. The plots follow the iterations.")}, {tr("Stop"), [this] { session_.stop(); }}};
    if (runner.refusal())
        return {{QString::fromStdString(runner.refusal()->labelled()), Tone::Error},
                offerFor(*runner.refusal())};
    if (session_.analyses.isComparing())
        return {{tr("Solving the market in other ways, for comparison.")},
                {tr("Stop"), [this] { session_.stop(); }}};
    const FramePtr& frame = runner.frame();
    if (frame && frame->isMidway())
        return {{captionOf(*frame), frame->position.phase ? Tone::Plain : Tone::Hint}};
    if (runner.state() == SolveRunner::State::Stopped && !session_.document.inGesture())
        return {{tr("The solve was stopped."), Tone::Warning},
                {tr("Solve again"), [this] { session_.solveAgain(); }}};
    return frame && frame->report ? contentAboutTheAnswer(*frame) : Content{};
}

MessageLine::Content MessageLine::contentAboutTheAnswer(const Frame& frame) {
    QStringList warnings;
    for (const std::string& warning : frame.report->warnings)
        warnings << QString::fromStdString(withLabels(warning));
    if (warnings.isEmpty() || frame.provisional) // Refining may yet answer them.
        return {{hintOn(session_), Tone::Hint}};
    return {{warnings.join("  "), frame.report->solution.summary.failed() ? Tone::Error : Tone::Warning},
            frame.report->remedy && frame.fidelity != Fidelity::Preview ? offerOf(*frame.report->remedy)
                                                                        : Offer{}};
}

MessageLine::Offer MessageLine::offerFor(const InputError& refusal) {
    const Scenario& scenario = session_.document.scenario();
    if (refusal.key() == Key::Method)
        return offerOf(useTheScheme());
    if (refusal.key() == Key::Update)
        return offerOf({"Use the accelerated update",
                        [](Scenario& edited) { edited.solver.update = PriceUpdate::Accelerated; }});
    if (refusal.cure() == Key::NewsTime)
        return offerOf(useNewsForVolatility());
    if (const std::optional<Key> cure = refusal.cure();
        cure && scenario.formula(*cure)->empty() && session_.runner.frame()) {
        const bool cap = cure == Key::PriceCap;
        return {cap ? tr("Add a price cap") : tr("Add a price floor"),
                [this, cap] { session_.add(cap ? Addition::Cap : Addition::Floor); }};
    }
    if (refusal.key() == Key::Volatility && refusal.unknownNames().empty())
        return offerOf({"End the experiment",
                        [](Scenario& edited) { endExperiment(edited, Experiment::RandomSupply); }});
    const SolverSettings suited =
        infoOf(isSetUp(scenario, Experiment::RandomSupply) ? Method::Network : scenario.solver.method)
            .suited(scenario.solver);
    if (suited != scenario.solver && (refusal.key() == Key::SpaceSteps || refusal.key() == Key::TimeSteps))
        return offerOf({"Use a grid of " + nameOfGrid(suited.spaceSteps, suited.timeSteps),
                        [suited](Scenario& edited) { edited.solver = suited; }});
    return {};
}

MessageLine::Offer MessageLine::offerOf(const Remedy& remedy) {
    const QString text = QString::fromStdString(remedy.label);
    return {text, [this, text, apply = remedy.apply] { session_.tryEdit(text, apply); }};
}

void MessageLine::resizeEvent(QResizeEvent* event) {
    if (event->size().width() != event->oldSize().width())
        refresh();
}

void MessageLine::refresh() {
    const bool working =
        session_.tasks.isBusy() || (session_.runner.isBusy() && !session_.document.inGesture());
    if (working && !working_)
        patience_.start();
    working_ = working;

    const Content shown = content();
    const bool narrow = isNarrow(*this);
    static_cast<QBoxLayout*>(layout())->setDirection(narrow ? QBoxLayout::TopToBottom
                                                            : QBoxLayout::LeftToRight);
    text_->showText(shown.message.text.simplified());
    text_->setHidden(narrow && !shown.offer.action &&
                     (shown.message.text.isEmpty() || shown.message.tone == Tone::Hint));
    setStyleProperty(text_, "tone", styleNameOf(shown.message.tone));
    progress_->setVisible(session_.tasks.isBusy() && !patience_.isActive());
    progress_->setValue(qRound(100 * session_.tasks.progress()));
    offered_ = shown.offer.action;
    button_->setVisible(offered_ != nullptr);
    button_->setText(shown.offer.text);
    button_->setAccessibleName(shown.offer.text);

    setHidden(Appearance::theme().presenting &&
              (shown.message.text.isEmpty() || shown.message.tone == Tone::Hint));
}

} // namespace mfg::ui

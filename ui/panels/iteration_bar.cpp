#include "ui/panels/iteration_bar.h"

#include "ui/panels/status_label.h"
#include "ui/style/spoken_values.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QPainter>

namespace mfg::ui {

ImbalanceBars::ImbalanceBars(Session& session) : session_(session) {
    setAccessibleName(tr("Imbalance by iteration"));
    setToolTip(tr("The largest gap between demand and supply in each iteration, on a logarithmic scale"));
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
}

QSize ImbalanceBars::sizeHint() const {
    return {smallEm(7), smallEm(1.8)};
}

void ImbalanceBars::paintEvent(QPaintEvent* /*event*/) {
    const FramePtr& frame = session_.runner.frame();
    if (!frame || session_.lesson.covers(View::Convergence))
        return;
    const IterationLog& log = frame->log;
    const double floor = frame->scenario.solver.tolerance.value() / 30;
    const auto heightOf = [&](int n) {
        return std::log(std::max(log[n].shortfall(), floor)) - std::log(floor);
    };
    double tallest = 1;
    for (int n = 0; n < log.size(); ++n)
        tallest = std::max(tallest, heightOf(n));

    QPainter painter(this);
    const double pitch = std::min(1.0 * width() / log.size(), 1.0 * em());
    const Theme& theme = Appearance::theme();
    for (int n = 0; n < log.size(); ++n) {
        const double tall = 2 + (height() - 2) * heightOf(n) / tallest;
        painter.fillRect(
            QRectF(n * pitch, height() - tall, pitch > 4 ? pitch - 2 : std::max(pitch, 1.0), tall),
            theme.colourOf(n <= frame->position.iteration ? Ink::Impact : Ink::Ghost));
    }
}

IterationBar::IterationBar(Session& session)
    : session_(session), play_(makeOutlinedButton(tr("Find the price"), Glyph::Play)),
      instant_(makeOutlinedButton(tr("Instant"))), stepByStep_(makeOutlinedButton(tr("Step by step"))),
      transport_(new QWidget), position_(new ElidedLabel), scrubber_(new Slider),
      inside_(makeOutlinedButton(tr("Step inside"))), time_(makeOutlinedButton(tr("Time"), Glyph::Play)),
      barsCaption_(new QLabel(tr("Imbalance"))), bars_(new ImbalanceBars(session)) {
    Playback& playback = session.playback;
    play_->setProperty("primary", true);
    play_->setIcon(iconOf(Glyph::Play, QPalette::Base));
    play_->setToolTip(tr("Watch the market search for its price, starting from a flat one"));
    instant_->setToolTip(tr("After each edit, show the new price at once"));
    stepByStep_->setToolTip(tr("After each edit, watch the market move from the old price to the new one"));
    for (QToolButton* choice : {instant_, stepByStep_}) {
        choice->setCheckable(true);
        choice->setProperty("segment", choice == instant_ ? "first" : "last");
        connect(choice, &QToolButton::clicked, this, [this, choice] {
            session_.playback.setStepByStep(choice == stepByStep_);
            refresh();
        });
    }
    const auto stepButton = [&](const QString& name, Glyph glyph, const std::function<void()>& step) {
        QToolButton* button = makeButton(name, glyph);
        connect(button, &QToolButton::clicked, this, step);
        return button;
    };
    const std::array transport{
        stepButton(tr("First iteration"), Glyph::First, [&playback] { playback.goTo(0); }),
        stepButton(tr("Step back"), Glyph::Previous, [&playback] { playback.previous(); }),
        stepButton(tr("Step forward"), Glyph::Next, [&playback] { playback.next(); }),
        stepButton(tr("The answer"), Glyph::Last, [&playback] { playback.goToAnswer(); })};
    scrubber_->setAccessibleName(tr("Iteration"));
    scrubber_->setPageStep(1);
    inside_->setCheckable(true);
    inside_->setToolTip(tr("Step through the four phases of each iteration"));
    time_->setAccessibleName(tr("Play time"));
    time_->setToolTip(tr("Move the time cursor from the start to the horizon"));
    barsCaption_->setProperty("tone", "muted");
    barsCaption_->setToolTip(bars_->toolTip());
    position_->setObjectName("position");
    position_->setToolTip(
        asTooltip(tr("An iteration tries one price: agents answer it, and their demand is compared with the "
                     "supply. An instant solve starts from a good guess and takes whole steps. A search that "
                     "you watch starts from a flat price and takes short ones, so it needs more.")));

    auto* steps = new QHBoxLayout(transport_);
    steps->setContentsMargins({});
    steps->setSpacing(0);
    for (QWidget* button : transport)
        steps->addWidget(button);
    for (QWidget* widget : std::initializer_list<QWidget*>{position_, scrubber_, inside_}) {
        steps->addSpacing(8);
        steps->addWidget(widget, widget == scrubber_ ? 1 : 0);
    }
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(8, 1, 12, 3);
    layout->setSpacing(0);
    for (QWidget* widget : std::initializer_list<QWidget*>{play_, instant_, stepByStep_, transport_, time_,
                                                           barsCaption_, bars_}) {
        layout->addSpacing(widget == play_ || widget == stepByStep_ ? 0 : 8);
        layout->addWidget(widget, widget == transport_ ? 1 : 0);
    }

    layout->addWidget(new StatusLabel(session, StatusLabel::Shown::WhilePresenting, this));

    setSizePolicy(QSizePolicy::Ignored,
                  QSizePolicy::Fixed); // It leaves controls out rather than widen the window.
    connect(&session.lesson, &LessonRun::changed, this, &IterationBar::refresh);
    connect(&session.view, &ViewState::changed, this, &IterationBar::refresh);
    connect(play_, &QToolButton::clicked, this, [&playback] { playback.setPlaying(!playback.isPlaying()); });
    connect(scrubber_, &QSlider::valueChanged, &playback, &Playback::goTo);
    connect(inside_, &QToolButton::clicked, &playback, &Playback::setInside);
    connect(time_, &QToolButton::clicked, this,
            [&view = session.view] { view.setPlayingTime(!view.isPlayingTime()); });
    connect(&session.view, &ViewState::playingTimeChanged, this,
            [this] { time_->setIcon(iconOf(session_.view.isPlayingTime() ? Glyph::Pause : Glyph::Play)); });
    connect(&playback, &Playback::changed, this, &IterationBar::refresh);
    connect(&Appearance::instance(), &Appearance::changed, this, &IterationBar::fitSizes);
    fitSizes();
    refresh();
}

// Fixed widths keep the bar still while its words change.
void IterationBar::fitSizes() {
    position_->setFixedWidth(smallEm(9.2));
    play_->setFixedWidth(smallEm(10.6));
    const int room = width() - (Appearance::theme().presenting ? smallEm(18) : 0);
    barsCaption_->setVisible(room > smallEm(84));
    bars_->setVisible(room > smallEm(72));
    time_->setVisible(room > smallEm(50));
    for (QWidget* choice : {instant_, stepByStep_})
        choice->setVisible(room > smallEm(64)); // The Run menu has them too.
    inside_->setVisible(room > smallEm(40));
    position_->setVisible(room > smallEm(36));
    scrubber_->setVisible(room > smallEm(24));
}

void IterationBar::resizeEvent(QResizeEvent* /*event*/) {
    fitSizes();
}

void IterationBar::refresh() {
    const Playback& playback = session_.playback;
    const FramePtr& frame = session_.runner.frame();
    const int count = frame ? frame->log.size() : 0;
    if (std::exchange(showsPause_, playback.isPlaying()) != playback.isPlaying()) {
        play_->setIcon(iconOf(showsPause_ ? Glyph::Pause : Glyph::Play, QPalette::Base));
    }
    const bool midway = frame && frame->isMidway();
    const bool covered = session_.lesson.covers(View::Convergence);
    play_->setText(showsPause_ ? tr("Pause") : midway && !covered ? tr("Go on") : tr("Find the price"));
    play_->setAccessibleName(play_->text());
    barsCaption_->setText(frame && frame->iteration().training ? tr("Exploitability") : tr("Imbalance"));
    play_->setEnabled(!covered);
    transport_->setEnabled(!covered);
    instant_->setChecked(!playback.isStepByStep());
    stepByStep_->setChecked(playback.isStepByStep());
    inside_->setEnabled(playback.hasPhases());
    inside_->setChecked(playback.isInside());
    position_->setText(count > 0 ? tr("Iteration %1 of %2")
                                       .arg(playback.position().iteration + 1)
                                       .arg(covered ? "?" : QString::number(count))
                                 : QString());
    const QSignalBlocker blocker(scrubber_);
    scrubber_->setRange(0, std::max(count - 1, 0));
    scrubber_->setValue(playback.position().iteration);
    setSpokenValue(*scrubber_, {position_->text(), playback.position().iteration + 1, {1, 1.0 * count}});
    bars_->update();
}

} // namespace mfg::ui

#include "ui/panels/lesson_card.h"

#include "core/formula/text.h"
#include "ui/panels/markdown_view.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QToolButton>

namespace mfg::ui {

LessonCard::LessonCard(Session& session)
    : session_(session), title_(new ElidedLabel), text_(new MarkdownView(tr("Lesson"), 26)),
      next_(makeOutlinedButton(tr("Next"), Glyph::Next)) {
    setObjectName("lesson");
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    text_->setStyleSheet("QTextBrowser { background: transparent; }");
    auto* tabs = new QHBoxLayout;
    tabs->setSpacing(0);
    for (const Key part : {Key::Question, Key::Predict, Key::Try, Key::Explanation}) {
        QToolButton* button = makeButton(labelOf(part), {}, labelOf(part));
        button->setToolTip(explanationOf(part, {}));
        button->setCheckable(true);
        button->setProperty("tab", true);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        parts_.addButton(button, static_cast<int>(part));
        tabs->addWidget(button);
    }
    parts_.setExclusive(false); // None is chosen in a lesson that has only an explanation.
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(4, 2, 4, 3);
    layout->setSpacing(2);
    title_->setProperty("heading", true);
    title_->setAlignment(Qt::AlignCenter);
    layout->addWidget(title_);
    layout->addLayout(tabs);
    layout->addWidget(text_);
    layout->addWidget(next_);
    next_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);

    connect(&parts_, &QButtonGroup::idClicked, this, [this](int id) {
        session_.lesson.goTo(static_cast<Key>(id));
        refresh();
    });
    connect(next_, &QToolButton::clicked, &session.lesson, &LessonRun::forward);
    connect(&session.lesson, &LessonRun::changed, this, &LessonCard::refresh);
    connect(&session.document, &Document::changed, this, &LessonCard::refresh);
    connect(&Appearance::instance(), &Appearance::changed, this, &LessonCard::refresh);
    refresh();
}

void LessonCard::refresh() {
    const Scenario& scenario = session_.document.scenario();
    setVisible(scenario.lesson.hasText());
    if (isHidden())
        return;
    const Key shown = session_.lesson.state().beat.part;
    for (QAbstractButton* button : parts_.buttons()) {
        const auto part = static_cast<Key>(parts_.id(button));
        button->setVisible(!scenario.prose(part)->empty());
        button->setChecked(part == shown);
    }
    text_->showMarkdown(QString::fromStdString(*scenario.prose(shown)));
    const QString move = session_.lesson.nextMove().simplified();
    next_->setText(
        next_->fontMetrics().elidedText(move, Qt::ElideMiddle, width() - smallEm(3.4)).replace('&', "&&"));
    next_->setToolTip(
        explanationOf(move, tr("The lesson's next step. →, Page Down and a clicker take it too.")));
    title_->setText(QString::fromStdString(excerpt(scenario.title)).simplified());
    title_->setVisible(Appearance::theme().presenting &&
                       !scenario.title.empty()); // Otherwise the toolbar has it.
}

void LessonCard::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

} // namespace mfg::ui

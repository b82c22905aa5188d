#include "ui/panels/lesson_card.h"

#include "core/formula/text.h"
#include "ui/dialogs/manual_page.h"
#include "ui/panels/lesson_text.h"
#include "ui/panels/markdown_view.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QToolButton>

namespace mfg::ui {

namespace {

/// A button does not wrap its own text.
QString wrapped(const QString& line, const QFontMetrics& metrics, int width) {
    QStringList lines{QString()};
    for (const QString& word : line.left(160).simplified().replace(" → ", "\u00A0→\u00A0").split(' ')) {
        if (!lines.last().isEmpty() && metrics.horizontalAdvance(lines.last() + ' ' + word) > width)
            lines << QString();
        lines.last() += (lines.last().isEmpty() ? "" : " ") + word;
    }
    return lines.join('\n');
}

std::string textOfLesson(const Session& session) {
    const Scenario& scenario = session.document.scenario();
    const Key part = session.lesson.state().beat.part;
    const QString page = QString::fromStdString(scenario.lesson.chapter) + ".md";
    const QString chapter =
        part == Key::Explanation && !Appearance::theme().presenting ? ManualPage::titleOf(page) : QString();
    return *scenario.prose(part) +
           (chapter.isEmpty() ? ""
                              : LessonCard::tr("\n\nRead on: [%1](%2)").arg(chapter, page).toStdString());
}

} // namespace

LessonCard::LessonCard(Session& session)
    : session_(session), title_(new WrappingLabel), text_(new MarkdownView(tr("Lesson"), 26)),
      next_(makeOutlinedButton(tr("Next"), Glyph::Next)) {
    setObjectName("lesson");
    keepShowing(*text_, session, [&session] { return textOfLesson(session); });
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

    QStringList moves = session_.lesson.nextMoves();
    const QString move = moves.join("; ");
    for (QString& line : moves)
        line = wrapped(line, next_->fontMetrics(), width() - smallEm(3.6));
    next_->setText(moves.join('\n').replace('&', "&&"));
    next_->setToolTip(
        explanationOf(move, tr("The lesson's next step. →, Page Down and a clicker take it too.")));
    title_->showText(QString::fromStdString(excerpt(scenario.title)).simplified());
    title_->setVisible(Appearance::theme().presenting &&
                       !scenario.title.empty()); // Otherwise the toolbar has it.
}

void LessonCard::resizeEvent(QResizeEvent* /*event*/) {
    refresh();
}

} // namespace mfg::ui

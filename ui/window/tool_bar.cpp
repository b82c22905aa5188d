#include "ui/window/tool_bar.h"

#include "ui/style/controls.h"
#include "ui/window/add_menu.h"
#include "ui/window/main_window.h"

#include <QBoxLayout>
#include <QToolBar>

namespace mfg::ui {
namespace {

QToolButton* buttonFor(const QString& text, std::optional<Glyph> glyph, const QAction* action) {
    QToolButton* button = makeOutlinedButton(text, glyph);
    button->setToolTip(asTooltip(action->toolTip()));
    QObject::connect(button, &QToolButton::clicked, action, &QAction::trigger);
    return button;
}

QToolButton* marketChooser(MainWindow& window) {
    QToolButton* button = makeMenuButton(QObject::tr("Choose a market"));
    button->setProperty("heading", true);
    button->setProperty("outlined", true);
    window.files().listPresets(*button->menu(), ScenarioFiles::Shelf::Markets);
    const Document& document = window.session().document;
    QObject::connect(&document, &Document::changed, button, [button, &document] {
        const QString title = asMenuText(QString::fromStdString(excerpt(document.scenario().title)));
        button->setText(title.isEmpty() ? QObject::tr("Untitled market") : title);
    });
    return button;
}

} // namespace

QToolBar* buildToolBar(MainWindow& window, const ToolBarActions& actions) {
    QToolBar* bar = window.addToolBar(QObject::tr("Toolbar"));
    bar->setMovable(false);
    bar->setIconSize({em(1.2), em(1.2)});
    bar->addWidget(marketChooser(window));
    QToolButton* add = makeMenuButton(QObject::tr("Add to the market"), QObject::tr("Add"));
    add->setProperty("outlined", true);
    keepAddMenuFilled(*add->menu(), window.session());
    bar->addWidget(add);
    const auto addEssential = [bar](QToolButton* button) {
        button->setProperty("essential", true);
        bar->addWidget(button);
    };
    addEssential(buttonFor(QObject::tr("Reset"), Glyph::Reset, actions.reset));
    bar->addWidget(buttonFor(QObject::tr("Pin as baseline"), Glyph::Pin, actions.pin));
    bar->addWidget(buttonFor(QObject::tr("Check this answer"), Glyph::Tick, actions.check));
    bar->addWidget(buttonFor(QObject::tr("Export"), Glyph::Export, actions.exportFigures));
    auto* gap = new QWidget;
    gap->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar->addWidget(gap);
    QToolButton* lessons = buttonFor(QObject::tr("Lessons"), Glyph::Book, actions.lessons);
    QToolButton* present = buttonFor(QObject::tr("Present"), Glyph::Present, actions.present);
    for (QToolButton* button : {lessons, present})
        button->setProperty("prominent", true);
    addEssential(lessons);
    bar->addWidget(present);
    return bar;
}

void fitToolBar(QToolBar& bar, bool narrow, int width) {
    const auto dress = [&](bool terse) {
        for (QAction* action : bar.actions()) {
            auto* button = qobject_cast<QToolButton*>(bar.widgetForAction(action));
            if (!button)
                continue;
            const bool chooser = button->property("heading").toBool();
            action->setVisible(!narrow || chooser || button->property("essential").toBool());
            const bool keepsWords = !narrow && button->property("prominent").toBool();
            button->setToolButtonStyle(terse && !button->menu() && !keepsWords
                                           ? Qt::ToolButtonIconOnly
                                           : Qt::ToolButtonTextBesideIcon);
            button->setMaximumWidth(narrow ? em(18) : terse ? em(24) : QWIDGETSIZE_MAX);
        }
        bar.layout()->invalidate();
    };
    dress(narrow);
    if (bar.sizeHint().width() > width)
        dress(true);
}

QWidget* buildLessonButtons(const ToolBarActions& actions) {
    auto* row = new QWidget;
    auto* layout = new QHBoxLayout(row);
    row->setObjectName("lessonButtons");
    layout->setContentsMargins(8, 2, 6, 3);
    layout->setSpacing(3);
    for (QToolButton* button :
         {buttonFor(QObject::tr("Reset"), {}, actions.reset), buttonFor(QObject::tr("Pin"), {}, actions.pin),
          buttonFor(QObject::tr("Check"), {}, actions.check),
          buttonFor(QObject::tr("Lessons"), {}, actions.lessons)}) {
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        button->setStyleSheet("padding: 2px 0");
        layout->addWidget(button);
    }
    row->hide();
    return row;
}

} // namespace mfg::ui

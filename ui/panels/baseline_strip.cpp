#include "ui/panels/baseline_strip.h"

#include "ui/plots/ghosts.h"

#include <QInputDialog>
#include <QMenu>
#include <QPixmap>

namespace mfg::ui {
namespace {

void changeBaseline(
    Session& session, std::size_t index,
    const std::function<void(std::vector<Baseline>&, std::vector<Baseline>::iterator)>& edit) {
    session.view.change([&](WindowState& state) {
        if (index < state.baselines.size())
            edit(state.baselines, state.baselines.begin() + static_cast<std::ptrdiff_t>(index));
    });
}

void askForName(Session& session, std::size_t index, QWidget* window) {
    auto* dialog = new QInputDialog(window);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle(QObject::tr("Name the baseline"));
    dialog->setLabelText(QObject::tr("Left empty, it is named after what sets it apart."));
    dialog->setTextValue(QString::fromStdString(session.view->baselines.at(index).name));
    QObject::connect(
        dialog, &QInputDialog::textValueSelected, &session, [index, &session](const QString& name) {
            changeBaseline(session, index,
                           [&](auto&, auto own) { own->name = name.simplified().left(40).toStdString(); });
        });
    dialog->open();
}

QToolButton* buttonOfBaseline(Session& session, std::size_t index) {
    QToolButton* button = makeButton(QObject::tr("Baseline %1").arg(index + 1), {}, " ");
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setStyleSheet("padding: 0 4px");
    button->setPopupMode(QToolButton::InstantPopup);
    auto* menu = new QMenu(button);
    button->setMenu(menu);
    menu->addAction(QObject::tr("Name…"), button,
                    [=, &session] { askForName(session, index, button->window()); });
    menu->addAction(QObject::tr("Measure changes from this one"), button,
                    [=, &session] {
                        changeBaseline(session, index,
                                       [](auto& all, auto own) { std::rotate(all.begin(), own, own + 1); });
                    })
        ->setVisible(index > 0);
    menu->addAction(QObject::tr("Remove"), button, [=, &session] {
        changeBaseline(session, index, [](auto& all, auto own) { all.erase(own); });
    });
    return button;
}

} // namespace

FactStrip* makeBaselineStrip(Session& session) {
    auto* strip = new FactStrip(
        QObject::tr("Since the baseline"),
        QObject::tr("What differs from the market that was pinned first, which the plots keep in grey."),
        QObject::tr("Remove the baseline"));
    std::array<QToolButton*, limits::baselines> buttons{};
    for (std::size_t index = 0; index < buttons.size(); ++index) {
        buttons[index] = buttonOfBaseline(session, index);
        strip->addControl(buttons[index]);
    }
    const auto refreshFacts = [strip, &session] {
        const FramePtr first = session.view.baseline();
        strip->setFacts(first ? describeBaseline(*first, session.document.scenario())
                        : session.view->baselines.empty() ? QString()
                                                          : QObject::tr("Solving…"));
    };
    const auto refreshButtons = [=, &session] {
        const std::vector<Ghost> ghosts = ghostsOf(session.view->baselines);
        for (std::size_t index = 0; index < buttons.size(); ++index) {
            buttons[index]->setVisible(ghosts.size() > 1 && index < ghosts.size());
            if (index >= ghosts.size())
                continue;
            QPixmap swatch(em(), em(0.3));
            swatch.fill(Appearance::theme().colourOf(ghosts[index].ink));
            buttons[index]->setIcon(swatch);
            buttons[index]->setText(
                asMenuText(strip->fontMetrics().elidedText(ghosts[index].name, Qt::ElideRight, em(8))));
        }
        strip->setTitle(ghosts.size() > 1 ? QObject::tr("Since the first baseline")
                                          : QObject::tr("Since the baseline"));
        refreshFacts();
    };
    QObject::connect(&session.view, &ViewState::baselinesChanged, strip, refreshButtons);
    QObject::connect(&Appearance::instance(), &Appearance::changed, strip, refreshButtons);
    QObject::connect(&session.document, &Document::changed, strip, refreshFacts);
    QObject::connect(strip, &FactStrip::dismissed, strip,
                     [&session] { session.view.set(&WindowState::baselines, {}); });
    return strip;
}

} // namespace mfg::ui

#include "ui/dialogs/lesson_gallery.h"

#include "core/market/cancellation.h"
#include "ui/plots/chart_renderer.h"
#include "ui/plots/views.h"
#include "ui/style/controls.h"

#include <QGridLayout>
#include <QKeyEvent>
#include <QPainter>
#include <QScreen>
#include <QToolButton>

namespace mfg::ui {
namespace {

constexpr int galleryColumns = 6;

std::vector<Chart> chartsOf(const Scenario& lesson, const std::stop_token& stop) {
    const auto report = std::make_shared<const Report>(solveScenario(lesson, {stop}));
    throwIfStopped(stop);
    Picture picture{.frame = answerOf(report), .cursor = 0.5, .resolution = {200, 120}};
    std::vector<Chart> charts;
    Need found = Need::Nothing;
    for (const View view : viewsWantedBy(lesson).value_or(overviewViews)) {
        if (std::exchange(found, needOf(view)) != needOf(view))
            picture.findings = findNow(found, picture.frame, stop);
        charts.push_back(buildChart(view, picture));
        charts.back().labels.clear();
    }
    return charts;
}

/// The plot areas alone, two by two; at this size no label could be read.
QIcon mosaicOf(const std::vector<Chart>& charts, QSize size, double pixelRatio) {
    const ChartStyle style{Appearance::theme(), 16};
    QPixmap mosaic(size * pixelRatio);
    mosaic.fill(style.theme.paper());
    QPainter painter(&mosaic);
    const QSize tile = mosaic.size() / 2 - QSize(2, 2);
    QImage page(480, 220, QImage::Format_RGB32);
    ChartRenderer renderer;
    for (int n = 0; const Chart& chart : charts) {
        const PlacedChart placed{&chart, page.rect()};
        const QRect area = renderer.paint(page, {&placed, 1}, style).front().area.toRect();
        painter.drawImage(n % 2 * (tile.width() + 4), n / 2 * (tile.height() + 4),
                          page.copy(area).scaled(tile, Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
        ++n;
    }
    painter.end();
    mosaic.setDevicePixelRatio(pixelRatio);
    return mosaic;
}

} // namespace

LessonGallery::LessonGallery(QWidget* parent, const Preset* suggested) : QDialog(parent) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Lessons"));
    const int cardWidth = std::min(em(19), screen()->availableSize().width() * 9 / 10 / galleryColumns);
    const QSize size(cardWidth - 20, cardWidth / 2);

    QPixmap blank(size);
    blank.fill(Qt::transparent);

    auto* grid = new QGridLayout(this);
    grid->setSizeConstraint(QLayout::SetFixedSize);
    for (const Preset& lesson : presets()) {
        if (!lesson.isLesson())
            continue;
        const int place = grid->count();
        QToolButton* card = makeOutlinedButton(QString::fromStdString(lesson.scenario.title));
        card->setText(QString("%1  %2").arg(place + 1).arg(asMenuText(card->text())));
        card->setToolTip(asTooltip(QString::fromStdString(lesson.scenario.lesson.question)));
        card->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        card->setStyleSheet(
            QString("QToolButton { font-size: %1px; padding: 6px 2px 2px; }").arg(cardWidth / 16));
        card->setFixedWidth(cardWidth);
        card->setIconSize(size);
        card->setIcon(blank);
        grid->addWidget(card, place / galleryColumns, place % galleryColumns);
        cards_ << card;
        card->installEventFilter(this);
        if (place == 0 || &lesson == suggested)
            card->setFocus(Qt::TabFocusReason);
        connect(card, &QToolButton::clicked, this, [this, &lesson] {
            accept();
            emit chosen(&lesson);
        });
        const auto draw = [this, card, size, &lesson](const Lane::Job& job) {
            return [this, card, size, charts = chartsOf(lesson.scenario, job.stop)] {
                card->setIcon(mosaicOf(charts, size, devicePixelRatioF()));
            };
        };
        lane_.submit(draw, Lane::Policy::Queue);
    }
}

bool LessonGallery::eventFilter(QObject* watched, QEvent* event) {
    if (event->type() != QEvent::KeyPress)
        return false;
    auto* card = static_cast<QAbstractButton*>(watched);
    qsizetype place = cards_.indexOf(card);
    switch (static_cast<QKeyEvent*>(event)->key()) {
    case Qt::Key_Return:
    case Qt::Key_Enter: card->click(); return true;
    case Qt::Key_Left:
    case Qt::Key_PageUp: --place; break;
    case Qt::Key_Right:
    case Qt::Key_PageDown: ++place; break;
    case Qt::Key_Up: place -= galleryColumns; break;
    case Qt::Key_Down: place += galleryColumns; break;
    default: return false;
    }
    cards_.value(place, card)->setFocus(Qt::TabFocusReason);
    return true;
}

} // namespace mfg::ui

#include "ui/dialogs/lesson_gallery.h"

#include "core/files/scenario_file.h"
#include "core/market/cancellation.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/dialogs/manual_page.h"
#include "ui/plots/chart_renderer.h"
#include "ui/plots/views.h"
#include "ui/style/controls.h"
#include "ui/window/host.h"

#include <QDialogButtonBox>
#include <QDir>
#include <QGridLayout>
#include <QKeyEvent>
#include <QPainter>
#include <QPushButton>
#include <QScreen>
#include <QScrollArea>
#include <QSettings>
#include <QToolButton>

namespace mfg::ui {
namespace {

/// What the question starts from. Views that would give its answer away stay covered, and those that take
/// long are left out.
std::vector<Chart> chartsOf(const Scenario& lesson, const std::stop_token& stop) {
    const auto report = std::make_shared<const Report>(
        solveQuickly(std::make_shared<const Market>(buildMarket(lesson, stop)), {stop}));
    throwIfStopped(stop);
    const Picture picture{.frame = answerOf(report), .cursor = 0.5, .resolution = {200, 120}};
    std::vector<Chart> charts;
    for (const View view : viewsWantedBy(lesson).value_or(overviewViews)) {
        Picture own = picture;
        own.covered = lesson.lesson.suppose.empty() && std::ranges::count(lesson.lesson.cover, view) > 0;
        if (view == View::Gains || (needOf(view) != Need::Nothing && view != View::Price))
            continue;
        charts.push_back(buildChart(view, own));
        charts.back().labels.clear();
        charts.back().placeholder = own.covered ? "?" : "";
        charts.back().takesAGuess = false;
    }
    std::ranges::stable_sort(charts, {}, &Chart::covered);
    charts.resize(std::min<std::size_t>(charts.size(), 2));
    return charts;
}

/// The plot areas alone, side by side; at this size no label could be read.
QIcon mosaicOf(const std::vector<Chart>& charts, QSize size, double pixelRatio) {
    const ChartStyle style{Appearance::theme(), 16};
    QPixmap mosaic(size * pixelRatio);
    mosaic.fill(style.theme.paper());
    QPainter painter(&mosaic);
    const QSize tile(mosaic.width() / std::max(static_cast<int>(charts.size()), 1) - 2, mosaic.height());
    QImage page(330, 250, QImage::Format_RGB32);
    ChartRenderer renderer;
    for (int n = 0; const Chart& chart : charts) {
        const PlacedChart placed{&chart, page.rect()};
        const QRect area = renderer.paint(page, {&placed, 1}, style).front().area.toRect();
        painter.drawImage(n * (tile.width() + 4), 0,
                          page.copy(area).scaled(tile, Qt::IgnoreAspectRatio, Qt::SmoothTransformation));
        ++n;
    }
    painter.end();
    mosaic.setDevicePixelRatio(pixelRatio);
    return mosaic;
}

} // namespace

LessonGallery::LessonGallery(QWidget* parent, const Preset* suggested)
    : QDialog(parent), scroller_(new QScrollArea) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(tr("Lessons"));
    resize(QSize(smallEm(92), smallEm(70)).boundedTo(parent->window()->size() * 0.94));
    const int room = width() - (isNarrow(*this) ? smallEm(3) : smallEm(14));
    columns_ = std::clamp(room / smallEm(17), 2, 4);
    picture_ = {room / columns_ - 24, smallEm(4)};

    auto* cards = new QWidget;
    grid_ = new QGridLayout(cards);
    grid_->setContentsMargins({});
    grid_->setAlignment(Qt::AlignTop | Qt::AlignLeft);
    scroller_->setWidget(cards);
    scroller_->setWidgetResizable(true);
    scroller_->setFrameShape(QFrame::NoFrame);
    scroller_->setFocusPolicy(Qt::NoFocus);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Close);
    QPushButton* folder = buttons->addButton(tr("My folder…"), QDialogButtonBox::ResetRole);
    folder->setAccessibleName(folder->text());
    folder->setVisible(!isInBrowser());
    folder->setToolTip(tr("Choose a folder of your own lessons, to be listed here"));
    auto* layout = new QVBoxLayout(this);
    layout->addWidget(scroller_);
    layout->addWidget(buttons);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    connect(folder, &QPushButton::clicked, this, [this] {
        askForFolder(this, tr("Choose your folder of lessons"), {}, [this](const QString& path) {
            QSettings().setValue("lessons", path);
            listOwnLessons();
        });
    });

    QAbstractButton* focused = nullptr;
    for (const Preset& lesson : presets()) {
        if (!lesson.isLesson() || !lesson.scenario.lesson.listed)
            continue;
        QAbstractButton* card =
            addCard(ManualPage::titleOf(QString::fromStdString(lesson.scenario.lesson.chapter) + ".md"),
                    lesson.scenario);
        focused = !focused || &lesson == suggested ? card : focused;
        connect(card, &QToolButton::clicked, this, [this, &lesson] {
            accept();
            emit chosen(&lesson);
        });
    }
    builtInRows_ = rows_.size();
    if (focused)
        focused->setFocus(Qt::TabFocusReason);
    listOwnLessons();
}

QAbstractButton* LessonGallery::addCard(const QString& heading, const Scenario& lesson) {
    if (const bool isNew = std::exchange(heading_, heading) != heading;
        isNew || rows_.isEmpty() || rows_.last().size() == columns_) {
        auto* label = new WrappingLabel;
        label->showText(isNew ? heading : QString());
        label->setProperty("heading", true);
        label->setStyleSheet(QString("font-size: %1px").arg(smallEm()));
        // Each row of cards has two in the grid. The heading stands beside it, or without room, in the one
        // above.
        if (isNarrow(*this)) {
            grid_->addWidget(label, 2 * static_cast<int>(rows_.size()), 0, 1, columns_ + 1);
            label->setVisible(isNew);
        } else {
            label->setFixedWidth(smallEm(10));
            grid_->addWidget(label, 2 * static_cast<int>(rows_.size()) + 1, 0);
        }
        headings_ << label;
        rows_.emplace_back();
    }
    const QString title = QString::fromStdString(excerpt(lesson.title)).simplified();
    QToolButton* card = makeOutlinedButton(title);
    QFont font = card->font();
    font.setPixelSize(smallEm(0.92));
    card->setText(asMenuText(QFontMetrics(font).elidedText(title, Qt::ElideRight, picture_.width() + 8)));
    card->setToolTip(asTooltip(title));
    card->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
    card->setStyleSheet(
        QString("QToolButton { font-size: %1px; padding: 5px 0 1px; }").arg(font.pixelSize()));
    card->setFixedWidth(picture_.width() + 18);
    card->setIconSize(picture_);
    QPixmap blank(picture_);
    blank.fill(Qt::transparent);
    card->setIcon(blank);
    card->installEventFilter(this);
    rows_.last() << card;
    grid_->addWidget(card, 2 * static_cast<int>(rows_.size()) - 1, static_cast<int>(rows_.last().size()));

    // The card may have gone by the time that its picture comes, so it is looked up by its place.
    const auto draw = [this, lesson, row = rows_.size() - 1,
                       column = rows_.last().size() - 1](const Lane::Job& job) -> Lane::Delivery {
        try {
            return [=, this, charts = chartsOf(lesson, job.stop)] {
                if (QAbstractButton* own = rows_.value(row).value(column))
                    own->setIcon(mosaicOf(charts, picture_, devicePixelRatioF()));
            };
        } catch (const std::exception&) { // Opening the lesson will say why.
            return {};
        }
    };
    drawing_.submit(draw, Lane::Policy::Queue);
    return card;
}

void LessonGallery::listOwnLessons() {
    const QString folder = QSettings().value("lessons").toString();
    const auto work = [this, folder](const Lane::Job& job) {
        constexpr qsizetype mostFiles = 200;
        std::vector<std::pair<QString, Scenario>> found;
        for (const QFileInfo& file :
             QDir(folder).entryInfoList({"*.toml"}, QDir::Files, QDir::Name).mid(0, mostFiles)) {
            throwIfStopped(job.stop);
            Scenario lesson;
            try {
                lesson = readScenario(file.filePath().toStdString());
            } catch (
                const std::runtime_error&) { // It is listed all the same, and opening it says what is wrong.
                lesson.horizon.clear();
            }
            lesson.title = lesson.title.empty() ? file.fileName().toStdString() : lesson.title;
            if (lesson.lesson.listed)
                found.emplace_back(file.filePath(), lesson);
        }
        return [this, found] {
            for (; rows_.size() > builtInRows_; rows_.removeLast()) {
                qDeleteAll(rows_.last());
                delete headings_.takeLast();
            }
            heading_.clear();
            for (const auto& own : found)
                connect(addCard(tr("My lessons"), own.second), &QToolButton::clicked, this,
                        [this, path = own.first] {
                            accept();
                            emit fileChosen(path);
                        });
        };
    };
    if (!folder.isEmpty())
        listing_.submit(work, Lane::Policy::Interrupt);
}

bool LessonGallery::eventFilter(QObject* watched, QEvent* event) {
    auto* card = static_cast<QAbstractButton*>(watched);
    if (event->type() == QEvent::FocusIn)
        scroller_->ensureWidgetVisible(card, 0, 8);
    if (event->type() != QEvent::KeyPress)
        return false;
    QList<QAbstractButton*> all;
    for (const QList<QAbstractButton*>& row : rows_)
        all += row;
    const qsizetype row =
        std::ranges::find_if(rows_, [card](const auto& cards) { return cards.contains(card); }) -
        rows_.begin();
    const auto inRow = [&](qsizetype other) {
        const QList<QAbstractButton*> cards = rows_.value(other, {card});
        return cards[std::min(rows_[row].indexOf(card), cards.size() - 1)];
    };
    switch (static_cast<QKeyEvent*>(event)->key()) {
    case Qt::Key_Return:
    case Qt::Key_Enter: card->click(); return true;
    case Qt::Key_Left:
    case Qt::Key_PageUp: card = all.value(all.indexOf(card) - 1, card); break;
    case Qt::Key_Right:
    case Qt::Key_PageDown: card = all.value(all.indexOf(card) + 1, card); break;
    case Qt::Key_Up: card = inRow(row - 1); break;
    case Qt::Key_Down: card = inRow(row + 1); break;
    default: return false;
    }
    card->setFocus(Qt::TabFocusReason);
    return true;
}

} // namespace mfg::ui

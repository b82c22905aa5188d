#include "ui/dialogs/manual.h"

#include "ui/dialogs/manual_page.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>

namespace mfg::ui {
namespace {

/// The pages, with the titles of the parts before them. It follows the README, so that the two cannot
/// disagree.
QStringList contentsOfManual() {
    const QString table = ManualPage::sourceOf("../README.md").section("## Manual", 1).section("\n## ", 0, 0);
    QStringList entries;
    for (const QRegularExpressionMatch& entry :
         QRegularExpression(R"(\(docs/([\w-]+\.md)\)|\n### ([^\n]+))").globalMatch(table))
        entries << entry.captured(1) + entry.captured(2);
    entries.removeDuplicates();
    return entries;
}

class Manual : public QDialog {
public:
    Manual(QWidget* parent, std::function<void(const Preset&)> open)
        : QDialog(parent), names_(contentsOfManual()), open_(std::move(open)) {
        setAttribute(Qt::WA_DeleteOnClose);
        setObjectName("manual");
        setWindowTitle(tr("Manual"));
        search_->setAccessibleName(tr("Search"));
        search_->setPlaceholderText(tr("Search"));
        search_->setClearButtonEnabled(true);
        contents_->setAccessibleName(tr("Contents"));
        contents_->setStyleSheet(
            "QListWidget { border: none; background: transparent; } QListWidget::item { padding: 3px; }");
        const bool narrow = isNarrow(*parent);
        if (narrow)
            contents_->setFixedHeight(em(8));
        else
            contents_->setFixedWidth(em(17));
        contents_->setWordWrap(true);
        contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        for (const QString& name : names_) {
            auto* item = new QListWidgetItem(
                name.endsWith(".md") ? ManualPage::titleOf(name) : name.toUpper(), contents_);
            if (name.endsWith(".md"))
                continue;
            item->setFlags(Qt::NoItemFlags);
            item->setForeground(Appearance::theme().accent());
            item->setTextAlignment(Qt::AlignBottom | Qt::AlignLeft);
            item->setSizeHint({1, em(2.4)});
        }

        auto* side = new QVBoxLayout;
        side->addWidget(search_);
        side->addWidget(contents_);
        auto* layout = new QBoxLayout(narrow ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight, this);
        layout->addLayout(side);
        layout->addWidget(page_, 1);
        resize(QSize(em(80), em(54)).boundedTo(screen()->availableSize() * 0.9));

        connect(contents_, &QListWidget::currentRowChanged, this, &Manual::showRow);
        connect(search_, &QLineEdit::textChanged, this, &Manual::filter);
        connect(search_, &QLineEdit::returnPressed, this, [this] { page_->findNext(search_->text()); });
        connect(page_, &QTextBrowser::anchorClicked, this, &Manual::follow);
    }

    void follow(const QUrl& link) {
        // On a code host such a link shows the file. A file's name is its place in the list, a hyphen and the
        // preset's name.
        if (const Preset* preset =
                findPreset(link.fileName().section('-', 1).section('.', 0, 0).toStdString());
            preset && link.path().endsWith(".toml")) {
            hide();
            open_(*preset);
            return;
        }
        if (const qsizetype row = names_.indexOf(link.path()); row >= 0) {
            search_->clear();
            contents_->setCurrentRow(static_cast<int>(row));
        }
        page_->scrollToHeading(link.fragment());
    }

    const QString& firstPage() const { return names_.at(1); }

private:
    void showRow(int row) {
        if (row < 0 || !names_.at(row).endsWith(".md"))
            return;
        page_->open(names_.at(row));
        page_->findNext(search_->text());
    }

    /// Keeps the pages that hold the words, and shows the first place.
    void filter(const QString& words) {
        int shown = -1;
        for (int row = contents_->count() - 1; row >= 0; --row) {
            const bool holds = ManualPage::sourceOf(names_.at(row)).contains(words, Qt::CaseInsensitive);
            contents_->setRowHidden(row, !holds && !words.isEmpty());
            if (holds && names_.at(row).endsWith(".md") && (shown < 0 || shown != contents_->currentRow()))
                shown = row;
        }
        if (shown == contents_->currentRow())
            showRow(shown);
        else if (shown >= 0)
            contents_->setCurrentRow(shown);
    }

    QStringList names_;
    std::function<void(const Preset&)> open_;
    QLineEdit* search_ = new QLineEdit;
    QListWidget* contents_ = new QListWidget;
    ManualPage* page_ = new ManualPage;
};

} // namespace

void showManual(QWidget* parent, const QString& page, const std::function<void(const Preset&)>& open) {
    auto* manual = dynamic_cast<Manual*>(parent->findChild<QDialog*>("manual"));
    const bool fresh = manual == nullptr;
    if (fresh)
        manual = new Manual(parent, open);
    manual->show();
    manual->raise();
    manual->activateWindow();
    if (fresh || !page.isEmpty())
        manual->follow(QUrl(page.isEmpty() ? manual->firstPage() : page));
}

} // namespace mfg::ui

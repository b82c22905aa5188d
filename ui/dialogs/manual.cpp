#include "ui/dialogs/manual.h"

#include "ui/dialogs/manual_page.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QDialog>
#include <QLineEdit>
#include <QListWidget>
#include <QRegularExpression>
#include <QScreen>

namespace mfg::ui {
namespace {

/// In the order of the README's table, so that the two cannot disagree.
QStringList pageNames() {
    const QString table = ManualPage::sourceOf("../README.md").section("## Manual", 1);
    QStringList names;
    for (const QRegularExpressionMatch& link :
         QRegularExpression(R"(\(docs/([\w-]+\.md)\))").globalMatch(table))
        names << link.captured(1);
    names.removeDuplicates();
    return names;
}

class Manual : public QDialog {
public:
    explicit Manual(QWidget* parent) : QDialog(parent), names_(pageNames()) {
        setAttribute(Qt::WA_DeleteOnClose);
        setObjectName("manual");
        setWindowTitle(tr("Manual"));
        search_->setAccessibleName(tr("Search"));
        search_->setPlaceholderText(tr("Search"));
        search_->setClearButtonEnabled(true);
        contents_->setAccessibleName(tr("Contents"));
        contents_->setStyleSheet(
            "QListWidget { border: none; background: transparent; } QListWidget::item { padding: 3px; }");
        contents_->setFixedWidth(em(17));
        contents_->setWordWrap(true);
        contents_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        for (const QString& name : names_)
            contents_->addItem(ManualPage::sourceOf(name).section('\n', 0, 0).mid(2));

        auto* side = new QVBoxLayout;
        side->addWidget(search_);
        side->addWidget(contents_);
        auto* layout = new QHBoxLayout(this);
        layout->addLayout(side);
        layout->addWidget(page_, 1);
        resize(QSize(em(80), em(54)).boundedTo(screen()->availableSize() * 0.9));

        connect(contents_, &QListWidget::currentRowChanged, this, &Manual::showRow);
        connect(search_, &QLineEdit::textChanged, this, &Manual::filter);
        connect(search_, &QLineEdit::returnPressed, this, [this] { page_->findNext(search_->text()); });
        connect(page_, &QTextBrowser::anchorClicked, this, &Manual::follow);
    }

    void follow(const QUrl& link) {
        if (const qsizetype row = names_.indexOf(link.path()); row >= 0) {
            search_->clear();
            contents_->setCurrentRow(static_cast<int>(row));
        }
        page_->scrollToHeading(link.fragment());
    }

    const QString& firstPage() const { return names_.first(); }

private:
    void showRow(int row) {
        if (row < 0)
            return;
        page_->open(names_.at(row));
        page_->findNext(search_->text());
    }

    /// Keeps the pages that hold the words, and shows the first place.
    void filter(const QString& words) {
        int shown = -1;
        for (int row = contents_->count() - 1; row >= 0; --row) {
            const bool holds = ManualPage::sourceOf(names_.at(row)).contains(words, Qt::CaseInsensitive);
            contents_->setRowHidden(row, !holds);
            if (holds && (shown < 0 || shown != contents_->currentRow()))
                shown = row;
        }
        if (shown == contents_->currentRow())
            showRow(shown);
        else if (shown >= 0)
            contents_->setCurrentRow(shown);
    }

    QStringList names_;
    QLineEdit* search_ = new QLineEdit;
    QListWidget* contents_ = new QListWidget;
    ManualPage* page_ = new ManualPage;
};

} // namespace

void showManual(QWidget* parent, const QString& page) {
    auto* manual = dynamic_cast<Manual*>(parent->findChild<QDialog*>("manual"));
    const bool fresh = manual == nullptr;
    if (fresh)
        manual = new Manual(parent);
    manual->show();
    manual->raise();
    manual->activateWindow();
    if (fresh || !page.isEmpty())
        manual->follow(QUrl(page.isEmpty() ? manual->firstPage() : page));
}

} // namespace mfg::ui

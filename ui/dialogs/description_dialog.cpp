#include "ui/dialogs/description_dialog.h"

#include "core/scenario/limits.h"
#include "ui/plots/views.h"
#include "ui/style/controls.h"

#include <QCheckBox>
#include <QDialog>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QHeaderView>
#include <QLineEdit>
#include <QPlainTextEdit>
#include <QTabWidget>
#include <QTableWidget>

namespace mfg::ui {
namespace {

class DescriptionDialog : public QDialog {
public:
    DescriptionDialog(QWidget* parent, Document& document, const std::array<View, 4>& views)
        : QDialog(parent), document_(document), tabs_(new QTabWidget), fault_(new WrappingLabel) {
        setAttribute(Qt::WA_DeleteOnClose);
        setWindowTitle(QObject::tr("Title, units and lesson"));
        QFormLayout* text = addPage(QObject::tr("&Text"));
        addLine(*text, Key::Title);
        addParagraph(*text, Key::Notes);
        addLessonText(*text, views);
        QFormLayout* units = addPage(QObject::tr("&Units"));
        for (const Key key :
             {Key::Good, Key::QuantityUnit, Key::MoneyUnit, Key::TimeUnit, Key::FlowUnit, Key::CalendarStart})
            addLine(*units, key);
        addGiving(*addPage(QObject::tr("&Giving the lesson")), views);

        addExercises(*addPage(QObject::tr("&Exercises")));
        auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
        fault_->setProperty("tone", "error");
        auto* layout = new QVBoxLayout(this);
        layout->addWidget(tabs_);
        layout->addWidget(fault_);
        layout->addWidget(buttons);
        connect(buttons, &QDialogButtonBox::accepted, this, &DescriptionDialog::apply);
        connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
        resize(em(48), em(40));
    }

private:
    const Scenario& scenario() const { return document_.scenario(); }

    QFormLayout* addPage(const QString& title) {
        auto* page = new QWidget;
        tabs_->addTab(page, title);
        return new QFormLayout(page);
    }

    template <class Editor>
    static Editor* addEditor(QFormLayout& form, Key key, const std::string& text) {
        auto* editor = new Editor(QString::fromStdString(text));
        editor->setPlaceholderText(QString::fromStdString(std::string(infoOf(key).meaning)));
        editor->setToolTip(explanationOf(key, {}));
        editor->setAccessibleName(labelOf(key));
        form.addRow(labelOf(key), editor);
        return editor;
    }

    void addLine(QFormLayout& form, Key key) {
        const auto* editor = addEditor<QLineEdit>(form, key, *scenario().prose(key));
        changes_.emplace_back(
            [editor, key](Scenario& edited) { *edited.prose(key) = editor->text().toStdString(); });
    }

    QPlainTextEdit* addParagraph(QFormLayout& form, Key key) {
        auto* editor = addEditor<QPlainTextEdit>(form, key, *scenario().prose(key));
        editor->setTabChangesFocus(true);
        changes_.emplace_back(
            [editor, key](Scenario& edited) { *edited.prose(key) = editor->toPlainText().toStdString(); });
        return editor;
    }

    void addLessonText(QFormLayout& form, const std::array<View, 4>& views) {
        auto* keepViews = new QCheckBox(QObject::tr("Open with the four &views now on show"));
        keepViews->setObjectName("views");
        keepViews->setChecked(!scenario().lesson.views.empty());
        // A new lesson takes the views, unless its author says otherwise.
        auto* firstWord = new QObject(this);
        for (const Key key : {Key::Question, Key::Predict, Key::Try, Key::Explanation})
            if (const QPlainTextEdit* editor = addParagraph(form, key); !scenario().lesson.hasText())
                connect(editor, &QPlainTextEdit::textChanged, firstWord, [keepViews, firstWord] {
                    keepViews->setChecked(true);
                    firstWord->deleteLater();
                });
        form.addRow(QString(), keepViews);
        changes_.emplace_back([keepViews, views](Scenario& edited) {
            edited.lesson.views.assign(views.begin(), keepViews->isChecked() ? views.end() : views.begin());
        });
    }

    void addGiving(QFormLayout& form, const std::array<View, 4>& views) {
        for (const View& view : views) {
            auto* box = new QCheckBox(titleOf(view));
            box->setAccessibleName(QObject::tr("Cover %1").arg(titleOf(view)));
            box->setChecked(std::ranges::count(scenario().lesson.cover, view) > 0);
            form.addRow(&view == views.data() ? labelOf(Key::Cover) : QString(), box);
            changes_.emplace_back([box, view, was = box->isChecked()](Scenario& edited) {
                if (box->isChecked() && !was)
                    edited.lesson.cover.push_back(view);
                else if (!box->isChecked() && was)
                    std::erase(edited.lesson.cover, view);
            });
        }
        addLine(form, Key::Suppose);
        addLine(form, Key::Recap);
        const auto* time = addEditor<QLineEdit>(form, Key::LessonTime, scenario().lesson.time);
        changes_.emplace_back(
            [time](Scenario& edited) { edited.lesson.time = time->text().trimmed().toStdString(); });
        std::string lines;
        for (const LessonStep& step : scenario().lesson.steps)
            lines += step.text + '\n';
        auto* steps = addEditor<QPlainTextEdit>(form, Key::Steps, lines);
        steps->setTabChangesFocus(true);
        changes_.emplace_back([steps](Scenario& edited) {
            edited.lesson.steps.clear();
            for (const QString& line : steps->toPlainText().split('\n', Qt::SkipEmptyParts))
                edited.lesson.steps.push_back({line.toStdString()});
        });
    }

    /// A row for each, and a few empty ones.  Those left empty are dropped.
    void addExercises(QFormLayout& form) {
        std::vector<Exercise> exercises = scenario().lesson.exercises;
        exercises.resize(std::min<std::size_t>(exercises.size() + 3, limits::exercises));
        auto* table = new QTableWidget(static_cast<int>(exercises.size()),
                                       static_cast<int>(Exercise().fields().size()));
        table->setAccessibleName(labelOf(Key::Exercises));
        table->setHorizontalHeaderLabels({QObject::tr("Question"), QObject::tr("Suppose"),
                                          QObject::tr("Answer"), QObject::tr("Tolerance"),
                                          QObject::tr("Margin")});
        table->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
        table->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
        table->horizontalHeader()->setMaximumSectionSize(em(20));
        table->verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
        for (int row = 0; Exercise & exercise : exercises) {
            for (int column = 0; const RecordField& field : exercise.fields())
                table->setItem(row, column++, new QTableWidgetItem(QString::fromStdString(*field.text)));
            ++row;
        }
        auto* help = new WrappingLabel;
        help->showText(QObject::tr(
            "Suppose is a change such as gas=140. The answer is a measure such as price(19). It counts as "
            "right within the tolerance, which is 0.02 of it if left empty, or within the margin."));
        form.addRow(table);
        form.addRow(help);
        changes_.emplace_back([table](Scenario& edited) {
            edited.lesson.exercises.clear();
            for (int row = 0; row < table->rowCount(); ++row) {
                Exercise exercise;
                for (int column = 0; const RecordField& field : exercise.fields())
                    *field.text = table->item(row, column++)->text().toStdString();
                if (exercise != Exercise{})
                    edited.lesson.exercises.push_back(exercise);
            }
        });
    }

    void apply() {
        Scenario edited = scenario();
        for (const auto& change : changes_)
            change(edited);
        std::vector<LessonStep> steps = edited.lesson.steps;
        steps.push_back({edited.lesson.recap});
        steps.push_back({edited.lesson.suppose});
        for (const LessonStep& step : steps) {
            if (const std::optional<std::string> fault = step.fault()) {
                fault_->showText(labelOf(&step == &steps.back()       ? Key::Suppose
                                         : &step == &steps.back() - 1 ? Key::Recap
                                                                      : Key::Steps) +
                                 ": " + QString::fromStdString(*fault));
                return;
            }
        }
        document_.edit(QObject::tr("Edit the title, units and lesson"),
                       [&](Scenario& present) { present = edited; });
        accept();
    }

    Document& document_;
    QTabWidget* tabs_;
    WrappingLabel* fault_;
    std::vector<std::function<void(Scenario&)>> changes_;
};

} // namespace

void editDescription(QWidget* parent, Document& document, const std::array<View, 4>& views) {
    (new DescriptionDialog(parent, document, views))->open();
}

} // namespace mfg::ui

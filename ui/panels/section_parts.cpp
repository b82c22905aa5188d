#include "ui/panels/section_parts.h"

#include "ui/panels/number_box.h"
#include "ui/style/controls.h"

#include <QApplication>
#include <QComboBox>
#include <QWheelEvent>

namespace mfg::ui {
namespace {

class ChoiceBox : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

} // namespace

QString words(const char* text) {
    return QCoreApplication::translate("Sections", text);
}

void follow(Session& session, QObject* owner, const std::function<void(const Scenario&)>& refresh) {
    refresh(session.document.scenario());
    QObject::connect(&session.document, &Document::changed, owner,
                     [&session, refresh] { refresh(session.document.scenario()); });
}

void followList(Session& session, Section& section, Holder holder,
                QWidget* (*addLine)(Section&, Session&, int)) {
    follow(session, &section,
           [=, &section, &session, lines = std::make_shared<QList<QWidget*>>()](const Scenario& scenario) {
               while (lines->size() < scenario.countOf(holder))
                   lines->append(addLine(section, session, static_cast<int>(lines->size())));
               for (int n = 0; n < lines->size(); ++n)
                   lines->at(n)->setVisible(n < scenario.countOf(holder));
           });
}

QWidget* nameEditor(Session& session, const QString& title, const QString& meaning,
                    const std::function<std::string(const Scenario&)>& get,
                    const std::function<void(Scenario&, const std::string&)>& rename) {
    auto* editor = new LineEditor;
    editor->setAccessibleName(title);
    editor->setToolTip(explanationOf(words("Name"), meaning));
    const auto show = [editor, get](const Scenario& scenario) {
        editor->showText(QString::fromStdString(get(scenario)));
    };
    follow(session, editor, show);
    const auto commit = [=, &session] {
        if (!editor->isModified())
            return;
        editor->setModified(false);
        const std::string name = editor->text().trimmed().toStdString();
        session.tryEdit(words("Rename"), [&](Scenario& scenario) { rename(scenario, name); });
        show(session.document.scenario());
    };
    QObject::connect(editor, &QLineEdit::editingFinished, editor, commit);
    QObject::connect(&session.document, &Document::settleRequested, editor, commit);
    return editor;
}

QWidget* choiceOfIndex(Session& session, const QString& name, const QStringList& names,
                       const std::function<int(const Scenario&)>& get,
                       const std::function<void(Scenario&, int)>& set) {
    auto* box = new ChoiceBox;
    box->setAccessibleName(name);
    box->setFocusPolicy(Qt::StrongFocus);
    box->addItems(names);
    follow(session, box, [box, get](const Scenario& scenario) { box->setCurrentIndex(get(scenario)); });
    QObject::connect(box, &QComboBox::activated, box, [&session, name, set](int index) {
        session.document.edit(words("Change %1").arg(name),
                              [&](Scenario& scenario) { set(scenario, index); });
    });
    return box;
}

} // namespace mfg::ui

#pragma once

#include "ui/panels/formula_field.h"
#include "ui/panels/thumbnail.h"

class QBoxLayout;

namespace mfg::ui {

/// A titled part of the side panel that can be folded away. Under its fields stand the sliders that they use.
class Section : public QWidget {
    Q_OBJECT

public:
    enum class Start { Open, Folded };
    Section(Session& session, const QString& title, const QString& meaning, Start start, int group = 0);

    /// One that is about a key takes its title and its explanation from that.
    Section(Session& session, Key key, const QString& symbol, Start start);

    /// Shows a thumbnail of the key's function, and a menu of the shapes for all of `keys`.
    void addFunction(const std::vector<Key>& keys);

    /// The menu alone, with a submenu for each key if `apart`.
    void addShapes(const std::vector<Key>& keys, bool apart);

    /// A button that takes the section's subject out of the market.
    void addRemover(const QString& name, const std::function<void(Scenario&)>& remove);

    /// Keeps the fields behind a button, so that the sliders stand by themselves.
    void tuckFieldsAway();
    bool keepsFieldsTuckedAway() const { return showFields_ != nullptr; }

    void setTitle(const QString& title);

    /// A formula that appears once it does something, and does not vanish under the user's fingers.
    void addFormulaIfUsed(Key key);

    /// A formula on a line of its own, or after a label. Returns the line, for hiding it.
    enum class Caption { None, Label };
    QWidget* addFormula(Key key, Caption caption = Caption::Label);

    /// Any editors after a label, with the errors of `key` under them.
    QWidget* addLine(Key key, Caption caption, std::initializer_list<QWidget*> editors);

    /// The same for the keys of one outcome of the section's news.
    QWidget* addLine(Address address, Caption caption, std::initializer_list<QWidget*> editors);
    /// Any widget on a line of its own. Returns it.
    QWidget* addWidget(QWidget* widget);

    /// A widget that stays with the sliders when the fields are tucked away.
    void addTable(QWidget* table);

    /// Whether a key's field and its parameters belong here.
    bool holds(Address address) const {
        return std::ranges::count(keys_, address) > 0 || (alsoHolds_ && alsoHolds_(address));
    }
    /// For keys whose fields are made only when they are needed.
    void alsoHold(std::function<bool(Address)> test) { alsoHolds_ = std::move(test); }
    /// A box to tick, for the one key that is true or false.
    QWidget* addRefill();

    /// Puts exactly these rows under the fields, in order.
    void setRows(const std::vector<QWidget*>& rows);

    bool hasRows() const { return !placedRows_.empty(); }

    /// Limits the section to some scenarios.
    void setWanted(std::function<bool(const Scenario&)> wanted) { wanted_ = std::move(wanted); }
    bool isWanted(const Scenario& scenario) const { return !wanted_ || wanted_(scenario); }

    bool isOpen() const { return open_; }
    void setOpen(bool open);

    /// A presentation leaves the fields out, and a presented lesson the title too.
    enum class Shape { Whole, TitleAndSliders, Sliders };
    void setShape(Shape shape);

private:
    void explainOnHover(QWidget* widget, Key key);
    bool showsNothing() const;
    void refreshFolding();

    Session& session_;
    int group_; ///< Whose keys it edits.
    std::vector<Address> keys_;
    QToolButton* title_;
    QWidget* header_;
    QToolButton* shapes_ = nullptr;
    QToolButton* remover_ = nullptr;
    QToolButton* showFields_ = nullptr;
    QWidget* fields_;
    QWidget* table_ = nullptr;
    QWidget* rows_;
    std::vector<QWidget*> placedRows_;
    std::function<bool(const Scenario&)> wanted_;
    std::function<bool(Address)> alsoHolds_;
    bool open_;
    Shape shape_ = Shape::Whole;
};

} // namespace mfg::ui

#pragma once

#include "core/import/reading_plan.h"
#include "core/scenario/input_error.h"

#include <QByteArray>
#include <QDateTime>
#include <QString>

#include <functional>
#include <memory>
#include <stop_token>

namespace mfg {

struct ImportControl {
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {}; ///< From 0 to 1.
};

/// The table does not say what is meant; one of the choices would settle it. what() names the cause, but no
/// flag.
class ImportQuestion : public InputError {
public:
    enum class Topic { Column, Filter, DateOrder, DecimalMark, Time, Heading, Separator, Encoding, Sheet };

    ImportQuestion(Topic topic, const std::string& message) : InputError(message), topic_(topic) {}
    Topic topic() const { return topic_; }

private:
    Topic topic_;
};

/// One sentence on what was skipped, converted or assumed.
struct ReadingNote {
    std::string text;
    std::optional<ImportQuestion::Topic> guess = {}; ///< The part of the plan that overrules it.
    std::optional<Repair> repair = {};
};

/// A column whose few distinct values divide the rows into series.
struct FilterColumn {
    std::string name;
    std::vector<std::string> values;
};

enum class RowRole { Skipped, Heading, Data };

struct OutlineRow {
    std::size_t line = 0;
    RowRole role = RowRole::Skipped;
    std::vector<std::string> cells = {};
};

/// The table as understood, upright even if the file has it transposed.
struct TableOutline {
    std::string description; ///< Such as "2,016 rows, separated by semicolons".
    ReadingPlan plan;        ///< As far as the cells settle it. A workbook has no encoding or separator.
    std::vector<std::string> sheets;
    bool reshaped = false; ///< Its rows are not the file's.
    std::vector<std::string> headers;
    std::vector<OutlineRow> firstRows; ///< Up to the hundredth row of data, and the hundredth column.
    std::vector<std::string> valueColumns;
    std::vector<FilterColumn> filterColumns;
};

struct TimeSeries {
    /// Strictly increasing: hours since the first sample for dated rows, otherwise the file's own numbers.
    std::vector<double> times;
    std::vector<double> values; ///< Finite, and in `unit`.
    bool dated = false;
    QDate startDate;  ///< Of the first sample, as the file writes it. Null if it gives no day or no year.
    QTime startTime;  ///< Likewise, on the file's own clock. Null unless `dated`.
    std::string unit; ///< Such as "MW", from the heading or the cells. Empty if they give none.

    ReadingPlan plan; ///< As it was carried out. The order of dates stays open if it did not matter.
    std::vector<ReadingNote> notes;

    std::vector<std::string> timeColumns() const { return plan.time.value_or(std::vector<std::string>{}); }
};

/// A table of a time series, from text, a workbook or JSON. It is immutable, so threads may share it.
/// Everything here throws InputError, naming the line where there is one, or Cancelled.
class Table {
public:
    /// Cells in which no table is found are refused only by series(), so that they can be shown.
    static Table parse(QByteArray bytes, const ReadingPlan& plan = {}, const ImportControl& control = {});
    /// Also throws FileError.
    static Table read(const QString& path, const ReadingPlan& plan = {}, const ImportControl& control = {});
    /// The same bytes under another plan. They are cut into cells again only if that part of it differs.
    Table under(const ReadingPlan& plan, const ImportControl& control = {}) const;

    const TableOutline& outline() const;

    /// At least two samples. Throws ImportQuestion where the data cannot settle a choice.
    TimeSeries series(const ImportControl& control = {}) const;

private:
    struct Contents;
    std::shared_ptr<const Contents> contents_;
    ReadingPlan plan_;
};

/// Such as "semicolons".
std::string nameOf(Separator separator);

/// From "3", "1-2" or "0". Empty for anything else.
std::optional<HeadingRows> readHeadingRows(const QString& text);

} // namespace mfg

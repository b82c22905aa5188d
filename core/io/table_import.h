#pragma once

#include "core/scenario/input_error.h"

#include <QByteArray>
#include <QString>

#include <functional>
#include <memory>
#include <stop_token>

namespace mfg {

enum class DateOrder { Detect, DayFirst, MonthFirst };
enum class DecimalMark { Detect, Point, Comma };

struct RowFilter {
    std::string column;
    std::string value;
};

/// What the user says about a table. Names match without regard to letter case and stray spaces.
struct ImportChoices {
    std::string column = {}; ///< Empty: the only column that can be meant.
    std::optional<RowFilter> where = {};
    DateOrder dateOrder = DateOrder::Detect;
    DecimalMark decimalMark = DecimalMark::Detect;
};

struct ImportControl {
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {}; ///< From 0 to 1.
};

/// The table does not say what is meant; one of the choices would settle it. what() names the cause, but no
/// flag.
class ImportQuestion : public InputError {
public:
    enum class Topic { Column, Filter, DateOrder, DecimalMark };

    ImportQuestion(Topic topic, const std::string& message) : InputError(message), topic_(topic) {}
    Topic topic() const { return topic_; }

private:
    Topic topic_;
};

/// A column whose few distinct values divide the rows into series.
struct FilterColumn {
    std::string name;
    std::vector<std::string> values;
};

/// The table as understood, upright even if the file has it transposed.
struct TableOutline {
    std::string description; ///< Such as "2,016 rows, separated by semicolons; time from Date and Hour".
    std::vector<std::string> headers;
    std::vector<std::vector<std::string>> firstRows; ///< At most 100.
    std::vector<std::string> valueColumns;
    std::vector<FilterColumn> filterColumns;
};

struct TimeSeries {
    /// Strictly increasing: hours since the first sample for dated rows, otherwise the file's own numbers.
    std::vector<double> times;
    std::vector<double> values; ///< Finite, and as the file has them.
    bool dated = false;
    std::string column;
    std::vector<std::string> notes; ///< One sentence each on skipped rows, gaps and whatever was assumed.
};

/// A table of a time series, from any ordinary text file. It is immutable, so threads may share it.
/// Everything here throws InputError, naming the line where there is one, or Cancelled.
class Table {
public:
    static Table parse(QByteArray bytes, const ImportControl& control = {});

    /// Also throws FileError.
    static Table read(const QString& path, const ImportControl& control = {});

    const TableOutline& outline() const;

    /// At least two samples. Throws ImportQuestion rather than guess.
    TimeSeries series(const ImportChoices& choices, const ImportControl& control = {}) const;

private:
    struct Contents;
    std::shared_ptr<const Contents> contents_;
};

} // namespace mfg

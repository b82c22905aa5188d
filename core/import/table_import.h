#pragma once

#include "core/scenario/input_error.h"

#include <QByteArray>
#include <QDateTime>
#include <QString>

#include <functional>
#include <memory>
#include <stop_token>

namespace mfg {

enum class DateOrder { Detect, DayFirst, MonthFirst, YearFirst };
enum class DecimalMark { Detect, Point, Comma };

enum class Separator : char {
    Tab = '\t',
    Semicolon = ';',
    Bar = '|',
    Comma = ',',
    WideSpaces = 'W', ///< Two or more.
    Spaces = ' '
};

/// Lines of a file or rows of a sheet, counted from 1. Zeros mean that there is no heading.
struct HeadingRows {
    std::size_t first = 0;
    std::size_t last = 0;
};

/// What the user says about how a file becomes a table. Whatever is left empty is guessed.
struct TableChoices {
    std::string encoding = {};
    std::optional<Separator> separator = {}; ///< Any other ASCII punctuation may be cast to one.
    std::string sheet = {};                  ///< A name or a number. In JSON, the path of a table.
    std::optional<HeadingRows> heading = {};
    std::optional<std::vector<std::string>> time = {}; ///< Columns. With none, the rows are numbered.

    /// Names that will be asked for. Of several encodings, sheets or shapes, one that has them wins.
    std::vector<std::string> expected = {};
};

struct RowFilter {
    std::string column;
    std::string value;
};

/// What the user wants of a table. Names match without regard to letter case and stray spaces.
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
    enum class Topic { Column, Filter, DateOrder, DecimalMark, Time, Heading, Separator, Encoding, Sheet };

    ImportQuestion(Topic topic, const std::string& message) : InputError(message), topic_(topic) {}
    Topic topic() const { return topic_; }

private:
    Topic topic_;
};

/// A guess that the data left open to doubt, and the choice that overrides it.
struct Assumption {
    ImportQuestion::Topic topic;
    std::string text;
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
    std::string encoding;    ///< Empty for a workbook.
    std::optional<Separator> separator;
    std::vector<std::string> sheets;
    std::string sheet;
    HeadingRows heading;
    bool reshaped = false; ///< Its rows are not the file's.
    std::vector<std::string> headers;
    std::vector<OutlineRow> firstRows; ///< Up to the hundredth row of data, and the hundredth column.
    std::vector<std::string> timeColumns;
    std::vector<std::string> valueColumns;
    std::vector<FilterColumn> filterColumns;
};

struct TimeSeries {
    /// Strictly increasing: hours since the first sample for dated rows, otherwise the file's own numbers.
    std::vector<double> times;
    std::vector<double> values; ///< Finite, and in `unit`.
    bool dated = false;
    QDate startDate; ///< Of the first sample, as the file writes it. Null if it gives no day or no year.
    QTime startTime; ///< Likewise, on the file's own clock. Null unless `dated`.
    std::string column;
    std::string unit; ///< Such as "MW", from the heading or the cells. Empty if they give none.

    std::vector<std::string> timeColumns;
    DateOrder dateOrder = DateOrder::Detect; ///< As it was settled; Detect if it did not matter.
    DecimalMark decimalMark = DecimalMark::Point;
    std::vector<std::string> notes; ///< One sentence each on skipped rows, gaps and conversions.
    std::vector<Assumption> assumptions;
};

/// A table of a time series, from text, a workbook or JSON. It is immutable, so threads may share it.
/// Everything here throws InputError, naming the line where there is one, or Cancelled.
class Table {
public:
    /// Cells in which no table is found are refused only by series(), so that they can be shown.
    static Table parse(QByteArray bytes, const ImportControl& control = {}, const TableChoices& choices = {});

    /// Also throws FileError.
    static Table read(const QString& path, const ImportControl& control = {},
                      const TableChoices& choices = {});

    /// The same bytes under other choices.
    Table reread(const TableChoices& choices, const ImportControl& control = {}) const;

    const TableOutline& outline() const;

    /// At least two samples. Throws ImportQuestion where the data cannot settle a choice.
    TimeSeries series(const ImportChoices& choices, const ImportControl& control = {}) const;

private:
    struct Contents;
    std::shared_ptr<const Contents> contents_;
};

/// Such as "semicolons".
std::string nameOf(Separator separator);

/// From "3", "1-2" or "0". Empty for anything else.
std::optional<HeadingRows> readHeadingRows(const QString& text);

} // namespace mfg

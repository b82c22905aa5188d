#pragma once

#include <QDate>
#include <QHash>

#include <string>
#include <vector>

namespace mfg::tables {

/// In Excel's files a date is a number of days, and only its cell's style says so.
class NumberFormats {
public:
    /// A clock begins again at midnight; elapsed time does not.
    enum class Shown { Number, Date, Clock, Elapsed };

    /// Formats come before the styles that use them. Styles are numbered in the order added.
    void addFormat(int id, const QString& code);
    void addStyle(int formatId);
    void countFrom1904(bool yes) { dayZero_ = yes ? QDate(1904, 1, 1) : dayZero_; }

    /// A number, or a date or time in ISO form.
    std::string cellOf(double number, Shown shown) const;
    std::string cellOf(double number, std::size_t style) const {
        return cellOf(number, style < styles_.size() ? styles_[style] : Shown::Number);
    }

private:
    QHash<int, Shown> custom_;
    std::vector<Shown> styles_;
    QDate dayZero_{1899, 12, 30};
};

} // namespace mfg::tables

#pragma once

#include "core/market/grid.h"

#include <functional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace mfg {

struct ResultColumn {
    using Numbers = std::vector<double>; ///< One that is not finite leaves its cell blank.
    using Counts = std::vector<int>;     ///< Written in full, never as 1e+05.
    using Texts = std::vector<std::string>;
    using Cells = std::variant<Numbers, Counts, Texts>;

    ResultColumn(std::string heading, Cells values) : name(std::move(heading)), cells(std::move(values)) {}
    ResultColumn(std::string heading, const Series& values)
        : name(std::move(heading)), cells(Numbers(values.begin(), values.end())) {}

    /// The column of one member or function of each item. The type of its result is the column's.
    template <class Items, class Pick>
    static ResultColumn of(std::string heading, const Items& items, Pick pick) {
        std::vector<std::remove_cvref_t<std::invoke_result_t<Pick, decltype(*items.begin())>>> values;
        values.reserve(items.size());
        for (const auto& item : items)
            values.push_back(std::invoke(pick, item));
        return {std::move(heading), Cells(std::move(values))};
    }

    std::size_t size() const {
        return std::visit([](const auto& values) { return values.size(); }, cells);
    }

    std::string name;
    Cells cells;
};

/// All of one length.
using ResultColumns = std::vector<ResultColumn>;

struct GridAxis {
    std::string name;
    Series positions;
};

/// A quantity over two axes. It may be large, so it stays where it is and is fetched row by row.
struct GridTable {
    GridAxis rows;
    GridAxis columns;
    std::string quantity;
    std::function<Series(int)> row;
};

/// What becomes the file NAME.csv, or a sheet of the workbook.
struct ResultTable {
    std::string name;
    std::variant<ResultColumns, GridTable> content;

    std::string fileName() const { return name + ".csv"; }
};

} // namespace mfg

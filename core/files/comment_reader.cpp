#include "core/files/comment_reader.h"

#include "core/files/named_tables.h"

#include <algorithm>

namespace mfg {
namespace {

/// The lines of a key with its value, or of a table's heading.
struct Anchor {
    std::string path;
    std::size_t first;
    std::size_t last;
};

/// An outcome is saved on one line, whatever its parts.
void collectAnchorsOfNews(const toml::array& tables, std::vector<Anchor>& anchors) {
    const auto addStart = [&](const std::string& path, const toml::node& node) {
        anchors.push_back({path, node.source().begin.line, node.source().begin.line});
    };
    for (int number = 0; const toml::node& news : tables) {
        const std::string path = "news." + std::to_string(++number);
        const toml::table& table = *news.as_table();
        addStart(path, news);
        addStart(path + ".time", *table.get("time"));
        if (const toml::node* name = table.get("name"))
            addStart(path + ".name", *name);
        addStart(path + ".outcomes", *table.get("outcomes"));
        for (const toml::node& outcome : *table.get("outcomes")->as_array())
            for (const auto& entry : *outcome.as_table())
                addStart(path + '.' + outcome.as_table()->get("name")->value_or(std::string()), entry.second);
    }
}

void collectAnchors(const toml::table& table, const std::string& parent, std::vector<Anchor>& anchors) {
    for (const auto& entry : table) {
        // A parameter is saved on one line, whatever its parts.
        const std::string path = parent.starts_with("parameters.")
                                     ? parent
                                     : parent + (parent.empty() ? "" : ".") + std::string(entry.first.str());
        const toml::source_region& lines = entry.second.source();
        const toml::table* inner = entry.second.as_table();
        if (path == "news")
            collectAnchorsOfNews(*entry.second.as_array(), anchors);
        else if (!holderOfTable(
                     path)) // That shares its line with the first of its tables, and is saved without one.
            anchors.push_back({path, lines.begin.line, inner ? lines.begin.line : lines.end.line});
        if (inner)
            collectAnchors(*inner, path, anchors);
    }
}

} // namespace

Comments readComments(const TomlDocument& document) {
    std::vector<Anchor> anchors;
    collectAnchors(document.root(), "", anchors);
    std::ranges::stable_sort(anchors, {}, &Anchor::last);

    Comments comments;
    std::size_t endOfOpening = 0;
    for (const TomlDocument::CommentLine& line : document.commentLines()) {
        auto anchor = std::ranges::lower_bound(anchors, line.line, {}, &Anchor::last);
        if (line.followsCode && anchor != anchors.end() && anchor->last == line.line)
            anchor = std::ranges::upper_bound(anchors, line.line, {}, &Anchor::last) - 1;
        std::string path = anchor == anchors.end() ? "" : anchor->path;
        if (!line.followsCode && line.line == endOfOpening + 1) { // The lines that open a file stay there.
            endOfOpening = line.line;
            path = "format";
        }
        Comment& comment = comments[path];
        if (line.followsCode && anchor != anchors.end() && anchor->last == line.line &&
            comment.beside.empty())
            comment.beside = line.text;
        else
            comment.above += std::string(line.text) + '\n';
    }
    return comments;
}

} // namespace mfg

#include "core/scenario/lesson.h"

#include "core/formula/text.h"

#include <algorithm>

namespace mfg {

std::vector<std::string> LessonStep::commands() const {
    std::vector<std::string> found;
    for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
        end = std::min(text.find(';', start), text.size());
        if (const std::string_view command = trimmed(std::string_view(text).substr(start, end - start));
            !command.empty())
            found.emplace_back(command);
    }
    return found;
}

std::optional<std::string> LessonStep::fault() const {
    for (const std::string& command : commands())
        if (command.find('=') == std::string::npos && !lessonActionNamed(command))
            return inQuotes(command) + " is neither a setting, such as c=2, nor an action. Did you mean " +
                   inQuotes(nearestName(command, {lessonActionNames.begin(), lessonActionNames.end()}).name) +
                   '?';
    return std::nullopt;
}

std::optional<LessonAction> lessonActionNamed(std::string_view name) {
    const auto index = std::ranges::find(lessonActionNames, name) - lessonActionNames.begin();
    return index < std::ssize(lessonActionNames) ? std::optional(static_cast<LessonAction>(index))
                                                 : std::nullopt;
}

} // namespace mfg

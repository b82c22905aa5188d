#pragma once

#include "core/analysis/report.h"
#include "core/files/link.h"

#include <cmath>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace mfg {

struct WorkedExercise {
    std::string ask; ///< With its measures filled in.
    std::optional<double> answer = {};
    double allowance = 0; ///< How far off a right answer may be.
    std::string unit = {};
    std::string obstacle = {}; ///< Why there is no answer.

    bool accepts(double given) const { return answer && std::abs(given - *answer) <= allowance; }
};

/// The larger of its relative tolerance and its margin. Throws InputError, which starts with the name of the
/// entry.
double allowanceOf(const Exercise& exercise, const Scenario& scenario, double answer);

/// Those of the lesson that `start` solves. In an answer, baseline(…) reads that market. Throws Cancelled.
std::vector<WorkedExercise> workOutExercises(const Report& start, const std::stop_token& stop = {});

/// A quiz of numerical questions in Moodle's GIFT format. All must have answers.
std::string quizInGift(const std::string& title, const std::vector<WorkedExercise>& exercises);

} // namespace mfg

#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

// A link is a site's address, and after its # one of these, where 1 is the version:
//   1/NAME          a built-in market
//   1/NAME/PACKED   the same with changes
//   1//PACKED       any other market

enum class Answers { Kept, LeftOut };

/// What follows the #. It leaves out a file's comments. Nothing if that would be too long.
std::optional<std::string> fragmentOf(const Scenario& scenario, Answers answers = Answers::Kept);
/// Throws InputError if the site is no web address or the market is too large.
std::string linkTo(const Scenario& scenario, const std::string& site, Answers answers = Answers::Kept);
/// The address without any #. Throws InputError if it is no web address.
std::string checkedSite(const std::string& site);

/// Whether the text is meant as a link, even a damaged one.
bool isLink(std::string_view text);
/// From a whole link, or from its # on. Throws InputError.
Scenario scenarioInLink(std::string_view link);

/// Without the answers, and without the comments, which may give them away.
Scenario studentsCopyOf(Scenario lesson);

} // namespace mfg

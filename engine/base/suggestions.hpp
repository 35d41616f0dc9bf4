// What to tell a user who has named something that does not exist.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace panelscope {

/// The candidate that `word` is a slip of the keys away from, or that has more or fewer parts, such as a
/// unit. Nothing if none is that close, since a far one would mislead. Letter case does not count.
std::optional<std::string> likely_meant(std::string_view word, std::span<const std::string> candidates);

/// "did you mean X?", or else "there are X, Y and Z".
std::string suggestion(std::string_view word, std::span<const std::string> candidates);

}  // namespace panelscope

#include "engine/base/suggestions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "engine/base/text.hpp"

namespace panelscope {
namespace {

/// In lower case and American spelling, with `_` between its parts.
std::string plain_spelling(std::string_view word) {
  constexpr std::size_t kLongestName = 200;
  std::string text = lower_case(word.substr(0, kLongestName));
  std::ranges::replace_if(
      text, [](char letter) { return letter == '-' || letter == ' '; }, '_');
  for (const auto& [british, american] : std::to_array<std::array<std::string_view, 2>>(
           {{"colour", "color"}, {"grey", "gray"}, {"iser", "izer"}})) {
    if (const std::size_t at = text.find(british); at != std::string::npos)
      text.replace(at, british.size(), american);
  }
  return text;
}

/// As `edit_distance`, but two neighbours that are swapped count as one slip.
std::size_t slips_between(std::string a, std::string_view b) {
  std::size_t fewest = edit_distance(a, b);
  for (std::size_t i = 1; i < a.size(); ++i) {
    std::swap(a[i - 1], a[i]);
    fewest = std::min(fewest, 1 + edit_distance(a, b));
    std::swap(a[i - 1], a[i]);
  }
  return fewest;
}

bool has_parts(const std::string& whole, const std::string& parts) {
  return parts.size() > 2 && ('_' + whole + '_').find('_' + parts + '_') != std::string::npos;
}

/// The lower, the likelier it is that `name` was meant.
std::optional<std::size_t> unlikeliness(const std::string& word, const std::string& name) {
  const auto is_slip = [&](const std::string& meant) {
    const std::size_t most = std::max<std::size_t>(std::max(word.size(), meant.size()) / 4, 1);
    return word.size() <= meant.size() + most && word.size() > 1 && slips_between(word, meant) <= most;
  };
  const std::size_t edits = edit_distance(word, name);
  const std::string without_unit = name.substr(0, name.rfind('_'));
  if (edits == 0 || word == without_unit) return edits;
  if (is_slip(name)) return 100 + edits;
  if (has_parts(name, word) || (word.size() > 2 && name.starts_with(word))) return 200;
  if (is_slip(without_unit) || word.substr(0, word.rfind('_')) == without_unit) return 300 + edits;
  return has_parts(word, name) ? std::optional(400 + edits) : std::nullopt;
}

}  // namespace

std::optional<std::string> likely_meant(std::string_view word, std::span<const std::string> candidates) {
  const std::string wanted = plain_spelling(word);
  std::optional<std::string> best;
  std::size_t least = SIZE_MAX;
  for (const std::string& candidate : candidates) {
    if (const std::size_t own = unlikeliness(wanted, plain_spelling(candidate)).value_or(SIZE_MAX);
        own < least) {
      least = own;
      best = candidate;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, std::span<const std::string> candidates) {
  constexpr std::size_t kMostListed = 32;
  if (const auto meant = likely_meant(word, candidates)) return fmt::format("did you mean {}?", *meant);
  std::vector<std::string> listed(candidates.begin(), candidates.end());
  if (listed.size() > kMostListed) {
    listed.resize(kMostListed);
    listed.back() = fmt::format("{} more", candidates.size() - kMostListed + 1);
  }
  return fmt::format("there {} {}", listed.size() == 1 ? "is" : "are", spoken_list(listed, "and"));
}

}  // namespace panelscope

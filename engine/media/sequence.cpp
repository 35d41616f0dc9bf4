#include "engine/media/sequence.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/text.hpp"

namespace panelscope {
namespace {

/// The length of the `%d` or `%0Nd` that `text` starts with, or 0. "my%20dog.png" holds none.
std::size_t number_field_length(std::string_view text) {
  if (text.starts_with("%d")) return 2;
  if (!text.starts_with("%0")) return 0;
  const std::size_t end = text.find_first_not_of("0123456789", 2);
  return (end == 3 || end == 4) && text[end] == 'd' ? end + 1 : 0;
}

}  // namespace

std::optional<NumberedName> NumberedName::parse(std::string_view name) {
  NumberedName result;
  int fields = 0;
  while (!name.empty()) {
    if (const std::size_t length = number_field_length(name)) {
      ++fields;
      result.digits_ = std::max(1, static_cast<int>(parse_integer(name.substr(1, length - 2)).value_or(1)));
      name.remove_prefix(length);
    } else {
      (fields == 0 ? result.before_ : result.after_) += name.front();
      name.remove_prefix(name.starts_with("%%") ? 2 : 1);
    }
  }
  if (fields != 1) return std::nullopt;
  return result;
}

std::string NumberedName::at(std::int64_t number) const {
  return fmt::format("{}{:0{}}{}", before_, number, digits_, after_);
}

std::vector<std::filesystem::path> NumberedName::existing() const {
  const auto present = [this](std::int64_t number) {
    std::error_code ignored;
    return std::filesystem::exists(at(number), ignored);
  };
  std::vector<std::filesystem::path> files;
  for (std::int64_t number = present(0) ? 0 : 1; present(number); ++number) files.emplace_back(at(number));
  return files;
}

}  // namespace panelscope

// The names that users type for the values of an enum, kept in one table for both directions.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/text.hpp"

namespace panelscope {

/// The enum's values must count from 0 in the order of the names.
template <class Enum, std::size_t N>
struct Names {
  std::array<std::string_view, N> names;

  [[nodiscard]] constexpr std::string_view operator[](Enum value) const {
    return names[static_cast<std::size_t>(value)];
  }
  [[nodiscard]] std::vector<std::string> all() const { return {names.begin(), names.end()}; }

  [[nodiscard]] std::optional<Enum> find(std::string_view name) const {
    for (std::size_t i = 0; i < N; ++i) {
      if (lower_case(names[i]) == lower_case(name)) return static_cast<Enum>(i);
    }
    return std::nullopt;
  }
};

}  // namespace panelscope

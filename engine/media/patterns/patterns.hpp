// The built-in test patterns, which users name as `pattern:NAME[:ARG]`.
#pragma once

#include <span>
#include <string_view>

#include "engine/media/source/picture_source.hpp"

namespace panelscope {

inline constexpr std::string_view pattern_prefix = "pattern:";

struct PatternInfo {
  std::string_view name;
  std::string_view argument;  ///< Empty if there is none; in brackets if it may be left out.
  std::string_view example;   ///< A whole INPUT.
  std::string_view description;
};

std::span<const PatternInfo> all_patterns();

/// `input` starts with `pattern_prefix`.
std::unique_ptr<PictureSource> open_pattern(std::string_view input, const PictureFormat& format);

}  // namespace panelscope

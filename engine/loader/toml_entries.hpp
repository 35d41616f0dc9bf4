// A TOML file as a flat list of dotted keys, each with the place that it came from.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/text.hpp"

namespace panelscope {

struct Entry {
  std::string key;
  std::string value;  ///< As `--set` would give it: a string without its quotes.
  std::string place;  ///< "panel.toml:12" or "--set KEY=VALUE".
};

/// An array's items have their index as a last or inner part of the key, as in `case.0.name`. Or else an
/// array of numbers, or of rows of them, is one entry: "1 2 3".
enum class NumberArrays : std::uint8_t { indexed, joined };

/// The entries in the order of the file. `bytes` may be UTF-8 or UTF-16.
std::vector<Entry> read_toml(std::string_view bytes, const std::string& file_name,
                             NumberArrays arrays = NumberArrays::indexed);

/// A valid TOML file with other values, each given as TOML. All else stays as it is, comments too. A new key
/// goes to the top of its table. With keys in inline tables the result may be invalid.
std::string with_values(std::string_view bytes, std::span<const Assignment> values);

/// `text` as a TOML string.
std::string toml_string(std::string_view text);

}  // namespace panelscope

// Small helpers for the text that users type and save.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope {

std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);
std::string_view trimmed(std::string_view text);
/// "a, b or c".
std::string spoken_list(std::span<const std::string> items, std::string_view last_joint = "or");
/// "3 clocks", "1 line".
std::string counted(std::int64_t count, std::string_view noun);
/// `word` as one argument of a shell command, in quotes if it needs them.
std::string shell_quoted(std::string_view word);

/// The whole of `text` as a finite number, or nothing.
std::optional<double> parse_number(std::string_view text);
/// The whole of `text` as an integer, or nothing.
std::optional<long long> parse_integer(std::string_view text);

/// The letters to add, drop or replace to make one of the other.
std::size_t edit_distance(std::string_view a, std::string_view b);
/// A message without the middle of any name that is too long to read, and so never more than a screenful.
std::string abridged(std::string_view message);

struct Assignment {
  std::string name;
  std::string value;
};
/// Splits the argument of an option such as `--set KEY=VALUE`. `form` is "KEY=VALUE".
Assignment split_assignment(std::string_view option, std::string_view argument, std::string_view form);

/// UTF-8 from a text file's bytes: drops a byte-order mark and converts UTF-16 of either order.
std::string decode_text(std::string_view bytes);

/// Whether `word` is one of `words`, which have a space between each two.
bool among(std::string_view word, std::string_view words);

}  // namespace panelscope

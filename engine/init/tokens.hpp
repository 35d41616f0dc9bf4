// Splits source text into names, numbers, strings and marks, for every language that the reader takes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope::init {

/// In a file with its headers, after macros are expanded.
constexpr std::size_t kMaxTokens = 500'000;
/// Of brackets, blocks, macros and #if.
constexpr int kMaxNesting = 100;

/// `c` stands for all languages with braces, and for devicetrees.
enum class Language : std::uint8_t { c, python };

struct Token {
  enum class Kind : std::uint8_t { name, number, string, mark };

  Kind kind = Kind::mark;
  /// A continued line is no new line, nor is one inside Python's brackets.
  bool starts_line = false;
  /// It is from a header or a module beside the file, and `line` is where that is named.
  bool foreign = false;
  int indent = 0;
  int line = 0;
  /// A string has its prefix and its quotes.
  std::string_view text = {};
  /// The macro that stood for this one token.
  std::string_view macro = {};

  [[nodiscard]] bool is(std::string_view word) const { return text == word; }
  [[nodiscard]] bool is_name() const { return kind == Kind::name; }
  [[nodiscard]] bool opens() const { return is("(") || is("[") || is("{"); }
  [[nodiscard]] bool closes() const { return is(")") || is("]") || is("}"); }
};
using Tokens = std::vector<Token>;

/// The tokens point into `text`. A list of numbers too long for a sequence, such as a picture, becomes one
/// name. `file` is for messages.
Tokens tokenize(std::string_view text, Language language, const std::string& file);

/// The value of a number or of a C character, in any base and with any suffix.
std::optional<double> number_of(std::string_view text);
/// The bytes that a string token stands for.
std::string bytes_of(std::string_view text);

/// `text` made fit to stand in a message: one short line of printable ASCII.
std::string excerpt(std::string_view text);

}  // namespace panelscope::init

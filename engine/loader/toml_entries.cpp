#include "engine/loader/toml_entries.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <optional>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

struct Located {
  toml::source_position position;
  Entry entry;
};

/// toml++ recurses once for each part of a dotted key, so a very deep one would exhaust the stack.
void refuse_deep_keys(std::string_view text, const std::string& file_name) {
  constexpr int kMaxDots = 500;
  int line = 1;
  int dots = 0;
  for (const char letter : text) {
    if (letter == '\n') {
      ++line;
      dots = 0;
    }
    if (letter == '.' && ++dots > kMaxDots)
      throw Error("{}:{}: more than {} dots in one line", file_name, line, kMaxDots);
  }
}

/// Nothing unless `node` is a number, or an array of nothing but such.
std::optional<std::string> joined_numbers(const toml::node& node) {
  if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
  if (const auto* number = node.as_floating_point()) return fmt::format("{}", number->get());
  if (!node.is_array()) return std::nullopt;
  std::string text;
  for (const toml::node& item : *node.as_array()) {
    const std::optional<std::string> more = joined_numbers(item);
    if (!more) return std::nullopt;
    text += (text.empty() ? "" : " ") + *more;
  }
  return text;
}

void flatten(const toml::node& node, const std::string& key, const std::string& file_name,
             NumberArrays arrays, std::vector<Located>& found) {
  const std::optional<std::string> numbers =
      arrays == NumberArrays::joined || !node.is_array() ? joined_numbers(node) : std::nullopt;
  const std::string prefix = key.empty() ? key : key + '.';
  if (const toml::table* table = node.as_table()) {
    for (const auto& [name, child] : *table)
      flatten(child, prefix + std::string(name.str()), file_name, arrays, found);
    return;
  }
  if (const toml::array* array = node.as_array(); array != nullptr && !numbers) {
    for (std::size_t i = 0; i < array->size(); ++i)
      flatten((*array)[i], prefix + std::to_string(i), file_name, arrays, found);
    return;
  }
  Entry entry{key, {}, fmt::format("{}:{}", file_name, node.source().begin.line)};
  if (const auto* text = node.as_string()) {
    entry.value = text->get();
  } else if (const auto* flag = node.as_boolean()) {
    entry.value = flag->get() ? "true" : "false";
  } else if (numbers) {
    entry.value = *numbers;
  } else {
    throw Error("{}: {} is a date or time; put it in quotes if it is text", entry.place, key);
  }
  found.push_back({node.source().begin, std::move(entry)});
}

}  // namespace

std::vector<Entry> read_toml(std::string_view bytes, const std::string& file_name, NumberArrays arrays) {
  const std::string text = decode_text(bytes);
  refuse_deep_keys(text, file_name);
  std::vector<Located> found;
  try {
    flatten(toml::parse(text), "", file_name, arrays, found);
  } catch (const toml::parse_error& error) {
    const bool encoding = lower_case(error.description()).find("utf-8") != std::string::npos;
    throw Error("{}:{}:{}: not valid TOML: {}{}", file_name, error.source().begin.line,
                error.source().begin.column, error.description(), encoding ? "; save the file as UTF-8" : "");
  }
  std::ranges::stable_sort(found, [](const Located& a, const Located& b) { return a.position < b.position; });
  std::vector<Entry> entries;
  entries.reserve(found.size());
  for (Located& located : found) entries.push_back(std::move(located.entry));
  return entries;
}

std::string toml_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    if (static_cast<unsigned char>(letter) < 0x20 || letter == 0x7F) {
      quoted += fmt::format("\\u{:04X}", static_cast<int>(letter));
    } else {
      quoted += letter;
    }
  }
  return quoted + '"';
}

}  // namespace panelscope

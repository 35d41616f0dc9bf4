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
  toml::source_position end;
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
  found.push_back({node.source().begin, node.source().end, std::move(entry)});
}

/// toml++ counts lines and letters from 1.
std::size_t offset_of(std::string_view text, toml::source_position position) {
  std::size_t at = 0;
  for (std::uint32_t line = 1; line < position.line; ++line) at = text.find('\n', at) + 1;
  for (std::uint32_t column = 1; column < position.column && at < text.size(); ++column) {
    for (++at; at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U;) ++at;
  }
  return at;
}

const toml::node* child_named(const toml::node& node, std::string_view name) {
  if (!node.is_table()) return nullptr;
  for (const auto& [key, child] : *node.as_table()) {
    if (lower_case(key.str()) == lower_case(name)) return &child;
  }
  return nullptr;
}

void set_value(std::string& text, const Assignment& given) {
  const toml::table root = toml::parse(text);
  const std::string_view line_end = text.find("\r\n") == std::string::npos ? "\n" : "\r\n";
  if (!text.ends_with('\n')) text += line_end;
  const toml::node* node = &root;
  // The end of the deepest header that leads to the key, and the rest of the key from there.
  std::optional<std::size_t> header_end;
  std::size_t rest = 0;
  for (std::size_t from = 0; node != nullptr && from <= given.name.size();) {
    const std::size_t dot = std::min(given.name.find('.', from), given.name.size());
    node = child_named(*node, std::string_view(given.name).substr(from, dot - from));
    from = dot + 1;
    if (node == nullptr || !node->is_table()) continue;
    const std::size_t begin = offset_of(text, node->source().begin);
    const std::string header = lower_case(text.substr(begin, text.find(']', begin) - begin));
    if (!header.starts_with('[') || trimmed(header.substr(1)) != lower_case(given.name.substr(0, dot)))
      continue;
    header_end = text.find('\n', begin) + 1;
    rest = from;
  }
  if (node != nullptr) {
    const std::size_t begin = offset_of(text, node->source().begin);
    text.replace(begin, offset_of(text, node->source().end) - begin, given.value);
    return;
  }
  if (!header_end) {
    // After the last value that stands before any header.
    std::vector<Located> values;
    flatten(root, "", "", NumberArrays::joined, values);
    const std::size_t first_header = ('\n' + text).find("\n[");
    header_end = 0;
    for (const Located& value : values) {
      if (const std::size_t end = offset_of(text, value.end); end <= first_header)
        header_end = std::max(*header_end, text.find('\n', end - 1) + 1);
    }
  }
  text.insert(*header_end, fmt::format("{} = {}{}", given.name.substr(rest), given.value, line_end));
}

}  // namespace

std::string with_values(std::string_view bytes, std::span<const Assignment> values) {
  std::string text = decode_text(bytes);
  try {
    for (const Assignment& given : values) set_value(text, given);
  } catch (const toml::parse_error& error) {
    throw Error("not valid TOML: {}", error.description());
  }
  return text;
}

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

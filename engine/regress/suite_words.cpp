#include "engine/regress/suite_words.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/named_options.hpp"
#include "engine/base/text.hpp"
#include "engine/loader/toml_entries.hpp"

namespace panelscope::regress {
namespace {

/// Empty for an option that has no key.
std::string as_key(const NamedOption& option) {
  const std::string& value = option.value;
  if (option.name == "--set" || option.name == "--map") {
    std::string table = option.name == "--set" ? "settings" : "settings.map";
    const std::size_t equals = value.find('=');
    if (equals == std::string::npos) return table;
    const std::string given = value.substr(equals + 1);
    const bool number = option.name == "--set" && parse_number(given);
    return fmt::format("{}.{} = {}", table, value.substr(0, equals), number ? given : toml_string(given));
  }
  std::string key = option.name == "-p" ? "panel" : option.name.substr(2);
  std::ranges::replace(key, '-', '_');
  if (!among(key,
             "panel frames settle min_pulse back_porch tick pixel_clock init init_name define waive from"))
    return {};
  if (value.empty()) return fmt::format("the key `{}`", key);
  if (const std::size_t comma = value.find(','); key == "back_porch" && comma != std::string::npos)
    return fmt::format("back_porch = {{ clocks = {}, lines = {} }}", value.substr(0, comma),
                       value.substr(comma + 1));
  return fmt::format("{} = {}", key, parse_integer(value) ? value : toml_string(value));
}

}  // namespace

std::string in_suite_words(std::string message) {
  const std::vector<NamedOption> options = options_named_in(message);
  for (std::size_t i = options.size(); i-- > 0;) {
    const NamedOption& option = options[i];
    std::string key = as_key(option);
    if (key.empty()) continue;
    if (i + 1 < options.size() && options[i + 1].begin == option.end + 1) key += ',';
    message.replace(option.begin, option.end - option.begin, key);
  }
  return message;
}

}  // namespace panelscope::regress

#include "engine/base/named_options.hpp"

#include <algorithm>

#include "engine/base/text.hpp"

namespace panelscope {
namespace {

/// Where the word from `start` ends, before any punctuation. Spaces in single quotes belong to it.
std::size_t end_of_word(std::string_view text, std::size_t start) {
  std::size_t end = start;
  for (bool quoted = false; end < text.size() && (quoted || (text[end] != ' ' && text[end] != '\n')); ++end)
    quoted = quoted != (text[end] == '\'');
  while (end > start && std::string_view(".,;:)").find(text[end - 1]) != std::string_view::npos) --end;
  return end;
}

/// Whether the word after an option is its value, and not the next word of the sentence.
bool is_value(std::string_view option, std::string_view word) {
  if (word.empty() || word.starts_with('-')) return false;
  if (option == "--init-name" || option == "--define") return !among(word, "chooses sets");
  return word.find_first_of("0123456789=-.") != std::string_view::npos;
}

}  // namespace

std::vector<NamedOption> options_named_in(std::string_view message) {
  std::vector<NamedOption> options;
  for (std::size_t at = message.find('-'); at != std::string_view::npos; at = message.find('-', at + 1)) {
    if (at > 0 && message[at - 1] != ' ' && message[at - 1] != '\n') continue;
    std::size_t end = end_of_word(message, at);
    NamedOption option{std::string(message.substr(at, end - at)), "", at, end};
    if (option.name != "-p" && !option.name.starts_with("--")) continue;
    if (end < message.size() && message[end] == ' ') {
      const std::size_t start = end + 1;
      end = end_of_word(message, start);
      if (const std::string_view word = message.substr(start, end - start); is_value(option.name, word)) {
        option.value = word;
        std::erase(option.value, '\'');
        option.end = end;
      }
    }
    at = option.end - 1;
    options.push_back(std::move(option));
  }
  return options;
}

}  // namespace panelscope

#include "engine/cli/completion.hpp"

#include <fmt/core.h>

#include "chips/controllers/parts.hpp"
#include "engine/base/error.hpp"
#include "engine/cli/command.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/modules/module_kind.hpp"

namespace panelscope::cli {
namespace {

struct Offer {
  std::vector<std::string> words = {};
  bool files = false;
};

/// The keys of the panel that the line names, or the choices of the key that is typed already.
std::vector<std::string> setting_words(const std::vector<std::string>& line) {
  std::string name(kDefaultPanel);
  for (std::size_t i = 0; i + 2 < line.size(); ++i) {
    if (line[i] == "-p" || line[i] == "--panel") name = line[i + 1];
  }
  std::vector<std::string> words;
  try {
    Panel panel = load_panel(name);
    for (const Setting& setting : editable_settings_of(panel)) {
      const std::string start = setting.key + '=';
      if (!line.back().starts_with(start)) {
        words.push_back(start);
        continue;
      }
      for (const std::string& choice : setting.choices) words.push_back(start + choice);
    }
  } catch (const Error&) {
    return {};  // The command itself will say what is wrong with the panel.
  }
  return words;
}

std::vector<std::string> input_words(const std::string& typed) {
  if (typed.find(':') == std::string::npos) return {"pattern:", "gallery:"};
  std::vector<std::string> words;
  for (const PatternInfo& pattern : all_patterns()) words.push_back(fmt::format("pattern:{}", pattern.name));
  for (const GalleryCase& shown : gallery()) words.push_back("gallery:" + shown.name);
  return words;
}

Offer values_of(const CLI::Option& option, const std::vector<std::string>& line) {
  const std::string name = option.get_name();
  const std::string type = option.get_type_name();
  if (name == "--panel") return {builtin_panel_names(), true};
  if (name == "--set") return {setting_words(line)};
  if (name == "INPUT") return {input_words(line.back()), true};
  Offer offer;
  if (name == "NAME") {
    for (const chips::Part* part : chips::nameable_parts()) offer.words.emplace_back(part->name);
    return offer;
  }
  // A list of choices is in lower case, but for a stand-in such as the N of `N|all`.
  if (type.find('|') != std::string::npos) offer.words = CLI::detail::split(type, '|');
  std::erase_if(offer.words, [](const std::string& word) {
    return std::ranges::all_of(word, [](char letter) { return letter >= 'A' && letter <= 'Z'; });
  });
  offer.files = offer.words.empty() && (option.get_positional() || type.starts_with("FILE") ||
                                        type.starts_with("DIR") || type.starts_with("FOLDER"));
  return offer;
}

Offer offer_in(const CLI::App& command, const std::vector<std::string>& line) {
  const CLI::Option* awaits_value = nullptr;
  std::size_t positionals = 0;
  for (const std::string& word : std::span(line).first(line.size() - 1)) {
    if (std::exchange(awaits_value, nullptr) != nullptr) continue;
    if (word.size() < 2 || !word.starts_with('-')) {
      ++positionals;
    } else {
      awaits_value = option_with_value(command, word);
    }
  }
  if (awaits_value != nullptr) return values_of(*awaits_value, line);
  const bool dashed = line.back().starts_with('-');
  Offer options;
  for (const CLI::Option* option : command.get_options()) {
    if (option->get_positional() && !dashed && positionals-- == 0) return values_of(*option, line);
    for (const std::string& name : option->get_lnames()) options.words.push_back("--" + name);
    for (const std::string& name : option->get_snames()) options.words.push_back('-' + name);
  }
  return options;
}

}  // namespace

void print_completions(CLI::App& app, std::vector<std::string> words) {
  if (words.empty()) words.emplace_back();
  const CLI::App* command = app.get_subcommand("view");
  std::vector<std::string> commands;
  for (const CLI::App* known : app.get_subcommands([](const CLI::App*) { return true; })) {
    commands.push_back(known->get_name());
    if (words.size() > 1 && words.front() == commands.back()) command = known;
  }
  const bool first = words.size() == 1;
  if (!first && words.front() == command->get_name()) words.erase(words.begin());
  Offer offer = offer_in(*command, words);
  if (first) offer.words.insert(offer.words.end(), commands.begin(), commands.end());
  fmt::print("{}\n", offer.files ? "files" : "words");
  for (const std::string& word : offer.words) {
    if (word.starts_with(words.back())) fmt::print("{}\n", word);
  }
}

}  // namespace panelscope::cli

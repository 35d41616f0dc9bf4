#include "engine/cli/panel_options.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"

namespace panelscope::cli {

void PanelOptions::add_to(CLI::App& command) {
  command.add_option("-p,--panel", name, "A built-in panel or a panel file")
      ->type_name("NAME|FILE")
      ->capture_default_str();
  add_repeated(command, "--set", settings, "Change a setting; `panelscope show` lists them")
      ->type_name("KEY=VALUE");
  add_choice(command, "--drive", drive, kDrivePathNames,
             "Feed the chips whole lines (default) or every clock edge");
  command.add_option("--device", device, "The Vulkan device, from 0; by default the best")
      ->type_name("N")
      ->transform(whole_number(0, 255));
}

CLI::Option* add_repeated(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                          const std::string& help) {
  return command.add_option(name, values, help)->allow_extra_args(false);
}

CLI::Option* add_choice(CLI::App& command, const std::string& name, const std::vector<std::string>& words,
                        const std::function<void(std::size_t)>& chosen, const std::string& help) {
  const auto choose = [=,
                       place = name.starts_with('-') ? name : command.get_name()](const std::string& word) {
    const auto found = std::ranges::find(words, lower_case(word));
    if (found == words.end())
      throw Error("{} {}: it takes {}; did you mean {}?", place, word, spoken_list(words),
                  nearest(word, words));
    chosen(found - words.begin());
  };
  return command.add_option_function<std::string>(name, choose, help)
      ->type_name(fmt::format("{}", fmt::join(words, "|")));
}

CLI::Validator whole_number(long long least, long long most) {
  const auto check = [=](std::string& text) {
    const std::optional<long long> number = parse_integer(text);
    if (!number || *number < least || *number > most)
      return fmt::format("{} is not a whole number from {} to {}", text, least, most);
    // CLI11 would read a leading zero as octal.
    text = std::to_string(*number);
    return std::string();
  };
  return {check, ""};
}

}  // namespace panelscope::cli

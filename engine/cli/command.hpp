// The subcommands. Each has a file, whose one function declares its options and returns its action.
#pragma once

#include <CLI/CLI.hpp>
#include <cstdint>
#include <functional>
#include <string>

namespace panelscope::cli {

enum class Status : std::uint8_t { success, found_something, bad_input };

using Action = std::function<Status()>;

/// The option of `command` that `word` names, if it takes the next word as its value. Null otherwise.
inline const CLI::Option* option_with_value(const CLI::App& command, const std::string& word) {
  const CLI::Option* option = word.starts_with('-') ? command.get_option_no_throw(word) : nullptr;
  return option != nullptr && option->get_items_expected_max() > 0 ? option : nullptr;
}

Action define_bench(CLI::App& command);
Action define_capture(CLI::App& command);
Action define_check(CLI::App& command);
Action define_chip(CLI::App& command);
Action define_diff(CLI::App& command);
Action define_fit(CLI::App& command);
Action define_list(CLI::App& command);
Action define_measure(CLI::App& command);
Action define_regress(CLI::App& command);
Action define_show(CLI::App& command);
Action define_trace(CLI::App& command);
Action define_tune(CLI::App& command);
Action define_view(CLI::App& command);

}  // namespace panelscope::cli

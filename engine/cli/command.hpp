// The subcommands. Each has a file, whose one function declares its options and returns its action.
#pragma once

#include <CLI/CLI.hpp>
#include <cstdint>
#include <functional>

namespace panelscope::cli {

enum class Status : std::uint8_t { success, found_something, bad_input };

using Action = std::function<Status()>;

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

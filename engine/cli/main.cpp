// Finds the subcommand, runs it, and turns any error into one message and an exit status.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/base/text.hpp"
#include "engine/cli/command.hpp"
#include "engine/cli/completion.hpp"
#include "engine/cli/output/output.hpp"

namespace panelscope::cli {
namespace {

struct Command {
  const char* name;
  const char* summary;
  Action (*define)(CLI::App&);
};

constexpr std::array kCommands{
    Command{"view", "Open the live window (the default)", define_view},
    Command{"capture", "Write frames to files", define_capture},
    Command{"diff", "Compare two frames, sequences or folders", define_diff},
    Command{"regress", "Run a suite of cases against their baselines", define_regress},
    Command{"trace", "Write the built-in controller's waveform as VCD", define_trace},
    Command{"check", "Hold a trace or a panel against its chips' datasheets", define_check},
    Command{"measure", "Measure the cell or the panel's light", define_measure},
    Command{"tune", "Find the best Vcom, gamma references or registers, colour tables, overdrive or V0",
            define_tune},
    Command{"fit", "Fit a panel to a datasheet's figures or a colorimeter's readings", define_fit},
    Command{"chip", "Print a chip's levels and polarities", define_chip},
    Command{"list", "List what is built in, a trace's signals, or a controller's commands", define_list},
    Command{"show", "Print a panel as a complete, editable file", define_show},
    Command{"bench", "Measure speed", define_bench},
};

/// Without a command the arguments are those of `view`. A bare word that names no file is more
/// likely a mistyped command than an input.
void supply_default_command(const CLI::App& app, std::vector<std::string>& arguments) {
  std::vector<std::string> names;
  names.reserve(kCommands.size());
  for (const Command& command : kCommands) names.emplace_back(command.name);
  const auto is_command = [&](const std::string& word) { return std::ranges::count(names, word) > 0; };
  // In `--tab measure`, the second word is a value.
  const auto then_command = [&](const std::string& before, const std::string& word) {
    return is_command(word) && option_with_value(*app.get_subcommand("view"), before) == nullptr &&
           option_with_value(*app.get_subcommand(word), before) == nullptr;
  };
  if (!arguments.empty()) {
    const std::string& first = arguments.front();
    if (is_command(first) || first == "-h" || first == "--help" || first == "--version") return;
    if (first == "help") {
      arguments.erase(arguments.begin());
      arguments.emplace_back("--help");
      return;
    }
    if (const auto before = std::ranges::adjacent_find(arguments, then_command);
        first.starts_with('-') && before != arguments.end()) {
      std::rotate(arguments.begin(), before + 1, before + 2);
      return;
    }
    std::error_code ignored;
    if (first.find_first_of("-./:%") == std::string::npos && !std::filesystem::exists(first, ignored)) {
      throw Error("{}: no such command or file; {}", first, suggestion(first, names));
    }
  }
  arguments.insert(arguments.begin(), "view");
}

Status run_command(std::vector<std::string> arguments) {
  CLI::App app("An LCD panel emulator, from the driver chips' pins to light.", "panelscope");
  app.set_version_flag("--version", "panelscope " PANELSCOPE_VERSION);
  app.require_subcommand(1);
  app.footer(
      "Exit status: 0 for success, 1 when a comparison or check found something or a tuner missed its "
      "target, 2 for bad usage or input.");
  std::map<std::string, Action> actions;
  for (const Command& command : kCommands)
    actions[command.name] = command.define(*app.add_subcommand(command.name, command.summary));

  if (!arguments.empty() && arguments.front() == kCompleteCommand) {
    print_completions(app, {arguments.begin() + 1, arguments.end()});
    return Status::success;
  }
  supply_default_command(app, arguments);
  const std::string name = arguments.front();
  std::ranges::reverse(arguments);
  try {
    app.parse(arguments);
  } catch (const CLI::Success& request) {
    app.exit(request);
    flush_output();
    return Status::success;
  } catch (const CLI::ParseError& error) {
    throw Error("{}: {}; see panelscope {} --help", name, error.what(), name);
  }
  const Status status = actions.at(name)();
  flush_output();
  return status;
}

void ask(const OpenChoice& choice, const std::vector<std::string>& command) {
  std::string text(choice.question());
  for (const std::string& word : command) text += ' ' + shell_quoted(word);
  text += ' ';
  text += choice.options();
  std::fprintf(stderr, "panelscope: %s\n", abridged(text).c_str());
}

}  // namespace
}  // namespace panelscope::cli

int main(int argc, char** argv) {
  panelscope::cli::hold_closed_streams();
  try {
    return static_cast<int>(panelscope::cli::run_command({argv + 1, argv + argc}));
  } catch (const std::bad_alloc&) {
    std::fputs("panelscope: out of memory\n", stderr);
  } catch (const panelscope::OpenChoice& choice) {
    panelscope::cli::ask(choice, {argv, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "panelscope: %s\n", panelscope::abridged(error.what()).c_str());
  }
  return static_cast<int>(panelscope::cli::Status::bad_input);
}

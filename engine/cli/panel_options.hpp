// The options of every command that uses a panel, and others that several commands share.
#pragma once

#include "engine/base/file_guard.hpp"
#include "engine/cli/init_option.hpp"
#include "engine/emulator/backends.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/emulator/simulator.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/replay/discovery/survey.hpp"

namespace panelscope::cli {

struct DeviceOption {
  /// The object must outlive the parsing.
  void add_to(CLI::App& command);

  [[nodiscard]] DeviceChoice choice() const { return given ? *given : DeviceChoice::usual(); }
  /// Prints a note for each GPU that the default passes over.
  [[nodiscard]] std::unique_ptr<Backend> open() const;

  std::optional<DeviceChoice> given;
};

struct PanelOptions {
  /// The object must outlive the parsing.
  void add_to(CLI::App& command);

  [[nodiscard]] Panel load() const;
  /// Another panel, with the same `--set` and `--map`.
  [[nodiscard]] Panel load(const std::string& other) const;

  /// The panel to show an INPUT on. A gallery case brings its settings, and its panel unless one is named. A
  /// trace chooses its own unless one is named, and then stays open in `trace`.
  [[nodiscard]] Panel load_for(const std::string& input);
  [[nodiscard]] Panel load_for_trace(const std::string& path);
  [[nodiscard]] PanelRequest request() const;
  [[nodiscard]] std::vector<Entry> overrides() const;
  /// That of `--init`, which must be given.
  [[nodiscard]] const InitFile& read_init() const;
  /// The panel's file and those that it extends.
  [[nodiscard]] std::vector<std::filesystem::path> files() const;
  /// Guards those, and the files of an INPUT.
  [[nodiscard]] FileGuard guard_for(const std::string& input) const;
  /// For a command that saves the panel as `output`. That may be its own file, but not one that it extends:
  /// others may extend that too.
  [[nodiscard]] FileGuard guard_for_saving(const std::string& output) const;
  /// What a short file of it extends.
  [[nodiscard]] PanelBase base() const;

  std::string name{kDefaultPanel};
  bool named = false;
  std::vector<std::string> settings;
  DrivePath drive = DrivePath::line;
  DeviceOption device;
  TraceOptions trace;
  InitOption init;

 private:
  /// `name`, or without one the module that `--init` is for.
  [[nodiscard]] std::string chosen_name() const;
};

void add_from_option(CLI::App& command, Excerpt& excerpt);
void add_waive_option(CLI::App& command, std::vector<std::string>& waived);

/// An option that may be given many times, with one value each time.
CLI::Option* add_repeated(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                          const std::string& help);

/// An option that takes one of some words, in any letter case, and hands on its index.
CLI::Option* add_choice(CLI::App& command, const std::string& name, const std::vector<std::string>& words,
                        const std::function<void(std::size_t)>& chosen, const std::string& help);

template <class Enum, std::size_t N>
CLI::Option* add_choice(CLI::App& command, const std::string& name, Enum& value, const Names<Enum, N>& names,
                        const std::string& help) {
  return add_choice(
      command, name, names.all(), [&value](std::size_t index) { value = static_cast<Enum>(index); }, help);
}

/// For `transform`: refuses all but a whole number in this range.
CLI::Validator whole_number(long long least, long long most);

}  // namespace panelscope::cli

// Panels by name or file, with `extends` and `--set` applied.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "engine/loader/sized_panel.hpp"
#include "engine/loader/toml_entries.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope {

constexpr std::string_view kDefaultPanel = "xga-8bit";
/// What the window opens on when it is given nothing.
constexpr std::string_view kDemoPanel = "xga-monitor";
constexpr int kPanelFormat = 1;
constexpr std::size_t kMaxPanelBytes = 1 << 20;
/// The setting that holds a controller's start-up sequence.
constexpr std::string_view kInitKey = "controller.init";

std::vector<std::string> builtin_panel_names();
/// Those without a single-chip controller.
std::vector<std::string> driver_panel_names();
bool is_builtin_panel(std::string_view name);
/// The built-in panel whose references and drive suit a column driver.
std::string example_for(const chips::Part& part);

/// Loads a built-in panel (in any letter case), a file or a sized panel, changes it by `overrides`, and
/// checks it.
Panel load_panel(const std::string& name_or_file, std::span<const Entry> overrides = {});
Panel load_panel(const SizedPanel& sized, std::span<const Entry> overrides = {});

/// The panel that `file` would give if it held `text`.
Panel load_panel_text(std::string_view text, const std::string& file);

/// The files that `load_panel` reads: the one named and then those that it extends.
std::vector<std::filesystem::path> panel_files(const std::string& name_or_file);

/// Entries for the arguments of `--set`.
std::vector<Entry> set_options(std::span<const std::string> assignments);

/// A copy of `panel` with some settings changed, checked like a file.
Panel changed(const Panel& panel, std::span<const Entry> overrides);

/// What `changed` takes to make `to` of `from`, but for its name. Of a start-up sequence it has the fields,
/// so that they can be changed in another sequence too.
std::vector<Entry> differences(Panel from, Panel to);

/// What a short file of a panel extends.
struct PanelBase {
  std::string name;
  /// Empty unless `name` leads to a file.
  std::filesystem::path file = {};
  /// Those that the panel's own file sets, in lower case.
  std::vector<std::string> own_keys = {};
};

/// Of a file, what that extends. Any other panel is its own base.
PanelBase base_of(const std::string& name_or_file);

}  // namespace panelscope

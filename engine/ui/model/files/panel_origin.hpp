// Where a panel came from, so that it can be read again when its files change.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "engine/init/init_file.hpp"
#include "engine/loader/toml_entries.hpp"
#include "engine/panel/panel.hpp"

namespace panelscope::ui {

struct PanelOrigin {
  /// As it was read or saved last.
  Panel panel;
  /// Empty for one that is built in or made for a size.
  std::string file = {};
  /// Those of `--set` and `--map`, which come on top of the files.
  std::vector<Entry> settings = {};
  /// The file of its start-up sequence, if it has one.
  std::string init = {};
  InitOptions init_options = {};
  /// Whether the user asked for it by name, so that a trace does not choose another.
  bool named = false;

  /// Throws Error if there is no such panel.
  static PanelOrigin open(const std::string& name_or_file);

  /// Reads its files into `panel`, and gives the notes on its start-up sequence. If it throws, nothing has
  /// changed.
  std::vector<std::string> read_again();
  [[nodiscard]] std::vector<std::filesystem::path> files() const;
  /// Whether it is more than a built-in panel.
  [[nodiscard]] bool is_own() const;
  /// Tells it from the built-in panel and from the user's others.
  [[nodiscard]] std::string label() const;
};

}  // namespace panelscope::ui

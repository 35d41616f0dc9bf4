// The user's own inputs and panels. They stay in the lists, before the built-in ones, for as long as the
// window is open.
#pragma once

#include <deque>
#include <memory>

#include "engine/emulator/input.hpp"
#include "engine/live/feed.hpp"
#include "engine/ui/model/files/panel_origin.hpp"

namespace panelscope::ui {

struct OwnInput {
  std::string name;
  TraceOptions trace = {};
  /// Of what cannot be opened a second time, such as a pipe.
  std::shared_ptr<Input> kept = nullptr;
  /// Of a running program. It goes on reading while another input is shown.
  std::shared_ptr<live::Feed> feed = nullptr;
};

class Shelf {
 public:
  /// `recent` is as `recent()` gave it in an earlier run.
  explicit Shelf(std::vector<std::string> recent) : recent_(std::move(recent)) {}

  /// Each replaces the one of its name. A pattern and a built-in panel are not kept.
  void keep(const OwnInput& input);
  void keep(const PanelOrigin& panel);

  /// Null if there is none.
  [[nodiscard]] const OwnInput* input(const std::string& name) const;
  [[nodiscard]] const std::vector<PanelOrigin>& panels() const { return panels_; }
  /// The user's, and then an example of each pattern.
  [[nodiscard]] std::vector<std::string> input_names() const;
  /// The labels of the user's, and then the built-in ones.
  [[nodiscard]] std::vector<std::string> panel_labels() const;
  /// Where a panel stands among those; nothing if it does not.
  [[nodiscard]] std::optional<std::size_t> place_of(const PanelOrigin& panel) const;
  /// Files of this run and of earlier ones as whole paths, the latest first.
  [[nodiscard]] const std::vector<std::string>& recent() const { return recent_; }
  /// That of the last file of this run, or else the working folder.
  [[nodiscard]] const std::filesystem::path& last_folder() const { return last_folder_; }

 private:
  void note_file(const std::string& name);

  std::deque<OwnInput> inputs_;
  std::vector<PanelOrigin> panels_;
  std::vector<std::string> recent_;
  std::filesystem::path last_folder_ = ".";
};

}  // namespace panelscope::ui

// The live window: a running panel with the overlay beside it.
#pragma once

#include "engine/ui/model/workbench.hpp"

namespace panelscope::ui {

/// In lower case, for `LiveOptions::tab`.
std::vector<std::string> tab_names();

class LiveWindow {
 public:
  /// Throws Error if there is no display, or if the input cannot be read.
  explicit LiveWindow(const LiveOptions& options, const DeviceNotes& notes = {});
  ~LiveWindow();

  /// Until the user quits, or so many simulated frames in all have been shown. In the second case an
  /// input that breaks off throws its Error, since nobody may be there to read it.
  void run(std::optional<std::int64_t> exit_after = std::nullopt);
  /// The whole window, read back from the image that it shows, once no thread has more to show.
  Picture screenshot();

  /// Saves what there is of a clip that is being recorded, and tells how that went.
  std::optional<Message> end_clip();
  /// For the next run.
  [[nodiscard]] Memory memory() const;
  /// Whether a signal ended it, so that nobody was asked about unsaved changes.
  [[nodiscard]] bool was_stopped() const;
  [[nodiscard]] const Workbench& bench() const;
  [[nodiscard]] const std::string& device_name() const;

 private:
  class Loop;
  std::unique_ptr<Loop> loop_;
};

}  // namespace panelscope::ui

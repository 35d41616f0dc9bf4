// Running one meter or tuner at a time on a copy of the panel, and what the last one found.
#pragma once

#include <memory>
#include <optional>

#include "engine/ui/model/job.hpp"
#include "engine/ui/model/panel_editor.hpp"

namespace panelscope::ui {

class Jobs {
 public:
  Jobs(Playback& playback, PanelEditor& editor, Requests& requests, const DeviceChoice& device)
      : playback_(playback), editor_(editor), requests_(requests), device_(device) {}

  /// A request, which does nothing while a job is running. A tuner's result is applied when it is done.
  void start(const Task& task);
  /// Makes a request of a job that is done.
  void poll();

  /// Null if there is none.
  [[nodiscard]] Job* running() const { return job_.get(); }
  /// Of the last job that finished.
  [[nodiscard]] const std::optional<Finding>& finding() const { return finding_; }

 private:
  void collect();

  Playback& playback_;
  PanelEditor& editor_;
  Requests& requests_;
  DeviceChoice device_;
  std::unique_ptr<Job> job_;
  std::optional<Finding> finding_;
};

}  // namespace panelscope::ui

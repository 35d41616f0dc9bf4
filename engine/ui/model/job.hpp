// A meter or tuner at work on a thread, with a back end and a panel of its own, so that the window lives on.
#pragma once

#include <atomic>
#include <future>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/emulator/backends.hpp"

namespace panelscope::ui {

struct Finding {
  /// The panel that the job was given.
  Panel given;
  Measurement measurement;
  std::optional<Panel> tuned = std::nullopt;
  /// For the status line.
  std::string summary = {};
  /// A tuner that missed its target, and so has no `tuned`.
  bool missed = false;
};

struct Task {
  std::string name;  ///< As in "tuning Vcom".
  std::function<Finding(Simulator&, const Progress&)> run;
};

Task meter_task(Meter meter);
Task vcom_task();
Task gamma_task();
Task color_task();
Task overdrive_task();
Task contrast_task();

class Job {
 public:
  Job(const Task& task, const Panel& panel, DrivePath path, const DeviceChoice& device);
  /// Cancels, and waits for the thread.
  ~Job() { cancel(); }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] double progress() const { return progress_; }
  void cancel() { cancelled_ = true; }
  [[nodiscard]] bool cancelled() const { return cancelled_; }
  [[nodiscard]] bool done() const;
  /// Once, when it is done. Throws what the task threw.
  Finding take() { return result_.get(); }

 private:
  std::string name_;
  std::atomic<double> progress_ = 0;
  std::atomic<bool> cancelled_ = false;
  std::future<Finding> result_;  ///< Last, so that the thread ends before what it uses.
};

}  // namespace panelscope::ui

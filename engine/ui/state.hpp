// All that the views and keys share: the running panel, how it is looked at, and what can be done to it.
#pragma once

#include <functional>

#include "engine/emulator/gallery.hpp"
#include "engine/emulator/input.hpp"
#include "engine/emulator/settler.hpp"
#include "engine/panel/violation.hpp"
#include "engine/ui/camera.hpp"
#include "engine/ui/cell_solver.hpp"
#include "engine/ui/comparison.hpp"
#include "engine/ui/frame_times.hpp"
#include "engine/ui/gamma_curve.hpp"
#include "engine/ui/inspection.hpp"
#include "engine/ui/job.hpp"

namespace panelscope::ui {

constexpr std::array<int, 7> kSlowdowns{1, 2, 4, 8, 15, 30, 60};

struct Message {
  std::string text;
  bool error = false;
};

class State {
 public:
  /// Brings the glass to where the input starts.
  State(const gpu::Device& device, const Panel& panel, DrivePath path, std::unique_ptr<Input> input,
        std::string input_name, TraceOptions trace = {});

  // These wait for `apply_requests`, so that the panel holds still while views are drawn. An Error
  // becomes the message, and the panel goes on as it was.
  void open_panel(const std::string& name_or_file);
  void open_input(const std::string& name);
  /// A panel if the name ends in .toml, otherwise an input.
  void open_file(const std::string& path);
  /// `value` as `--set` takes it. One that needs a new cell arrives a few turns later.
  void change(const std::string& key, const std::string& value);
  void open_case(GalleryChoice choice);
  /// Nothing ends the comparison. `kept` makes the present settings B's.
  void compare(std::optional<Comparison::Against> against);
  /// Unless a job is running. A tuner's result is applied when it is done.
  void start(const Task& task);
  /// Adds .toml if it is missing. Unless `replace`, a file of that name becomes `file_in_the_way`.
  void save_panel(std::string path, bool replace = false);
  /// Back to the panel as it was opened.
  void revert();
  /// Writes this view of the whole glass to the first free panelscope-NNNN.png.
  void capture();

  /// A click that was no drag, in panel pixels.
  void click_glass(Point place);

  [[nodiscard]] bool has_requests() const { return !requests_.empty(); }
  void apply_requests();
  /// Whether something is under way that `apply_requests` or `settle_some` must finish.
  [[nodiscard]] bool busy() const { return job_ || solver_.wanted() || settling(); }

  /// Whether frames are still to be run before the input starts.
  [[nodiscard]] bool settling() const { return settler_ || lead_left_ > 0; }
  /// Runs as many of them as leave the window alive.
  void settle_some();
  /// Runs the next frame.
  void advance();
  void report(const std::exception& error);

  [[nodiscard]] const Panel& panel() const { return simulator.panel(); }
  [[nodiscard]] const Panel& opened_panel() const { return opened_; }
  [[nodiscard]] const Input& input() const { return *input_; }
  [[nodiscard]] const std::string& input_name() const { return input_name_; }
  [[nodiscard]] bool input_ready() const { return input_->ready(); }
  [[nodiscard]] std::vector<std::string> notes() const;
  /// The rate of the frame on show, which for a trace is the trace's own.
  [[nodiscard]] double refresh_hz() const;
  /// The limits of its chips that the panel breaks.
  [[nodiscard]] const std::vector<Violation>& warnings() const { return warnings_; }
  [[nodiscard]] const GammaCurve& gamma() const { return gamma_; }
  /// Its `shown` is null if no case is open.
  [[nodiscard]] GalleryChoice gallery_case() const { return case_; }
  /// Whether `view` would flash, and the user has not agreed to that.
  [[nodiscard]] bool warns_of_flashing() const;
  /// `view`, or the steady one that stands in for it.
  [[nodiscard]] View shown_view() const;
  /// These two are null if there is none.
  [[nodiscard]] Comparison* comparison() const { return comparison_.get(); }
  [[nodiscard]] Job* job() const { return job_.get(); }
  /// Of the last job that finished.
  [[nodiscard]] const std::optional<Finding>& finding() const { return finding_; }
  /// The frame on show, counted from 0 as `capture` does.
  [[nodiscard]] std::int64_t frame() const { return frames_ - 1; }

  Simulator simulator;
  View view = View::light;
  Camera camera;
  Pacer pacer;
  FrameTimes times;
  Message message;
  std::string typed_path;
  std::string save_path;
  std::string file_in_the_way;
  std::string filter;
  /// The Vulkan device that jobs use.
  std::optional<int> device_index;
  /// In the window, while the mouse is over the glass's area.
  std::optional<Point> cursor;
  bool magnify = false;
  bool flashing_allowed = false;
  std::string_view tab = "Drive";
  Inspection inspection{simulator};
  bool show_sidebar = true;
  bool show_help = false;
  bool quit = false;

 private:
  void set_panel(const Panel& panel, const GlassModel* solved = nullptr);
  void study_panel();
  void start_cold();
  void settle_at_once();
  void settle_gradually();
  void enter_case(GalleryChoice choice);
  void show_case(GalleryChoice choice);
  void end_comparison();
  void collect_job();

  const gpu::Device& device_;
  Panel opened_;
  std::unique_ptr<Input> input_;
  std::string input_name_;
  TraceOptions trace_;
  std::int64_t frames_ = 0;
  /// Frames of the first picture, and then of a case's history.
  std::optional<Settler> settler_;
  /// Frames to run before the settler's own, for a slower panel on the other side of a comparison.
  int extra_settle_left_ = 0;
  bool settle_when_ready_ = false;
  int lead_left_ = 0;
  GalleryChoice case_;
  /// It outlasts the case while the panel does.
  bool flashes_ = false;
  std::unique_ptr<Comparison> comparison_;
  std::unique_ptr<Job> job_;
  CellSolver solver_;
  std::optional<Finding> finding_;
  std::vector<Violation> warnings_;
  GammaCurve gamma_;
  std::vector<std::function<void()>> requests_;
};

}  // namespace panelscope::ui

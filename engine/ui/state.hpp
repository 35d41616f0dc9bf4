// All that the views and keys share: the running panel, how it is looked at, and what can be done to it.
#pragma once

#include <functional>

#include "engine/emulator/input.hpp"
#include "engine/panel/violation.hpp"
#include "engine/ui/camera.hpp"
#include "engine/ui/frame_times.hpp"
#include "engine/ui/gamma_curve.hpp"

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
  /// `value` as `--set` takes it.
  void change(const std::string& key, const std::string& value);
  /// Back to the panel as it was opened.
  void revert();
  /// Writes this view of the whole glass to the first free panelscope-NNNN.png.
  void capture();

  /// A click that was no drag, in panel pixels.
  void click_glass(Point place);

  [[nodiscard]] bool has_requests() const { return !requests_.empty(); }
  void apply_requests();

  /// Runs the next frame.
  void advance();
  void report(const std::exception& error);

  [[nodiscard]] const Panel& panel() const { return simulator.panel(); }
  [[nodiscard]] const Panel& opened_panel() const { return opened_; }
  [[nodiscard]] const std::string& input_name() const { return input_name_; }
  [[nodiscard]] bool input_ready() const { return input_->ready(); }
  [[nodiscard]] std::vector<std::string> notes() const { return input_->notes(); }
  /// The rate of the frame on show, which for a trace is the trace's own.
  [[nodiscard]] double refresh_hz() const;
  /// The limits of its chips that the panel breaks.
  [[nodiscard]] const std::vector<Violation>& warnings() const { return warnings_; }
  [[nodiscard]] const GammaCurve& gamma() const { return gamma_; }
  /// The frame on show, counted from 0 as `capture` does.
  [[nodiscard]] std::int64_t frame() const { return frames_ - 1; }

  Simulator simulator;
  View view = View::light;
  Camera camera;
  Pacer pacer;
  FrameTimes times;
  Message message;
  std::string typed_path;
  std::string_view tab = "Drive";
  std::optional<Point> clicked;
  bool show_sidebar = true;
  bool show_help = false;
  bool quit = false;

 private:
  void set_panel(const Panel& panel);
  void study_panel();
  void restart_input(std::optional<int> settle_frames);

  const gpu::Device& device_;
  Panel opened_;
  std::unique_ptr<Input> input_;
  std::string input_name_;
  TraceOptions trace_;
  std::int64_t frames_ = 0;
  std::vector<Violation> warnings_;
  GammaCurve gamma_;
  std::vector<std::function<void()>> requests_;
};

}  // namespace panelscope::ui

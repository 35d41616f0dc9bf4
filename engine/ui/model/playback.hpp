// The running panel with its input, and the second panel of a comparison. All calls act at once.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/emulator/gallery.hpp"
#include "engine/emulator/input.hpp"
#include "engine/emulator/settler.hpp"
#include "engine/ui/model/comparison.hpp"
#include "engine/ui/model/pacer.hpp"

namespace panelscope::ui {

class Playback {
 public:
  /// Brings the glass to where the input starts. The back end must outlive it.
  Playback(const Backend& backend, const Panel& panel, DrivePath path, std::shared_ptr<Input> input,
           std::string input_name);
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;

  /// Glass of another size ends the comparison.
  void set_panel(const Panel& panel, const GlassModel* solved);
  void set_input(std::shared_ptr<Input> input, std::string name);
  /// The same input, opened at this frame.
  void resume_with(std::shared_ptr<Input> input, std::int64_t frame);
  /// After an Error from the input: no frame runs until the panel or the input changes.
  void halt() { halted_ = true; }
  [[nodiscard]] bool halted() const { return halted_; }
  void set_input_name(std::string name) { input_name_ = std::move(name); }
  /// Starts again from rest; with a gallery case, on its input and through its history.
  void start_cold(const GalleryCase* shown);
  /// Has the glass brought to rest on the present picture, by `settle_some`.
  void settle_gradually();
  /// `b` has the size of the running panel.
  void start_comparison(Comparison::Against against, const Panel& b);
  void end_comparison();

  /// Whether frames are still to be run before the input starts.
  [[nodiscard]] bool settling() const { return settler_ || lead_left_ > 0; }
  /// Runs as many of them as leave the window alive. An Error ends the settling.
  void settle_some();
  /// Runs the next frame. `screen` is the image that will be drawn of it, if that is known.
  void advance(const std::optional<ScreenRequest>& screen = std::nullopt);

  [[nodiscard]] const Simulator& simulator() const { return simulator_; }
  [[nodiscard]] Simulator& simulator() { return simulator_; }
  [[nodiscard]] Glass& glass() { return simulator_.glass(); }
  [[nodiscard]] const Panel& panel() const { return simulator_.panel(); }
  [[nodiscard]] const Input& input() const { return *input_; }
  [[nodiscard]] const std::string& input_name() const { return input_name_; }
  /// Whether the input is a file, and no pipe.
  [[nodiscard]] bool rereadable() const { return rereadable_; }
  /// Changes each time that an input is opened, as when its file has changed.
  [[nodiscard]] std::int64_t edition() const { return edition_; }
  [[nodiscard]] Pacer& pacer() { return pacer_; }
  [[nodiscard]] const Pacer& pacer() const { return pacer_; }
  /// Null if there is none.
  [[nodiscard]] Comparison* comparison() const { return comparison_.get(); }
  [[nodiscard]] std::vector<std::string> notes() const;
  /// The rate of the frame on show, which for a trace is the trace's own.
  [[nodiscard]] double refresh_hz() const;
  /// The frame on show, counted from 0 as `capture` does.
  [[nodiscard]] std::int64_t frame() const { return frames_ - 1; }

 private:
  void settle_at_once();

  const Backend& backend_;
  Simulator simulator_;
  Pacer pacer_;
  std::shared_ptr<Input> input_;
  std::string input_name_;
  std::int64_t frames_ = 0;
  std::int64_t edition_ = 0;
  bool rereadable_;
  bool halted_ = false;
  /// Runs the frames of the first picture.
  std::optional<Settler> settler_;
  /// Frames to run before the settler's own, for a slower panel on the other side of a comparison.
  int extra_settle_left_ = 0;
  bool settle_when_ready_ = false;
  /// Frames of a case's history, to run after the settler's.
  int lead_left_ = 0;
  std::unique_ptr<Comparison> comparison_;
  Simulator::Watch feeds_comparison_;
};

}  // namespace panelscope::ui

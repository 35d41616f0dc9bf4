// Someone else's controller joined to a module: timestamped pins in, DriveFrames out.
#pragma once

#include <functional>
#include <memory>

#include "engine/base/time_span.hpp"
#include "engine/drive/controller.hpp"
#include "engine/replay/rgb/rgb_decoder.hpp"
#include "engine/replay/trace_sink.hpp"

namespace panelscope {

/// Takes each whole frame. The frame holds only for the call.
using FrameHandler = std::function<void(const DriveFrame&)>;

/// Time may start anywhere. What comes before the first whole frame is dropped, and so is a frame that a gap
/// in the recording cuts.
class PinDrive : public TraceSink {
 public:
  /// The pins end here. A last frame whose rows are all written is handed on as whole.
  virtual void finish(Picoseconds end) = 0;
  /// What a user should know so far, such as that the scan does not fit the panel. A note's text does
  /// not change later.
  [[nodiscard]] virtual std::vector<std::string> notes() const = 0;

  /// Whether the module goes on by itself after `finish`, with a frame for each `scan_on`.
  [[nodiscard]] virtual bool scans_on() const { return false; }
  virtual void scan_on() {}
  /// Whether the frame being handed on comes before those that were asked for, and only prepares the glass.
  [[nodiscard]] virtual bool in_history() const { return false; }
  /// Where the frame being handed on lies in the trace.
  [[nodiscard]] TimeSpan frame_span() const { return frame_span_; }

 protected:
  void set_frame_span(Picoseconds start, Picoseconds length) { frame_span_ = {start, start + length}; }

 private:
  TimeSpan frame_span_;
};

/// `connected` are the pins that the caller drives; the module supplies FR, REV, DISPOFF and POL if
/// they are not among them. With PCLK they are parallel RGB, in front of the panel's own controller.
std::unique_ptr<PinDrive> make_pin_drive(const Panel& panel, PinSet connected, FrameHandler on_frame,
                                         const RasterFacts& facts = {});

}  // namespace panelscope

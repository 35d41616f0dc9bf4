// A trace as the levels at a panel's connector.
#pragma once

#include <memory>
#include <stop_token>

#include "engine/drive/pins.hpp"
#include "engine/panel/panel.hpp"
#include "engine/replay/trace_options.hpp"
#include "engine/replay/trace_sink.hpp"

namespace panelscope {

class PinDecoder;
struct Survey;

class PinStream {
 public:
  /// Throws Error if the trace cannot be read, or if a pin is missing or ambiguous.
  PinStream(const std::string& path, const Panel& panel, const TraceOptions& options = {});
  ~PinStream();

  /// Hands on the next stretch; false once there is no more. Times count from the trace's own zero and may
  /// be negative. The very first `set_pins` gives the levels that the trace starts with, which are not
  /// edges. X and Z read as low, and so does an absent pin, except DISPOFF and the supplies.
  /// A TraceSink gets all that it can take. To any other sink, the pins stand still through a gap.
  bool push(PinSink& sink);
  /// Hands on all the rest. False if a request to stop came first.
  bool push_all(PinSink& sink, const std::stop_token& stop);

  /// What the first look at the trace has found.
  [[nodiscard]] const Survey& survey() const;
  /// The pins that follow a signal of the trace.
  [[nodiscard]] PinSet traced() const;
  /// Those and the ones that the user tied. The module supplies the rest.
  [[nodiscard]] PinSet connected() const;
  /// The names of the real signals that drive no pin.
  [[nodiscard]] std::vector<std::string> unused_reals() const;
  [[nodiscard]] bool parallel_rgb() const { return connected().has(Pin::PCLK); }
  /// Nothing for a simulation. If a capture does not state it, it is estimated from the grid that
  /// the first edges lie on, and is known from the first `set_pins`.
  [[nodiscard]] std::optional<Picoseconds> sample_period() const;
  /// What a user should know of the part read so far. A note's text does not change later.
  [[nodiscard]] std::vector<std::string> notes() const;
  /// Once `push` has returned false: the last time that the trace mentions.
  [[nodiscard]] Picoseconds end_time() const;

 private:
  std::shared_ptr<OpenedTrace> opened_;
  std::unique_ptr<PinDecoder> decoder_;
};

}  // namespace panelscope

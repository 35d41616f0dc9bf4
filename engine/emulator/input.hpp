// Whatever a user names as INPUT, played into a Simulator. It follows changes of the panel.
#pragma once

#include "engine/emulator/simulator.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

constexpr std::string_view kDemoInput = "pattern:testcard";

class Input {
 public:
  virtual ~Input() = default;

  /// Brings the glass to where the input starts; by default, to rest on its first picture. By
  /// default a trace starts on the glass as it is.
  virtual void settle(Simulator& simulator, std::optional<int> frames) = 0;
  /// Runs the next frame.
  virtual void advance(Simulator& simulator) = 0;
  /// False if `advance` would have to wait for a pipe. It may wait a few milliseconds itself.
  [[nodiscard]] virtual bool ready() const { return true; }
  /// Whether it bypasses the built-in controller.
  [[nodiscard]] virtual bool is_trace() const { return false; }
  /// What a user should know of the frames so far.
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }
  /// The picture that was sent last; null for a trace. It holds until the next frame.
  [[nodiscard]] virtual const Picture* picture() const { return nullptr; }
  /// Null unless this is a trace.
  [[nodiscard]] virtual const TraceOptions* trace_options() const { return nullptr; }
};

struct InputOptions {
  TraceOptions trace = {};
  /// Whether a trace starts again at its end. Otherwise a frame beyond it is an Error.
  bool loop = false;
};

/// Whether an INPUT is a waveform. For `-` it waits for the first bytes, and leaves them there.
bool names_trace(const std::string& name);

/// Throws Error at once if the input cannot be read.
std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel,
                                  const InputOptions& options = {});

}  // namespace panelscope

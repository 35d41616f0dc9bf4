// Whatever a user names as INPUT, played into a Simulator. It follows changes of the panel.
#pragma once

#include <filesystem>

#include "engine/base/time_span.hpp"
#include "engine/emulator/simulator.hpp"
#include "engine/replay/trace_options.hpp"

namespace panelscope {

constexpr std::string_view kDemoInput = "pattern:testcard";

/// What the glass is shown before an input's first frame.
struct Settling {
  enum class Kind : std::uint8_t { rest, prompt_rest, frames, loop };

  /// The input's first picture, until the crystal rests.
  Settling() = default;
  /// That picture for so many frames.
  Settling(int count) : kind(Kind::frames), frames(count) {}
  /// The whole input in a loop, until each pass looks like the last. An input that has no end, or that
  /// comes through a pipe, simply plays for as long, and goes on from there.
  static Settling loop() { return Settling(Kind::loop); }
  /// As the default, but a trace in a pipe is not waited for beyond its first frame.
  static Settling promptly() { return Settling(Kind::prompt_rest); }

  Kind kind = Kind::rest;
  int frames = 0;

 private:
  explicit Settling(Kind chosen) : kind(chosen) {}
};

class Input {
 public:
  virtual ~Input() = default;

  /// Brings the glass to where the input starts.
  virtual void settle(Simulator& simulator, Settling settling) = 0;
  /// Runs the next frame.
  virtual void advance(Simulator& simulator) = 0;
  /// False if `advance` would have to wait for a pipe. It may wait a few milliseconds itself.
  [[nodiscard]] virtual bool ready() const { return true; }
  /// Whether it is a trace, a sequence or video. A still picture and a pattern go on for ever.
  [[nodiscard]] virtual bool has_end() const = 0;
  /// Whether all of it has been shown, so that the next frame would repeat one or, of a trace that does not
  /// loop, be an Error. It waits for a pipe.
  virtual bool beyond_end() = 0;
  /// After the last frame that is wanted: reads a little further, so that `notes` tells of what goes wrong
  /// soon after, such as a clock that stops.
  virtual void read_on() {}
  /// Tells the pictures or pin changes up to the last frame from any others, whatever kind of file they came
  /// in. Empty unless the options ask for it.
  [[nodiscard]] virtual std::string hash() const = 0;
  /// Whether it bypasses the built-in controller.
  [[nodiscard]] virtual bool is_trace() const { return false; }
  /// What a user should know of the frames so far.
  [[nodiscard]] virtual std::vector<std::string> notes() const { return {}; }
  /// The picture that was sent last; null for a trace. It holds until the next frame.
  [[nodiscard]] virtual const Picture* picture() const { return nullptr; }
  /// Null unless this is a trace.
  [[nodiscard]] virtual const TraceOptions* trace_options() const { return nullptr; }
  /// Where the last frame lies in a trace.
  [[nodiscard]] virtual std::optional<TimeSpan> trace_span() const { return std::nullopt; }
};

struct InputOptions {
  TraceOptions trace = {};
  /// Whether a trace starts again at its end. Otherwise a frame beyond it is an Error.
  bool loop = false;
  /// Whether `hash` is wanted, which costs a little time in each frame.
  bool hashed = false;
  /// Shows all black (false) or all white (true) in place of the input's pictures, with the input's timing.
  std::optional<bool> blanked = std::nullopt;
};

/// Whether an INPUT is a waveform. For `-` it waits for the first bytes, and leaves them there.
bool names_trace(const std::string& name);

/// The files that an INPUT is read from.
std::vector<std::filesystem::path> input_files(const std::string& name);

/// Throws Error at once if the input cannot be read.
std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel,
                                  const InputOptions& options = {});

}  // namespace panelscope

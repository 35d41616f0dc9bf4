// What a user says about a trace beyond its name.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/base/units.hpp"
#include "engine/drive/raster_layout.hpp"

namespace panelscope {

class OpenedTrace;

/// Which frames of a trace to show. Only a module that scans by itself counts back from the end.
struct Excerpt {
  static constexpr int kAll = 0;
  /// So many frames before them prepare the glass: about a second, in which the crystal forgets how it was
  /// settled.
  static constexpr std::size_t kHistoryFrames = 60;

  /// Those that begin at this time or later. Without it, so many counted back from the end, or `kAll`.
  std::optional<Picoseconds> from = std::nullopt;
  int last_frames = 1;
};

struct TraceOptions {
  /// Each as `--map` takes it: PIN=SIGNAL. They go before the panel's own.
  std::vector<std::string> maps = {};
  /// Each as `--min-pulse` takes it: TIME or PIN=TIME.
  std::vector<std::string> min_pulses = {};
  std::optional<BackPorch> back_porch = std::nullopt;
  /// The real length of the file's unit of time, or else the real rate of its pixel or shift clock.
  std::optional<double> tick_s = std::nullopt;
  std::optional<double> pixel_clock_hz = std::nullopt;
  Excerpt excerpt = {};
  /// Each as `--waive` takes it.
  std::vector<std::string> waived = {};
  /// Whether the user gave a start-up sequence, and so should hear if the trace brings another.
  bool has_own_init = false;
  /// Whether parallel RGB may lack its colours, as it may for `check`.
  bool timing_is_enough = false;
  /// The trace, if it was opened already to choose its panel. Its first reader goes on from there, which is
  /// the only way for a pipe.
  std::shared_ptr<OpenedTrace> opened = nullptr;
};

/// "10ns" in seconds, and "25.175MHz" in hertz. `place` names the option or key in the Error.
double parse_tick(const std::string& text, const std::string& place);
double parse_pixel_clock(const std::string& text, const std::string& place);
/// "48,33".
BackPorch parse_back_porch(const std::string& text);
/// "1.5s", "-20ms" or "0", on the trace's own clock.
Picoseconds parse_time(const std::string& text, const std::string& place);

}  // namespace panelscope

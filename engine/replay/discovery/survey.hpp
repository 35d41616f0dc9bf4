// The first look at a trace. It settles which signals are which pins, the panel, where the picture lies, and
// the scale of time.
#pragma once

#include "engine/loader/toml_entries.hpp"
#include "engine/modules/bus_module.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/discovery/preview.hpp"
#include "engine/replay/discovery/timebase.hpp"
#include "engine/replay/discovery/wiring.hpp"
#include "engine/replay/rgb/clock_maker.hpp"
#include "engine/replay/rgb/video_modes.hpp"

namespace panelscope {

/// The user's panel, or else the settings to change in the one that is chosen.
struct PanelRequest {
  std::optional<Panel> given;
  std::vector<Entry> settings = {};

  /// The settings that tie pins to signals.
  [[nodiscard]] std::vector<Entry> maps() const;
};

/// Its times and rates are the real ones.
struct Survey {
  Panel panel;
  Binding binding;
  Timebase timebase = {};
  /// These are of parallel RGB. They are missing where the pins go by their names and make no regular raster.
  std::optional<RasterLayout> layout = std::nullopt;
  std::optional<MeasuredMode> mode = std::nullopt;
  std::optional<MadeClock> made_clock = std::nullopt;
  std::vector<std::string> notes = {};
  /// What only this look can see to be wrong.
  std::vector<Violation> faults = {};
  /// Of a controller's bus.
  std::optional<BusHookup> bus = std::nullopt;
};

/// Throws an Error that gives the cause but not the file.
Survey take_survey(Preview& preview, const PanelRequest& request, const TraceOptions& options);

}  // namespace panelscope

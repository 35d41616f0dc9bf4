// The first look at a trace of a controller's bus.
#pragma once

#include "engine/replay/discovery/bus/bus_search.hpp"
#include "engine/replay/discovery/survey.hpp"

namespace panelscope {

class BusSurveyor {
 public:
  /// All must outlive it.
  BusSurveyor(Preview& preview, const SignalIndex& signals, const PanelRequest& request,
              const TraceOptions& options)
      : preview_(preview), signals_(signals), request_(request), options_(options) {}

  /// Whether the user's panel, settings or mappings say that it is such a bus.
  [[nodiscard]] bool demanded() const;
  /// By the signals' names alone.
  [[nodiscard]] bool looks_like_spi() const;
  /// Whether to look for it before a raster: if no signal has a sync's name, or some have those of a
  /// display's bus. Many designs make a monitor's timing only to feed that bus, while SPI without DC is as
  /// likely a memory's.
  [[nodiscard]] bool comes_first() const;
  /// Throws Error if there is none.
  Survey demand();
  /// Nothing unless its commands show that it is one. `thorough` is as for `find_bus`.
  std::optional<BusFinding> look(bool thorough);
  /// The pins as `--map` takes them are in its binding, and its notes lack the line that tells of them.
  Survey survey(const BusFinding& finding);

 private:
  /// The user's panel or a stand-in, with the pins of that bus.
  [[nodiscard]] Panel wired_for(chips::BusType bus) const;
  /// Throws Error if no bus has the pins that the user maps.
  [[nodiscard]] Binding mapped() const;

  Preview& preview_;
  const SignalIndex& signals_;
  const PanelRequest& request_;
  const TraceOptions& options_;
};

/// "4-wire SPI".
std::string_view spoken_bus(chips::BusType bus);

}  // namespace panelscope

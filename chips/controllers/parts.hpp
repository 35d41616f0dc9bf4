// The single-chip controllers: a source driver, a gate driver and a ladder behind a frame memory. This has
// what differs between them in size and in time.
#pragma once

#include <array>

#include "chips/controllers/bus.hpp"
#include "chips/controllers/commands.hpp"
#include "chips/part.hpp"

namespace panelscope::chips {

struct MemorySize {
  int columns = 0;
  int rows = 0;

  bool operator==(const MemorySize&) const = default;
};

/// The least times of a write, in nanoseconds. 0 where the sheet gives none.
struct BusLimits {
  int cycle, high, low, data_setup, data_hold, dc_setup, dc_hold, cs_setup, cs_hold, cs_high;
};

/// RES must be low so long to be sure of a reset, and is ignored below half of it.
constexpr Picoseconds kResetPulse = std::chrono::microseconds(10);
/// From the rise of RES to any command.
constexpr Picoseconds kShortWait = std::chrono::milliseconds(5);
/// For the pumps: from a reset to SLPOUT, and from that to SLPIN.
constexpr Picoseconds kLongWait = std::chrono::milliseconds(120);

struct ControllerPart {
  ControllerModel model;
  /// Its two drivers. `sources.inferred` says that its ladder is assumed.
  Part sources;
  Part gates;
  /// The whole memory, and then the smaller sizes that its pins can select.
  std::vector<MemorySize> sizes;
  /// By BusType.
  std::array<BusLimits, 4> bus_limits;
  /// From SWRESET, SLPIN or SLPOUT to any command.
  Picoseconds command_wait = kShortWait;
  /// Whether its outputs have both signs, around a common electrode that stands still. If not, that swings.
  bool bipolar = true;

  [[nodiscard]] const BusLimits& limits_on(BusType bus) const {
    return bus_limits[static_cast<std::size_t>(bus)];
  }
};

/// In the order of ControllerModel. They are not among `all_parts`, but `find_part` finds their sources.
std::span<const ControllerPart> controller_parts();
inline const ControllerPart& controller_part(ControllerModel model) {
  return controller_parts()[static_cast<std::size_t>(model)];
}
/// Null for a part that is no controller.
const ControllerPart* controller_of(const Part& sources);
/// All that a user can name: `all_parts`, and then each controller's sources.
std::vector<const Part*> nameable_parts();

}  // namespace panelscope::chips

// Finds a controller's bus among a trace's signals, by their names and by trial readings.
#pragma once

#include "engine/replay/discovery/bus/bus_offers.hpp"

namespace panelscope {

struct BusFinding {
  chips::BusType bus = chips::BusType::spi;
  /// Without what the user has mapped.
  std::vector<Choice> choices;
  int bits_before = 0;
  BusEvidence evidence;
  /// Whether its clock and its data have the names of such pins, or are mapped.
  bool named = false;
};

/// The best reading, however poor. `mapped` has what the user said. `thorough` looks past a long run of
/// pixels at the trace's start. Nothing if there are no signals to try.
std::optional<BusFinding> find_bus(Preview& preview, const SignalIndex& signals, const Binding& mapped,
                                   bool thorough);

}  // namespace panelscope

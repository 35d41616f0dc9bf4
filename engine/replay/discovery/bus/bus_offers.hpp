// The signals that might be each pin of a controller's bus: the user's, else those of its names, else any.
#pragma once

#include "engine/modules/bus_module.hpp"
#include "engine/replay/discovery/binding.hpp"
#include "engine/replay/discovery/bus/bus_trial.hpp"

namespace panelscope {

struct BusOffer {
  /// From the lowest bit.
  std::vector<BusLine> lines;
  /// Nothing for what the user has mapped.
  std::optional<Choice> choice;
};

struct BusOffers {
  enum class Ground : std::uint8_t { users_word, own_name, part_of_name, none };

  std::vector<BusOffer> all;
  Ground ground = Ground::none;

  /// Whether the pin is known to be there, so that it may not be left out for a better reading.
  [[nodiscard]] bool certain() const { return ground <= Ground::own_name; }
  [[nodiscard]] bool named() const { return ground != Ground::none; }
};

/// Whether a trace has so few signals that each may be tried for any pin, as a logic analyzer's has.
bool has_few_lines(const SignalIndex& signals);

/// `mapped` has what the user said. For D each offer has 8 bits.
BusOffers offers_for(Pin pin, const SignalIndex& signals, const Binding& mapped);

}  // namespace panelscope

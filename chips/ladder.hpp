// The reference voltage generator of a source driver: a string of resistors with a reference pin
// at each tap. Node `c` of the string is the level of code `c`.
#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "chips/units.hpp"

namespace panelscope::chips {

/// Volts by reference pin. A pin that is absent is open.
using References = std::map<std::string, Volts, std::less<>>;

enum class Polarity : std::uint8_t { negative, positive };

struct Ladder {
  struct Tap {
    int label;  ///< The number in the pin's name: 32 for VH32.
    int node;
  };

  int bits;
  /// Two equal strings, VH and VL, for a chip that makes both polarities. Otherwise one, V.
  bool dual;
  std::vector<Tap> taps;
  /// Relative resistance from each node to the next.
  std::vector<double> resistors;
  /// Of a whole string: the typical value, or else the middle of `string_limits_kohm`.
  double string_kohm = 20;
  /// Where the datasheet gives them.
  std::optional<Range> string_limits_kohm = std::nullopt;

  [[nodiscard]] int codes() const { return 1 << bits; }
  [[nodiscard]] std::string pin(const Tap& tap, Polarity polarity) const;
  /// Every reference pin, from the top of the positive string to the bottom of the negative one.
  [[nodiscard]] std::vector<std::string> pins() const;

  /// Volts by code. An open tap follows the resistors between its driven neighbours. No current
  /// flows beyond the outermost driven tap, so nodes there take its level; a string with no driven
  /// tap is at 0 V.
  [[nodiscard]] std::vector<Volts> levels(const References& references, Polarity polarity) const;
};

const Ladder& lh168a_ladder();
const Ladder& lh168b_ladder();
const Ladder& lh168r_ladder();

/// A single string whose resistors are equal between each two taps. `spans` gives each stretch's sum.
Ladder even_ladder(int bits, bool dual, std::vector<Ladder::Tap> taps, const std::vector<double>& spans);

}  // namespace panelscope::chips

#include "chips/ladder.hpp"

#include <algorithm>
#include <numeric>
#include <optional>

namespace panelscope::chips {
namespace {

/// Nine taps, each named after its node.
std::vector<Ladder::Tap> taps_every(int nodes) {
  std::vector<Ladder::Tap> taps;
  for (int i = 0; i <= 8; ++i) taps.push_back({i * nodes, i * nodes});
  return taps;
}

}  // namespace

std::string Ladder::pin(const Tap& tap, Polarity polarity) const {
  std::string name = "V";
  if (dual) name += polarity == Polarity::positive ? 'H' : 'L';
  return name + std::to_string(tap.label);
}

std::vector<std::string> Ladder::pins() const {
  std::vector<std::string> names;
  names.reserve(2 * taps.size());
  for (const Tap& tap : taps) names.push_back(pin(tap, Polarity::positive));
  for (std::size_t i = dual ? taps.size() : 0; i > 0; --i)
    names.push_back(pin(taps[i - 1], Polarity::negative));
  return names;
}

std::vector<Volts> Ladder::levels(const References& references, Polarity polarity) const {
  std::vector<double> position(resistors.size() + 1, 0.0);
  std::partial_sum(resistors.begin(), resistors.end(), position.begin() + 1);

  std::vector<Volts> nodes(position.size(), 0.0);
  std::optional<int> last_driven;
  for (const Tap& tap : taps) {
    const auto driven = references.find(pin(tap, polarity));
    if (driven == references.end()) continue;
    std::fill(nodes.begin() + (last_driven ? tap.node : 0), nodes.end(), driven->second);
    if (last_driven) {
      const int from = *last_driven;
      const double slope = (driven->second - nodes[from]) / (position[tap.node] - position[from]);
      for (int n = from + 1; n < tap.node; ++n)
        nodes[n] = nodes[from] + slope * (position[n] - position[from]);
    }
    last_driven = tap.node;
  }
  nodes.resize(codes());
  return nodes;
}

Ladder even_ladder(int bits, bool dual, std::vector<Ladder::Tap> taps, const std::vector<double>& spans) {
  Ladder ladder{bits, dual, std::move(taps), {}};
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const int steps = ladder.taps[i + 1].node - ladder.taps[i].node;
    ladder.resistors.insert(ladder.resistors.end(), steps, spans[i] / steps);
  }
  return ladder;
}

const Ladder& lh168a_ladder() {
  static const Ladder ladder = [] {
    Ladder made = even_ladder(
        6, false, {{1, 0}, {2, 7}, {3, 15}, {4, 23}, {5, 31}, {6, 39}, {7, 47}, {8, 55}, {9, 62}, {10, 63}},
        {2.48, 2.15, 1.08, 1.24, 0.91, 0.99, 1.32, 1.98, 7.85});
    made.string_limits_kohm = {10, 30};
    return made;
  }();
  return ladder;
}

const Ladder& lh168b_ladder() {
  static const Ladder ladder = even_ladder(6, true, taps_every(8), {1, 0.5, 0.5, 0.5, 0.5, 0.5, 0.5, 1});
  return ladder;
}

const Ladder& lh168r_ladder() {
  static const Ladder ladder = [] {
    Ladder made = even_ladder(8, true, taps_every(32), {1.00, 0.60, 0.49, 0.52, 0.60, 0.74, 1.00});
    // The last stretch is uneven: R70 to R72 in eighths, then R73 as R730 to R737.
    for (const double span : {0.33, 0.36, 0.45}) made.resistors.insert(made.resistors.end(), 8, span / 8);
    for (const double share : {1.0, 1.0, 1.0, 1.0, 0.87, 0.87, 0.87, 2.35}) {
      made.resistors.push_back(0.99 * share / 8.96);
    }
    return made;
  }();
  return ladder;
}

}  // namespace panelscope::chips

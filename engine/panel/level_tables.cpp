#include "engine/panel/level_tables.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/units.hpp"

namespace panelscope {
namespace {

struct LevelPlace {
  LevelPlace(double level, int entries)
      : below(std::min(static_cast<int>(level / 255 * (entries - 1)), entries - 2)),
        part(level / 255 * (entries - 1) - below) {}

  int below;
  double part;
};

}  // namespace

double ColorTables::sent(int channel, double level) const {
  const std::vector<double>& table = channels[channel];
  if (table.empty()) return level;
  const LevelPlace place(level, static_cast<int>(table.size()));
  return std::lerp(table[place.below], table[place.below + 1], place.part);
}

double ColorTables::grey_sent_as(double level) const {
  if (!used()) return level;
  Range greys{0, 255};
  for (int halving = 0; halving < 20; ++halving) {
    const double grey = (greys.min + greys.max) / 2;
    (luminance(sent(0, grey), sent(1, grey), sent(2, grey)) < level ? greys.min : greys.max) = grey;
  }
  return greys.max;
}

std::optional<int> Overdrive::side() const {
  const auto root = static_cast<int>(std::lround(std::sqrt(table.size())));
  return root >= 2 && root * root == std::ssize(table) ? std::optional(root) : std::nullopt;
}

// Each cell is split along its diagonal, so that a small change of level gets a small push.
double Overdrive::sent(double previous, double level) const {
  if (previous == level) return level;
  const int entries = *side();
  const LevelPlace from(previous, entries);
  const LevelPlace to(level, entries);
  const auto at = [&](int down, int across) {
    return table[(from.below + down) * entries + to.below + across];
  };
  const auto [less, more] = std::minmax(from.part, to.part);
  const double push =
      (1 - more) * at(0, 0) + (more - less) * (from.part > to.part ? at(1, 0) : at(0, 1)) + less * at(1, 1);
  return std::clamp(level + gain * push, 0.0, 255.0);
}

}  // namespace panelscope

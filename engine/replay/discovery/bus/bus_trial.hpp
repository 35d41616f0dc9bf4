// A trial reading of some signals as a controller's bus. The right signals give commands that the chips know,
// each with its number of parameters, and wrong ones do not.
#pragma once

#include <map>

#include "chips/controllers/bus.hpp"
#include "engine/replay/discovery/raster/edges.hpp"

namespace panelscope {

struct BusLine {
  NetBit bit;
  bool inverted = false;

  bool operator==(const BusLine&) const = default;
};

/// The levels of lines at the first rising edges of a clock.
class ClockedLines {
 public:
  /// The preview must outlive it.
  ClockedLines(const Preview& preview, BusLine clock, std::size_t most_edges);

  struct Samples {
    /// By edge: the level that it takes, and whether the line moved since the edge before.
    std::vector<bool> high;
    std::vector<bool> moved;
    /// The line's own edges, from its start to the clock's last.
    Edges edges;
  };
  /// With `late`, a change at the time of an edge comes before it.
  const Samples& of(BusLine line, bool late = false);
  [[nodiscard]] std::size_t size() const { return rises_.size(); }

 private:
  const Preview& preview_;
  std::vector<Picoseconds> rises_;
  std::map<std::tuple<std::uint32_t, int, bool, bool>, Samples> samples_;
};

/// Where commands lie among the edges.
struct Framing {
  struct Command {
    std::size_t last_edge;
    int words;
  };
  /// The first few dozen.
  std::vector<Command> commands;
  int bits_before = 0;
};

/// `marker` is DC, or on 3-wire SPI MOSI. `cs` may be null.
Framing frame_words(chips::BusType bus, const ClockedLines::Samples& marker, const ClockedLines::Samples* cs,
                    int bits_before);

struct BusEvidence {
  /// Above 0 if more speaks for it than against it.
  int score = 0;
  /// Whether it can hardly be chance.
  bool convincing = false;
};
/// `codes` are those of the framing's commands.
BusEvidence weigh_commands(const Framing& framing, std::span<const std::uint8_t> codes);

}  // namespace panelscope

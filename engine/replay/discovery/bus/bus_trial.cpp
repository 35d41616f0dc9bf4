#include "engine/replay/discovery/bus/bus_trial.hpp"

#include <set>

#include "chips/controllers/parts.hpp"

namespace panelscope {
namespace {

/// A command that another command follows shows its count; the last may be cut off.
int worth_of(const chips::CommandSpec* spec, int words, bool last) {
  if (spec == nullptr) return -2;
  if (spec->code == chips::dcs::NOP || spec->kind == chips::CommandKind::read) return 0;
  if (spec->kind == chips::CommandKind::pixels) return words > 0 ? 3 : 0;
  if (!spec->takes(words)) return last && words < spec->fewest ? 0 : -1;
  return std::min(words, 3) + 1;
}

}  // namespace

ClockedLines::ClockedLines(const Preview& preview, BusLine clock, std::size_t most_edges)
    : preview_(preview),
      rises_(edges_of(preview, clock.bit.net, 1U << clock.bit.bit, clock.inverted, {2 * most_edges})
                 .going(true)) {}

const ClockedLines::Samples& ClockedLines::of(BusLine line, bool late) {
  const auto [place, fresh] = samples_.try_emplace({line.bit.net, line.bit.bit, line.inverted, late});
  Samples& samples = place->second;
  if (!fresh || rises_.empty()) return samples;
  samples.edges =
      edges_of(preview_, line.bit.net, 1U << line.bit.bit, line.inverted, {.time = rises_.back()});
  const std::vector<Picoseconds>& times = samples.edges.times;
  std::size_t passed = 0;
  for (const Picoseconds rise : rises_) {
    const std::size_t before = passed;
    while (passed < times.size() && (times[passed] < rise || (late && times[passed] == rise))) ++passed;
    samples.high.push_back(samples.edges.starts_high != (passed % 2 == 1));
    samples.moved.push_back(passed > before);
  }
  return samples;
}

Framing frame_words(chips::BusType bus, const ClockedLines::Samples& marker, const ClockedLines::Samples* cs,
                    int bits_before) {
  constexpr std::size_t kMostCommands = 64;
  const int clocks = chips::clocks_a_word(bus);
  Framing framing{{}, bits_before};
  int bits = bits_before;
  for (std::size_t edge = 0; edge < marker.high.size() && framing.commands.size() < kMostCommands; ++edge) {
    if (cs != nullptr && (cs->high[edge] || cs->moved[edge])) bits = 0;
    if ((cs != nullptr && cs->high[edge]) || ++bits < clocks) continue;
    bits = 0;
    if (edge + 1 < static_cast<std::size_t>(clocks)) continue;
    if (!marker.high[bus == chips::BusType::spi_3wire ? edge - 8 : edge]) {
      framing.commands.push_back({edge, 0});
    } else if (!framing.commands.empty()) {
      ++framing.commands.back().words;
    }
  }
  return framing;
}

BusEvidence weigh_commands(const Framing& framing, std::span<const std::uint8_t> codes) {
  // CASET, RASET and RAMWR alone are enough.
  constexpr int kConvincingScore = 11;
  constexpr std::size_t kConvincingKinds = 3;
  BusEvidence best{std::numeric_limits<int>::min()};
  for (const chips::ControllerPart& part : chips::controller_parts()) {
    int score = 0;
    std::set<std::uint8_t> kinds;
    for (std::size_t i = 0; i < codes.size(); ++i) {
      const int worth = worth_of(chips::find_command(part.model, codes[i]), framing.commands[i].words,
                                 i + 1 == codes.size());
      score += worth;
      if (worth > 1) kinds.insert(codes[i]);
    }
    if (score > best.score)
      best = {score, score >= std::max(kConvincingScore, static_cast<int>(codes.size()) / 2) &&
                         kinds.size() >= kConvincingKinds};
  }
  return best;
}

}  // namespace panelscope

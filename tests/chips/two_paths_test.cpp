// The line path leaves every chain in the state that the pin path does. Parts, modes and directions
// are gone through in full; boards, faults and data are drawn from a fixed seed.
#include "chips/row_driver.hpp"
#include "tests/chips/bench.hpp"
#include "tests/chips/property.hpp"

namespace panelscope::chips::bench {
namespace {

constexpr int kLinesInACase = 4;

std::optional<int> draw_broken_link(int count) {
  return count > 1 && draw(0, 3) == 3 ? std::optional(draw(0, count - 2)) : std::nullopt;
}

Wiring draw_wiring(const Part& part, const Mode& mode, bool from_left) {
  Straps straps = mode.when;
  straps[std::string(part.direction_pin)] = from_left;
  for (const auto& strap : part.straps) {
    if (!straps.contains(strap.first)) straps[strap.first] = draw_level();
  }
  const int count = draw(1, 5);
  Wiring wiring{&part, std::vector(count, straps), from_left, draw_broken_link(count), draw(0, 4)};
  if (part.straps.contains("REV2")) {
    for (Straps& chip : wiring.straps) chip["REV2"] = draw_level();
  }
  if (draw(0, 3) == 3) wiring.straps[draw(0, count - 1)][std::string(part.direction_pin)] = !from_left;
  return wiring;
}

void check_column_drivers(Family family, const std::function<void(const Wiring&, int lanes)>& property) {
  int checked = 0;
  for (const Part& part : all_parts()) {
    if (part.family != family) continue;
    for (const Mode& mode : part.modes) {
      for (const bool from_left : {true, false}) {
        std::ostringstream what;
        what << part.name << " in mode " << &mode - part.modes.data() << (from_left ? ", right" : ", left");
        check_seeded(what.str(),
                     [&] { property(draw_wiring(part, mode, from_left), mode.outputs_per_clock); });
        ++checked;
      }
    }
  }
  EXPECT_GT(checked, 0);
}

template <class Bench>
void latch_and_compare(Bench& by_pins, Bench& by_line) {
  // The new line must not show before the latch pulse on either path.
  RC_ASSERT(held(by_pins.chain) == held(by_line.chain));
  by_pins.latch();
  by_line.latch();
  RC_ASSERT(held(by_pins.chain) == held(by_line.chain));
  RC_ASSERT(reached(by_pins.chain) == reached(by_line.chain));
}

std::vector<bool> positive_outputs(const DigitalChain& chain) {
  std::vector<bool> positive;
  for (const DigitalSource& chip : chain.chips()) {
    for (int output = 0; output < chip.memory().outputs(); ++output)
      positive.push_back(chip.polarity(output) == Polarity::positive);
  }
  return positive;
}

TEST(TwoPaths, AgreeForEveryDigitalSourceDriver) {
  check_column_drivers(Family::digital_source, [](const Wiring& wiring, int lanes) {
    DigitalBench by_pins(wiring, lanes / 3);
    DigitalBench by_line = by_pins;
    const int outputs = static_cast<int>(held(by_pins.chain).size());
    for (int n = 0; n < kLinesInACase; ++n) {
      by_pins.pins =
          by_line.pins = {.rev = draw_level(), .bus = {.pola = draw_level(), .polb = draw_level()}};
      const Codes line = draw_samples<std::uint8_t>(outputs + lanes * draw(0, 3), 255);
      by_pins.send(line, wiring.start_delay_clocks);
      by_line.apply();
      by_line.chain.load_line(line);
      latch_and_compare(by_pins, by_line);
      RC_ASSERT(positive_outputs(by_pins.chain) == positive_outputs(by_line.chain));
    }
  });
}

TEST(TwoPaths, AgreeForEveryAnalogSourceDriver) {
  check_column_drivers(Family::analog_source, [](const Wiring& wiring, int lanes) {
    AnalogBench by_pins(wiring);
    AnalogBench by_line = by_pins;
    const int outputs = static_cast<int>(held(by_pins.chain).size());
    for (int n = 0; n < kLinesInACase; ++n) {
      by_pins.pins.bus = by_line.pins.bus = {.q1h = draw_level(), .q2h = draw_level()};
      const Video line = draw_samples<Millivolts>(outputs + lanes * draw(0, 3), 5000);
      by_pins.send(line, wiring.start_delay_clocks);
      by_line.apply();
      by_line.chain.load_line(line);
      latch_and_compare(by_pins, by_line);
      if (draw_level()) latch_and_compare(by_pins, by_line);
    }
  });
}

TEST(TwoPaths, AgreeForTheSegmentDriverOnShortFullAndLongLines) {
  check_column_drivers(Family::segment, [](const Wiring& wiring, int lanes) {
    SegmentBench by_pins(wiring, lanes);
    SegmentBench by_line = by_pins;
    const int full_clocks = static_cast<int>(held(by_pins.chain).size()) / lanes;
    for (int n = 0; n < kLinesInACase; ++n) {
      const int clocks = draw_level() ? draw(0, full_clocks) : full_clocks + draw(0, 3);
      const Codes line = draw_samples<std::uint8_t>(clocks * lanes, 1);
      by_pins.send(line);
      by_line.chain.load_line(line);
      latch_and_compare(by_pins, by_line);
    }
  });
}

TEST(TwoPaths, AgreeForEveryRowDriver) {
  for (const Part& part : all_parts()) {
    if (part.drives_columns()) continue;
    check_seeded(std::string(part.name), [&] {
      const int count = draw(1, 4);
      RowChain by_pins({&part, count, draw_level(), draw_level(), draw_broken_link(count)});
      RowChain by_line = by_pins;
      const int frame_lines = draw(1, count * part.outputs + 10);
      const int start_lines = draw(1, 2);
      for (int line = 0; line < 2 * frame_lines; ++line) {
        const bool start = line % frame_lines < start_lines;
        for (const bool clock : {false, true, false}) by_pins.set_pins(clock, start);
        by_line.shift(start);
        RC_ASSERT(std::ranges::equal(by_pins.selected(), by_line.selected()));
        RC_ASSERT(by_pins.started() == by_line.started());
      }
    });
  }
}

}  // namespace
}  // namespace panelscope::chips::bench

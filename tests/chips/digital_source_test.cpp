// The digital source drivers through their pins.
#include <gmock/gmock.h>

#include "tests/chips/bench.hpp"

namespace panelscope::chips::bench {
namespace {

using testing::ElementsAre;

struct DigitalMode {
  std::string_view name;
  Straps straps;
  int outputs;
  int ports;
  int last_triple;
};

std::vector<DigitalMode> printed_modes() {
  std::vector<DigitalMode> modes{{"LH168A", {}, 384, 2, 128}, {"LH168R", {}, 384, 2, 128}};
  for (const char* name : {"LH168B", "LH168G"}) {
    modes.push_back({name, {{"MODE", false}, {"PBS", false}}, 324, 2, 108});
    modes.push_back({name, {{"MODE", false}, {"PBS", true}}, 321, 1, 108});
    modes.push_back({name, {{"MODE", true}, {"PBS", false}}, 312, 2, 108});
    modes.push_back({name, {{"MODE", true}, {"PBS", true}}, 309, 1, 108});
  }
  return modes;
}

Wiring wire_mode(const DigitalMode& mode, int count, bool lbr) {
  Straps straps = mode.straps;
  straps["LBR"] = lbr;
  return wire(mode.name, count, straps);
}

/// The triples in the opposite order, each as it was.
Codes mirrored(const Codes& line) {
  Codes codes;
  for (auto end = line.end(); end != line.begin(); end -= 3) codes.insert(codes.end(), end - 3, end);
  return codes;
}

char sign_of(Polarity polarity) { return polarity == Polarity::positive ? '+' : '-'; }

/// The polarities of XO, YO and ZO of one triple, with '.' for an unused output.
std::string signs_of(const DigitalBench& bench, int triple) {
  std::string signs;
  for (const char* letter : {"XO", "YO", "ZO"}) {
    const auto place = place_of(bench.wiring, letter + std::to_string(triple));
    signs += place ? sign_of(bench.chain.chips()[0].polarity(*place)) : '.';
  }
  return signs;
}

std::vector<int> codes_of(const DigitalBench& bench, int triple) {
  const std::string n = std::to_string(triple);
  return {bench.code_at("XO" + n), bench.code_at("YO" + n), bench.code_at("ZO" + n)};
}

TEST(DigitalPolarity, Lh168bAndLh168gFollowThePrintedTableInEveryMode) {
  // 324, 321, 312 and 309 outputs with REV equal to REV2, then the same with REV unlike REV2.
  const std::map<int, std::string> table{
      {1, "-+- -+- -+- -+- +-+ +-+ +-+ +-+"},   {2, "+-+ +-+ +-+ +-+ -+- -+- -+- -+-"},
      {53, "-+- -+- -+- -+- +-+ +-+ +-+ +-+"},  {54, "+-+ ... +-+ ... -+- ... -+- ..."},
      {55, "-+- +-+ ... ... +-+ -+- ... ..."},  {56, "+-+ -+- ... ... -+- +-+ ... ..."},
      {57, "-+- +-+ ... ... +-+ -+- ... ..."},  {58, "+-+ -+- ... ... -+- +-+ ... ..."},
      {59, "-+- +-+ -+- +-+ +-+ -+- +-+ -+-"},  {107, "-+- +-+ -+- +-+ +-+ -+- +-+ -+-"},
      {108, "+-+ -+- +-+ -+- -+- +-+ -+- +-+"},
  };
  for (const char* name : {"LH168B", "LH168G"}) {
    for (int levels = 0; levels < 32; ++levels) {
      const auto high = [&](int bit) { return (levels >> bit & 1) != 0; };
      DigitalBench bench(
          wire(name, 1, {{"PBS", high(0)}, {"MODE", high(1)}, {"REV2", high(2)}, {"LBR", high(3)}}));
      bench.pins.rev = high(4);
      bench.latch();
      const int column = levels % 4 + (high(2) == high(4) ? 0 : 4);
      for (const auto& [triple, row] : table)
        EXPECT_EQ(signs_of(bench, triple), row.substr(4 * column, 3))
            << "triple " << triple << ", " << levels;
    }
  }
}

TEST(DigitalPolarity, Lh168rFollowsThePrintedTableInBothDirections) {
  // REV high, then REV low.
  const std::map<int, std::string> table{{1, "+-+ -+-"},   {2, "-+- +-+"},   {3, "+-+ -+-"},
                                         {126, "-+- +-+"}, {127, "+-+ -+-"}, {128, "-+- +-+"}};
  for (const bool lbr : {true, false}) {
    DigitalBench bench(wire("LH168R", 1, {{"LBR", lbr}}));
    for (const bool rev : {true, false}) {
      bench.pins.rev = rev;
      bench.latch();
      for (const auto& [triple, row] : table) EXPECT_EQ(signs_of(bench, triple), row.substr(rev ? 0 : 4, 3));
    }
  }
}

TEST(DigitalPolarity, Lh168aHasOnePolarityWhateverRevIs) {
  DigitalBench bench(wire("LH168A"));
  for (const bool rev : {true, false}) {
    bench.pins.rev = rev;
    bench.latch();
    EXPECT_EQ(signs_of(bench, 1) + signs_of(bench, 2), "++++++");
  }
}

TEST(DigitalPolarity, RevCountsOnlyWhileLsIsHigh) {
  DigitalBench bench(wire("LH168R"));
  const auto xo1_after = [&](bool ls, bool rev) {
    bench.chain.set_pins({.ls = ls, .rev = rev});
    return signs_of(bench, 1)[0];
  };
  EXPECT_EQ(xo1_after(true, false), '-');
  EXPECT_EQ(xo1_after(true, true), '+');
  EXPECT_EQ(xo1_after(false, false), '+');
  EXPECT_EQ(xo1_after(false, true), '+');
  EXPECT_EQ(xo1_after(false, false), '+');
  EXPECT_EQ(xo1_after(true, false), '-');
}

TEST(DigitalPolarity, OddModesMeetWithEqualPolarityUnlessEverySecondChipHasRev2High) {
  for (const auto& [mode, outputs] : {std::pair{false, 321}, std::pair{true, 309}}) {
    for (const bool rev2 : {false, true}) {
      Wiring wiring = wire("LH168B", 2, {{"MODE", mode}, {"PBS", true}});
      wiring.straps[1]["REV2"] = rev2;
      DigitalBench bench(wiring, 1);
      bench.latch();
      const auto chips = bench.chain.chips();
      EXPECT_EQ(chips[0].polarity(outputs - 1) == chips[1].polarity(0), !rev2) << outputs;
    }
  }
}

TEST(DigitalOrder, LeftShiftFillsFromTheLastTripleAndKeepsEachPortOnItsOwnOutputs) {
  for (const DigitalMode& mode : printed_modes()) {
    SCOPED_TRACE(testing::Message() << mode.name << " with " << mode.outputs);
    Codes line(mode.outputs, 9);
    std::iota(line.begin(), line.begin() + 6, 1);
    std::iota(line.end() - 3, line.end(), 11);

    DigitalBench right(wire_mode(mode, 1, true), mode.ports);
    right.show(line);
    EXPECT_THAT(codes_of(right, 1), ElementsAre(1, 2, 3));
    EXPECT_THAT(codes_of(right, 2), ElementsAre(4, 5, 6));
    EXPECT_THAT(codes_of(right, mode.last_triple), ElementsAre(11, 12, 13));

    DigitalBench left(wire_mode(mode, 1, false), mode.ports);
    left.show(line);
    EXPECT_THAT(codes_of(left, mode.last_triple), ElementsAre(1, 2, 3));
    EXPECT_THAT(codes_of(left, mode.last_triple - 1), ElementsAre(4, 5, 6));
    EXPECT_THAT(codes_of(left, 1), ElementsAre(11, 12, 13));
  }
}

TEST(DigitalOrder, DataStepsOverTheUnusedOutputs) {
  struct Gap {
    bool mode, pbs;
    int before, after;
  };
  for (const Gap& gap : {Gap{false, true, 53, 55}, Gap{true, false, 54, 59}, Gap{true, true, 53, 59}}) {
    DigitalBench bench(wire("LH168B", 1, {{"MODE", gap.mode}, {"PBS", gap.pbs}}), gap.pbs ? 1 : 2);
    Codes line(324, 9);
    std::iota(line.begin() + 3 * (gap.before - 1), line.begin() + 3 * (gap.before + 1), 1);
    bench.show(line);
    EXPECT_THAT(codes_of(bench, gap.before), ElementsAre(1, 2, 3));
    EXPECT_THAT(codes_of(bench, gap.after), ElementsAre(4, 5, 6));
  }
}

TEST(DigitalData, EachPolPinInvertsItsOwnPortOnItsOwnClock) {
  for (const auto& [name, max] :
       {std::pair{"LH168A", 63}, std::pair{"LH168B", 63}, std::pair{"LH168R", 255}}) {
    DigitalBench bench(wire(name));
    bench.send({});
    for (const bool pola : {true, false}) {
      bench.pins.bus = {{1, 2, 3, 4, 5, 6}, pola, !pola};
      bench.tick();
    }
    bench.latch();
    EXPECT_THAT(codes_of(bench, 1), ElementsAre(max - 1, max - 2, max - 3));
    EXPECT_THAT(codes_of(bench, 2), ElementsAre(4, 5, 6));
    EXPECT_THAT(codes_of(bench, 3), ElementsAre(1, 2, 3));
    EXPECT_THAT(codes_of(bench, 4), ElementsAre(max - 4, max - 5, max - 6));
  }
}

TEST(DigitalData, OnePortModeIgnoresPortBAndPolb) {
  DigitalBench bench(wire("LH168B", 1, {{"PBS", true}}), 1);
  bench.pins.bus.polb = true;
  EXPECT_EQ(bench.show(counting_codes(321)), counting_codes(321));
}

TEST(DigitalData, ASixBitPartHasNoPinsForTheUpperBits) {
  EXPECT_EQ(DigitalBench(wire("LH168A")).show(Codes(384, 0xc5)), Codes(384, 5));
}

TEST(DigitalData, OutputsChangeOnlyAtTheRisingEdgeOfLs) {
  DigitalBench bench(wire("LH168R"));
  bench.show(Codes(384, 1));
  bench.send(Codes(384, 2));
  EXPECT_EQ(held(bench.chain), Codes(384, 1));
  bench.pins.ls = true;
  EXPECT_TRUE(bench.apply());
  EXPECT_EQ(held(bench.chain), Codes(384, 2));
  bench.send(Codes(384, 3));
  bench.pins.ls = false;
  EXPECT_FALSE(bench.apply());
  EXPECT_EQ(held(bench.chain), Codes(384, 2));
}

TEST(DigitalData, NothingIsSampledWithoutAStartPulse) {
  DigitalBench bench(wire("LH168R"));
  bench.show(Codes(384, 1));
  bench.pins.bus.data.fill(7);
  for (int clock = 0; clock < 200; ++clock) bench.tick();
  bench.latch();
  EXPECT_EQ(held(bench.chain), Codes(384, 1));
}

TEST(DigitalData, ASignalThatChangesWithTheClockCountsWithItsEarlierLevel) {
  DigitalBench bench(wire("LH168R"));
  DigitalPins pins;
  for (std::uint8_t clock = 0; clock < 3; ++clock) {
    pins = {.ck = true, .sp = clock == 0, .bus = {{clock, clock, clock}, clock == 2}};
    bench.chain.set_pins(pins);
    pins.ck = false;
    bench.chain.set_pins(pins);
  }
  bench.latch();
  // Edge 1 sees the start pulse that came with edge 0, and edge 2 the data and POL of edge 1.
  EXPECT_THAT(codes_of(bench, 1), ElementsAre(1, 1, 1));
  EXPECT_THAT(codes_of(bench, 3), ElementsAre(0, 0, 0));
}

TEST(DigitalCascade, ChipsFillWithoutAGapInEveryModeDirectionAndStartDelay) {
  for (const DigitalMode& mode : printed_modes()) {
    for (const bool lbr : {true, false}) {
      for (const int delay : {0, 1, 2, 5}) {
        Wiring wiring = wire_mode(mode, 3, lbr);
        wiring.start_delay_clocks = delay;
        const Codes line = counting_codes(3 * mode.outputs);
        EXPECT_EQ(DigitalBench(wiring, mode.ports).show(line, delay), lbr ? line : mirrored(line))
            << mode.name << " with " << mode.outputs << ", LBR " << lbr << ", delay " << delay;
      }
    }
  }
}

TEST(DigitalCascade, DataThatComesAClockLateLandsTwoPixelsFurtherOn) {
  Codes expected = counting_codes(768 - 6);
  expected.insert(expected.begin(), 6, 62);
  EXPECT_EQ(DigitalBench(wire("LH168R", 2)).show(counting_codes(768), 2), expected);
}

TEST(DigitalCascade, ABrokenLinkStarvesTheChipsBeyondIt) {
  for (const bool lbr : {true, false}) {
    Wiring wiring = wire("LH168R", 3, {{"LBR", lbr}});
    wiring.broken_link = 0;
    DigitalBench bench(wiring);
    Codes expected = counting_codes(lbr ? 384 : 768);
    expected.resize(1152);
    EXPECT_EQ(bench.show(counting_codes(1152)), lbr ? expected : mirrored(expected));
    EXPECT_THAT(reached(bench.chain), ElementsAre(lbr, !lbr, !lbr));
  }
}

TEST(DigitalCascade, AChipStrappedTheWrongWayTakesNothingAndPassesNothingOn) {
  for (const bool lbr : {true, false}) {
    Wiring wiring = wire("LH168R", 3, {{"LBR", lbr}});
    wiring.straps[1]["LBR"] = !lbr;
    DigitalBench bench(wiring);
    bench.show(counting_codes(1152));
    EXPECT_THAT(reached(bench.chain), ElementsAre(lbr, false, !lbr));
  }
}

}  // namespace
}  // namespace panelscope::chips::bench

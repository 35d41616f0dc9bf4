// Modules with a single-chip controller, driven by the built-in host.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "engine/modules/bus_module.hpp"
#include "tests/support/drawn_settings.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

/// Small glass on any bus, at any speed, in any format and orientation.
struct BusVariant : DrawnSettings {
  BusVariant(const std::string& name, unsigned seed) : DrawnSettings(seed) {
    Panel panel = panel_with(name);
    set("glass.columns", draw(8, 40));
    set("glass.rows", draw(8, 40));
    set("host.clock_mhz", draw(0, 3));
    set("registers.DBI", std::array{3, 5, 6}[draw(0, 2)]);
    for (const char* flag : {"MX", "MY", "MV", "ML", "BGR"})
      set(std::string("registers.") + flag, draw(0, 1));
    for (const char* key : {"host.bus", "host.wait_for_te", "host.offsets", "timing.inversion"})
      choose(panel, key);
  }
};

TEST(BusPaths, WordsAndPinsGiveTheSameFramesEvenWhereTheyTear) {
  unsigned seed = 0;
  for (const char* name : {"st7789-135x240", "ili9341-240x320", "st7735-128x128"}) {
    for (int i = 0; i < 25; ++i) {
      const BusVariant variant(name, ++seed);
      SCOPED_TRACE(fmt::format("-p {} --set {}", name, fmt::join(variant.settings, " --set ")));
      const Panel panel = panel_with(name, variant.settings);
      PictureDrive by_pins(panel, DrivePath::pin);
      PictureDrive by_words(panel, DrivePath::line);
      for (int frame = 0; frame < 5; ++frame) {
        const DriveFrame& a = by_pins.drive(noise(panel, frame), frame);
        const DriveFrame& b = by_words.drive(noise(panel, frame), frame);
        ASSERT_TRUE(a.lines == b.lines && a.pulses == b.pulses);
        ASSERT_TRUE(std::ranges::equal(a.samples(), b.samples())) << "frame " << frame;
      }
    }
  }
}

/// Words at clocks on either side of the limits, with an uneven edge or a stray change now and then.
std::vector<BusEdge> ragged_edges(chips::BusType bus, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<BusEdge> edges{{{}, BusEdge::kRes | BusEdge::kCs}};
  const auto add = [&](int ns, std::uint64_t bits) {
    const std::uint64_t stray =
        random() % 150 == 0
            ? std::array<std::uint64_t, 4>{1, BusEdge::kDc, BusEdge::kCs, BusEdge::kRes}[random() % 4]
            : 0;
    edges.push_back(
        {edges.back().time + std::chrono::nanoseconds(ns + (random() % 40 == 0 ? 3 : 0)), bits ^ stray});
  };
  for (int transfer = 0; transfer < 40; ++transfer) {
    const int high_ns = 5 + static_cast<int>(random() % 40), low_ns = 5 + static_cast<int>(random() % 40);
    for (int word = 0; word < 30; ++word) {
      const unsigned value = word == 0 ? chips::dcs::RAMWRC : 0x100 | random() % 256;
      for (int bit = chips::clocks_a_word(bus) - 1; bit >= 0; --bit) {
        const std::uint64_t bits = BusEdge::kRes | (word > 0 ? BusEdge::kDc : 0) | (value >> bit & 1);
        add(high_ns, bits);
        add(low_ns, bits | BusEdge::kClock);
      }
    }
    add(high_ns, BusEdge::kRes | BusEdge::kCs);
  }
  return edges;
}

TEST(BusPaths, RunsOfEdgesLeaveTheMemoryAndTheVerdictsThatSingleEdgesDo) {
  const Panel panel = panel_with("st7789-240x320");
  for (unsigned seed = 0; seed < 40; ++seed) {
    const chips::BusType bus = seed % 2 == 0 ? chips::BusType::spi : chips::BusType::spi_3wire;
    const BusHookup hookup{bus, {pin::SCK, pin::MOSI, pin::DC, pin::CS, pin::RES}, true};
    const auto singly = bus_kind_of(panel)->make_bus_module(panel, hookup);
    const auto in_runs = bus_kind_of(panel)->make_bus_module(panel, hookup);
    const std::vector<BusEdge> edges = ragged_edges(bus, seed);
    PinLevels levels;
    for (const BusEdge& edge : edges) {
      edge.put_into(levels, bus);
      singly->set_pins(edge.time, levels);
    }
    for (std::size_t at = 0; at < edges.size(); at += 301)
      in_runs->set_edges(std::span(edges).subspan(at, std::min<std::size_t>(301, edges.size() - at)));

    const auto verdicts = [](const BusModule& module) {
      std::vector<std::string> all;
      for (const Violation& violation : module.report().violations) all.push_back(describe(violation));
      return all;
    };
    ASSERT_GE(verdicts(*singly).size(), 5);
    ASSERT_EQ(verdicts(*in_runs), verdicts(*singly)) << seed;
    ASSERT_TRUE(singly->chip().memory().written(0, 0));
    ASSERT_TRUE(std::ranges::equal(in_runs->chip().memory().row(0), singly->chip().memory().row(0))) << seed;
  }
}

TEST(BusModules, OffsetsAreThoseThatRealDriversAdd) {
  struct Known {
    const char* panel;
    std::uint8_t madctl;
    int column, row;
  };
  for (const Known& known : std::vector<Known>{{"st7789-240x240", 0x60, 0, 0},
                                               {"st7789-240x240", 0xC0, 0, 80},
                                               {"st7789-240x240", 0xA0, 80, 0},
                                               {"st7789-135x240", 0x00, 52, 40},
                                               {"st7789-135x240", 0x60, 40, 53},
                                               {"st7789-135x240", 0xC0, 53, 40},
                                               {"st7789-135x240", 0xA0, 40, 52},
                                               {"st7789-170x320", 0x60, 0, 35},
                                               {"st7735-128x128", 0xC8, 2, 3}}) {
    const Panel panel = panel_with(known.panel);
    chips::Registers registers = registers_of(panel);
    registers.run({{chips::dcs::MADCTL, {known.madctl}}});
    const bool turned = (known.madctl & 0x20) != 0;
    const auto [columns, rows] = std::pair(panel.glass.columns, panel.glass.rows);
    for (const auto& [name, address] : {std::pair{"XS", known.column},
                                        {"XE", known.column + (turned ? rows : columns) - 1},
                                        {"YS", known.row},
                                        {"YE", known.row + (turned ? columns : rows) - 1}})
      registers.set(chips::field_of(registers.model(), name), address);
    EXPECT_TRUE(bus_kind_of(panel)->window_on_glass(panel, registers) ==
                (PixelBox{0, 0, columns - 1, rows - 1}))
        << known.panel << " under " << int{known.madctl};
  }
}

TEST(BusModules, RegistersActOnTheDriveFromTheNextFrame) {
  const Panel panel = panel_with("st7789-240x240");
  const std::unique_ptr<BusModule> module = bus_kind_of(panel)->make_bus_module(panel, {});
  std::vector<DriveFrame> frames;
  module->hand_frames_to([&](const DriveFrame& frame, Picoseconds /*start*/) { frames.push_back(frame); });
  module->chip().run({{chips::dcs::SLPOUT}, {chips::dcs::DISPON}});
  module->run_to({});
  module->run_to(std::chrono::milliseconds(1));
  module->chip().run({{0xBB, {0x24}}, {0xB7, {0x70}}, {0xC6, {0xE1}}});
  module->run_to(std::chrono::milliseconds(27));

  ASSERT_EQ(frames.size(), 2);
  EXPECT_NEAR(to_seconds(frames[0].duration), 344 * 490 / 10e6, 1e-9);
  EXPECT_NEAR(to_seconds(frames[1].duration), 344 * 266 / 10e6, 1e-9);
  EXPECT_NE(frames[0].lines[5].polarity, frames[0].lines[6].polarity);
  EXPECT_EQ(frames[1].lines[5].polarity, frames[1].lines[6].polarity);
  const DriveVoltages& before = *frames[0].voltages;
  const DriveVoltages& after = *frames[1].voltages;
  EXPECT_NEAR(after.level(20, true) - before.level(20, true), 4 * 0.025, 1e-6);
  EXPECT_EQ(after.gate_v, (Range{-7.16, 14.97}));
}

}  // namespace
}  // namespace panelscope::test

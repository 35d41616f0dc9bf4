// Each fault against the same panel without it: where the captured light differs, and how.
#include <gtest/gtest.h>

#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

/// Left, top, right and bottom, all inclusive.
using Bounds = std::array<int, 4>;

class Fault : public testing::Test {
 protected:
  /// The panel keeps its full width, which the chips share, and 16 rows unless `settings` differ.
  void capture(const std::string& name, const std::string& input, const std::string& fault,
               Settings settings = {}) {
    settings.insert(settings.begin(), "glass.rows=16");
    const auto light = [&] {
      Simulator simulator(backend(), panel_with(name, settings));
      simulator.settle(pattern(simulator.panel(), input));
      return picture_of(simulator);
    };
    sound_ = light();
    settings.push_back("faults." + fault);
    faulty_ = light();
  }

  /// Around all that differs by more than the crosstalk which a fault also causes.
  [[nodiscard]] Bounds changed_bounds(int tolerance = 8) const {
    Bounds bounds{sound_.width, sound_.height, -1, -1};
    for (int y = 0; y < sound_.height; ++y) {
      for (int dot = 0; dot < 3 * sound_.width; ++dot) {
        if (std::abs(sound_.row(y)[dot] - faulty_.row(y)[dot]) <= tolerance) continue;
        bounds = {std::min(bounds[0], dot / 3), std::min(bounds[1], y), std::max(bounds[2], dot / 3), y};
      }
    }
    return bounds;
  }

  /// On a ramp of 1024 columns, four to a code: the change lies between two taps and fills most of the span.
  void expect_change_between_codes(int first, int last) const {
    const Bounds bounds = changed_bounds(1);
    EXPECT_GE(bounds[0], 4 * first - 4);
    EXPECT_LE(bounds[2], 4 * last + 4);
    EXPECT_GT(bounds[2] - bounds[0], 2 * (last - first));
  }

  Picture sound_;
  Picture faulty_;
};

TEST_F(Fault, BrokenSourceLinkBlanksTheChipsToItsRight) {
  capture("xga-8bit", "gray:255", "broken_source_link=2");
  EXPECT_EQ(changed_bounds(), (Bounds{256, 0, 1023, 15}));
  EXPECT_LT(mean_of(faulty_, {256, 0, 768, 16}), 40);
}

TEST_F(Fault, BrokenSourceLinkOfADualScanSparesTheLowerHalf) {
  capture("cstn-vga", "gray:255", "broken_source_link=3", {"glass.rows=480", "glass.columns=240"});
  EXPECT_EQ(changed_bounds(40), (Bounds{160, 0, 239, 239}));
}

TEST_F(Fault, BrokenGateLinkLeavesTheRowsBelowItWhite) {
  capture("xga-8bit", "gray:0", "broken_gate_link=1", {"glass.rows=768", "glass.columns=48"});
  EXPECT_EQ(changed_bounds(), (Bounds{0, 256, 47, 767}));
  EXPECT_GT(mean_of(faulty_, {0, 256, 48, 512}), 245);
}

TEST_F(Fault, WrongDirectionStrapStopsTheStartPulseAtThatChip) {
  capture("xga-8bit", "gray:255", "wrong_direction_chip=4");
  EXPECT_EQ(changed_bounds(), (Bounds{384, 0, 1023, 15}));
}

TEST_F(Fault, StuckBitColoursEverySecondPixel) {
  capture("xga-8bit", "gray:0", "stuck_bit=XB7");
  for (const int x : {0, 500, 1022}) {
    EXPECT_NEAR(faulty_.at(x, 8, 0), sound_.at(x, 8, 0), 2);
    EXPECT_GT(faulty_.at(x + 1, 8, 0), 100);
    EXPECT_LT(faulty_.at(x + 1, 8, 2), 50);
  }
}

TEST_F(Fault, StuckBitOfAnStnBusDarkensEveryFourthColumn) {
  capture("stn-qvga", "gray:255", "stuck_bit=D2", {"glass.rows=240"});
  for (int x = 0; x < 320; ++x) EXPECT_EQ(faulty_.at(x, 100, 1) < sound_.at(x, 100, 1) - 40, x % 4 == 1) << x;
}

TEST_F(Fault, OpenReferenceBendsTheGreysBetweenItsNeighbours) {
  // The fault shows only where the board pulls a tap away from the ladder's own level.
  Panel panel = panel_with("xga-8bit");
  const Volts pulled = panel.source.references["VH96"] - 0.01;
  capture("xga-8bit", "ramp", "open_reference=VH128", {"source.references.VH128=" + std::to_string(pulled)});
  expect_change_between_codes(96, 160);
}

TEST_F(Fault, ShortedReferenceFlattensTheGreysUpToTheNextTap) {
  capture("xga-8bit", "ramp", "shorted_reference=VH128");
  expect_change_between_codes(96, 192);
  const std::vector<Volts> levels =
      gamma_levels(panel_with("xga-8bit", {"faults.shorted_reference=VH128"}), chips::Polarity::positive);
  EXPECT_NEAR(levels[130], levels[158], 1e-9);
}

TEST_F(Fault, MissingRev2ReversesEverySecondChip) {
  // With Vcom off, the light shows each dot's polarity. A chip has 103 pixels.
  capture("xga-6bit", "gray:128", "missing_rev2=true", {"vcom.offset_mv=300"});
  for (int x = 0; x < 1024; ++x)
    EXPECT_EQ(std::abs(faulty_.at(x, 8, 1) - sound_.at(x, 8, 1)) > 5, x / 103 % 2 == 1) << x;
}

TEST_F(Fault, DeadGateOutputLeavesOneWhiteRow) {
  capture("vga-6bit", "gray:0", "dead_gate_output=5");
  EXPECT_EQ(changed_bounds(), (Bounds{0, 4, 639, 4}));
  EXPECT_GT(mean_of(faulty_, {0, 4, 640, 1}), 245);
}

TEST_F(Fault, DeadSourceOutputLeavesOneColouredLine) {
  capture("xga-8bit", "gray:0", "dead_source_output=302");
  EXPECT_EQ(changed_bounds(), (Bounds{100, 0, 100, 15}));
  EXPECT_GT(mean_of(faulty_, {100, 0, 1, 16}, 1), 200);
  EXPECT_LT(mean_of(faulty_, {100, 0, 1, 16}, 0), 150);
}

TEST_F(Fault, OffsetChipMarksItsOwnBand) {
  capture("xga-8bit", "gray:128", "offset_chip=3", {"faults.offset_mv=100"});
  EXPECT_EQ(changed_bounds(1), (Bounds{256, 0, 383, 15}));
}

}  // namespace
}  // namespace panelscope::test

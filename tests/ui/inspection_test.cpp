// What the Probe and Chips tabs show, against datasheets and formulas.
#include "engine/ui/model/inspection/inspection.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "tests/support/rig.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;

Panel small_panel(const std::string& name, std::vector<std::string> settings = {}) {
  settings.insert(settings.end(), {"glass.columns=64", "glass.rows=48"});
  return panel_with(name, settings);
}

Picture flat_picture(const Panel& panel, int level) {
  Picture picture(panel.glass.columns, panel.glass.rows);
  std::ranges::fill(picture.rgb, level);
  return picture;
}

ui::Scope scope_on_flat(const Panel& panel, int level, Subpixel at = {91, 20}) {
  PictureDrive drive(panel, DrivePath::line);
  const Picture picture = flat_picture(panel, level);
  drive.drive(picture, 0);
  return {std::make_shared<const GlassModel>(panel), at, drive.drive(picture, 1)};
}

std::vector<int> starved_numbers(const std::vector<ui::PlacedChip>& chips) {
  std::vector<int> numbers;
  for (const ui::PlacedChip& chip : chips) {
    if (chip.starved) numbers.push_back(chip.number);
  }
  return numbers;
}

TEST(ChipMap, AnLh168rHas128TriplesAndAnLh1694Has256Rows) {
  const ui::ChipMap map(panel_with("xga-8bit"));
  EXPECT_EQ(map.column_driver({383, 0}).number, 1);
  EXPECT_EQ(map.column_driver({383, 0}).pin_of(383), "ZO128");
  EXPECT_EQ(map.column_driver({385, 0}).number, 2);
  EXPECT_EQ(map.column_driver({385, 0}).pin_of(385), "YO1");
  EXPECT_EQ(map.row_driver({0, 256}).number, 2);
  EXPECT_EQ(map.row_driver({0, 256}).pin_of(256), "OG1");
}

TEST(ChipMap, TheAstlc5202aSkipsTriples68To93In402Mode) {
  const ui::PlacedChip chip{chips::find_part("ASTLC5202A"), {{"CHNSL", true}}};
  EXPECT_EQ(chip.pin_of(200), "QC67");
  EXPECT_EQ(chip.pin_of(201), "QA94");
}

TEST(ChipMap, TheLowerHalfOfADualScanHasItsOwnChips) {
  const ui::ChipMap map(panel_with("cstn-vga"));
  EXPECT_EQ(map.column_driver({160, 239}).half, 0);
  EXPECT_EQ(map.column_driver({160, 240}).half, 1);
  EXPECT_EQ(map.row_driver({0, 240}).pin_of(240), "Y1");
}

TEST(ChipMap, ABrokenLinkStarvesTheChipsBeyondItInTheDirectionOfTheShift) {
  const ui::ChipMap right(
      panel_with("xga-8bit", {"faults.broken_source_link=6", "faults.broken_gate_link=1"}));
  EXPECT_THAT(starved_numbers(right.column_drivers), ElementsAre(7, 8));
  EXPECT_THAT(starved_numbers(right.row_drivers), ElementsAre(2, 3));
  EXPECT_TRUE(right.column_drivers[5].cut_after);
  const ui::ChipMap left(panel_with("xga-8bit", {"faults.broken_source_link=2", "source.pins.LBR=L"}));
  EXPECT_THAT(starved_numbers(left.column_drivers), ElementsAre(1, 2));
}

TEST(Probe, TheOddRowsOfADeltaFilterLieHalfADotToTheRight) {
  const Panel panel = panel_with("av-delta");
  EXPECT_EQ(ui::subpixel_at(panel, {10.1, 4.5}), (Subpixel{30, 4}));
  EXPECT_EQ(ui::subpixel_at(panel, {10.1, 5.5}), (Subpixel{29, 5}));
}

TEST(Scope, TooLowAVcomLeavesPositiveDcAndFlicker) {
  const ui::ScopeReading low = scope_on_flat(small_panel("xga-8bit", {"vcom.offset_mv=-200"}), 128).reading();
  const ui::ScopeReading right = scope_on_flat(small_panel("xga-8bit"), 128).reading();
  EXPECT_THAT(low.dc_v - right.dc_v, testing::AllOf(testing::Gt(0.14), testing::Lt(0.2)));
  EXPECT_NEAR((low.positive_v + low.negative_v) / 2, low.dc_v, 0.005);
  EXPECT_GT(low.light.max - low.light.min, 2 * (right.light.max - right.light.min));
}

TEST(Scope, TheDcIsTheVcomErrorLessWhatTheTurningCrystalTakesFromAHeldCharge) {
  // The stronger polarity turns the crystal further while its pixel holds a charge, and the weaker lets it
  // back. Both lose V dC / C of the error, where dC is the mean change of the capacitance over the hold
  // time: between half of the whole change, were it steady, and all of it, were it at once.
  const auto dc_and_loss = [](const std::vector<std::string>& settings) {
    const GlassModel model(small_panel("xga-8bit", settings));
    const ui::Scope scope = scope_on_flat(model.panel, 128);
    const double before_pf = model.pixel_pf(scope.with_write(true).write->samples.back().state);
    const double after_pf = model.pixel_pf(scope.with_write(false).write->samples.back().state);
    const Volts level_v =
        (model.panel.source.references.at("VH128") - model.panel.source.references.at("VL128")) / 2;
    return std::pair(scope.reading().dc_v, level_v * (after_pf - before_pf) / (after_pf + before_pf));
  };
  const auto [low_v, low_loss_v] = dc_and_loss({"vcom.offset_mv=-200"});
  const auto [right_v, right_loss_v] = dc_and_loss({});
  const Volts least_loss_v = low_loss_v - right_loss_v;
  EXPECT_LT(low_v - right_v, 0.2 - least_loss_v);
  EXPECT_GT(low_v - right_v, 0.2 - 2 * least_loss_v);
  // A large storage capacitor leaves the crystal no say.
  EXPECT_NEAR(dc_and_loss({"pixel.storage_pf=5", "vcom.offset_mv=-200"}).first -
                  dc_and_loss({"pixel.storage_pf=5"}).first,
              0.2, 0.01);
}

TEST(Scope, KickbackIsTheGateSwingOverTheCapacitiveDivider) {
  const GlassModel model(small_panel("xga-8bit", {"electrodes.row_kohm=0.1"}));
  const ui::Scope scope = scope_on_flat(model.panel, 128);
  for (const bool positive : {true, false}) {
    const ui::ScopeFrame::Write& write = *scope.with_write(positive).write;
    const Volts swing_v = model.panel.gate.high_v - model.panel.gate.low_v;
    const Volts expected =
        -swing_v * model.panel.pixel.gate_drain_pf / model.pixel_pf(write.samples.back().state);
    EXPECT_NEAR(write.kickback_v, expected, 0.1 * -expected);
    EXPECT_EQ(write.output.sample, 128);
    EXPECT_EQ(write.output.volts > model.panel.vcom_v(), positive);
  }
}

TEST(Scope, AnStnPixelHasTheRmsOfAltAndPleshko) {
  const Panel panel = panel_with("stn-qvga", {"glass.columns=64"});
  const double lines = schedule_of(panel).frame_lines;
  const double a = panel.bias.ratio;
  const auto rms_v = [&](double steps) {
    return panel.bias.v0_v / a * std::sqrt((steps * steps + lines - 1) / lines);
  };
  const Volts black = scope_on_flat(panel, 0, {5, 20}).reading().rms_v;
  const Volts white = scope_on_flat(panel, 255, {5, 20}).reading().rms_v;
  EXPECT_NEAR(std::max(black, white), rms_v(a), 0.01 * rms_v(a));
  EXPECT_NEAR(std::min(black, white), rms_v(a - 2), 0.01 * rms_v(a));
}

TEST(Scope, ARowOnADeadGateOutputIsNeverWritten) {
  EXPECT_FALSE(scope_on_flat(small_panel("xga-8bit", {"faults.dead_gate_output=21"}), 128).latest().write);
}

}  // namespace
}  // namespace panelscope::test

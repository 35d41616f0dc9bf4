// The artifacts of an active matrix: each appears with its cause and goes with it.
#include <gtest/gtest.h>

#include "tests/glass/shown.hpp"

namespace panelscope::test {
namespace {

constexpr Area kMiddle{8, 200, 32, 32};

double flicker_in_percent(const Panel& panel, const std::string& input) {
  return mean_of(at_rest(panel, pattern(panel, input), View::flicker), kMiddle);
}

TEST(Flicker, VcomErrorFlickersOnGreyUnderFrameInversion) {
  const double centred = flicker_in_percent(narrow("vga-6bit", {"timing.inversion=frame"}), "gray:128");
  const double off =
      flicker_in_percent(narrow("vga-6bit", {"timing.inversion=frame", "vcom.offset_mv=150"}), "gray:128");
  EXPECT_GT(off, 5);
  EXPECT_GT(off, 3 * centred);
}

TEST(Flicker, DotInversionHidesItUntilThePatternPicksOnePolarity) {
  const Panel panel = narrow("xga-8bit", {"vcom.offset_mv=150"});
  EXPECT_LT(flicker_in_percent(panel, "gray:128"), 0.3);
  const double exposed = flicker_in_percent(panel, "inversion:dot");
  EXPECT_GT(exposed, 5);
  EXPECT_GT(exposed, 3 * flicker_in_percent(narrow("xga-8bit"), "inversion:dot"));
}

TEST(Response, MovingEdgeLeavesATrailThatASlowerCrystalLengthens) {
  // Black retreats to the right by four pixels a frame.
  const auto trail = [](const Settings& settings) {
    const Panel panel = narrow("xga-8bit", settings);
    const auto edge_at = [&](int x) {
      return painted(panel, [=](int dot, int) { return dot / 3 < x ? 255 : 0; });
    };
    Simulator simulator(backend(), panel);
    simulator.settle(edge_at(8));
    for (int x = 12; x <= 40; x += 4) simulator.step(edge_at(x));
    const FloatImage light = values_of(simulator, View::light);
    std::vector<double> behind;
    for (const int x : {36, 32, 28})
      behind.push_back(mean_of(light, {x, 100, 4, 4}) / mean_of(light, {0, 100, 4, 4}));
    return behind;
  };
  const std::vector<double> warm = trail({});
  EXPECT_LT(warm[0], 0.9);
  EXPECT_LT(warm[0], warm[1]);
  EXPECT_LT(warm[1], warm[2]);
  EXPECT_GT(warm[2], 0.85);
  EXPECT_LT(trail({"temperature_c=0"})[1], warm[1] - 0.1);
}

/// No cause of DC but kickback.
Panel kickback_only(const std::string& gate_line) {
  return narrow("xga-8bit", {gate_line, "source.deviation=0", "vcom.coupling=0", "pixel.own_column_ff=0",
                             "pixel.next_column_ff=0", "pixel.off_resistance_tohm=1000"});
}

TEST(Kickback, IsTheGateSwingSharedAmongThePixelsCapacitances) {
  const Panel panel = kickback_only("electrodes.row_kohm=0");
  const Cell cell(panel.cell, panel.temperature_c);
  std::vector<Volts> kicks;
  for (const int code : {0, 255}) {
    const Volts high = gamma_levels(panel, chips::Polarity::positive)[code];
    const Volts low = gamma_levels(panel, chips::Polarity::negative)[code];
    const double crystal_pf =
        cell.capacitance(cell.static_state((high - low) / 2)) * panel.pixel.area_um2 * 1e-6;
    const Volts formula = panel.pixel.gate_drain_pf * (panel.gate.high_v - panel.gate.low_v) /
                          (panel.pixel.gate_drain_pf + panel.pixel.storage_pf + crystal_pf);
    const Volts dc = mean_of(at_rest(panel, flat(panel, code), View::dc), kMiddle);
    kicks.push_back((high + low) / 2 - panel.vcom_v() - dc);
    EXPECT_NEAR(kicks.back() / formula, 1, 0.02) << code;
  }
  EXPECT_GT(kicks[1], 1.1 * kicks[0]);
}

TEST(Kickback, FallsAlongAResistiveGateLine) {
  const auto dc_rise = [](const std::string& gate_line) {
    const Panel panel = kickback_only(gate_line);
    const FloatImage dc = at_rest(panel, flat(panel, 128), View::dc);
    return mean_of(dc, {46, 100, 2, 2}) - mean_of(dc, {0, 100, 2, 2});
  };
  EXPECT_GT(dc_rise("electrodes.row_kohm=6"), 0.03);
  EXPECT_NEAR(dc_rise("electrodes.row_kohm=0"), 0, 0.001);
}

TEST(Precharge, MakesUpWhatAShortLineLeavesUncharged) {
  const auto shortfall = [](const std::string& scheme, const std::string& precharge) {
    const Panel panel =
        narrow("xga-8bit", {"timing.inversion=" + scheme, "gate.precharge=" + precharge,
                            "timing.refresh_hz=110", "pixel.on_resistance_mohm=6", "timing.gate_lead_us=1"});
    const FloatImage volts = at_rest(panel, flat(panel, 0), View::voltage);
    return gamma_levels(panel, chips::Polarity::positive)[0] -
           gamma_levels(panel, chips::Polarity::negative)[0] -
           std::abs(volts.at(20, 300, 1) - volts.at(21, 300, 1));
  };
  EXPECT_LT(shortfall("column", "true"), shortfall("column", "false") / 3);
  // Here each pulse opens on the last row's opposite polarity, which undoes part of the gain.
  EXPECT_LT(shortfall("dot", "true"), 0.75 * shortfall("dot", "false"));
}

TEST(Crosstalk, BlockShadesItsOwnColumnsThroughCouplingAndLeakage) {
  const auto shade = [](Settings settings) {
    settings.insert(settings.end(), {"timing.inversion=frame", "vcom.coupling=0", "source.deviation=0"});
    const Panel panel = narrow("vga-6bit", settings);
    const FloatImage plain = at_rest(panel, flat(panel, 128), View::mean);
    const FloatImage with_block =
        at_rest(panel, block_on(panel, 128, {16, 120, 16, 240}, [](int, int) { return 0; }), View::mean);
    const auto change = [&](Area area) {
      return std::abs(mean_of(with_block, area) / mean_of(plain, area) - 1);
    };
    EXPECT_LT(change({0, 40, 12, 40}), 1e-3);
    return change({18, 40, 12, 40});
  };
  EXPECT_GT(shade({}), 0.01);
  EXPECT_LT(shade({"pixel.own_column_ff=0", "pixel.next_column_ff=0", "pixel.off_resistance_tohm=1000"}),
            1e-3);
}

TEST(Crosstalk, PixelStripesPullAWeakVcomAndTurnGreen) {
  const auto green_over_red = [](const std::string& coupling) {
    const Panel panel = narrow("xga-8bit", {coupling, "vcom.recovery_us=12", "pixel.next_column_ff=0"});
    const FloatImage light =
        at_rest(panel, painted(panel, [](int dot, int) { return dot / 3 % 2 == 0 ? 128 : 0; }), View::mean);
    const FloatImage plain = at_rest(panel, flat(panel, 128), View::mean);
    return mean_of(light, kMiddle, 1) / mean_of(light, kMiddle, 0) /
           (mean_of(plain, kMiddle, 1) / mean_of(plain, kMiddle, 0));
  };
  EXPECT_GT(green_over_red("vcom.coupling=0.4"), 1.1);
  EXPECT_NEAR(green_over_red("vcom.coupling=0"), 1, 0.02);
}

TEST(Sticking, OldPictureShowsOnGreyAndFadesWithTime) {
  // Black and white have different kickback, so they leave different charges.
  const auto ghost = [](const std::string& strength, int frames_of_grey) {
    const Panel panel = narrow("vga-6bit", {strength, "timing.inversion=frame", "source.deviation=0",
                                            "electrodes.row_kohm=0", "sticking.time_lapse=200"});
    Simulator simulator(backend(), panel);
    simulator.settle(painted(panel, [](int dot, int) { return dot / 3 < 24 ? 0 : 255; }), 100);
    simulator.settle(flat(panel, 128), frames_of_grey);
    const FloatImage light = values_of(simulator, View::light);
    return std::abs(mean_of(light, {4, 100, 16, 16}) / mean_of(light, {28, 100, 16, 16}) - 1);
  };
  const double fresh = ghost("sticking.strength=0.5", 24);
  EXPECT_GT(fresh, 0.01);
  EXPECT_LT(ghost("sticking.strength=0.5", 160), fresh / 5);
  EXPECT_LT(ghost("sticking.strength=0", 24), fresh / 5);
}

TEST(Dither, ShowsGreysBetweenTwoCodes) {
  const auto step = [](const std::string& dither) {
    const Panel panel = narrow("xga-6bit", {dither});
    return mean_of(at_rest(panel, flat(panel, 131), View::mean), kMiddle) /
           mean_of(at_rest(panel, flat(panel, 128), View::mean), kMiddle);
  };
  EXPECT_EQ(step("timing.dither=false"), 1);
  EXPECT_NEAR(step("timing.dither=true"), std::pow(131.0 / 128, 2.2), 0.025);
}

}  // namespace
}  // namespace panelscope::test

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>

#include "engine/analysis/tuners/tuning.hpp"
#include "engine/modules/limits.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

double flat_luminance(Simulator& simulator, int level) {
  Picture picture(simulator.panel().glass.columns, simulator.panel().glass.rows);
  std::ranges::fill(picture.rgb, level);
  simulator.reset();
  simulator.settle(picture);
  return mean_luminance(simulator.glass().light(View::mean, probe_spot(simulator.panel())));
}

TEST(Gamma, EveryTftPanelMeasuresTwoPointTwo) {
  for (const char* name :
       {"xga-8bit", "sxga-8bit", "xga-6bit", "sxga-6bit", "vga-6bit", "svga-6bit", "av-wide", "av-delta",
        "wqvga-tn", "wvga-tn", "xga-monitor", "xga-va", "xga-ips"}) {
    Simulator simulator(backend(), narrow(name));
    const GammaReading reading = measure_gamma(simulator);
    EXPECT_NEAR(reading.gamma.value(), 2.2, 0.1) << name;
    EXPECT_GT(reading.contrast, 300) << name;
  }
}

TEST(Gamma, FlatFieldsFollowThePowerLawAndAgreeWithTheMeter) {
  for (const auto& [name, codes] : {std::pair("xga-8bit", 256), std::pair("vga-6bit", 64)}) {
    Simulator simulator(backend(), narrow(name));
    const GammaReading reading = measure_gamma(simulator);
    ASSERT_EQ(reading.levels.size(), codes);
    const double white = flat_luminance(simulator, 255);
    for (const int code : {codes / 4, codes / 2, 3 * codes / 4}) {
      const double flat = flat_luminance(simulator, code * 256 / codes);
      EXPECT_NEAR(std::log(flat / white) / std::log(code / (codes - 1.0)), 2.2, 0.1) << name << " " << code;
      EXPECT_NEAR(reading.levels[code].luminance / flat, 1, 0.01) << name << " " << code;
    }
  }
}

TEST(Gamma, AReferenceOutOfOrderMakesStepsGoBackwards) {
  Simulator simulator(backend(), narrow("vga-6bit", {"source.references.V5=2.95"}));
  // V4 is code 23 and V5 is code 31.
  EXPECT_THAT(measure_gamma(simulator).backward_steps, testing::ElementsAre(24, 25, 26, 27, 28, 29, 30, 31));
}

/// The middle of a grey's two source levels, less Cgd (Vgh - Vgl) / (Cgd + Cst + Clc + the columns' share).
Volts kickback_formula_vcom(const Panel& panel, Volts positive_v, Volts negative_v) {
  const Cell cell(panel.cell, panel.temperature_c);
  const Panel::Pixel& pixel = panel.pixel;
  const double state = cell.static_state((positive_v - negative_v + panel.vcom.swing_v) / 2);
  const double pixel_pf = pixel.gate_drain_pf + pixel.storage_pf +
                          cell.capacitance(state) * pixel.area_um2 * 1e-6 +
                          (pixel.own_column_ff + pixel.next_column_ff) * 1e-3;
  return (positive_v + negative_v) / 2 -
         pixel.gate_drain_pf * (panel.gate.high_v - panel.gate.low_v) / pixel_pf;
}

TEST(Tuning, VcomIsThatOfTheKickbackFormulaFromAnyStart) {
  struct Start {
    const char* panel;
    const char* setting;
    /// The reference at or next to mid grey. One ladder is mirrored about the middle of the supply.
    const char* positive_pin;
    const char* negative_pin = nullptr;
  };
  for (const Start& start :
       {Start{"vga-6bit", "vcom.offset_mv=2000", "V5"}, Start{"av-wide", "vcom.offset_mv=1500", "V128"},
        Start{"xga-8bit", "vcom.level_v=-2", "VH128", "VL128"}}) {
    // The formula is for a gate that falls at once. In the 0.1 us of the driver's own edge the TFT makes up
    // 1 to 2 % of the kickback, which is about a volt.
    const Panel panel = narrow(
        start.panel, {start.setting, "electrodes.row_kohm=0.1", "cell.gamma1_mpas=20", "glass.rows=234"});
    const chips::References& references = panel.source.references;
    const Volts positive_v = references.at(start.positive_pin);
    const Volts negative_v = start.negative_pin != nullptr ? references.at(start.negative_pin)
                                                           : panel.source.supply_v - positive_v;
    Simulator simulator(backend(), panel);
    const VcomTuning tuning = tune_vcom(simulator);
    ASSERT_TRUE(tuning.reached()) << start.panel << ": " << tuning.why_not;
    EXPECT_NEAR(tuning.panel.vcom.level_v, kickback_formula_vcom(panel, positive_v, negative_v), 0.025)
        << start.panel;
    EXPECT_EQ(tuning.panel.vcom.offset_mv, 0);
    EXPECT_LT(tuning.after->even_odd_percent, 0.1) << start.panel;
    EXPECT_LT(tuning.after->contrast_percent, tuning.before.contrast_percent / 10) << start.panel;
    EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty()) << start.panel;
  }
}

TEST(Tuning, VcomFrom200MillivoltsOffCutsFlickerTenfoldAndFindsTheCalibratedLevel) {
  for (const char* name : {"xga-8bit", "vga-6bit", "av-delta"}) {
    const Panel panel = narrow(name, {"vcom.offset_mv=200"});
    Simulator simulator(backend(), panel);
    const VcomTuning tuning = tune_vcom(simulator);
    ASSERT_TRUE(tuning.reached()) << name << ": " << tuning.why_not;
    EXPECT_GT(tuning.before.even_odd_percent, 5) << name;
    EXPECT_LT(tuning.after->even_odd_percent, tuning.before.even_odd_percent / 10) << name;
    EXPECT_NEAR(tuning.panel.vcom_v(), panel.vcom.level_v, 0.01) << name;
  }
}

TEST(Tuning, VcomIsNotFoundWhereTheMiddleOfTheGlassIsDead) {
  const Panel panel = narrow("xga-8bit", {"faults.broken_gate_link=1", "cell.gamma1_mpas=20"});
  Simulator simulator(backend(), panel);
  const VcomTuning tuning = tune_vcom(simulator);
  EXPECT_THAT(tuning.why_not, testing::HasSubstr("does not follow Vcom"));
  EXPECT_FALSE(tuning.after);
  EXPECT_TRUE(tuning.panel == panel);
}

TEST(Tuning, LaddersThatWouldLeaveTheSupplyAreCentredInItAndVcomGoesWithThem) {
  for (const Volts supply_v : {10.4, 9.0}) {
    Simulator simulator(backend(), narrow("xga-8bit", {fmt::format("source.supply_v={}", supply_v),
                                                       "glass.rows=512", "gate.high_v=16", "gate.low_v=-7",
                                                       "pixel.area_um2=8000", "electrodes.row_kohm=0.1"}));
    const GammaTuning tuning = tune_gamma(simulator);
    ASSERT_TRUE(tuning.reached()) << tuning.why_not;
    const chips::References& references = tuning.panel.source.references;
    EXPECT_NEAR(references.at("VH0") + references.at("VL0"), supply_v, 0.05);
    EXPECT_NEAR(tuning.panel.vcom_v(),
                kickback_formula_vcom(tuning.panel, references.at("VH128"), references.at("VL128")), 0.04);
    EXPECT_THAT(tuning.notes, testing::Contains(testing::HasSubstr("Vcom moves")));
    EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty());
    EXPECT_GT(tuning.after.contrast, supply_v > 10 ? 400 : 200);
  }
}

TEST(Tuning, GammaIsMissedWithoutTheVoltageForBlackOrUnderAVcomFarOff) {
  const auto tuned = [](const char* setting) {
    Simulator simulator(backend(), narrow("vga-6bit", {setting}));
    return tune_gamma(simulator);
  };
  EXPECT_THAT(tuned("vcom.swing_v=0").why_not, testing::HasSubstr("vcom.swing_v = 0"));
  const GammaTuning lopsided = tuned("vcom.offset_mv=1500");
  EXPECT_FALSE(lopsided.reached());
  EXPECT_THAT(lopsided.notes, testing::Contains(testing::HasSubstr("run `tune vcom`")));
}

TEST(Tuning, GammaFitsAnotherMaterialWithinHalfALightnessUnitAndTheDatasheet) {
  Simulator simulator(backend(), narrow("xga-8bit", {"cell.eps_parallel=11", "cell.eps_perpendicular=3.6",
                                                     "cell.k11_pn=11", "cell.k33_pn=16"}));
  const GammaTuning tuning = tune_gamma(simulator);
  EXPECT_TRUE(tuning.reached()) << tuning.why_not;
  EXPECT_EQ(tuning.panel.vcom.level_v, 5);
  EXPECT_GT(tuning.before.mean_lightness_error, 10);
  EXPECT_LT(tuning.after.mean_lightness_error, 0.5);
  EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty());
  // Kickback is allowed for: without that, black and white would be left 300 mV apart.
  for (const int code : {32, 128, 224}) EXPECT_NEAR(tuning.after.levels[code].dc_v, 0, 0.02) << code;
}

TEST(Tuning, GammaReachesTheSrgbCurve) {
  Simulator simulator(backend(), narrow("vga-6bit", {"target.curve=srgb"}));
  EXPECT_TRUE(tune_gamma(simulator).reached());
  // Code 8 of 63: 0.0147 by sRGB, and 0.0107 by a power of 2.2.
  EXPECT_NEAR(flat_luminance(simulator, 32) / flat_luminance(simulator, 255), 0.0147, 0.0015);
}

TEST(Tuning, APassiveMatrixIsRefused) {
  Simulator simulator(backend(), panel_with("stn-qvga"));
  EXPECT_THAT(error_of([&] { tune_vcom(simulator); }), testing::HasSubstr("no Vcom"));
  EXPECT_THAT(error_of([&] { tune_gamma(simulator); }), testing::HasSubstr("no gamma references"));
}

}  // namespace
}  // namespace panelscope::test

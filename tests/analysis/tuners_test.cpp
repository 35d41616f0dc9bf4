// The tuners on normally black glass, overdrive, and the contrast of a passive matrix.
#include <gmock/gmock.h>

#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/modules/limits.hpp"
#include "tests/glass/shown.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

TEST(NormallyBlack, GammaTurnsATnPanelsDriveOverForAVaCell) {
  for (const char* name : {"xga-8bit", "vga-6bit"}) {
    SCOPED_TRACE(name);
    Simulator simulator(
        backend(), narrow(name, {"cell.eps_parallel=3.6", "cell.eps_perpendicular=7.8", "cell.pretilt_deg=89",
                                 "cell.twist_deg=0", "cell.polarizer_deg=45", "cell.analyzer_deg=135",
                                 "cell.n_e=1.555"}));
    const GammaTuning tuning = tune_gamma(simulator);
    ASSERT_TRUE(tuning.reached()) << tuning.why_not;
    EXPECT_LT(tuning.before.contrast, 1);
    EXPECT_GT(tuning.after.contrast, 400);
    EXPECT_NEAR(tuning.after.levels.back().luminance, 1, 0.03);
    EXPECT_THAT(check_panel(tuning.panel), testing::IsEmpty());
    EXPECT_THAT(simulator.model()->notes, testing::IsEmpty());
  }
}

TEST(NormallyBlack, VcomIsFoundAgainFromAnOffset) {
  for (const char* name : {"xga-va", "xga-ips"}) {
    const Panel panel = narrow(name, {"vcom.offset_mv=200"});
    Simulator simulator(backend(), panel);
    const VcomTuning tuning = tune_vcom(simulator);
    ASSERT_TRUE(tuning.reached()) << name << ": " << tuning.why_not;
    EXPECT_GT(tuning.before.even_odd_percent, 5) << name;
    EXPECT_NEAR(tuning.panel.vcom_v(), panel.vcom.level_v, 0.005) << name;
  }
}

TEST(OverdriveTuning, HastensGreyStepsAndTooMuchOvershoots) {
  const auto figure = [](const ResponseReading& reading, std::string_view key) {
    return figure_of(response_figures(reading), key).value.value();
  };
  Simulator simulator(backend(), narrow("wvga-tn"));
  OverdriveTuning tuning = tune_overdrive(simulator);
  ASSERT_TRUE(tuning.reached()) << tuning.why_not;
  EXPECT_LT(figure(tuning.before, "overshoot_percent"), 1);
  EXPECT_LT(figure(tuning.after, "overshoot_percent"), 5);
  // A step that is done within its first frame takes less than a frame from 10 to 90 %.
  EXPECT_GT(tuning.before.step(64, 128).ms.value(), 1000.0 / 60);
  EXPECT_LT(tuning.after.step(64, 128).ms.value(), 1000.0 / 60);
  // Nothing lies beyond white.
  EXPECT_NEAR(tuning.after.step(0, 255).ms.value(), tuning.before.step(0, 255).ms.value(), 0.01);
  tuning.panel.overdrive.gain = 2;
  simulator.set_panel(tuning.panel);
  EXPECT_GT(figure(measure_response(simulator, {}, {0, 64, 128, 255}), "overshoot_percent"), 20);
}

TEST(ContrastTuning, RestoresAPanelWhoseV0NoLongerFitsItsRows) {
  for (const int rows : {200, 144}) {
    SCOPED_TRACE(rows);
    Simulator simulator(backend(), narrow("stn-qvga", {"glass.rows=" + std::to_string(rows)}));
    EXPECT_THAT(simulator.notes(),
                Contains(HasSubstr("V0 does not fit its " + std::to_string(rows) + " rows")));
    const GammaTuning tuning = tune_contrast(simulator);
    ASSERT_TRUE(tuning.reached()) << tuning.why_not;
    EXPECT_LT(tuning.before.contrast, 3);
    EXPECT_GT(tuning.after.contrast, 13.5);
    EXPECT_NEAR(tuning.panel.bias.ratio, std::sqrt(rows) + 1, 0.01);
    EXPECT_THAT(simulator.notes(), testing::IsEmpty());
  }
}

TEST(ContrastTuning, KeepsV0WithinTheDriversRangeAndSaysWhenNothingHelps) {
  // The drivers take 10 V or more. V0 is at most the rms times the root of the rows, so 16 rows cannot have
  // that.
  for (const int rows : {32, 16}) {
    Simulator few(backend(), narrow("stn-qvga", {"glass.rows=" + std::to_string(rows)}));
    const GammaTuning tuning = tune_contrast(few);
    EXPECT_GT(tuning.after.contrast, 10) << rows;
    EXPECT_EQ(check_panel(tuning.panel).empty(), rows == 32);
    EXPECT_EQ(tuning.notes.empty(), rows == 32);
  }

  Simulator shallow(backend(), narrow("stn-qvga", {"cell.twist_deg=90", "cell.gap_over_pitch=0.1",
                                                   "cell.polarizer_deg=0", "cell.analyzer_deg=90"}));
  EXPECT_THAT(tune_contrast(shallow).why_not, HasSubstr("not steep enough for 240 rows"));
  Simulator tft(backend(), narrow("vga-6bit"));
  EXPECT_THAT(error_of([&] { tune_contrast(tft); }), HasSubstr("only a passive matrix"));
}

TEST(ContrastTuning, NoBuiltInPanelHasANoteOnItsLight) {
  for (const char* name :
       {"stn-qvga", "stn-hvga", "cstn-qvga", "cstn-vga", "stn-160x144", "wqvga-tn", "xga-va", "xga-ips"})
    EXPECT_THAT(GlassModel(panel_with(name)).notes, testing::IsEmpty()) << name;
}

}  // namespace
}  // namespace panelscope::test

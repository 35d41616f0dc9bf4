#include <gmock/gmock.h>

#include <numbers>

#include "engine/analysis/crosstalk_meter.hpp"
#include "engine/analysis/flicker_meter.hpp"
#include "engine/analysis/measurement.hpp"
#include "engine/analysis/response_meter.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

/// Half a second of light with sines on it, each as a share of the mean and a frequency.
FlickerReading sines(const std::vector<std::pair<double, double>>& parts) {
  constexpr int kSamples = 960;
  std::vector<double> light(kSamples, 0.3);
  for (int i = 0; i < kSamples; ++i) {
    for (const auto& [share, hz] : parts)
      light[i] += 0.3 * share * std::sin(std::numbers::pi * hz * i / kSamples);
  }
  return flicker_of(light, 0.5 / kSamples);
}

TEST(FlickerMeter, OnePercentAtThirtyHertzMeetsTheTestVector) {
  const FlickerReading reading = sines({{0.01, 30}});
  EXPECT_NEAR(reading.jeita_db, -46.0, 0.05);
  EXPECT_NEAR(reading.vesa_db, -43.0, 0.05);
  EXPECT_NEAR(reading.contrast_percent, 2, 0.001);
  EXPECT_NEAR(reading.frequency_hz, 30, 1e-6);
}

TEST(FlickerMeter, ComponentsAreWeighedBeforeTheLargestIsTaken) {
  for (const auto& [hz, weight_db] : {std::pair(10, 0), {20, 0}, {40, -6}, {50, -12}, {60, -40}}) {
    EXPECT_NEAR(sines({{0.01, hz}}).vesa_db, -40 + weight_db, 0.01) << hz;
  }
  EXPECT_NEAR(sines({{0.01, 30}, {0.2, 60}}).frequency_hz, 30, 1e-6);
}

TEST(FlickerMeter, ReadsAVcomErrorAsTheFlickerMapDoes) {
  const Panel panel =
      panel_with("vga-6bit", {"glass.columns=48", "timing.inversion=frame", "vcom.offset_mv=100"});
  Simulator simulator(device(), panel);
  const FlickerReading reading = measure_flicker(simulator, *open_input("pattern:gray:128", panel));
  const double mapped = mean_luminance(simulator.glass().values(View::flicker, {16, 4, 16, 238}));
  EXPECT_GT(mapped, 10);
  EXPECT_NEAR(reading.contrast_percent / mapped, 1, 0.05);
  EXPECT_NEAR(reading.frequency_hz, 30, 0.01);
}

TEST(ResponseMeter, WithAHugeStorageCapacitorThePixelRespondsLikeTheCellAtConstantVoltage) {
  // Codes 0 and 63 put 5 V and next to nothing across the reference TN cell.
  Simulator simulator(
      device(),
      panel_with("vga-6bit", {"glass.columns=8", "glass.rows=120", "cell.gap_um=4.9", "pixel.storage_pf=5",
                              "pixel.area_um2=1000", "pixel.gate_drain_pf=0", "vcom.level_v=2.5",
                              "vcom.swing_v=5.2", "source.references.V1=4.9", "source.references.V10=0.1"}));
  const ResponseReading reading = measure_response(simulator);
  // A separate solver gives 6.7 ms on and 19.8 ms off.
  EXPECT_NEAR(reading.fall_ms(), 6.7, 0.2 * 6.7);
  EXPECT_NEAR(reading.rise_ms(), 19.8, 0.2 * 19.8);
  EXPECT_EQ(reading.steps.size(), 20);
  EXPECT_GT(reading.step(192, 128).ms, 2 * reading.fall_ms());
}

TEST(ResponseMeter, APassiveMatrixTakesManyFrames) {
  Simulator simulator(device(), panel_with("cstn-qvga", {"glass.columns=32"}));
  EXPECT_GT(measure_response(simulator).rise_ms(), 100);
}

TEST(CrosstalkMeter, EachDirectionComesFromItsOwnCause) {
  const auto read = [](std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"glass.columns=48", "timing.inversion=line", "vcom.coupling=0"});
    Simulator simulator(device(), panel_with("vga-6bit", settings));
    return measure_crosstalk(simulator);
  };
  const CrosstalkReading columns = read({"timing.inversion=frame", "pixel.own_column_ff=20"});
  EXPECT_GT(columns.vertical_percent(), 5);
  EXPECT_LT(columns.horizontal_percent(), 0.1);
  const CrosstalkReading common = read({"vcom.coupling=0.5", "vcom.recovery_us=15", "pixel.own_column_ff=0",
                                        "pixel.next_column_ff=0", "pixel.off_resistance_tohm=1000"});
  EXPECT_GT(common.horizontal_percent(), 5);
  EXPECT_LT(common.vertical_percent(), 0.1);
}

TEST(Measurement, CsvAndSvgHoldTheTableAndKeepMarkupAsText) {
  Measurement measurement = measure_cell(panel_with("xga-8bit"));
  measurement.title = "<b>&\"\x01\xff\xd0\xb6";
  const std::string csv = measurement_csv(measurement);
  EXPECT_THAT(csv, testing::StartsWith("volts,mid_tilt_deg,transmittance_550\n0,"));
  EXPECT_EQ(std::ranges::count(csv, '\n'), 122);
  const std::string svg = measurement_svg(measurement);
  EXPECT_THAT(svg, testing::HasSubstr(">&#60;b&#62;&#38;&#34;\xef\xbf\xbd\xef\xbf\xbd\xd0\xb6<"));
  EXPECT_THAT(svg, testing::HasSubstr("<polyline points=\"70.0,"));
}

}  // namespace
}  // namespace panelscope::test

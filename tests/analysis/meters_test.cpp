#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/analysis/meters/cell_meter.hpp"
#include "engine/analysis/meters/crosstalk_meter.hpp"
#include "engine/analysis/meters/measurement.hpp"
#include "engine/analysis/meters/response_meter.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

TEST(ResponseMeter, WithAHugeStorageCapacitorThePixelRespondsLikeTheCellAtConstantVoltage) {
  // Codes 0 and 63 put 5 V and next to nothing across the reference TN cell.
  Simulator simulator(
      backend(),
      panel_with("vga-6bit", {"glass.columns=8", "glass.rows=120", "cell.gap_um=4.9", "pixel.storage_pf=5",
                              "pixel.area_um2=1000", "pixel.gate_drain_pf=0", "vcom.level_v=2.5",
                              "vcom.swing_v=5.2", "source.references.V1=4.9", "source.references.V10=0.1"}));
  const ResponseReading reading = measure_response(simulator);
  // A separate solver gives 6.7 ms on and 19.8 ms off.
  EXPECT_NEAR(reading.step(255, 0).ms.value(), 6.7, 0.2 * 6.7);
  EXPECT_NEAR(reading.step(0, 255).ms.value(), 19.8, 0.2 * 19.8);
  EXPECT_EQ(reading.steps.size(), 20);
  EXPECT_GT(reading.step(192, 128).ms.value(), 2 * reading.step(255, 0).ms.value());
}

TEST(ResponseMeter, APassiveMatrixTakesManyFrames) {
  Simulator simulator(backend(), panel_with("cstn-qvga", {"glass.columns=32"}));
  EXPECT_GT(measure_response(simulator).step(0, 255).ms.value(), 100);
}

TEST(ResponseMeter, TimesGoAsTheViscosityHoweverLongTheyAre) {
  for (const auto& [name, thin_mpas] : {std::pair("stn-qvga", 40), {"av-delta", 130}}) {
    const auto read = [name = name](int viscosity_mpas) {
      Simulator simulator(backend(), panel_with(name, {"glass.columns=8", "temperature_c=-30",
                                                       fmt::format("cell.gamma1_mpas={}", viscosity_mpas)}));
      return measure_response(simulator);
    };
    const ResponseReading thin = read(thin_mpas);
    const ResponseReading thick = read(3 * thin_mpas);
    for (const auto& [from, to] : {std::pair(0, 255), {255, 0}, {192, 128}})
      EXPECT_NEAR(thick.step(from, to).ms.value() / thin.step(from, to).ms.value(), 3, 0.2) << name << from;
  }
}

TEST(ResponseMeter, FlickerDoesNotPassForAQuickStep) {
  const auto read = [](const char* offset) {
    Simulator simulator(backend(), panel_with("av-delta", {"glass.columns=8", "timing.inversion=frame",
                                                           "cell.gamma1_mpas=40", offset}));
    return measure_response(simulator).step(64, 128).ms.value();
  };
  EXPECT_NEAR(read("vcom.offset_mv=200") / read("vcom.offset_mv=0"), 1, 0.1);
}

TEST(CrosstalkMeter, EachDirectionComesFromItsOwnCause) {
  const auto read = [](std::vector<std::string> settings) {
    settings.insert(settings.begin(), {"glass.columns=48", "timing.inversion=line", "vcom.coupling=0"});
    Simulator simulator(backend(), panel_with("vga-6bit", settings));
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

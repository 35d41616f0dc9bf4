#include <cmath>
#include <numbers>
#include <random>

#include "tests/cell/cells.hpp"

namespace panelscope {
namespace {

constexpr double kPi = std::numbers::pi;
constexpr double kVacuumPfPerM = 8.8541878;

/// The curves of these come from a separate solver in tilt and twist angles, with 64 layers.
struct CurvePoint {
  Volts volts = 0;
  double mid_tilt_deg = 0;
  double transmittance = 0;
  bool steep = false;
};

void expect_curve(const CellSpec& spec, const std::vector<CurvePoint>& curve) {
  const Cell cell(spec, 25);
  for (const CurvePoint& point : curve) {
    SCOPED_TRACE(point.volts);
    const double state = cell.static_state(point.volts);
    EXPECT_NEAR(cell.mid_tilt_deg(state), point.mid_tilt_deg, point.steep ? 1.5 : 0.5);
    EXPECT_NEAR(cell.transmittance(state, 550), point.transmittance, point.steep ? 0.04 : 0.01);
  }
}

// The figures are test answers of OpenLCDFDM (github.com/xingularity/OpenLCDFDM, BSD licence).
TEST(Director, MidTiltAgreesWithOpenLcdFdm) {
  CellSpec spec = test::tn_cell();
  spec.k11_pn = 12;
  spec.k33_pn = 15;
  spec.eps_parallel = 12;
  spec.eps_perpendicular = 3.6;
  spec.gap_um = 4;
  spec.pretilt_deg = 1;
  spec.alignment_nm = 100;
  const Cell plain(spec, 25);
  EXPECT_NEAR(plain.mid_tilt_deg(plain.static_state(2)), 51.49, 0.5);
  EXPECT_NEAR(plain.mid_tilt_deg(plain.static_state(5)), 88.20, 0.5);
  spec.gap_over_pitch = 4.0 / 70;
  const Cell doped(spec, 25);
  EXPECT_NEAR(doped.mid_tilt_deg(doped.static_state(2.5)), 65.96, 0.5);
}

TEST(Director, TnCurveAgreesWithASeparateSolver) {
  expect_curve(test::tn_cell(), {{0, 1.78, 1},
                                 {1.5, 6.83, 1},
                                 {2, 31.50, 0.922},
                                 {2.25, 43.14, 0.728},
                                 {2.5, 52.45, 0.482},
                                 {2.75, 59.94, 0.276},
                                 {3, 65.93, 0.143},
                                 {3.5, 74.44, 0.033},
                                 {4, 79.76, 0.007},
                                 {5, 85.38, 0.0003}});
}

TEST(Director, StnCurveAgreesWithASeparateSolver) {
  expect_curve(test::stn_cell(), {{0, 1.05, 0.991},
                                  {1.8, 6.91, 0.997},
                                  {1.9, 10.99, 1},
                                  {2, 21.31, 0.951},
                                  {2.05, 32.60, 0.703, true},
                                  {2.1, 51.12, 0.167, true},
                                  {2.15, 62.56, 0.061},
                                  {2.2, 68.36, 0.047},
                                  {2.4, 78.21, 0.028}});
}

TEST(Director, ThresholdWithoutPretiltFollowsTheClosedForm) {
  for (const double twist_deg : {0, 45, 90, 180, 240, 270}) {
    CellSpec spec = test::stn_cell();
    spec.twist_deg = twist_deg;
    spec.gap_over_pitch = twist_deg / 480;
    spec.pretilt_deg = 0;
    spec.alignment_nm = 0;
    const double half_turns = twist_deg / 180;
    const double stiffness_pn = spec.k11_pn + (spec.k33_pn - 2 * spec.k22_pn) * half_turns * half_turns +
                                4 * spec.k22_pn * spec.gap_over_pitch * half_turns;
    const Volts threshold = kPi * std::sqrt(stiffness_pn / (kVacuumPfPerM * 10));
    const Cell cell(spec, 25);
    EXPECT_NEAR(cell.holding_volts(0.03), threshold, 0.005 * threshold) << twist_deg;
    EXPECT_LT(cell.mid_tilt_deg(cell.static_state(0.98 * threshold)), 1) << twist_deg;
    EXPECT_GT(cell.mid_tilt_deg(cell.static_state(1.02 * threshold)), 5) << twist_deg;
  }
}

TEST(Director, TnAtRestFollowsGoochTarry) {
  CellSpec spec = test::tn_cell();
  spec.pretilt_deg = 0;
  spec.analyzer_deg = 0;
  for (const double gap_um : {1.0, 2.0, 3.5, 4.9, 7.0, 11.0}) {
    spec.gap_um = gap_um;
    const double u = 2 * gap_um * (spec.n_e - spec.n_o) / 0.55;
    const double expected = std::pow(std::sin(kPi / 2 * std::sqrt(1 + u * u)), 2) / (1 + u * u);
    EXPECT_NEAR(Cell(spec, 25).transmittance(0, 550), expected, 1e-3) << gap_um;
  }
}

TEST(Director, CapacitanceAtRestIsThatOfThreePlatesInSeries) {
  CellSpec spec = test::tn_cell();
  spec.pretilt_deg = 0;
  EXPECT_NEAR(Cell(spec, 25).capacitance(0), kVacuumPfPerM / (4.9 / 3.1 + 2 * 0.05 / 3.5), 1e-4);
}

TEST(Director, RisingVoltageJumpsAcrossAFold) {
  CellSpec spec = test::stn_cell();
  spec.twist_deg = 270;
  spec.pretilt_deg = 2;
  const Cell cell(spec, 25);
  double knee = 0;
  while (knee < 1 && cell.holding_volts(knee + 1e-3) > cell.holding_volts(knee)) knee += 1e-3;
  const Volts jump = cell.holding_volts(knee);
  EXPECT_LT(cell.static_state(jump - 0.002), knee);
  const double landed = cell.static_state(jump + 0.002);
  EXPECT_GT(landed, knee + 0.2);
  EXPECT_NEAR(cell.holding_volts(landed), jump + 0.002, 1e-6);
}

TEST(Director, WideRangeOfCellsRisesSteadilyToTheHighestVoltage) {
  std::mt19937 random(1);
  const auto between = [&](double low, double high) { return low + (high - low) * random() / 4294967296.0; };
  for (int i = 0; i < 60; ++i) {
    SCOPED_TRACE(i);
    CellSpec spec = test::tn_cell();
    spec.k11_pn = between(2, 25);
    spec.k22_pn = spec.k11_pn * between(0.4, 0.7);
    spec.k33_pn = spec.k11_pn * between(1, 1.6);
    spec.eps_parallel = between(3.2, 60);
    spec.gap_um = between(1, 20);
    spec.twist_deg = between(0, 270);
    spec.gap_over_pitch = spec.twist_deg / 360 * between(0.8, 1.2);
    spec.pretilt_deg = between(0, 30);
    spec.alignment_nm = between(0, 500);
    const Cell cell(spec, 25);
    EXPECT_EQ(cell.holding_volts(0), 0);
    EXPECT_NEAR(cell.holding_volts(1), kMaxCellVolts, 1e-6);
    for (int step = 0; step < 100; ++step)
      ASSERT_LT(cell.capacitance(step / 100.0), cell.capacitance((step + 1) / 100.0));
  }
}

TEST(Director, TwistThatWouldUnwindIsRefused) {
  CellSpec spec = test::stn_cell();
  spec.twist_deg = 270;
  spec.gap_over_pitch = 0;
  spec.pretilt_deg = 30;
  test::expect_refused(spec, 25, "cell.twist_deg is 270");
}

TEST(Director, ImpossibleConstantIsRefusedByName) {
  CellSpec spec = test::tn_cell();
  spec.eps_parallel = 3;
  test::expect_refused(spec, 25, "cell.eps_parallel is 3");
  spec = test::tn_cell();
  spec.gap_um = 0;
  test::expect_refused(spec, 25, "cell.gap_um is 0");
  spec.k22_pn = std::nan("");
  test::expect_refused(spec, 25, "cell.k22_pn");
}

}  // namespace
}  // namespace panelscope

// The limits here are typed from the datasheets, apart from the tables in chips/.
#include <set>

#include "engine/drive/controller.hpp"
#include "engine/modules/analog/pins.hpp"
#include "engine/modules/digital/pins.hpp"
#include "engine/modules/passive/pins.hpp"
#include "tests/check/waveform.hpp"

namespace panelscope::test {
namespace {

using enum Pin;
using namespace pin;
using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Each shape is a line under way with one quantity set to `x`, in ns or percent.
using Shape = std::function<void(Waveform&, double x)>;

/// CK rises every 100 ns from 1000 to 2900; the start pulse is taken at 1000.
void digital_line(Waveform& w) {
  w.clock(1000, CK, 20, 100);
  w.pulse(950, SP, 100);
}

const std::map<std::string, Shape> kDigitalShapes{
    {"fCK CK", [](Waveform& w, double x) { w.clock(4000, CK, 2, x); }},
    {"tCWH CK", [](Waveform& w, double x) { w.pulse(4000, CK, x); }},
    {"tCWL CK", [](Waveform& w, double x) { w.pulse(4000, CK, 50), w.pulse(4050 + x, CK, 50); }},
    {"tSUD YA", [](Waveform& w, double x) { w.set(1500 - x, YA, 9); }},
    {"tSUD POLB", [](Waveform& w, double x) { w.set(1500 - x, POLB, 1); }},
    {"tHD ZB", [](Waveform& w, double x) { w.set(1500 + x, ZB, 9); }},
    {"tSUSP SP", [](Waveform& w, double x) { w.pulse(2500 - x, SP, 50); }},
    {"tHSP SP", [](Waveform& w, double x) { w.pulse(2450, SP, 50 + x); }},
    {"tWSP SP", [](Waveform& w, double x) { w.pulse(2450, SP, x); }},
    {"tLSSP LS", [](Waveform& w, double x) { w.pulse(2450 - x, LS, 100), w.pulse(2450, SP, 100); }},
    {"tHLS LS", [](Waveform& w, double x) { w.pulse(2900 + x, LS, 200); }},
    {"tWLS LS", [](Waveform& w, double x) { w.pulse(4000, LS, x); }},
    {"tSURV REV", [](Waveform& w, double x) { w.pulse(4000, LS, 200), w.set(4000 - x, REV, 1); }},
    {"tHRV REV", [](Waveform& w, double x) { w.pulse(4000, LS, 200), w.set(4200 + x, REV, 1); }},
    {"fGCK GCK", [](Waveform& w, double x) { w.clock(4000, GCK, 2, x); }},
};

/// CPH1 rises every 300 ns from 1000 to 6700, the others 100 and 200 ns later.
void analog_line(Waveform& w) {
  for (int phase = 0; phase < 3; ++phase) w.clock(1000 + 100 * phase, CPH1 + phase, 20, 300);
  w.pulse(850, STH, 300);
}

const std::map<std::string, Shape> kAnalogShapes{
    {"TCPH CPH2", [](Waveform& w, double x) { w.pulse(7100, CPH2, 50), w.pulse(7100 + x, CPH2, 50); }},
    {"TCWH CPH1", [](Waveform& w, double x) { w.pulse(7000, CPH1, 3 * x), w.pulse(7300, CPH1, 150); }},
    {"TC12 CPH2", [](Waveform& w, double x) { w.pulse(7000, CPH1, 150), w.pulse(7000 + x, CPH2, 150); }},
    {"TC23 CPH3", [](Waveform& w, double x) { w.pulse(7100, CPH2, 150), w.pulse(7100 + x, CPH3, 150); }},
    {"TC31 CPH1", [](Waveform& w, double x) { w.clock(7000, CPH1, 2, 300), w.pulse(7300 - x, CPH3, 150); }},
    {"TASU VB", [](Waveform& w, double x) { w.set(4100 - x, VB, 2000); }},
    {"TAHD VC", [](Waveform& w, double x) { w.set(4200 + x, VC, 2000); }},
    {"TSU STH", [](Waveform& w, double x) { w.pulse(4000 - x, STH, 150); }},
    {"THD STH", [](Waveform& w, double x) { w.pulse(3900, STH, 100 + x); }},
    {"TDIS OE", [](Waveform& w, double x) { w.pulse(8000, OE, 300), w.pulse(8000 + x, STH, 300); }},
    {"TWOE OE", [](Waveform& w, double x) { w.pulse(8000, OE, x); }},
};

/// XCK rises every 200 ns from 1000 to 2800, and falls last at 2900.
void stn_line(Waveform& w) { w.clock(1000, XCK, 10, 200); }

const std::map<std::string, Shape> kStnShapes{
    {"tWCK XCK", [](Waveform& w, double x) { w.clock(4000, XCK, 2, x); }},
    {"tWCKH XCK", [](Waveform& w, double x) { w.pulse(4000, XCK, x); }},
    {"tWCKL XCK", [](Waveform& w, double x) { w.pulse(2900 + x, XCK, 100); }},
    {"tDS D", [](Waveform& w, double x) { w.set(1500 - x, D, 5); }},
    {"tDH D", [](Waveform& w, double x) { w.set(1500 + x, D, 5); }},
    {"tWLPH LP", [](Waveform& w, double x) { w.pulse(4000, LP, x); }},
    {"tLD LP", [](Waveform& w, double x) { w.pulse(2800 + x, LP, 300); }},
    {"tSL LP", [](Waveform& w, double x) { w.pulse(2850, LP, 50 + x); }},
    {"tLS LP", [](Waveform& w, double x) { w.pulse(4000, LP, 100), w.pulse(4000 + x, XCK, 200); }},
    {"tLH LP", [](Waveform& w, double x) { w.pulse(4000, LP, 100), w.pulse(4050, XCK, 50 + x); }},
};

struct Table {
  std::string panel;
  std::string logic_v;
  std::map<std::string, double> minima;
  std::map<std::string, double> maxima = {};
};

std::vector<Table> datasheet_tables() {
  // clang-format off
  const auto sharp = [](double mhz, double width, double sud, double hd, double susp, double hsp, double hls,
                        bool rev) {
    std::map<std::string, double> minima{
        {"fCK CK", 1000 / mhz}, {"tCWH CK", width}, {"tCWL CK", width}, {"tSUD YA", sud}, {"tSUD POLB", sud},
        {"tSUSP SP", susp}, {"tLSSP LS", 100}, {"tHLS LS", hls}, {"tWLS LS", 100}, {"fGCK GCK", 10000}};
    if (hd > 0) minima.insert({{"tHD ZB", hd}, {"tHSP SP", hsp}});
    if (rev) minima.insert({{"tSURV REV", 14}, {"tHRV REV", 10}});
    return minima;
  };
  const auto stn = [](double ck, double high, double low, double ds, double dh, double lph, double gap) {
    return std::map<std::string, double>{
        {"tWCK XCK", ck}, {"tWCKH XCK", high}, {"tWCKL XCK", low}, {"tDS D", ds}, {"tDH D", dh},
        {"tWLPH LP", lph}, {"tLD LP", 0}, {"tSL LP", gap}, {"tLS LP", gap}, {"tLH LP", gap}};
  };
  return {
      {"vga-6bit", "3.3", sharp(55, 4, 4, 0, 4, 0, 9, false), {{"tWSP SP", 100}}},
      {"sxga-6bit", "3.3", sharp(55, 4, 4, 0, 4, 0, 7, true), {{"tWSP SP", 100}}},
      {"xga-8bit", "2.6", sharp(40, 8, 6, 6, 6, 6, 7, true), {{"tWSP SP", 100}}},
      {"xga-8bit", "2.7", sharp(65, 4, 4, 1, 3, 2, 7, true), {{"tWSP SP", 100}}},
      {"stn-qvga", "2.9", stn(82, 28, 28, 10, 30, 30, 30)},
      {"stn-qvga", "3.0", stn(66, 23, 23, 10, 25, 30, 30)},
      {"stn-qvga", "4.5", stn(50, 12, 14, 5, 12, 15, 25)},
      {"av-delta", "3.3",
       {{"TCPH CPH2", 100}, {"TCWH CPH1", 40}, {"TC12 CPH2", 20}, {"TC23 CPH3", 20}, {"TC31 CPH1", 20},
        {"TASU VB", 60}, {"TAHD VC", 40}, {"TSU STH", 20}, {"THD STH", 10}, {"TDIS OE", 300}, {"TWOE OE", 300}},
       {{"TCPH CPH2", 2000}, {"TCWH CPH1", 60}, {"TC12 CPH2", 150}, {"TC23 CPH3", 150}, {"TC31 CPH1", 150}}}};
  // clang-format on
}

check::Report shaped(const Panel& panel, const std::string& name, double x, double sample_ns = 0) {
  Waveform w(panel);
  const bool analog = panel.source.chip->family == chips::Family::analog_source;
  (traits_of(panel).matrix == Matrix::passive ? stn_line : analog ? analog_line : digital_line)(w);
  (traits_of(panel).matrix == Matrix::passive ? kStnShapes
   : analog                                   ? kAnalogShapes
                                              : kDigitalShapes)
      .at(name)(w, x);
  return w.check(sample_ns);
}

void expect_limit(const Panel& panel, const std::string& name, double limit, double outside) {
  SCOPED_TRACE(name);
  EXPECT_THAT(broken(shaped(panel, name, limit)), Not(Contains(name)));
  const Violation found = entry(shaped(panel, name, outside), name);
  const auto as_shape = [&](double value) {
    return found.unit == "%" ? value : 1e9 * (found.unit == "Hz" ? 1 / value : value);
  };
  EXPECT_EQ(found.count, 1);
  EXPECT_NEAR(as_shape(found.measured), outside, 0.002);
  EXPECT_NEAR(as_shape(found.limit), limit, 0.002);
}

TEST(AcRules, EachPassesAtItsLimitAndFailsTenPicosecondsBeyond) {
  for (const Table& table : datasheet_tables()) {
    SCOPED_TRACE(table.panel + " at " + table.logic_v);
    const Panel panel = panel_for_check(table.panel, {"source.logic_v=" + table.logic_v});
    std::set<std::pair<std::string, bool>> tested;
    for (const bool minimum : {true, false}) {
      for (const auto& [name, limit] : minimum ? table.minima : table.maxima) {
        expect_limit(panel, name, limit, limit + (minimum ? -0.01 : 0.01));
        tested.emplace(name.substr(0, name.find(' ')), minimum != name.starts_with('f'));
      }
    }
    for (const chips::AcLimit& row : panel.source.chip->limits.ac_at(panel.source.logic_v)) {
      if (row.subject != chips::AcSubject::input || row.value == 0) continue;
      EXPECT_TRUE(tested.contains({std::string(row.symbol), row.is_minimum})) << row.symbol << " has no test";
    }
  }
}

TEST(AcRules, ZeroHoldTimePassesAtTheEdgeAndAnyEarlierIsSetUp) {
  const Panel panel = panel_for_check("sxga-6bit");
  EXPECT_THAT(broken(shaped(panel, "tHD ZB", 0)), IsEmpty());
  EXPECT_EQ(broken(shaped(panel, "tHD ZB", -0.01)), Words{"tSUD ZB"});
  EXPECT_THAT(broken(shaped(panel, "tHSP SP", 0)), Not(Contains("tHSP SP")));
  EXPECT_THAT(broken(shaped(panel, "tHSP SP", -0.01)), Contains("tSUSP SP"));
}

TEST(AcRules, DataLaunchedOnTheSamplingEdgeBreaksHoldButNotSetUp) {
  const check::Report report = shaped(panel_for_check("xga-8bit"), "tHD ZB", 0);
  ASSERT_EQ(broken(report), Words{"tHD ZB"});
  EXPECT_EQ(report.violations[0].measured, 0);
  EXPECT_THAT(report.violations[0].description, HasSubstr("launch it on the other edge"));
}

TEST(AcRules, RevThatChangesWhileLsIsHighHasANegativeHoldTime) {
  EXPECT_NEAR(entry(shaped(panel_for_check("xga-8bit"), "tHRV REV", -50), "tHRV REV").measured, -50e-9,
              1e-15);
}

TEST(AcRules, DataIsFreeOnClocksThatTakeNone) {
  Waveform w(panel_for_check("xga-8bit"));
  digital_line(w);
  w.set(999, XA, 1);
  EXPECT_THAT(broken(w.check()), IsEmpty());
}

TEST(AcRules, NoiseOnVideoIsNoChange) {
  for (const int step_mv : {20, 21}) {
    Waveform w(panel_for_check("av-delta"));
    analog_line(w);
    w.set(3990, VA, step_mv);
    EXPECT_EQ(broken(w.check()), step_mv == 20 ? Words{} : Words{"TASU VA"});
  }
}

TEST(AcRules, AnEntryHasTheCountTheFirstTimeAndTheWorstValue) {
  Waveform w(panel_for_check("stn-qvga"));
  stn_line(w);
  w.set(1292, D, 1);
  w.set(1497, D, 2);
  w.set(1695, D, 3);
  EXPECT_EQ(describe(entry(w.check(), "tDS D")),
            "tDS on D: the set-up time is too short: 3 ns, limit 10 ns (3 times, first at 1.3 us)");
}

TEST(SampledCapture, LegalPulseIsNeverBlamedAndOneTwoSamplesShortAlwaysIs) {
  const Panel panel = panel_for_check("stn-qvga");
  for (int tenths = 0; tenths < 70; ++tenths) {
    for (const double width_ns : {30.0, 16.0}) {
      Waveform w(panel);
      w.pulse(1000 + tenths / 10.0, LP, width_ns);
      EXPECT_EQ(broken(w.check(7)), width_ns == 30 ? Words{} : Words{"tWLPH LP"}) << tenths;
    }
  }
}

TEST(SampledCapture, SaysWhatItsPeriodHides) {
  const Panel panel = panel_for_check("stn-qvga");
  const check::Report coarse = shaped(panel, "tDS D", 1, 50);
  EXPECT_THAT(broken(coarse), IsEmpty());
  EXPECT_THAT(names_of(coarse.not_judged), testing::IsSupersetOf({"tDS D", "tDH D", "tR ", "tPD1 "}));
  EXPECT_THAT(names_of(coarse.not_judged), Not(Contains("tWCK XCK")));
  EXPECT_THAT(names_of(shaped(panel, "tDS D", 10, 5).not_judged), Contains("tDS D"));
  EXPECT_THAT(names_of(shaped(panel, "tDS D", 15, 5).not_judged), Not(Contains("tDS D")));
}

TEST(SampledCapture, EdgesInOneSampleAreBlamedOnlyIfBothOrdersBreakARule) {
  const Panel panel = panel_for_check("stn-qvga");
  EXPECT_EQ(broken(shaped(panel, "tDS D", 1, 10)), Words{"tDH D"});
  // The data may have come 19 ns early, which meets the set-up time.
  EXPECT_THAT(broken(shaped(panel, "tDS D", 1, 20)), IsEmpty());
}

class BuiltInController : public testing::TestWithParam<std::string> {};

TEST_P(BuiltInController, BreaksNoRule) {
  const Panel panel = panel_for_check(GetParam());
  Picture picture(panel.glass.columns, panel.glass.rows);
  for (std::size_t i = 0; i < picture.rgb.size(); ++i) picture.rgb[i] = static_cast<std::uint8_t>(i * 101);
  check::Checker checker(panel, {PinSet(module_pins(panel))});
  const auto controller = make_controller(panel);
  for (int frame = 0; frame < 3; ++frame) controller->send_pins(picture, frame, checker);
  const check::Report report = checker.report();
  for (const Violation& violation : report.violations) ADD_FAILURE() << describe(violation);
  EXPECT_EQ(report.frames, 3);
  for (const check::Unjudged& open : report.not_judged)
    EXPECT_TRUE(open.pin.empty() || open.rule.ends_with("-order")) << open.rule << ": " << open.reason;
}

INSTANTIATE_TEST_SUITE_P(, BuiltInController, testing::ValuesIn(driver_panel_names()), [](const auto& test) {
  std::string name = test.param;
  std::ranges::replace(name, '-', '_');
  return name;
});

}  // namespace
}  // namespace panelscope::test

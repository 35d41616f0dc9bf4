// The logic view's record and limits, the timeline, the table of pins and advice, against datasheets and
// traces whose faults are known.
#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "engine/modules/bus_module.hpp"
#include "engine/modules/digital/pins.hpp"
#include "engine/modules/passive/pins.hpp"
#include "engine/replay/opened_trace.hpp"
#include "tests/ui/glitchy_trace.hpp"
#include "tests/ui/rigged_bench.hpp"

namespace panelscope::test {
namespace {

using namespace std::chrono_literals;
using testing::Contains;
using testing::ElementsAre;
using Judged = ui::IntervalLimit::Outcome;

std::vector<int> levels_in(const ui::PinRecord& record, Pin pin, TimeSpan span) {
  const ui::PinRecord::Signal& signal = *record.signal(pin);
  return {&signal.levels[signal.step_at(span.from)], &signal.levels[signal.step_at(span.to)] + 1};
}

TEST(PinRecord, HoldsEachRowsDataWithItsStartAndLatchPulses) {
  for (const char* setting : {"gate.precharge=false", "gate.precharge=true"}) {
    const Panel panel = panel_with("xga-8bit", {setting, "glass.columns=64", "glass.rows=48"});
    Picture picture(64, 48);
    // The green of a second pixel goes on YB.
    for (int row = 0; row < 48; ++row) picture.row(row)[6 * 10 + 4] = 100 + row;
    const ui::PinRecord record = ui::record_picture(panel, picture, 0);
    for (const int row : {0, 1, 20, 47}) {
      const TimeSpan line = record.row_span(row).value();
      EXPECT_THAT(levels_in(record, pin::YB, line), testing::IsSupersetOf({100 + row})) << row;
      EXPECT_THAT(levels_in(record, pin::YA, line), ElementsAre(0));
      EXPECT_THAT(levels_in(record, pin::SP, line), Contains(1));
      EXPECT_THAT(levels_in(record, pin::LS, line), Contains(1));
    }
  }
}

TEST(Interval, TwoEdgesGetTheDatasheetsLimitAndOthersNone) {
  // The ST7789V asks for a cycle of 66 ns, and for 15 ns high.
  const Panel panel = panel_with("st7789-135x240", {"glass.rows=8", "host.clock_mhz=25"});
  ui::PinRecord record = ui::record_picture(panel, Picture(135, 8), 0);
  const ui::PinRecord::Signal& clock = *record.signal(pin::SCK);
  const std::size_t rise = clock.levels[3] != 0 ? 3 : 4;
  const auto limits = [&](std::size_t edges) {
    return ui::limits_between(record, {clock.times[rise + edges], pin::SCK}, {clock.times[rise], pin::SCK});
  };
  EXPECT_EQ(limits(1).at(0).text, "tSHW, the high time: at least 15 ns");
  EXPECT_EQ(limits(1).at(0).outcome, Judged::kept);
  EXPECT_EQ(limits(2).at(0).symbol, "tSCYCW");
  EXPECT_EQ(limits(2).at(0).outcome, Judged::broken);
  EXPECT_THAT(limits(3), testing::IsEmpty());
  record.sample_period = 30ns;
  EXPECT_EQ(limits(2).at(0).outcome, Judged::open);
}

TEST(Occurrences, AMillionInARowLeaveFewAndLoseNoneThatStandsAlone) {
  Occurrences when;
  when.add(0ms);
  for (int i = 0; i < 1'000'000; ++i) when.add(10ms + i * 1ns);
  when.add(20ms);
  EXPECT_LE(when.times().size(), 1024);
  EXPECT_THAT(when.times(), testing::IsSupersetOf({Picoseconds{0ms}, Picoseconds{10ms}, Picoseconds{20ms}}));
}

TEST(Advice, IsWhatAMessageProposesAndNotWhatItReports) {
  const auto labels = [](const std::string& message) {
    std::vector<std::string> all;
    for (const ui::Advice& advice : ui::advice_in({{message}})) all.push_back(advice.label());
    return all;
  };
  EXPECT_THAT(labels("Add --map CK=SIGNAL --map SP=SIGNAL. It seems to be 320x240: try -p stn-qvga"),
              ElementsAre("-p stn-qvga"));
  EXPECT_THAT(labels("try -p xga-va or -p xga-ips"), ElementsAre("-p xga-va", "-p xga-ips"));
  EXPECT_THAT(labels("try -p vga-6bit --set glass.rows=8, or no -p"),
              ElementsAre("-p vga-6bit --set glass.rows=8"));
  EXPECT_THAT(labels("Choose with --map 'LP=Channel 3'. The trace has"), ElementsAre("--map LP=Channel 3"));
  for (const char* report :
       {"-p and --map PIN=SIGNAL override", "placed by VESA, as with --back-porch 48,33; give other",
        "--tick or --pixel-clock gives the real one", "to suit its windows the panel has --set glass.rows=8"})
    EXPECT_THAT(labels(report), testing::IsEmpty()) << report;
}

class TraceBench : public testing::Test, protected RiggedBench {
 protected:
  TraceBench()
      : RiggedBench(ui::LiveOptions{{panel_with("vga-6bit", {"glass.columns=64", "glass.rows=48"})}}) {
    bench.subject.open_file(trace.path);
    catch_up();
  }

  template <class Result>
  const Result& result_of(const std::function<const ui::Pending<Result>&()>& ask) {
    while (ask().running()) std::this_thread::sleep_for(2ms);
    return ask().result().value();
  }
  ui::PinTable::Row row_of(Pin pin) {
    const auto& rows = result_of<ui::PinTable>([&]() -> auto& { return bench.study.pins(); }).rows;
    return *std::ranges::find(rows, pin, &ui::PinTable::Row::pin);
  }
  std::vector<Violation> violations() {
    return result_of<CheckResult>([&]() -> auto& { return bench.study.findings(); }).report.violations;
  }

  Scratch folder;
  GlitchyTrace trace{folder};
};

TEST_F(TraceBench, GoingToAViolationGivesCapturesFrameItsRowAndItsTwoEdges) {
  EXPECT_EQ(bench.playback.panel().name, "stn-qvga");
  const auto frames = result_of<ui::TraceStudy::Frames>([&]() -> auto& { return bench.study.frames(); });
  ASSERT_EQ(frames.size(), 4);
  EXPECT_NEAR(to_seconds(frames[3].from - frames[0].from), 3 / 60.0, 1e-5);
  const Violation broken = violations().at(0);
  ASSERT_THAT(ui::instants_of(broken), ElementsAre(trace.ends_ns[0] * 1ns, trace.ends_ns[1] * 1ns));

  run(1);
  bench.go_to({trace.ends_ns[1] * 1ns, broken.rule, broken.pin});
  // The logic view is drawn before the glass gets there.
  while (bench.logic.follow(bench.inspection.probe().row).running()) std::this_thread::sleep_for(2ms);
  run(1);
  EXPECT_EQ(bench.playback.frame(), 3);
  EXPECT_NEAR(bench.inspection.probe().row, 120, 2);
  const Panel& panel = bench.playback.panel();
  Simulator plain(backend(), panel);
  const std::unique_ptr<Input> input = open_input(trace.path, panel);
  for (int frame = 0; frame <= 3; ++frame) input->advance(plain);
  EXPECT_TRUE(bench.playback.glass().picture(View::latched, Viewport::whole(panel)) ==
              plain.glass().picture(View::latched, Viewport::whole(panel)));

  const auto& record =
      result_of<ui::PinRecord>([&]() -> auto& { return bench.logic.follow(bench.inspection.probe().row); });
  const auto [a, b] = bench.logic.cursors;
  EXPECT_EQ(b.value().time - a.value().time, 5ns);
  EXPECT_TRUE(bench.logic.window.contains(a->time) && bench.logic.window.length() < 1us);
  // The LH1549's least high time at 3.3 V.
  EXPECT_EQ(ui::limits_between(record, *a, *b).at(0).text, "tWCKH, the high time: at least 23 ns");
}

TEST_F(TraceBench, APinThatIsChangedIsAnEditAndAWrongOneCanBeUndone) {
  EXPECT_EQ(row_of(pin::D).signal, "D");
  EXPECT_FALSE(row_of(pin::FR).given);
  bench.subject.map_pin("FR", "!FR");
  run(1);
  EXPECT_TRUE(row_of(pin::FR).given);
  EXPECT_THAT(bench.playback.panel().map, ElementsAre(std::pair("FR", "!FR")));

  bench.subject.map_pin("D", "nothing");
  catch_up();
  EXPECT_TRUE(bench.playback.halted());
  EXPECT_EQ(row_of(pin::D).signal, "nothing");
  bench.editor.undo();
  catch_up();
  look_at_files();
  run(1);
  EXPECT_EQ(bench.playback.frame(), 0);
  EXPECT_EQ(row_of(pin::D).signal, "D");
}

TEST_F(TraceBench, ATraceThatIsSimulatedAnewIsCheckedAnewAndGetsItsNewPanel) {
  EXPECT_EQ(violations().size(), 1);
  run_panelscope({"trace", "pattern:ramp", "-p", "stn-160x64", "-o", trace.path});
  look_at_files();
  run(1);
  EXPECT_EQ(bench.playback.panel().name, "stn-160x64");
  EXPECT_THAT(violations(), testing::IsEmpty());
}

}  // namespace
}  // namespace panelscope::test

// Traces in which nothing is recorded for a while: what is judged, and what is replayed.
#include "engine/replay/pin_drive.hpp"
#include "engine/replay/pin_stream.hpp"
#include "tests/check/recording.hpp"

namespace panelscope::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

struct Playback {
  /// For each frame, the samples and the polarity that each row is written with.
  std::vector<std::vector<int>> frames;
  Words notes;
};

Playback play_back(const Recording& trace) {
  const Scratch scratch;
  PinStream stream(scratch.write("t.vcd", trace.vcd()), trace.panel);
  Playback playback;
  const auto drive = make_pin_drive(trace.panel, stream.connected(), [&](const DriveFrame& frame) {
    std::vector<int>& written = playback.frames.emplace_back();
    for (const RowPulse& pulse : frame.pulses) {
      const std::size_t line = frame.written_line(pulse);
      for (int dot = 0; dot < trace.panel.dots(); ++dot) written.push_back(frame.sample(line, dot));
      if (trace.panel.source.chip->family == chips::Family::analog_source)
        written.push_back(frame.lines[line].polarity ? 1 : 0);
    }
    EXPECT_NEAR(to_seconds(frame.duration) * 1000, Recording::kFrameMs, 0.5);
  });
  while (stream.push(*drive)) {
  }
  drive->finish(stream.end_time());
  playback.notes = drive->notes();
  return playback;
}

TEST(Gaps, CorrectControllerIsCleanWhereverTheDumpIsPaused) {
  for (const std::string source : {"stn-qvga", "xga-8bit", "av-wide", "rgb"}) {
    Recording trace(source, 5);
    trace.set("VDD", 0, 3.3);
    trace.set("VLCD", 0, 0);
    trace.set("VLCD", 0.1, source == "stn-qvga" ? 24.4 : source == "xga-8bit" ? 12 : 5);
    for (int n = 0; n < 6; ++n) {
      trace.gaps_ms = {{Recording::after(1.1 + 0.0713 * n), Recording::after(3.7 - 0.0917 * n)}};
      const check::Report report = trace.check();
      EXPECT_THAT(broken(report), IsEmpty()) << source << n;
      EXPECT_EQ(report.frames, 2) << source << n;
      EXPECT_EQ(report.gaps, 1);
    }
  }
}

TEST(Gaps, MayOpenAndCloseTheTraceAndAreSaid) {
  for (const char* source : {"stn-qvga", "rgb"}) {
    Recording trace(source, 8);
    trace.gaps_ms = {{0, 40}, {100, trace.end_ms}};
    const check::Report report = trace.check();
    EXPECT_THAT(broken(report), IsEmpty());
    EXPECT_THAT(reason_for(report, "all "), HasSubstr("74.3333 ms, in 2 gaps, the first from 0 s"));
  }
}

TEST(Gaps, OfACaptureAreFoundInCsvAndInTheBinaryExport) {
  Recording stn("stn-qvga", 5);
  stn.gaps_ms = {{Recording::after(1.37), Recording::after(3.41)}};
  const Scratch csv;
  const Scratch folder;
  const TraceOptions channels = stn.write_saleae(folder);
  for (const CheckResult& result : {check_trace(csv.write("t.csv", stn.csv()), stn.panel, {}),
                                    check_trace(folder.path(), stn.panel, channels)}) {
    EXPECT_THAT(broken(result.report), IsEmpty());
    EXPECT_EQ(result.report.frames, 2);
    EXPECT_EQ(result.report.gaps, 1);
  }
}

TEST(Gaps, DoNotMakeEverySecondFrameLookLikeAStuckPolarity) {
  Recording stn("stn-qvga", 8);
  for (const double frame : {1, 3, 5, 7})
    stn.gaps_ms.push_back({Recording::after(frame + 0.3), Recording::after(frame + 0.6)});
  EXPECT_THAT(broken(stn.check()), IsEmpty());
  EXPECT_NE(reason_for(stn.check(), "polarity-stuck FR"), "");
}

TEST(Gaps, HideNoFaultOnEitherSide) {
  Recording stuck("stn-qvga", 5);
  stuck.hold("FR", 1);
  stuck.gaps_ms = {{Recording::after(3.3), Recording::after(3.6)}};
  EXPECT_EQ(broken(stuck.check()), Words{"polarity-stuck FR"});
  for (const char* source : {"stn-qvga", "rgb"}) {
    for (const double gap_ms : {30, 1020}) {
      Recording stopped(source);
      stopped.wait(25, 1000);
      stopped.gaps_ms = {{gap_ms, gap_ms + 1}};
      EXPECT_THAT(broken(stopped.check()), testing::ElementsAre(testing::StartsWith("scan-stopped")));
    }
  }
}

TEST(Gaps, ReplayShowsTheFramesThatAreWhole) {
  for (const std::string source : {"stn-qvga", "xga-8bit", "av-wide", "rgb"}) {
    Recording trace(source, 6);
    // The module must then keep the polarity in step with the video by itself.
    if (source == "av-wide") trace.drop("REV");
    const auto all = play_back(trace).frames;
    ASSERT_EQ(all.size(), 6);
    trace.gaps_ms = {{Recording::after(1.37), Recording::after(3.41)}};
    const Playback cut = play_back(trace);
    EXPECT_TRUE(cut.frames == (std::vector{all[0], all[4], all[5]})) << source << ": " << cut.frames.size();
    EXPECT_THAT(cut.notes, Contains(HasSubstr("has a gap at 23.8333 ms"))) << source;
  }
}

TEST(StoppedScan, ReplayNotesAPixelClockThatPausesOrStops) {
  for (const double frames : {2, 4}) {
    Recording rgb("rgb");
    rgb.wait(Recording::after(frames), 60'000);
    const Scratch scratch;
    PinStream stream(scratch.write("t.vcd", rgb.vcd()), rgb.panel);
    const auto drive = make_pin_drive(rgb.panel, stream.connected(), [](const DriveFrame&) {});
    while (stream.push(*drive)) {
    }
    drive->finish(stream.end_time());
    EXPECT_THAT(drive->notes(), Contains(testing::AllOf(HasSubstr(frames == 2 ? "scan pauses" : "scan stops"),
                                                        HasSubstr("PCLK stands for 60 s"))));
  }
}

}  // namespace
}  // namespace panelscope::test

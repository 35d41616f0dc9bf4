// Pacing and frame statistics, against a clock that the test moves.
#include <gtest/gtest.h>

#include "engine/ui/model/frame_times.hpp"

namespace panelscope::ui {
namespace {

using namespace std::chrono_literals;

constexpr Clock::time_point kStart(1h);

TEST(Pacer, ASlightlyLateFrameKeepsTheBeat) {
  Pacer pacer;
  pacer.count_frame(kStart, 50);
  pacer.count_frame(kStart + 25ms, 50);
  EXPECT_EQ(pacer.due(50), kStart + 40ms);
}

TEST(Pacer, AStallIsNotMadeUpByABurst) {
  Pacer pacer;
  pacer.count_frame(kStart, 50);
  pacer.count_frame(kStart + 1s, 50);
  EXPECT_EQ(pacer.due(50), kStart + 1020ms);
}

TEST(Pacer, SlowMotionStretchesThePeriod) {
  Pacer pacer;
  pacer.count_frame(kStart, 50);
  pacer.set_slowdown(8);
  EXPECT_EQ(pacer.due(50), kStart + 160ms);
}

TEST(Pacer, EachStepGivesOneFrame) {
  Pacer pacer;
  pacer.step();
  pacer.step();
  pacer.count_frame(kStart, 50);
  EXPECT_LE(pacer.due(50), kStart);
  pacer.count_frame(kStart, 50);
  EXPECT_EQ(pacer.due(50), Clock::time_point::max());
}

TEST(FrameTimes, TheFirstFramesHaveTheirStageTimes) {
  FrameTimes times;
  times.add(kStart, 9, {1, 2, 3, 0, 0});
  times.add(kStart + 20ms, 9, {1, 4, 3, 0, 0});
  EXPECT_EQ(times.lately().stage_ms, (StageMs{1, 3, 3, 0, 0}));
}

TEST(FrameTimes, APauseIsNoPartOfTheRate) {
  FrameTimes times;
  for (int frame = 0; frame <= 100; ++frame) {
    if (frame == 50) times.interrupt();
    times.add(kStart + frame * 20ms + (frame < 50 ? 0s : 9s), frame, {});
  }
  EXPECT_NEAR(times.overall().hz, 50, 1e-9);
  EXPECT_EQ(times.frame_ms(0.5), 50);
  EXPECT_EQ(times.frame_ms(0.99), 99);
}

}  // namespace
}  // namespace panelscope::ui

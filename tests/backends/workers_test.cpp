// Sharing a loop out among threads.
#include <gmock/gmock.h>
#include <atomic>
#include <csignal>
#include <latch>
#include <thread>

#include "engine/base/error.hpp"
#include "engine/base/workers.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

TEST(Workers, AsManyAsWereAskedForRunAtOnceAndOnlyTheCallerTakesSignalsAfterwards) {
  constexpr int kCount = 5;
  std::latch all_there(kCount);
  std::atomic<int> open_to_signals = 0;
  const auto takes_signals = [] {
    sigset_t held;
    pthread_sigmask(SIG_BLOCK, nullptr, &held);
    return sigismember(&held, SIGTERM) == 0;
  };
  Workers(kCount).for_each(kCount, [&](int /*index*/) {
    all_there.arrive_and_wait();
    open_to_signals += takes_signals() ? 1 : 0;
  });
  EXPECT_EQ(open_to_signals, 0);
  EXPECT_TRUE(takes_signals());
}

TEST(Workers, ThoseThatComeAndGoOnSeveralThreadsDoAllTheirWork) {
  constexpr int kRounds = 20'000;
  std::atomic<int> done = 0;
  const auto rounds = [&] {
    for (int round = 0; round < kRounds; ++round) {
      const Workers workers;
      Workers::Errand errand(workers);
      errand.start([&] { workers.for_each(10, [&](int /*index*/) { ++done; }); });
    }
  };
  std::thread other(rounds);
  rounds();
  other.join();
  EXPECT_EQ(done, 2 * kRounds * 10);
}

TEST(Workers, AnErrorReachesTheCaller) {
  const auto work = [](int index) {
    if (index == 70) throw Error("piece {} failed", index);
  };
  EXPECT_EQ(error_of([&] { Workers(2).for_each(100, work); }), "piece 70 failed");
}

}  // namespace
}  // namespace panelscope::test

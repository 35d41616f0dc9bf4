// Sharing a loop out among threads.
#include <gmock/gmock.h>
#include <atomic>
#include <csignal>
#include <latch>

#include "engine/base/error.hpp"
#include "engine/base/workers.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {
namespace {

TEST(Workers, AsManyAsWereAskedForRunAtOnceAndOnlyTheCallerTakesSignals) {
  constexpr int kCount = 5;
  std::latch all_there(kCount);
  std::atomic<int> open_to_signals = 0;
  Workers(kCount).for_each(kCount, [&](int /*index*/) {
    all_there.arrive_and_wait();
    sigset_t held;
    pthread_sigmask(SIG_BLOCK, nullptr, &held);
    open_to_signals += 1 - sigismember(&held, SIGTERM);
  });
  EXPECT_EQ(open_to_signals, 1);
}

TEST(Workers, AnErrorReachesTheCaller) {
  const auto work = [](int index) {
    if (index == 70) throw Error("piece {} failed", index);
  };
  EXPECT_EQ(error_of([&] { Workers(2).for_each(100, work); }), "piece 70 failed");
}

}  // namespace
}  // namespace panelscope::test

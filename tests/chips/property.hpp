// Property tests whose cases are the same in every run.
#pragma once

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include <random>
#include <sstream>

namespace panelscope::chips::bench {

/// rc::check takes its seed only from the environment, so this goes one level below it.
inline void check_seeded(const std::string& what, const std::function<void()>& property, int cases = 50) {
  const rc::detail::TestParams params{.seed = std::accumulate(what.begin(), what.end(), std::uint64_t{168}),
                                      .maxSuccess = cases};
  rc::detail::TestListenerAdapter silent;
  const auto result =
      rc::detail::checkTestable(property, rc::detail::TestMetadata{what, what}, params, silent);
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << what << ": " << message.str();
}

/// Evenly from `min` to `max`, both included.
inline int draw(int min, int max) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(min, max + 1));
}
inline bool draw_level() { return draw(0, 1) == 1; }

/// A line is one draw, so that a failure shrinks the board and not thousands of samples.
template <class Sample>
std::vector<Sample> draw_samples(int count, int max) {
  std::mt19937 random(draw(0, 1'000'000));
  std::vector<Sample> samples(count);
  for (Sample& sample : samples) sample = static_cast<Sample>(random() % (max + 1));
  return samples;
}

}  // namespace panelscope::chips::bench

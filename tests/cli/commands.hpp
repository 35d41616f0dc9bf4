// Running panelscope and reading its answer.
#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

using Arguments = std::vector<std::string>;

inline nlohmann::json json_of(Arguments arguments, int status = 0) {
  arguments.emplace_back("--json");
  const Outcome outcome = run_panelscope(arguments);
  EXPECT_EQ(outcome.status, status) << outcome.err;
  return nlohmann::json::parse(outcome.out);
}

inline void expect_success(const Arguments& arguments) {
  const Outcome outcome = run_panelscope(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.out << outcome.err;
}

/// Status 2, and one line on standard error that holds all of `words`.
inline void expect_refusal(const Arguments& arguments, const std::vector<std::string>& words) {
  const Outcome outcome = run_panelscope(arguments);
  EXPECT_EQ(outcome.status, 2) << outcome.err;
  EXPECT_EQ(outcome.out, "");
  EXPECT_EQ(std::count(outcome.err.begin(), outcome.err.end(), '\n'), 1) << outcome.err;
  for (const std::string& word : words) EXPECT_THAT(outcome.err, testing::HasSubstr(word));
}

}  // namespace panelscope::test

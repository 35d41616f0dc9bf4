// Small suites to run as a user would.
#pragma once

#include "tests/cli/commands.hpp"

namespace panelscope::test {

/// The start of a suite whose cases run on small glass. More defaults may follow it.
inline std::string small_suite(const std::string& rest) {
  return "format = 1\n[defaults]\nsettings.glass = { columns = 64, rows = 48 }\n" + rest;
}

inline std::string grey_case(const std::string& name, int level = 128, const std::string& more = "") {
  return "[[case]]\nname = '" + name + "'\ninput = 'pattern:gray:" + std::to_string(level) + "'\n" + more;
}

/// "name verdict" for each case.
inline std::vector<std::string> verdicts(const nlohmann::json& run) {
  std::vector<std::string> all;
  for (const auto& one : run["cases"])
    all.push_back(one["name"].get<std::string>() + " " + one["verdict"].get<std::string>());
  return all;
}

}  // namespace panelscope::test

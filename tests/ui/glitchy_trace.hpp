// A small STN trace that breaks one rule at known times.
#pragma once

#include <fmt/core.h>

#include <sstream>

#include "tests/support/program.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::test {

/// Four frames of stn-qvga at 60 Hz. In the middle of frames 1 and 3, XCK is once high for only 5 ns.
struct GlitchyTrace {
  explicit GlitchyTrace(const Scratch& folder) : path(folder.path("lcd.vcd")) {
    run_panelscope({"trace", "pattern:testcard", "-p", "stn-qvga", "--frames", "4", "-o", path});
    std::istringstream lines(folder.read("lcd.vcd"));
    std::string text;
    std::int64_t time_ns = 0;
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('#')) time_ns = std::stoll(line.substr(1));
      text += line + '\n';
      const std::int64_t due_ns = 25'000'000 + 33'333'333 * std::ssize(ends_ns);
      if (line != "1A" || time_ns < due_ns || lines.peek() != '#') continue;
      ends_ns.push_back(time_ns + 5);
      text += fmt::format("#{}\n0A\n", ends_ns.back());
    }
    folder.write("lcd.vcd", text);
  }

  std::string path;
  std::vector<std::int64_t> ends_ns;
};

}  // namespace panelscope::test

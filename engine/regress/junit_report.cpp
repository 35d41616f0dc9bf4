// A run in the JUnit XML that CI systems show.
#include <fmt/core.h>

#include "engine/base/markup.hpp"
#include "engine/regress/result.hpp"

namespace panelscope::regress {

std::string junit_report(const Run& run) {
  const std::string suite = markup_text(run.suite);
  std::string cases;
  double seconds = 0;
  for (const CaseResult& result : run.cases) {
    seconds += result.seconds;
    cases += fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}">)", suite,
                         markup_text(result.name), result.seconds);
    const std::string details = markup_text(result.details());
    if (result.verdict == Verdict::failed || result.verdict == Verdict::broken) {
      cases += fmt::format(R"(<{0} message="{1}">{2}</{0}>)",
                           result.verdict == Verdict::failed ? "failure" : "error",
                           markup_text(result.findings.front()), details);
    } else if (!details.empty()) {
      cases += fmt::format("<system-out>{}</system-out>", details);
    }
    cases += "</testcase>\n";
  }
  return fmt::format(
      R"(<?xml version="1.0" encoding="UTF-8"?>
<testsuites {0}>
  <testsuite {0}>
    <properties><property name="device" value="{1}"/></properties>
{2}  </testsuite>
</testsuites>
)",
      fmt::format(R"(name="{}" tests="{}" failures="{}" errors="{}" time="{:.3f}")", suite, run.cases.size(),
                  run.count(Verdict::failed), run.count(Verdict::broken), seconds),
      markup_text(run.devices()), cases);
}

}  // namespace panelscope::regress

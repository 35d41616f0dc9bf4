// panelscope check
#include <fmt/format.h>

#include <set>

#include "engine/cli/output/check_output.hpp"
#include "engine/cli/output/mode_output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/emulator/trace_check.hpp"
#include "engine/modules/limits.hpp"
#include "engine/modules/waivers.hpp"

namespace panelscope::cli {
namespace {

struct CheckOptions {
  PanelOptions panel;
  std::optional<std::string> trace;
  bool json = false;
};

Json check_json(const CheckResult& result, const Panel& panel) {
  return {{"panel", panel.name},
          {"frames", result.report.frames},
          {"commands", or_null(result.report.commands)},
          {"gaps", result.report.gaps},
          {"violations", violations_json(result.report)},
          {"not_judged", not_judged_json(result.report)},
          {"sample_period_s", or_null(result.sample_period_s)},
          {"time_assumed", result.time_assumed},
          {"mode", result.mode ? mode_json(*result.mode) : Json()},
          {"notes", result.notes}};
}

/// A line for each reason.
void print_not_judged(std::vector<check::Unjudged> list) {
  if (!list.empty()) fmt::print("not judged:\n");
  while (!list.empty()) {
    const std::string reason = list.front().reason;
    std::vector<std::string> rules;
    for (const check::Unjudged& open : list) {
      if (open.reason == reason && std::ranges::find(rules, open.rule) == rules.end())
        rules.push_back(open.rule);
    }
    std::erase_if(list, [&](const check::Unjudged& open) { return open.reason == reason; });
    fmt::print("  {}: {}\n", fmt::join(rules, ", "), reason);
  }
}

std::string counted_or_no(std::int64_t count, std::string_view noun) {
  return count == 0 ? fmt::format("no {}s", noun) : counted(count, noun);
}

/// "4 whole frames, no violations; 9 rules not judged".
std::string verdict_line(const check::Report& report) {
  std::string line = (report.commands ? counted_or_no(*report.commands, "command")
                                      : counted_or_no(report.frames, "whole frame")) +
                     ", " + counted_or_no(std::ssize(report.violations), "violation");
  std::set<std::string> rules;
  for (const check::Unjudged& open : report.not_judged) rules.insert(open.rule);
  rules.erase("all");
  std::vector<std::string> left_out;
  if (!rules.empty()) left_out.push_back(counted(std::ssize(rules), "rule"));
  if (report.gaps > 0) left_out.push_back(counted(report.gaps, "gap"));
  return left_out.empty() ? line : fmt::format("{}; {} not judged", line, fmt::join(left_out, " and "));
}

Status run_check(CheckOptions options) {
  options.panel.trace.timing_is_enough = true;
  const GlassModel model(options.trace ? options.panel.load_for_trace(*options.trace) : options.panel.load());
  const Panel& panel = model.panel;
  const CheckResult result = options.trace ? check_trace(*options.trace, panel, options.panel.trace)
                                           : CheckResult{check_settings(panel, options.panel.trace.waived),
                                                         std::nullopt, kind_of(panel).notes(panel)};
  const check::Report& report = result.report;
  for (const std::string& note : result.notes) print_note(note);
  if (options.json) {
    print_json(check_json(result, panel));
  } else {
    if (result.mode) print_mode(*result.mode, result.time_assumed);
    for (const Violation& violation : report.violations) fmt::print("{}\n", describe(violation));
    print_not_judged(report.not_judged);
    if (std::ranges::any_of(report.violations, check::follows_from_clock, &Violation::rule))
      print_note("many modules stand a faster clock than their datasheet's; --waive clock lets it pass");
    if (options.trace) {
      fmt::print("{} on {}: {}\n", *options.trace, panel.name, verdict_line(report));
    } else if (report.violations.empty()) {
      fmt::print("{} is within the limits of its chips\n", panel.name);
    }
  }
  return report.violations.empty() ? Status::success : Status::found_something;
}

}  // namespace

Action define_check(CLI::App& command) {
  const auto options = std::make_shared<CheckOptions>();
  command.add_option("TRACE", options->trace,
                     "A waveform, or - for standard input; without one, the panel alone");
  add_waive_option(command, options->panel.trace.waived);
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_check(*options); };
}

}  // namespace panelscope::cli

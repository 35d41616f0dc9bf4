// panelscope regress
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output/check_output.hpp"
#include "engine/cli/output/difference_output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/regress/suite_run.hpp"

namespace panelscope::cli {
namespace {

struct RegressOptions {
  std::string suite;
  bool update = false;
  std::vector<std::string> filters;
  std::string shard = "1/1";
  std::string report;
  std::string junit;
  DeviceOption device;
  std::optional<int> jobs;
  bool json = false;
};

regress::Shard parse_shard(const std::string& text) {
  constexpr long long kMostShards = 1'000'000;
  const std::size_t slash = text.find('/');
  const long long index = parse_integer(text.substr(0, slash)).value_or(0);
  const long long count = slash == std::string::npos ? 0 : parse_integer(text.substr(slash + 1)).value_or(0);
  if (index < 1 || index > count || count > kMostShards)
    throw Error("--shard {}: it takes I/N with I from 1 to N, as in 2/4", text);
  return {static_cast<int>(index), static_cast<int>(count)};
}

void print_case(const regress::CaseResult& result) {
  const bool controls = std::ranges::any_of(result.name, [](unsigned char letter) { return letter < ' '; });
  fmt::print("{:<8} {}\n", regress::kVerdictNames[result.verdict],
             controls ? toml_string(result.name) : result.name);
  if (result.verdict != regress::Verdict::passed) {
    fmt::print("{}", result.details());
  } else {
    fmt::print("{}", facts_text(result.caveats()));
  }
  std::fflush(stdout);  // A failure is reported at the end, after the reports are written.
}

Json run_json(const regress::Run& run) {
  Json cases = Json::array();
  for (const regress::CaseResult& result : run.cases) {
    Json bounds = Json::array();
    for (const regress::Reading& reading : result.readings) {
      bounds.push_back({{"meter", kMeterNames[reading.bound.meter]},
                        {"figure", reading.bound.figure},
                        {"value", or_null(reading.value)},
                        {"min", or_null(reading.bound.min)},
                        {"max", or_null(reading.bound.max)},
                        {"holds", reading.holds()}});
    }
    cases.push_back({{"name", result.name},
                     {"verdict", regress::kVerdictNames[result.verdict]},
                     {"findings", result.findings},
                     {"frames", result.frames},
                     {"frame", result.frame},
                     {"diff", result.comparison ? comparison_json(*result.comparison) : Json(nullptr)},
                     {"bounds", bounds},
                     {"checked", result.rules.has_value()},
                     {"violations", violations_json(result.rules.value_or(check::Report{}))},
                     {"not_judged", not_judged_json(result.rules.value_or(check::Report{}))},
                     {"notes", result.notes},
                     {"device", result.device},
                     {"seconds", result.seconds}});
  }
  return {{"device", run.devices()}, {"cases", cases}};
}

Status run_regress(const RegressOptions& options) {
  const regress::Shard shard = parse_shard(options.shard);
  regress::Suite suite = regress::read_suite(options.suite);
  const regress::Baselines baselines(suite.file);
  std::ranges::copy(baselines.lost_cases(suite), std::back_inserter(suite.cases));
  const std::vector<regress::Case> cases = regress::select_cases(suite, options.filters, shard);

  const std::filesystem::path page =
      options.report.empty() ? "" : std::filesystem::path(options.report) / "index.html";
  FileGuard inputs;
  inputs.reads(regress::files_read_by(suite));
  FileGuard outputs = inputs;
  if (options.update) outputs.will_write(baselines.file(cases.front(), 0));
  outputs.reads(baselines.all_files());
  outputs.will_write(options.junit);
  outputs.will_write(page);

  regress::CaseDevices devices(options.device.choice(), print_note);
  regress::Run run{suite.file.filename().string()};
  regress::run_cases(cases, devices, baselines,
                     {options.update, !options.report.empty(), inputs, options.jobs},
                     [&](regress::CaseResult result) {
                       if (!options.json) print_case(result);
                       run.cases.push_back(std::move(result));
                     });

  if (!options.junit.empty()) write_file(options.junit, regress::junit_report(run));
  if (!options.report.empty()) write_file(page, regress::html_report(run));
  if (options.json) {
    print_json(run_json(run));
  } else {
    fmt::print("{}{}\n", run.summary(), options.report.empty() ? "" : "; see " + page.string());
  }
  flush_output();

  const auto broken = std::ranges::find(run.cases, regress::Verdict::broken, &regress::CaseResult::verdict);
  if (broken != run.cases.end()) throw Error("{}", broken->findings.front());
  if (const std::vector<std::filesystem::path> orphans = baselines.orphans(suite); !orphans.empty())
    print_note(
        fmt::format("baselines that belong to no case: {}, such as {}", orphans.size(), orphans[0].string()));
  return run.count(regress::Verdict::failed) == 0 ? Status::success : Status::found_something;
}

}  // namespace

Action define_regress(CLI::App& command) {
  const auto options = std::make_shared<RegressOptions>();
  command.add_option("SUITE", options->suite, "A TOML file of [[case]] tables")->required();
  command.add_flag("--update", options->update, "Accept new and changed frames as the baselines");
  add_repeated(command, "--filter", options->filters, "Run only the cases whose names match")
      ->type_name("GLOB");
  command.add_option("--shard", options->shard, "Run part I of N, counted from 1")->type_name("I/N");
  command.add_option("--report", options->report, "Write DIR/index.html")->type_name("DIR");
  command.add_option("--junit", options->junit, "Write JUnit XML")->type_name("FILE");
  command
      .add_option("--jobs", options->jobs,
                  "Cases to run side by side; by default one for each core, and 8 at most")
      ->type_name("N")
      ->transform(whole_number(1, 256));
  options->device.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_regress(*options); };
}

}  // namespace panelscope::cli

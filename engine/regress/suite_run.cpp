#include "engine/regress/suite_run.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <thread>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/workers.hpp"
#include "engine/media/open_pictures.hpp"

namespace panelscope::regress {
namespace {

bool reads_pipe(const Case& one) {
  try {
    return names_pipe(one.input);
  } catch (const Error&) {
    return false;  // The case itself will report that its input has no valid name.
  }
}

int job_count(std::span<const Case> cases, std::optional<int> wanted) {
  // Each holds a glass in memory, and has threads of its own for the cores that are left.
  constexpr int kMostUsualJobs = 8;
  // Whoever feeds the pipes may do so in the order of the cases.
  if (std::ranges::any_of(cases, [](const Case& one) { return reads_pipe(one); })) return 1;
  return std::clamp(static_cast<int>(cases.size()), 1,
                    wanted.value_or(std::min(Workers::usual_count(), kMostUsualJobs)));
}

void update(const Case& one, const NewBaselines& fresh, const Baselines& baselines, const FileGuard& inputs,
            CaseResult& result) {
  if (one.lost()) {
    baselines.remove_leftovers(one, 0);
    result.verdict = Verdict::updated;
    result.findings = {fmt::format("the input of {} is gone, so its baselines were removed",
                                   baselines.file(one, 0).string())};
    return;
  }
  if (result.rules && !result.rules->violations.empty()) {
    result.findings.emplace_back("not updated, since a datasheet rule is broken; check = false accepts that");
    return;
  }
  if (!std::ranges::all_of(result.readings, &Reading::holds)) {
    result.findings.emplace_back("not updated, since a bound fails");
    return;
  }
  if (result.verdict == Verdict::failed) {
    for (const auto& [frame, png] : fresh) inputs.refuse_input(baselines.file(one, frame));
    for (const auto& [frame, png] : fresh) write_file(baselines.file(one, frame), png);
    result.findings = {fmt::format("{} of {} baselines written", fresh.size(), result.frames)};
    result.verdict = Verdict::updated;
  }
  if (!one.input.empty()) baselines.remove_leftovers(one, result.frames);
}

/// `total_bytes` counts the exhibits that are kept.
void limit_exhibit(CaseResult& result, std::size_t& total_bytes) {
  // Beyond this a browser struggles with the page.
  constexpr std::size_t kMostBytes = std::size_t{96} << 20;
  const Exhibit& exhibit = result.exhibit;
  const std::size_t bytes = exhibit.baseline.size() + exhibit.current.size() + exhibit.heat_map.size();
  if (total_bytes + bytes <= kMostBytes) {
    total_bytes += bytes;
    return;
  }
  result.exhibit = {};
  result.notes.emplace_back("the report has no room for this case's pictures; run it with --filter");
}

}  // namespace

void run_cases(std::span<const Case> cases, CaseDevices& devices, const Baselines& baselines,
               const RunOptions& options, const std::function<void(CaseResult)>& take) {
  const Workers workers(job_count(cases, options.jobs));
  std::vector<std::promise<CheckedCase>> promises(cases.size());
  std::vector<std::future<CheckedCase>> futures;
  futures.reserve(cases.size());
  for (std::promise<CheckedCase>& promise : promises) futures.push_back(promise.get_future());
  std::atomic<std::size_t> next = 0;
  // If this function throws, the cases that have begun are finished, and no others.
  const std::jthread checking([&](const std::stop_token& stop) {
    const HeldSignals left_to_the_caller;
    workers.for_each(workers.count(), [&](int /*job*/) {
      Runner runner(devices, baselines, {options.update, options.exhibits});
      for (std::size_t index = next++; index < cases.size() && !stop.stop_requested(); index = next++) {
        try {
          promises[index].set_value(runner.run(cases[index]));
        } catch (...) {
          promises[index].set_exception(std::current_exception());
        }
      }
    });
  });

  std::size_t exhibit_bytes = 0;
  for (std::size_t index = 0; index < cases.size(); ++index) {
    auto [result, fresh] = futures[index].get();
    try {
      if (options.update && result.verdict != Verdict::broken)
        update(cases[index], fresh, baselines, options.inputs, result);
    } catch (const std::exception& error) {
      mark_broken(cases[index], error, result);
    }
    limit_exhibit(result, exhibit_bytes);
    take(std::move(result));
  }
}

}  // namespace panelscope::regress

// The rules that the panel's settings break, and those that a trace does.
#include <fmt/core.h>

#include "engine/base/text.hpp"
#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void list_violation(const Violation& v, const GoTo& go_to) {
  ImGui::Spacing();
  wrapped_text(ink::kWarning, v.rule == v.pin || v.pin.empty() ? v.rule : v.rule + " on " + v.pin);
  const std::string words = v.unit == "level"
                                ? v.description
                                : fmt::format("{}: {}, limit {}", v.description,
                                              with_prefix(v.measured, v.unit), with_prefix(v.limit, v.unit));
  wrapped_text(ink::kText, words);
  if (!v.first_time_s) return;
  wrapped_text(ink::kDim,
               fmt::format("{}, first at {}", counted(v.count, "time"), with_prefix(*v.first_time_s, "s")));
  ImGui::SameLine();
  if (ImGui::SmallButton(fmt::format("Show##{}{}", v.rule, v.pin).c_str()))
    go_to({std::ranges::min(instants_of(v)), v.rule, v.pin});
}

void list_findings(const CheckResult& result, const GoTo& go_to) {
  const check::Report& report = result.report;
  int found = 0;
  for (const Violation& violation : report.violations) {
    if (!violation.first_time_s) continue;  // Of the settings, and so listed already.
    list_violation(violation, go_to);
    ++found;
  }
  wrapped_text(found == 0 ? ink::kGood : ink::kDim,
               fmt::format("Rules broken: {}. Whole frames: {}.", found, report.frames));
  for (const std::string& note : result.notes) wrapped_text(ink::kDim, note);
  if (report.not_judged.empty() || !ImGui::TreeNode("unjudged", "Not judged: %zu", report.not_judged.size()))
    return;
  for (const check::Unjudged& open : report.not_judged)
    wrapped_text(ink::kDim,
                 fmt::format("{}{}{}: {}", open.rule, open.pin.empty() ? "" : " on ", open.pin, open.reason));
  ImGui::TreePop();
}

}  // namespace

void limits_view(TraceStudy& study, const Playback& playback, const std::vector<Violation>& warnings,
                 const GoTo& go_to) {
  heading("Settings");
  if (warnings.empty()) wrapped_text(ink::kGood, "Within the limits of the chips.");
  for (const Violation& violation : warnings) list_violation(violation, go_to);

  heading("Trace");
  if (!playback.input().is_trace())
    return wrapped_text(ink::kDim, "Open a trace to have its timing and protocol checked.");
  if (!study.has_file())
    return wrapped_text(ink::kWarning,
                        "A pipe cannot be read twice. Give the trace as a file to have it checked.");
  const Pending<CheckResult>& job = study.findings();
  if (job.running()) return text(ink::kDim, "Checking...");
  if (!job.result()) return wrapped_text(ink::kError, job.error());
  list_findings(*job.result(), go_to);
}

}  // namespace panelscope::ui

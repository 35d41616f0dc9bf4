#include <fmt/core.h>

#include "engine/ui/views/views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

void limit_warnings(const std::vector<Violation>& warnings) {
  if (warnings.empty()) return;
  std::string all;
  for (const Violation& warning : warnings) all += describe(warning) + "\n";
  wrapped_text(ink::kWarning,
               describe(warnings.front()) +
                   (warnings.size() > 1 ? fmt::format(" (and {} more)", warnings.size() - 1) : ""));
  hint("Outside the datasheet's limits:\n" + all);
}

void input_notes(const std::vector<std::string>& notes) {
  if (notes.empty()) return;
  std::string all;
  for (const std::string& note : notes) all += note + "\n";
  // The latest is about the scan, which matters more than how the pins were found.
  wrapped_text(ink::kDim, "Note: " + notes.back() +
                              (notes.size() > 1 ? fmt::format(" (and {} more)", notes.size() - 1) : ""));
  hint(all);
}

void job_progress(Job& job) {
  const float button = 4.5F * ImGui::GetFontSize();
  ImGui::PushStyleColor(ImGuiCol_PlotHistogram, ImGui::GetColorU32(ImGuiCol_ButtonActive));
  ImGui::ProgressBar(static_cast<float>(job.progress()), {-button - ImGui::GetStyle().ItemSpacing.x, 0});
  ImGui::PopStyleColor();
  ImGui::SameLine();
  if (ImGui::Button("Cancel", {button, 0})) job.cancel();
}

void stage_times(const StageMs& stage_ms) {
  const float left = ImGui::GetCursorPosX();
  const float room = ImGui::GetContentRegionAvail().x;
  float names = 0;
  const auto width = [](std::string_view name) { return ImGui::CalcTextSize(name.begin(), name.end()).x; };
  for (const std::string_view name : kStageNames) names += width(name);
  const float gap = (room - names) / (kStageNames.size() - 1);
  float x = left;
  for (std::size_t i = 0; i < kStageNames.size(); ++i) {
    if (i > 0) ImGui::SameLine(std::floor(x));
    ImGui::BeginGroup();
    text(ink::kDim, kStageNames[i]);
    text(ink::kText, fmt::format("{:.1f}{}", stage_ms[i], i + 1 == kStageNames.size() ? " ms" : ""));
    ImGui::EndGroup();
    x += width(kStageNames[i]) + gap;
  }
}

}  // namespace

void status_view(Job* job, const Message& message, const std::vector<std::string>& notes,
                 const std::vector<Violation>& warnings, const StageMs& stage_ms) {
  ImGui::Separator();
  if (job != nullptr) job_progress(*job);
  if (!message.text.empty()) wrapped_text(message.error ? ink::kError : ink::kGood, message.text);
  input_notes(notes);
  limit_warnings(warnings);
  stage_times(stage_ms);
}

}  // namespace panelscope::ui

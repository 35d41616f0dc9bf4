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

void feed_state(const live::FeedState& state) {
  constexpr double kSilenceS = 1;
  if (!state.fault.empty()) wrapped_text(ink::kError, state.fault);
  if (!state.waits_for.empty()) return wrapped_text(ink::kWarning, "Waiting for " + state.waits_for);
  if (state.received == 0) return;
  wrapped_text(
      ink::kDim,
      fmt::format("Live: {}, {} shown{}", counted(state.received, "picture"), state.shown,
                  state.silent_s > kSilenceS ? fmt::format("; waiting {:.0f} s", state.silent_s) : ""));
  hint("Each frame takes the newest picture. Those that come between two frames are passed over");
}

void advice_buttons(std::span<const std::string> messages, Subject& subject) {
  constexpr std::size_t kMostButtons = 3;
  std::vector<Advice> all = advice_in(messages);
  all.resize(std::min(all.size(), kMostButtons));
  for (const Advice& advice : all) {
    if (lit_button("Try " + advice.label(), true, -FLT_MIN)) subject.take(advice);
    hint(advice.label());
  }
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
    // A trace runs through the chips on a thread of its own, which is not timed.
    const double ms = stage_ms[i];
    const std::string number = ms == 0 ? "-" : ms < 0.1 ? "<0.1" : fmt::format("{:.1f}", ms);
    text(ink::kText, number + (i + 1 == kStageNames.size() ? " ms" : ""));
    ImGui::EndGroup();
    x += width(kStageNames[i]) + gap;
  }
}

}  // namespace

void status_view(const StatusLines& lines, Subject& subject) {
  ImGui::Separator();
  if (lines.job != nullptr) job_progress(*lines.job);
  if (const Message& message = lines.message; !message.text.empty()) {
    // A long one would leave no room for the tab, where its cause may be mended.
    constexpr std::size_t kMostLetters = 300;
    const bool cut = message.text.size() > kMostLetters;
    wrapped_text(
        message.error ? ink::kError : ink::kGood,
        cut ? message.text.substr(0, message.text.rfind(' ', kMostLetters - 40)) + " ..." : message.text);
    if (cut) hint(message.text);
  }
  if (lines.feed != nullptr) feed_state(lines.feed->state());
  input_notes(lines.notes);
  std::vector<std::string> messages = lines.notes;
  messages.insert(messages.begin(), lines.message.text);
  advice_buttons(messages, subject);
  limit_warnings(lines.warnings);
  stage_times(lines.stage_ms);
}

}  // namespace panelscope::ui

// The commands that a controller gets: a trace's, or the panel's start-up sequence.
#include <fmt/core.h>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

std::string time_text(Picoseconds time) { return fmt::format("{:.3f} ms", 1000 * to_seconds(time)); }

/// Null, after saying why if `explains`.
const CommandLog* log_of(TraceStudy& study, const Playback& playback, bool explains) {
  const auto none = [&](ImU32 color, std::string_view why) {
    if (explains) wrapped_text(color, why);
    return nullptr;
  };
  if (!has_controller(playback.panel()))
    return none(
        ink::kDim,
        "Only a module with a single-chip controller takes commands. Pick one, such as st7789-240x320.");
  if (playback.input().is_trace() && !playback.rereadable())
    return none(ink::kWarning, "A pipe cannot be read twice. Give the trace as a file to see its commands.");
  const Pending<CommandLog>& job = study.commands();
  if (job.result()) return &*job.result();
  return job.running() ? none(ink::kDim, "Reading...") : none(ink::kError, job.error());
}

void command_row(const CommandLog::Row& row, int index, TraceStudy& study) {
  const CommandText& words = row.text;
  ImGui::TableNextRow();
  ImGui::TableNextColumn();
  ImGui::PushID(index);
  if (ImGui::Selectable(time_text(row.time).c_str(), index == study.picked_command,
                        ImGuiSelectableFlags_SpanAllColumns))
    study.picked_command = index;
  ImGui::PopID();
  ImGui::TableNextColumn();
  text(words.name == "unknown" ? ink::kError
       : words.code.empty()    ? ink::kDim
                               : ink::kAccent,
       words.code.empty() ? words.name : words.code + ' ' + words.name);
  ImGui::TableNextColumn();
  text(ink::kText, words.parameters);
  ImGui::TableNextColumn();
  text(ink::kDim, words.fields.empty() ? words.meaning : words.fields);
}

}  // namespace

void commands_view(TraceStudy& study, const Playback& playback, Subject& subject) {
  const CommandLog* log = log_of(study, playback, true);
  if (log == nullptr) return;
  const bool trace = playback.input().is_trace();
  fact("From", trace ? "the trace" : "the start-up sequence");
  fact("Listed", fmt::format("{}{}", log->cut_short ? "the first " : "", log->rows.size()));
  if (study.picked_command >= std::ssize(log->rows)) return;
  const CommandLog::Row& row = log->rows[study.picked_command];
  if (trace) {
    const float width = share_of_line(2);
    if (ImGui::Button("Play again", {width, 0})) subject.play_from(std::nullopt);
    ImGui::SameLine();
    if (ImGui::Button("Play from here", {width, 0})) subject.play_from(row.time);
    hint("From the command that is picked below. The Pins tab shows its edges");
  }
  heading(row.text.code.empty() ? row.text.name : row.text.code + ' ' + row.text.name);
  wrapped_text(ink::kDim, fmt::format("{}, at {}", row.text.meaning, time_text(row.time)));
  wrapped_text(ink::kAccent, row.text.parameters);
  wrapped_text(ink::kText, row.text.fields);
}

void command_table(TraceStudy& study, const Playback& playback) {
  const CommandLog* log = log_of(study, playback, false);
  if (log == nullptr || !ImGui::BeginTable("commands", 4, ImGuiTableFlags_ScrollY | ImGuiTableFlags_RowBg))
    return;
  const float font = ImGui::GetFontSize();
  ImGui::TableSetupScrollFreeze(0, 1);
  ImGui::TableSetupColumn("time", ImGuiTableColumnFlags_WidthFixed, 6.5F * font);
  ImGui::TableSetupColumn("command", ImGuiTableColumnFlags_WidthFixed, 8 * font);
  ImGui::TableSetupColumn("parameters", ImGuiTableColumnFlags_WidthStretch, 2);
  ImGui::TableSetupColumn("fields", ImGuiTableColumnFlags_WidthStretch, 3);
  ImGui::TableHeadersRow();
  ImGuiListClipper visible;
  visible.Begin(static_cast<int>(log->rows.size()));
  while (visible.Step()) {
    for (int index = visible.DisplayStart; index < visible.DisplayEnd; ++index)
      command_row(log->rows[index], index, study);
  }
  ImGui::EndTable();
}

}  // namespace panelscope::ui

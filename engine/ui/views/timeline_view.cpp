// A trace's frames along its time, with a red mark wherever it breaks a rule.
#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/steering.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

struct Mark {
  Picoseconds time;
  const Violation* violation;
};

std::vector<Mark> marks_of(const std::optional<CheckResult>& result) {
  std::vector<Mark> marks;
  if (!result) return marks;
  for (const Violation& violation : result->report.violations) {
    for (const Picoseconds time : instants_of(violation)) marks.push_back({time, &violation});
  }
  std::ranges::stable_sort(marks, {}, &Mark::time);
  return marks;
}

void draw_frames(const TimeAxis& axis, const TraceStudy::Frames& frames, std::optional<TimeSpan> shown) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Area& area = axis.area;
  // Frames that are too narrow to tell apart share a box.
  for (auto frame = std::ranges::upper_bound(frames, axis.window.from, {}, &TimeSpan::to);
       frame != frames.end() && frame->from < axis.window.to;) {
    const auto next = std::ranges::lower_bound(frame + 1, frames.end(), frame->from + axis.length_of(4), {},
                                               &TimeSpan::from);
    const float left = std::max(axis.x_of(frame->from), area.low.x);
    const float right = std::min(axis.x_of(next[-1].to), area.high.x);
    list.AddRectFilled({left, area.low.y}, {std::max(right - 1, left + 1), area.high.y}, ink::kLine);
    const std::string number = std::to_string(frame - frames.begin());
    if (ImGui::CalcTextSize(number.c_str()).x + 8 < right - left)
      list.AddText({left + 4, area.low.y + 1}, ink::kText, number.c_str());
    frame = next;
  }
  if (!shown) return;
  const float left = std::min(axis.x_of(shown->from), area.high.x - 2);
  list.AddRect({left, area.low.y}, {std::max(axis.x_of(shown->to) - 1, left + 2), area.high.y},
               ink::kWarning);
}

void draw_marks(const TimeAxis& axis, std::span<const Mark> marks) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Area lane = axis.area.down(0.6F, 1);
  for (auto mark = marks.begin(); mark != marks.end();) {
    const float left = axis.x_of(mark->time);
    float right = left;
    for (; mark != marks.end() && axis.x_of(mark->time) <= right + 3; ++mark) right = axis.x_of(mark->time);
    list.AddRectFilled({left - 1, lane.low.y}, {right + 2, lane.high.y}, ink::kError);
  }
}

/// The mark under the mouse, or else just its time.
Sight explain_mouse(const TimeAxis& axis, const TraceStudy::Frames& frames, std::span<const Mark> marks) {
  const Picoseconds mouse = axis.time_at(ImGui::GetIO().MousePos.x);
  const auto away = [&](const Mark& mark) { return std::chrono::abs(mark.time - mouse); };
  const auto nearest = std::ranges::min_element(marks, {}, away);
  const bool on_mark = nearest != marks.end() && away(*nearest) <= axis.length_of(ImGui::GetFontSize() / 2);
  Sight sight =
      on_mark ? Sight{nearest->time, nearest->violation->rule, nearest->violation->pin} : Sight{mouse};
  const auto frame = std::ranges::upper_bound(frames, sight.time, {}, &TimeSpan::to);
  // Above, so that it does not cover what a click shows in the logic view.
  if (!ImGui::IsAnyItemActive())
    ImGui::SetNextWindowPos({ImGui::GetIO().MousePos.x, axis.area.low.y - 4}, ImGuiCond_Always,
                            {ImGui::GetIO().MousePos.x / axis.area.high.x, 1});
  hint(fmt::format("{}, {}\n{}A click goes there, and the wheel zooms", axis.text_of(sight.time),
                   frame != frames.end() && frame->contains(sight.time)
                       ? fmt::format("in frame {}", frame - frames.begin())
                       : "in no whole frame",
                   on_mark ? describe(*nearest->violation) + '\n' : ""));
  return sight;
}

void summary(const Pending<CheckResult>& findings, ImVec2 place) {
  const auto broken =
      findings.result() ? std::ranges::count_if(findings.result()->report.violations,
                                                [](const Violation& v) { return v.first_time_s.has_value(); })
                        : 0;
  ImGui::SetCursorScreenPos(place);
  if (findings.running()) return text(ink::kDim, "checking...");
  if (!findings.result()) {
    text(ink::kWarning, "not checked");
    return hint(findings.error());
  }
  text(broken > 0 ? ink::kError : ink::kGood,
       broken > 0 ? counted(broken, "rule") + " broken" : "none broken");
  hint("The Limits tab lists what is broken, and what was not judged");
}

}  // namespace

void timeline_view(TraceStudy& study, const Playback& playback, const GoTo& go_to) {
  const float font = ImGui::GetFontSize();
  const ImVec2 corner = ImGui::GetWindowPos();
  const Area room = Area::remaining();
  const Area area{{room.low.x, corner.y},
                  {room.high.x - 7.6F * font, corner.y + ImGui::GetWindowHeight() - font / 3}};
  const Pending<TraceStudy::Frames>& pending = study.frames();
  summary(study.findings(), {area.high.x + font / 2, area.low.y + font / 3});

  static const TraceStudy::Frames kNoFrames;
  const TraceStudy::Frames& frames = pending.result() ? *pending.result() : kNoFrames;
  const std::vector<Mark> marks = marks_of(study.findings().result());
  if ((frames.empty() && marks.empty()) || area.high.x <= area.low.x) {
    ImGui::SetCursorScreenPos({area.low.x, area.low.y + font / 3});
    return text(ink::kDim, pending.running() ? "Finding the frames..." : "No whole frame was found.");
  }
  TimeSpan whole = frames.empty() ? TimeSpan{marks.front().time, marks.back().time}
                                  : TimeSpan{frames.front().from, frames.back().to};
  if (!marks.empty())
    whole = {std::min(whole.from, marks.front().time), std::max(whole.to, marks.back().time)};
  const Picoseconds margin = whole.length() / 200 + std::chrono::nanoseconds(1);
  whole = {whole.from - margin, whole.to + margin};

  mouse_area("frames", area);
  TimeAxis axis{area, study.timeline_window.value_or(whole)};
  steer_time(axis.window, whole, area);
  study.timeline_window = axis.window == whole ? std::nullopt : std::optional(axis.window);
  const bool clicked = clicked_in_place();
  if (ImGui::IsItemHovered()) {
    if (const Sight sight = explain_mouse(axis, frames, marks); clicked) go_to(sight);
  }
  ImGui::GetWindowDrawList()->PushClipRect(area.low, area.high, true);
  draw_frames(axis, frames, playback.input().trace_span());
  draw_marks(axis, marks);
  ImGui::GetWindowDrawList()->PopClipRect();
}

}  // namespace panelscope::ui

// A frame's pins as a logic analyser shows them, with two cursors.
#include <fmt/core.h>

#include <cmath>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/steering.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

using Signal = PinRecord::Signal;

constexpr std::string_view kPipeHasNoPins =
    "A pipe cannot be read twice. Give the trace as a file to see its pins.";
constexpr std::array kCursorInks{ink::kWarning, opaque(0xE08CF0)};

bool from_pipe(const Playback& playback) { return playback.input().is_trace() && !playback.rereadable(); }

std::string level_text(const Signal& signal, int level) {
  if (signal.bits == 1) return level != 0 ? "high" : "low";
  if (signal.bits == 0) return fmt::format("{:.2f} V", level / 1000.0);
  return pin_spec(signal.pin).traits.dots ? fmt::format("{:0{}b}", level, signal.bits)
                                          : std::to_string(level);
}

/// With one digit more than `with_prefix`, which a pixel clock's period needs.
std::string length_text(Picoseconds length) {
  const double ns = static_cast<double>(length.count()) / 1e3;
  return ns < 1e3   ? fmt::format("{:.6g} ns", ns)
         : ns < 1e6 ? fmt::format("{:.6g} us", ns / 1e3)
                    : fmt::format("{:.6g} ms", ns / 1e6);
}

ImU32 limit_ink(IntervalLimit::Outcome outcome) {
  return std::array{ink::kGood, ink::kError, ink::kDim}[static_cast<std::size_t>(outcome)];
}

/// A stretch in which a signal keeps its level.
void draw_level(const Signal& signal, int level, Area cell, bool edge) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const bool logic = signal.bits == 1;
  const ImU32 color = logic ? ink::kGood : ink::kAccent;
  if (edge) list.AddRectFilled(cell.low, {cell.low.x + 1, cell.high.y}, color);
  if (!logic || level != 0) list.AddRectFilled(cell.low, cell.high, faded(color, 40));
  if (logic) {
    const float y = level != 0 ? cell.low.y : cell.high.y - 1;
    return list.AddRectFilled({cell.low.x, y}, {cell.high.x, y + 1}, color);
  }
  if (cell.high.x - cell.low.x < ImGui::GetFontSize()) return;
  const std::string value = level_text(signal, level);
  const ImVec2 size = ImGui::CalcTextSize(value.c_str());
  if (size.x + 4 > cell.high.x - cell.low.x) return;
  list.AddText({(cell.low.x + cell.high.x - size.x) / 2, (cell.low.y + cell.high.y - size.y) / 2}, ink::kText,
               value.c_str());
}

/// Its work grows with the lane's pixels, and not with the signal's edges.
void draw_lane(const Signal& signal, Area lane, const TimeAxis& axis) {
  const std::vector<Picoseconds>& times = signal.times;
  const Picoseconds brief = axis.length_of(2.5F);
  const auto x_of = [&](std::size_t i) {
    return i < times.size() ? std::clamp(axis.x_of(times[i]), lane.low.x, lane.high.x) : lane.high.x;
  };
  for (std::size_t i = signal.step_at(axis.window.from); i < times.size() && times[i] < axis.window.to;) {
    // Edges too close to tell apart merge into a block.
    std::size_t next = i;
    while (times[next] < axis.window.to && signal.step_at(times[next] + brief) > next)
      next = signal.step_at(times[next] + brief);
    if (next > i + 1) {
      ImGui::GetWindowDrawList()->AddRectFilled({x_of(i), lane.low.y}, {x_of(next) + 1, lane.high.y},
                                                faded(signal.bits == 1 ? ink::kGood : ink::kAccent, 130));
    } else {
      next = i + 1;
      draw_level(signal, signal.levels[i], {{x_of(i), lane.low.y}, {x_of(next), lane.high.y}},
                 i > 0 && times[i] > axis.window.from);
    }
    i = next;
  }
}

const Signal& lane_under_mouse(const PinRecord& record, Area area) {
  const float share = (ImGui::GetIO().MousePos.y - area.low.y) / (area.high.y - area.low.y);
  const auto lanes = static_cast<float>(record.signals.size());
  return record.signals[static_cast<std::size_t>(std::clamp(share * lanes, 0.0F, lanes - 1))];
}

/// It snaps to a near edge of the lane that the mouse is in.
Cursor cursor_at_mouse(const PinRecord& record, const TimeAxis& axis) {
  const Picoseconds mouse =
      axis.time_at(std::clamp(ImGui::GetIO().MousePos.x, axis.area.low.x, axis.area.high.x));
  const Signal& signal = lane_under_mouse(record, axis.area);
  Cursor cursor{mouse};
  Picoseconds reach = axis.length_of(0.8F * ImGui::GetFontSize());
  for (const std::size_t step : {signal.step_at(mouse), signal.step_at(mouse) + 1}) {
    if (step == 0 || step >= signal.times.size() || std::chrono::abs(signal.times[step] - mouse) > reach)
      continue;
    cursor = {signal.times[step], signal.pin};
    reach = std::chrono::abs(cursor.time - mouse);
  }
  return cursor;
}

void steer_cursors(LogicAnalyser& logic, const PinRecord& record, const TimeAxis& axis) {
  const ImGuiIO& io = ImGui::GetIO();
  std::optional<std::size_t> near;
  for (std::size_t index = 0; index < logic.cursors.size(); ++index) {
    if (logic.cursors[index] &&
        std::abs(axis.x_of(logic.cursors[index]->time) - io.MousePos.x) < ImGui::GetFontSize() / 3)
      near = index;
  }
  if (ImGui::IsItemActivated()) logic.dragged = near;
  if (ImGui::IsItemHovered() && near) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  if (logic.dragged && ImGui::IsItemActive() && ImGui::IsMouseDragging(0))
    logic.cursors[*logic.dragged] = cursor_at_mouse(record, axis);
  if (clicked_in_place()) logic.cursors[io.KeyShift ? 1 : 0] = cursor_at_mouse(record, axis);
  if (ImGui::IsItemClicked(ImGuiMouseButton_Right)) logic.cursors[1] = cursor_at_mouse(record, axis);
  if (!ImGui::IsItemActive()) logic.dragged.reset();
}

void draw_cursors(const LogicAnalyser& logic, const PinRecord& record, const TimeAxis& axis) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const Area& area = axis.area;
  const auto& [a, b] = logic.cursors;
  list.PushClipRect(area.low, area.high, true);
  if (a && b)
    list.AddRectFilled({axis.x_of(std::min(a->time, b->time)), area.low.y},
                       {axis.x_of(std::max(a->time, b->time)), area.high.y}, faded(ink::kText, 18));
  for (std::size_t index = 0; index < logic.cursors.size(); ++index) {
    const std::optional<Cursor>& cursor = logic.cursors[index];
    if (!cursor) continue;
    const float x = axis.x_of(cursor->time);
    list.AddRectFilled({x, area.low.y}, {x + 1, area.high.y}, kCursorInks[index]);
    if (const Signal* signal = cursor->pin ? record.signal(*cursor->pin) : nullptr) {
      const float share = (static_cast<float>(signal - record.signals.data()) + 0.5F) /
                          static_cast<float>(record.signals.size());
      list.AddCircleFilled({x + 0.5F, std::lerp(area.low.y, area.high.y, share)}, ImGui::GetFontSize() / 5,
                           kCursorInks[index]);
    }
  }
  list.PopClipRect();
}

/// Above the lanes: where the cursors are, their distance, and what the datasheet asks of it.
void cursor_line(const LogicAnalyser& logic, const PinRecord& record, const TimeAxis& axis) {
  const auto& [a, b] = logic.cursors;
  const auto add = [](ImU32 color, const std::string& words) {
    text(color, words);
    ImGui::SameLine(0, ImGui::GetFontSize());
  };
  if (a) add(kCursorInks[0], "A " + axis.text_of(a->time));
  if (b) add(kCursorInks[1], "B " + axis.text_of(b->time));
  if (!a || !b)
    return text(ink::kDim, a ? "A right click sets cursor B."
                             : "A click sets cursor A and a right click B. They snap to edges.");
  const Picoseconds length = std::chrono::abs(b->time - a->time);
  add(ink::kText, length > Picoseconds{} ? fmt::format("{} apart, {}", length_text(length),
                                                       with_prefix(1 / to_seconds(length), "Hz"))
                                         : "0 ns apart");
  for (const IntervalLimit& limit : limits_between(record, *a, *b)) add(limit_ink(limit.outcome), limit.text);
  ImGui::NewLine();
}

/// The level under the mouse, and how long it lasts.
void read_out(const PinRecord& record, const TimeAxis& axis) {
  const Signal& signal = lane_under_mouse(record, axis.area);
  const Picoseconds time = axis.time_at(ImGui::GetIO().MousePos.x);
  const std::size_t step = signal.step_at(time);
  ImGui::BeginTooltip();
  text(ink::kText, fmt::format("{} is {} at {}", pin_name(signal.pin),
                               level_text(signal, signal.levels[step]), axis.text_of(time)));
  if (step > 0 && step + 1 < signal.times.size()) {
    text(ink::kText, "for " + length_text(signal.times[step + 1] - signal.times[step]));
    for (const IntervalLimit& limit :
         limits_between(record, {signal.times[step], signal.pin}, {signal.times[step + 1], signal.pin}))
      text(limit_ink(limit.outcome), limit.text);
  }
  ImGui::EndTooltip();
}

}  // namespace

void pins_view(LogicAnalyser& logic, Inspection& inspection, const Playback& playback) {
  const bool bus = has_controller(playback.panel());
  const bool trace = playback.input().is_trace();
  if (!bus) probe_place(inspection);
  if (from_pipe(playback)) return wrapped_text(ink::kWarning, kPipeHasNoPins);
  const float width = share_of_line(3);
  if (button_if(true, "Frame", "Show all of the record", width)) logic.show_frame();
  ImGui::SameLine();
  if (button_if(true, bus ? "Command" : "Row",
                !bus    ? "Show where the probe's row is sent and latched"
                : trace ? "Show the pick in Commands"
                        : "Show CASET, RASET, RAMWR and a pixel",
                width))
    logic.show_detail();
  ImGui::SameLine();
  if (button_if(true, "Again", "Record the frame that is on the glass now", width)) logic.record_again();
  if (trace) return;
  fact("From", bus ? "the built-in host" : "the built-in controller");
  ImGui::Spacing();
  wrapped_text(
      ink::kDim,
      "The connector's pins through one frame. The wheel zooms until buses show their values, and dragging "
      "pans. With a cursor on each of two edges, the datasheet's limit stands beside their distance.");
}

void logic_view(LogicAnalyser& logic, const Playback& playback, int row) {
  if (from_pipe(playback)) return text(ink::kDim, kPipeHasNoPins);
  const Pending<PinRecord>& job = logic.follow(row);
  if (!job.result()) return wrapped_text(ink::kDim, job.running() ? "Recording..." : job.error());
  const PinRecord& record = *job.result();
  const float font = ImGui::GetFontSize();
  const Area all = Area::remaining();
  const Area frame{{all.low.x + std::round(4.6F * font), all.low.y + 1.2F * font},
                   {all.high.x, all.high.y - font}};
  if (frame.high.x <= frame.low.x || frame.high.y <= frame.low.y || record.signals.empty()) return;

  // While the next record is made, the window may lie outside this one.
  TimeAxis axis{frame,
                logic.window.length() > Picoseconds{} ? kept_within(logic.window, record.span) : record.span};
  mouse_area("lanes", frame);
  steer_cursors(logic, record, axis);
  steer_time(axis.window, record.span, frame, !logic.dragged);
  if (!job.running()) logic.window = axis.window;
  if (ImGui::IsItemHovered() && !ImGui::IsItemActive()) read_out(record, axis);

  axis.draw();
  const auto lanes = static_cast<float>(record.signals.size());
  for (float index = 0; const Signal& signal : record.signals) {
    const Area lane = frame.down((index + 0.1F) / lanes, (index + 0.9F) / lanes);
    const std::string name(pin_name(signal.pin));
    ImGui::GetWindowDrawList()->AddText({all.low.x, (lane.low.y + lane.high.y - font) / 2}, ink::kText,
                                        name.c_str());
    draw_lane(signal, lane, axis);
    ++index;
  }
  draw_cursors(logic, record, axis);
  if (job.running()) return text(ink::kDim, "Recording...");
  if (record.cut_short) {
    text(ink::kWarning, "The record is full, and ends early.");
    ImGui::SameLine();
  }
  cursor_line(logic, record, axis);
}

}  // namespace panelscope::ui

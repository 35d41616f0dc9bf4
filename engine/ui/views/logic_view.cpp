// One line's pins, as a logic analyser shows them.
#include <fmt/core.h>

#include <cmath>

#include "engine/replay/opened_trace.hpp"
#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/plot.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

constexpr double kNarrowestWindow = 1.0 / 2000;
constexpr std::string_view kPipeHasNoPins =
    "A pipe cannot be read twice. Give the trace as a file to see its pins.";

bool from_pipe(const Playback& playback) {
  return playback.input().trace_options() != nullptr && !can_reread(playback.input_name());
}

Range window_at(double start, double width) {
  const double kept = std::clamp(start, 0.0, 1 - width);
  return {kept, kept + width};
}

void steer_window(Range& window, Area frame) {
  const float pixels = frame.high.x - frame.low.x;
  ImGui::SetCursorScreenPos(frame.low);
  ImGui::InvisibleButton("lanes", {pixels, frame.high.y - frame.low.y});
  const ImGuiIO& io = ImGui::GetIO();
  const double width = window.max - window.min;
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated())
    window = window_at(window.min - io.MouseDelta.x / pixels * width, width);
  if (!ImGui::IsItemHovered() || io.MouseWheel == 0) return;
  const double anchor = (io.MousePos.x - frame.low.x) / pixels;
  const double zoomed = std::clamp(width * std::pow(0.6, io.MouseWheel), kNarrowestWindow, 1.0);
  window = window_at(window.min + anchor * (width - zoomed), zoomed);
}

/// A stretch in which a signal keeps its level.
void draw_level(const PinLine::Signal& signal, int level, Area cell, bool edge) {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const bool logic = signal.bits == 1;
  const ImU32 color = logic ? ink::kGood : ink::kAccent;
  if (edge) list.AddRectFilled(cell.low, {cell.low.x + 1, cell.high.y}, color);
  if (!logic || level != 0) list.AddRectFilled(cell.low, cell.high, faded(color, 40));
  if (logic) {
    const float y = level != 0 ? cell.low.y : cell.high.y - 1;
    return list.AddRectFilled({cell.low.x, y}, {cell.high.x, y + 1}, color);
  }
  std::string value = signal.bits == 0 ? fmt::format("{:.2f} V", level / 1000.0) : std::to_string(level);
  if (pin_spec(signal.pin).traits.dots) value = fmt::format("{:0{}b}", level, signal.bits);
  const ImVec2 size = ImGui::CalcTextSize(value.c_str());
  if (size.x + 4 > cell.high.x - cell.low.x) return;
  list.AddText({(cell.low.x + cell.high.x - size.x) / 2, (cell.low.y + cell.high.y - size.y) / 2}, ink::kText,
               value.c_str());
}

void draw_lane(const PinLine::Signal& signal, Area lane, Range time_us) {
  const auto& steps = signal.steps;
  const double per_us = (lane.high.x - lane.low.x) / (time_us.max - time_us.min);
  const auto start_of = [&](std::size_t i) { return i < steps.size() ? steps[i].time_us : HUGE_VAL; };
  const auto x_of = [&](std::size_t i) {
    return lane.low.x + static_cast<float>(std::round(
                            (std::clamp(start_of(i), time_us.min, time_us.max) - time_us.min) * per_us));
  };
  const auto brief = [&](std::size_t i) { return (start_of(i + 1) - start_of(i)) * per_us < 2.5; };
  for (std::size_t i = 0, next = 1; i < steps.size(); i = next++) {
    // Edges too close to tell apart merge into a block.
    while (brief(i) && brief(next)) ++next;
    if (start_of(next) <= time_us.min || start_of(i) >= time_us.max) continue;
    const Area cell{{x_of(i), lane.low.y}, {x_of(next), lane.high.y}};
    if (next == i + 1) {
      draw_level(signal, steps[i].level, cell, start_of(i) > time_us.min);
    } else {
      ImGui::GetWindowDrawList()->AddRectFilled(cell.low, {cell.high.x + 1, cell.high.y},
                                                faded(signal.bits == 1 ? ink::kGood : ink::kAccent, 130));
    }
  }
}

}  // namespace

void pins_view(Inspection& inspection, const Playback& playback) {
  const bool bus = has_controller(inspection.panel());
  if (!bus) probe_place(inspection);
  if (from_pipe(playback)) return wrapped_text(ink::kWarning, kPipeHasNoPins);
  const bool trace = playback.input().trace_options() != nullptr;
  fact("From", bus     ? (trace ? "the pick in Commands" : "the built-in host")
               : trace ? "the trace's first frame"
                       : "the built-in controller");
  const float width = (ImGui::GetContentRegionAvail().x - ImGui::GetStyle().ItemSpacing.x) / 2;
  const bool again = ImGui::Button("Record again", {width, 0});
  hint("The record stands still until the row, a setting or the input changes");
  ImGui::SameLine();
  if (ImGui::Button("Whole line", {width, 0})) inspection.pin_window = {0, 1};
  if (inspection.pins(playback.input(), playback.input_name(), again).running())
    text(ink::kDim, "Recording...");
  ImGui::Spacing();
  wrapped_text(
      ink::kDim,
      fmt::format(
          "The connector's pins while {}. The wheel zooms until buses show their values, and dragging pans.",
          bus ? (trace ? "that command starts" : "a picture starts: CASET, RASET, RAMWR and a pixel")
              : fmt::format("the data of row {} is sent and latched", inspection.probe().row)));
}

void logic_view(Inspection& inspection, const Playback& playback) {
  if (from_pipe(playback)) return text(ink::kDim, kPipeHasNoPins);
  const Pending<PinLine>& job = inspection.pins(playback.input(), playback.input_name(), false);
  if (!job.result()) return wrapped_text(ink::kWarning, job.error());
  const PinLine& line = *job.result();
  const float font = ImGui::GetFontSize();
  const Area all = Area::remaining();
  const Area frame{{all.low.x + std::round(4.6F * font), all.low.y}, {all.high.x, all.high.y - font}};
  if (frame.high.x <= frame.low.x || frame.high.y <= frame.low.y) return;
  Range& window = inspection.pin_window;
  steer_window(window, frame);
  const Range time_us{window.min * line.duration_us, window.max * line.duration_us};
  bottom_axis(frame, time_us, "us");

  const auto lanes = static_cast<float>(line.signals.size());
  for (int index = 0; const PinLine::Signal& signal : line.signals) {
    const Area lane = frame.down((index + 0.1F) / lanes, (index + 0.9F) / lanes);
    const std::string name(pin_name(signal.pin));
    ImGui::GetWindowDrawList()->AddText({all.low.x, (lane.low.y + lane.high.y - font) / 2}, ink::kText,
                                        name.c_str());
    draw_lane(signal, lane, time_us);
    ++index;
  }
}

}  // namespace panelscope::ui

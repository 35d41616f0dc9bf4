// A trace's pins against its signals, and the options of its reading.
#include <fmt/format.h>

#include "engine/ui/views/inspect_views.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

/// The open list of a pin. Gives what `--map` would get.
std::optional<std::string> pick_signal(const PinTable::Row& row, const PinTable& table, std::string& typed) {
  constexpr std::size_t kMostListed = 300;
  std::optional<std::string> picked;
  if (ImGui::IsWindowAppearing()) {
    typed.clear();
    ImGui::SetKeyboardFocusHere();
  }
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (text_field("##filter", "filter, or type as in data[7:4]", typed) && !trimmed(typed).empty())
    picked = trimmed(typed);
  if (typed.empty()) {
    const bool one_signal = !row.signal.empty() && !among(row.signal, "high low none") &&
                            row.signal.find(' ') == std::string::npos;
    if (row.given && ImGui::Selectable("find it again")) picked = "";
    if (one_signal && row.bits > 0 && ImGui::Selectable("invert it"))
      picked = row.signal.starts_with('!') ? row.signal.substr(1) : '!' + row.signal;
    for (const char* level : {"high", "low", "none"}) {
      if ((row.bits == 1 || *level == 'n') && ImGui::Selectable(level, row.signal == level)) picked = level;
    }
    ImGui::Separator();
  }
  const std::string filter = lower_case(typed);
  std::size_t listed = 0;
  for (const PinTable::Signal& signal : table.signals) {
    if (lower_case(signal.name).find(filter) == std::string::npos) continue;
    if (++listed > kMostListed) break;
    ImGui::PushID(&signal);
    if (ImGui::Selectable(signal.name.c_str(), signal.name == row.signal)) picked = signal.name;
    ImGui::PopID();
    if (signal.bits != 1) right_text(ink::kDim, signal.bits == 0 ? "volts" : counted(signal.bits, "bit"));
  }
  if (listed > kMostListed) text(ink::kDim, "Type a part of the name for more.");
  return picked;
}

void pin_row(const PinTable::Row& row, const PinTable& table, Subject& subject, std::string& typed) {
  const std::string name(pin_name(row.pin));
  row_label(row.bits > 1 ? fmt::format("{} /{}", name, row.bits) : name);
  const bool needed = !pin_spec(row.pin).traits.optional && !PinSet(kSupplyPins).has(row.pin);
  const char* lacking = table.found ? "not in the trace" : needed ? "choose..." : "optional";
  ImGui::PushStyleColor(ImGuiCol_Text, row.signal.empty() ? ink::kDim
                                       : row.given        ? ink::kWarning
                                                          : ink::kText);
  const bool open = ImGui::BeginCombo(
      ("##" + name).c_str(), row.signal.empty() ? lacking : row.signal.c_str(), ImGuiComboFlags_HeightLarge);
  ImGui::PopStyleColor();
  if (!open) {
    if (!row.signal.empty())
      hint(fmt::format("{}: {}", row.signal,
                       row.given ? "your choice, which is saved with the panel" : "found"));
    return;
  }
  if (const std::optional<std::string> signal = pick_signal(row, table, typed)) {
    subject.map_pin(name, *signal);
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndCombo();
}

void option_row(const char* label, const char* option, std::string value, const char* example,
                const char* help, Subject& subject) {
  row_label(label);
  if (text_field(fmt::format("##{}", option).c_str(), example, value)) {
    // The empty one takes the old value back.
    Advice advice{{{option, ""}}};
    if (!trimmed(value).empty()) advice.options.push_back({option, std::string(trimmed(value))});
    subject.take(advice);
  }
  hint(fmt::format("{}, as {} takes it. Enter sets it", help, option));
}

}  // namespace

void pin_table_view(TraceStudy& study, const Playback& playback, Subject& subject) {
  const Pending<PinTable>& pending = study.pins();
  heading("Pins and their signals");
  if (pending.running()) right_text(ink::kDim, "looking...");
  if (!pending.result()) return wrapped_text(ink::kError, pending.error());
  const PinTable& table = *pending.result();
  if (!table.found)
    wrapped_text(ink::kWarning, "Choose the missing ones: this panel's own, or those of parallel RGB.");
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ImGui::GetStyle().ItemSpacing.x, ImGui::GetFontSize() / 7});
  for (const PinTable::Row& row : table.rows) pin_row(row, table, subject, study.signal_filter);

  heading("Reading");
  const TraceOptions& options = *playback.input().trace_options();
  option_row("Clock", "--pixel-clock",
             options.pixel_clock_hz ? fmt::format("{:.9g}MHz", *options.pixel_clock_hz / 1e6) : "",
             "as in 25.175MHz", "The real rate of the pixel or shift clock", subject);
  option_row("Tick", "--tick", options.tick_s ? fmt::format("{:.9g}ns", *options.tick_s * 1e9) : "",
             "as in 1ns", "The real length of the file's unit of time", subject);
  option_row("Glitches", "--min-pulse", options.min_pulses.empty() ? "" : options.min_pulses.back(),
             "as in 50ns or LP=1us", "Shorter pulses are dropped", subject);
  if (std::ranges::count(table.rows, Pin::PCLK, &PinTable::Row::pin) > 0) {
    option_row(
        "Porch", "--back-porch",
        options.back_porch ? fmt::format("{},{}", options.back_porch->clocks, options.back_porch->lines) : "",
        "as in 48,33", "Where the picture starts after the syncs, without DE", subject);
  }
  ImGui::PopStyleVar();
}

}  // namespace panelscope::ui

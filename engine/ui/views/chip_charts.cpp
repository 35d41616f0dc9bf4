#include "engine/ui/views/chip_charts.hpp"

#include <fmt/core.h>

#include <cmath>

#include "chips/bias.hpp"
#include "engine/ui/widgets/widgets.hpp"

namespace panelscope::ui {
namespace {

ImU32 output_ink(const ChipOnBench& bench, int dot) {
  return bench.page.ladder ? polarity_ink(bench.model.outputs.positive(bench.line.period, dot))
                           : ink::kAccent;
}

/// A column for each output near the probe: its pin, its latch and its voltage.
void latch_cells(const ChipOnBench& bench, Area area, double scale) {
  const PlacedChip& chip = bench.chip;
  const float font = ImGui::GetFontSize();
  const float left = area.low.x + 3 * font;
  const int cells = std::min(static_cast<int>((area.high.x - left) / (3.7F * font)), chip.count);
  if (cells < 1) return;
  const int first = std::clamp(bench.probe.dot - cells / 2, chip.first, chip.first + chip.count - cells);
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const auto put = [&](float x, int row, ImU32 color, const std::string& words) {
    list.AddText({x, area.low.y + row * font}, color, words.c_str());
  };
  for (int row = 0; const char* name : {"pin", "latch", "V"}) put(area.low.x, row++, ink::kDim, name);
  for (int dot = first; dot < first + cells; ++dot) {
    const float x = left + (dot - first + 0.1F) * (area.high.x - left) / cells;
    put(x, 0, dot == bench.probe.dot ? ink::kWarning : ink::kDim, chip.pin_of(dot));
    put(x, 1, ink::kText, fmt::format("{:g}", bench.line.samples[dot] * scale));
    put(x, 2, output_ink(bench, dot), fmt::format("{:.3f}", bench.line.volts[dot]));
  }
}

/// A bar for each pulse on these rows.
Plot pulse_chart(const ChipOnBench& bench, Area area, const std::string& title, Range rows, Range time_ms) {
  Plot plot(area, {{title}}, time_ms, rows, "ms");
  for (const RowPulse& pulse : bench.line.pulses) {
    if (!rows.contains(pulse.row)) continue;
    plot.box({1e3 * to_seconds(pulse.on), 1e3 * to_seconds(pulse.off)}, {pulse.row - 0.3, pulse.row + 0.3},
             pulse.row == bench.probe.row ? ink::kWarning : ink::kAccent);
  }
  return plot;
}

/// The pulse that writes the probe's row; null if there is none.
const RowPulse* own_pulse(const ChipOnBench& bench) {
  const std::vector<RowPulse>& pulses = bench.line.pulses;
  const auto found = std::ranges::find(pulses.rbegin(), pulses.rend(), bench.probe.row, &RowPulse::row);
  return found == pulses.rend() ? nullptr : &*found;
}

}  // namespace

void truth_table(const ChipPage& page) {
  const auto& rows = page.truth_table;
  if (rows.empty()) return;
  ImGui::Spacing();
  if (!ImGui::BeginTable("truth", static_cast<int>(rows.front().size()), ImGuiTableFlags_SizingStretchProp))
    return;
  for (int index = 0; const auto& row : rows) {
    ImGui::TableNextRow();
    if (index > 0 && index == page.lit_row) ImGui::TableSetBgColor(ImGuiTableBgTarget_RowBg0, ink::kLine);
    for (const std::string_view cell : row) {
      ImGui::TableNextColumn();
      text(index == 0 ? ink::kDim : ink::kText, cell);
    }
    ++index;
  }
  ImGui::EndTable();
}

void latch_chart(const ChipOnBench& bench, Area area) {
  const auto [title, most, scale] = *bench.page.latches;
  const PlacedChip& chip = bench.chip;
  if (bench.line.samples.empty())
    return text(ink::kError, fmt::format("Row {} is never selected.", bench.line.row));
  const float table_top = area.high.y - 3 * ImGui::GetFontSize();
  latch_cells(bench, {{area.low.x, table_top}, area.high}, scale);
  const Plot plot({area.low, {area.high.x, table_top - 4}},
                  {{fmt::format("{} for row {}", title, bench.line.row)}},
                  {1.0 * chip.first, 1.0 * chip.first + chip.count}, {0, 1.05 * most}, "dot");
  for (int dot = chip.first; dot < chip.first + chip.count; ++dot) {
    const double height = bench.line.samples[dot] * scale;
    plot.shade({1.0 * dot, dot + 1.0}, {0, height}, faded(output_ink(bench, dot), 170));
    plot.box({1.0 * dot, dot + 1.0}, {height, height}, faded(output_ink(bench, dot), 0));
  }
  plot.shade({1.0 * bench.probe.dot, bench.probe.dot + 1.0}, {-most, 2 * most}, ink::kWarning);
  plot.explain("What the chip holds while the probe's row is selected. Pause to read single frames");
}

void frame_pulse_chart(const ChipOnBench& bench, Area area) {
  const PlacedChip& chip = bench.chip;
  const int row = bench.probe.row;
  const Plot frame = pulse_chart(bench, area, "The row that is on, through one frame",
                                 {chip.first - 0.5, chip.first + chip.count - 0.5},
                                 {0, 1e3 * to_seconds(bench.line.frame_duration)});
  if (const RowPulse* own = own_pulse(bench)) {
    frame.dot({1e3 * to_seconds(own->on), 1.0 * row}, ink::kWarning);
  } else {
    frame.note({0, 1.0 * row}, {fmt::format("{} is never on", chip.pin_of(row)), ink::kError});
  }
}

void near_pulse_chart(const ChipOnBench& bench, Area area) {
  const RowPulse* own = own_pulse(bench);
  if (own == nullptr) return;
  const int row = bench.probe.row;
  const double on_ms = 1e3 * to_seconds(own->on);
  const double length_ms = 1e3 * to_seconds(own->off - own->on);
  pulse_chart(bench, area, "Around " + bench.chip.pin_of(row), {row - 3.5, row + 3.5},
              {on_ms - 5 * length_ms, on_ms + 4 * length_ms});
}

void ladder_chart(const ChipOnBench& bench, Area area) {
  const Panel& panel = bench.panel;
  const DriveVoltages& voltages = *bench.line.voltages;
  const Plot plot(
      area,
      {{std::string(bench.page.ladder->title)}, {"positive", ink::kPositive}, {"negative", ink::kNegative}},
      {0, 1.0 * kind_of(panel).grey_count(panel)},
      padded({std::min(voltages.output_range_v.min, 0.0), panel.source.supply_v}, 0),
      std::string(bench.page.ladder->x_unit));
  std::string listing;
  for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
    const bool positive = polarity == chips::Polarity::positive;
    // A trace may have set other registers than the panel's.
    const std::vector<Volts> levels =
        has_controller(panel) ? voltages.levels[positive ? 1 : 0] : gamma_levels(panel, polarity);
    std::vector<Point> points;
    points.reserve(levels.size());
    for (const Volts level : levels) points.push_back({1.0 * points.size(), level});
    plot.line(points, polarity_ink(positive));
    if (has_controller(panel)) continue;
    const chips::Ladder& ladder = *ladder_of(panel);
    if (!positive && !ladder.dual) continue;
    for (const chips::Ladder::Tap& tap : ladder.taps) {
      const std::string pin = ladder.pin(tap, polarity);
      const bool open = !panel.source.references.contains(pin) || panel.faults.open_reference == pin;
      const Point place = points[std::min(tap.node, ladder.codes() - 1)];
      plot.dot(place, open ? ink::kError : ink::kText);
      // There is room to label every second tap. The last tap's label goes on the other side, clear of the
      // curve's bend.
      const auto index = &tap - ladder.taps.data();
      if (index % 2 == 0 || (open && ladder.dual))
        plot.note(place, {pin, open ? ink::kError : ink::kDim}, positive != (&tap == &ladder.taps.back()));
      listing += fmt::format("\n{} at {}: {}", pin, tap.node,
                             open ? "open" : fmt::format("{:.3f} V", panel.source.references.at(pin)));
    }
  }
  if (!listing.empty()) plot.explain("Each dot is a reference; a red one is open." + listing);
}

void bias_chart(const ChipOnBench& bench, Area area) {
  const chips::BiasLadder ladder{bench.panel.bias.v0_v, bench.panel.bias.ratio};
  const chips::BiasControl control{bench.line.period.polarity, bench.line.period.enabled};
  const bool segment = bench.chip.part->drives_columns();
  const auto level_of = segment ? chips::segment_level : chips::common_level;
  const Plot plot(area, {{fmt::format("Bias ladder, 1/{:g}, V", ladder.ratio)}}, {0, 3},
                  padded({0, ladder.v0}, 0));
  // Neighbouring levels are close, so each has a third of the width.
  for (int index = 0; index < 6; ++index) {
    const auto level = static_cast<chips::BiasLevel>(index);
    const bool used = level == level_of(true, control) || level == level_of(false, control);
    const Volts volts = ladder.volts(level);
    const double x = index % 3;
    plot.box({x, x + 1}, {volts, volts}, used ? ink::kWarning : ink::kDim);
    plot.note({x + 0.5, volts}, {fmt::format("V{} {:.2f}", index, volts), used ? ink::kWarning : ink::kDim},
              index > 2);
  }
  plot.explain("The amber levels are the ones that this chip puts out in this line");
}

}  // namespace panelscope::ui

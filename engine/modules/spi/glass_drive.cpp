#include "engine/modules/spi/glass_drive.hpp"

#include <algorithm>

#include "chips/controllers/gamma_ladder.hpp"
#include "engine/modules/spi/kind.hpp"

namespace panelscope::spi {

HostView::HostView(const Panel& panel, const chips::Registers& registers)
    : glass_(panel.glass),
      bonding_(panel),
      addressing_(registers),
      size_(registers.size()),
      first_gate_(chips::first_gate(registers)),
      reverse_sources_(registers.flag("SS")),
      reverse_gates_(registers.flag("GS")) {}

chips::Addressing::Place HostView::on_glass(int column, int row) const {
  const auto [x, y] = addressing_.place(column, row);
  const int gate = first_gate_ + y;
  return {bonding_.column_of(reverse_sources_ ? size_.columns - 1 - x : x),
          bonding_.row_of(reverse_gates_ ? size_.rows - 1 - gate : gate)};
}

// The mapping only turns, mirrors and shifts, so its inverse is its transpose.
PixelBox HostView::whole_glass() const {
  const auto origin = on_glass(0, 0);
  const auto along = [&](chips::Addressing::Place next, int x, int y) {
    return (next.x - origin.x) * (x - origin.x) + (next.y - origin.y) * (y - origin.y);
  };
  const auto span = [&](chips::Addressing::Place next) -> std::pair<int, int> {
    return std::minmax({along(next, 0, 0), along(next, glass_.columns - 1, glass_.rows - 1)});
  };
  const auto [left, right] = span(on_glass(1, 0));
  const auto [top, bottom] = span(on_glass(0, 1));
  return {left, top, right, bottom};
}

bool HostView::mirrored() const {
  const auto origin = on_glass(0, 0);
  const auto across = on_glass(1, 0);
  const auto down = on_glass(0, 1);
  return (across.x - origin.x) * (down.y - origin.y) < (across.y - origin.y) * (down.x - origin.x);
}

int HostView::quarter_turns() const {
  const auto origin = on_glass(0, 0);
  const auto down = on_glass(0, 1);
  return down.y > origin.y ? 0 : down.x < origin.x ? 1 : down.y < origin.y ? 2 : 3;
}

PixelBox Kind::window_on_glass(const Panel& panel, const chips::Registers& registers) const {
  const HostView view(panel, registers);
  const auto first = view.on_glass(registers["XS"], registers["YS"]);
  const auto last = view.on_glass(registers["XE"], registers["YE"]);
  return {std::min(first.x, last.x), std::min(first.y, last.y), std::max(first.x, last.x),
          std::max(first.y, last.y)};
}

DriveVoltages voltages_of(const Panel& panel, const chips::Registers& registers) {
  const chips::PowerLevels power = chips::power_levels(registers, panel.source.logic_v);
  const bool normally_black = dark_at_rest(panel.cell);
  DriveVoltages made;
  for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
    std::vector<Volts>& levels = made.levels[static_cast<std::size_t>(polarity)];
    for (const Volts volts : chips::ladder_levels(registers, power, polarity))
      levels.push_back(std::clamp(volts, power.source_rails_v.min, power.source_rails_v.max));
    if (normally_black) std::ranges::reverse(levels);
  }
  made.inverts_codes = {normally_black, normally_black};
  made.output_range_v = power.source_rails_v;
  made.middle_v = (made.levels[0][32] + made.levels[1][32]) / 2;
  made.vcom_v = (power.common_v[0] + power.common_v[1]) / 2;
  made.vcom_swing_v = power.common_v[0] - power.common_v[1];
  made.gate_v = power.gate_v;
  // Asleep, the chip is taken to drain the glass.
  return registers.modes().awake ? made : made.without_power();
}

GlassDrive::GlassDrive(const Panel& panel)
    : panel_(panel), bonding_(panel), recorder_(panel, layout_of(panel), nullptr) {}

void GlassDrive::copy_line(std::span<const std::uint8_t> levels, std::span<std::uint8_t> samples) const {
  const int red = panel_.controller.swap_colors ? 2 : 0;
  for (std::size_t source = 0; 3 * source < levels.size(); ++source) {
    const int column = bonding_.column_of(static_cast<int>(source));
    if (column < 0 || column >= panel_.glass.columns) continue;
    samples[3 * column] = levels[3 * source + red];
    samples[3 * column + 1] = levels[3 * source + 1];
    samples[3 * column + 2] = levels[3 * source + 2 - red];
  }
}

const DriveFrame& GlassDrive::drive(const chips::ScannedFrame& scanned) {
  const chips::ScanTiming& timing = scanned.timing;
  const auto polarity_of = [&](int line) {
    return (scanned.number + (timing.alternates ? line : 0)) % 2 == 0;
  };
  // Assumed: a gate is off for a twelfth of a line before the sources move on, and through the porches those
  // repeat the last line.
  const Picoseconds lead = timing.line / 12;
  const bool first = !registers_;
  if (registers_ != scanned.registers) {
    registers_ = scanned.registers;
    if (DriveVoltages now = voltages_of(panel_, scanned.registers); now != voltages_)
      recorder_.set_voltages(voltages_.emplace(std::move(now)));
  }
  if (first) {
    copy_line(scanned.levels_of(0), recorder_.add_line(time_, !polarity_of(0), true));
    recorder_.cut(time_);
  }
  for (int line = 0; line < timing.frame_lines; ++line, time_ += timing.line) {
    const int row = line < timing.shown_lines ? bonding_.row_of(scanned.gates[line]) : -1;
    recorder_.set_rows(
        time_,
        std::span(&row,
                  row >= 0 && row < panel_.glass.rows && row + 1 != panel_.faults.dead_gate_output ? 1 : 0));
    copy_line(scanned.levels_of(std::min(line, timing.shown_lines - 1)),
              recorder_.add_line(time_ + lead, polarity_of(line), true));
  }
  recorder_.cut(time_);
  return *recorder_.take_frame();
}

}  // namespace panelscope::spi

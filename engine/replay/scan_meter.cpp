#include "engine/replay/scan_meter.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/arithmetic.hpp"
#include "engine/base/text.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/replay/rgb/video_modes.hpp"

namespace panelscope {
namespace {

/// Counts stop here, far beyond any panel.
constexpr int kMostCounted = 1 << 20;

Scan least_scan(const Panel& panel) {
  return {divided_up(panel.dots(), panel.outputs_per_clock()), panel.scanned_rows()};
}

/// The `--set` options that give a panel this size.
std::string resizing_options(Panel panel, int columns, int rows) {
  panel.glass.columns = columns;
  panel.glass.rows = rows;
  return fmt::format("--set glass.columns={} --set glass.rows={} --set source.count={} --set gate.count={}",
                     columns, rows, panel.needed_source_chips(), panel.needed_gate_chips());
}

bool same_connector(const Panel& a, const Panel& b) {
  return module_pins(a) == module_pins(b) && data_pins(a) == data_pins(b);
}

}  // namespace

void ScanMeter::set_pins(Picoseconds time, const PinLevels& levels) {
  if (before_) {
    const PinLevels& before = *before_;
    const auto goes = [&](Event event) {
      const bool level = event.edge == Edge::rise;
      return levels.high(event.pin) == level && before.high(event.pin) != level;
    };
    if (goes(protocol_.clock))
      clocks_ = protocol_.has_line_start() && before.high(protocol_.line_start)
                    ? 0
                    : std::min(clocks_ + 1, kMostCounted);
    if (goes(protocol_.latch) && clocks_ > 0) ++lines_by_clocks_[std::exchange(clocks_, 0)];
    if (goes(protocol_.row_clock)) {
      if (before.high(protocol_.frame_start) && (!started_ || lines_ >= kShortestFrameLines)) {
        if (started_) {
          last_frame_ = current();
          ++frames_;
        } else {
          lines_before_start_ = lines_;
        }
        started_ = true;
        lines_ = 0;
        lines_by_clocks_.clear();
      }
      shift_rows(time);
    }
  }
  before_ = levels;
}

void ScanMeter::shift_rows(Picoseconds time) {
  if (!first_pause_ && paused_at(time)) first_pause_ = last_shift_;
  if (lines_ > 0) line_period_ = time - last_shift_;
  last_shift_ = time;
  lines_ = std::min(lines_ + 1, kMostCounted);
}

bool ScanMeter::paused_at(Picoseconds time) const {
  // The least pause keeps a glitch, which makes a very short line, from looking like one.
  constexpr std::chrono::milliseconds kLeastPause{2};
  return started_ && line_period_ > Picoseconds{0} && time - last_shift_ > kLeastPause &&
         (time - last_shift_) / 100 > line_period_;
}

Scan ScanMeter::current() const {
  const auto most =
      std::ranges::max_element(lines_by_clocks_, {}, [](const auto& entry) { return entry.second; });
  return {most == lines_by_clocks_.end() ? 0 : most->first, lines_};
}

bool fits(const Scan& scan, const Panel& panel) {
  const Schedule own = schedule_of(panel);
  const auto [clocks, rows] = least_scan(panel);
  const Protocol protocol = protocol_of(panel);
  // Where a pulse starts each line, the clock may run on through the blanking.
  const int most_clocks =
      protocol.has_line_start() ? std::max(own.line_clocks, clocks * 3 / 2) : own.data_clocks + 8;
  const int most_lines = std::max(own.frame_lines, rows + rows / protocol.rows_a_blank_line);
  return scan.clocks >= clocks && scan.clocks <= most_clocks && scan.lines >= rows &&
         scan.lines <= most_lines;
}

bool nearly_fits(const Scan& scan, const Panel& panel) {
  const Scan least = least_scan(panel);
  return scan.clocks + kMostSlip >= least.clocks && scan.lines + kMostSlip >= least.lines &&
         fits({std::max(scan.clocks, least.clocks), std::max(scan.lines, least.lines)}, panel);
}

std::string describe_slip(const Scan& scan, const Panel& panel) {
  const Scan least = least_scan(panel);
  std::vector<std::string> slips;
  if (scan.clocks < least.clocks)
    slips.push_back(fmt::format("each line is {} short ({} for {})",
                                counted(least.clocks - scan.clocks, "clock"), scan.clocks, least.clocks));
  if (scan.lines < least.lines)
    slips.push_back(fmt::format("the frame is {} short ({} for {})",
                                counted(least.lines - scan.lines, "line"), scan.lines, least.lines));
  return spoken_list(slips, "and");
}

std::string describe_scan(const Scan& scan, const Panel& panel) {
  std::string counts = fmt::format("{} clocks in a line and {} lines in a frame", scan.clocks, scan.lines);
  for (const std::string& name : driver_panel_names()) {
    const Panel other = load_panel(name);
    if (!same_connector(panel, other) || !fits(scan, other)) continue;
    return fmt::format("{}, so it seems to be {}x{}: try -p {}", counts, other.glass.columns,
                       other.glass.rows, name);
  }
  const int columns = scan.clocks * panel.outputs_per_clock() / (panel.color() ? 3 : 1);
  const int rows = scan.lines * panel.halves();
  if (columns == 0 || rows == 0) return counts;
  return fmt::format("{}, so it seems to be {}x{}{}: try -p {} {}", counts, columns, rows,
                     protocol_of(panel).has_line_start() ? " with its blanking" : "", panel.name,
                     resizing_options(panel, columns, rows));
}

}  // namespace panelscope

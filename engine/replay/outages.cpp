#include "engine/replay/outages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/base/text.hpp"
#include "engine/panel/violation.hpp"

namespace panelscope {
namespace {

constexpr Picoseconds kOngoing = Picoseconds::max();

}  // namespace

Outages::Outages(const Panel& panel, PinSet connected)
    : panel_(panel), connected_(connected), watching_(connected.has(Pin::VDD) || connected.has(Pin::VLCD)) {}

void Outages::set_volts(Pin pin, Volts volts) {
  if (connected_.has(Pin::PCLK)) return;
  if (pin == Pin::VDD) too_low_[0] = volts < panel_.source.logic_v / 2;
  if (pin == Pin::VLCD)
    too_low_[1] = volts < (supplies_of(panel_).drive_is_bias ? panel_.bias.v0_v : panel_.source.supply_v) / 2;
}

void Outages::follow(Picoseconds time, const PinLevels& levels) {
  PinSet off;
  for (std::size_t i = 0; i < kSupplyPins.size(); ++i) {
    const Pin pin = kSupplyPins[i];
    // A simulation leaves a supply at X where it does not model it.
    if (connected_.has(pin) && !unknown_.has(pin) && (!levels.high(pin) || too_low_[i])) off.add(pin);
  }
  const bool was_off = !outages_.empty() && outages_.back().to == kOngoing;
  if (was_off == (off.mask() != 0)) return;
  constexpr std::size_t kMostKept = 4096;
  if (was_off) {
    outages_.back().to = time;
  } else if (outages_.size() == kMostKept) {
    outages_.back().to = kOngoing;
  } else {
    outages_.push_back({time, kOngoing, off});
  }
}

bool Outages::is_off(Picoseconds time) const {
  const auto outage = std::ranges::upper_bound(in_frame_, time, {}, &Outage::to);
  return outage != in_frame_.end() && outage->from <= time;
}

/// A line is split where a supply switches, as long as the frame has room for that.
void Outages::disable_lines(const DriveFrame& frame) {
  std::vector<Picoseconds> switches;
  for (const Outage& outage : in_frame_) switches.insert(switches.end(), {outage.from, outage.to});
  switches.resize(std::min(switches.size(), layout_of(panel_).max_lines - frame.lines.size()));
  felt_.lines.clear();
  felt_.latches.clear();
  for (std::size_t line = 0; line < frame.lines.size(); ++line) {
    const auto add = [&](Picoseconds from) {
      LinePeriod& period = felt_.lines.emplace_back(frame.lines[line]);
      period.start = from;
      period.enabled &= !is_off(std::max(from, Picoseconds{}));
      std::ranges::copy(frame.samples().subspan(line * frame.line_bytes, frame.line_bytes),
                        std::back_inserter(felt_.latches));
    };
    add(frame.lines[line].start);
    for (auto at = std::ranges::upper_bound(switches, std::max(frame.lines[line].start, Picoseconds{}));
         at != switches.end() && *at < frame.line_end(line); ++at)
      add(*at);
  }
}

void Outages::note_outage(const Outage& outage, bool throughout) {
  const Supplies supplies = supplies_of(panel_);
  std::vector<std::string> names;
  if (outage.pins.has(Pin::VDD)) names.emplace_back("VDD");
  if (outage.pins.has(Pin::VLCD)) names.push_back(fmt::format("VLCD ({})", supplies.drive.symbol));
  note_ = fmt::format(
      "{} {} off {} frame {}, from {}, and meanwhile the glass is not driven; if that is no supply of this "
      "panel, give --map {}=high",
      spoken_list(names, "and"), names.size() > 1 ? "are" : "is", throughout ? "throughout" : "in",
      frames_ - 1, with_prefix(to_seconds(outage.from), "s"), outage.pins.has(Pin::VLCD) ? "VLCD" : "VDD");
}

const DriveFrame& Outages::applied_to(const DriveFrame& frame, Picoseconds start,
                                      std::optional<Picoseconds> length) {
  ++frames_;
  while (!outages_.empty() && outages_.front().to <= start) outages_.pop_front();
  const Picoseconds end = start + length.value_or(frame.duration);
  const auto in_frame = [&](Picoseconds time) {
    if (time >= end) return frame.duration;
    return from_seconds(to_seconds(std::max(time, start) - start) / to_seconds(end - start) *
                        to_seconds(frame.duration));
  };
  in_frame_.clear();
  for (const Outage& outage : outages_) {
    if (outage.from < end) in_frame_.push_back({in_frame(outage.from), in_frame(outage.to), outage.pins});
  }
  if (in_frame_.empty()) return frame;
  const bool throughout = outages_.front().from <= start && outages_.front().to >= end;
  if (!note_) note_outage(outages_.front(), throughout);
  felt_ = frame;
  if (traits_of(panel_).matrix == Matrix::passive) {
    disable_lines(frame);
  } else if (throughout) {
    if (!no_voltages_) no_voltages_ = std::make_shared<const DriveVoltages>(frame.voltages->without_power());
    felt_.voltages = no_voltages_;
  } else {
    std::erase_if(felt_.pulses, [&](const RowPulse& pulse) { return is_off((pulse.on + pulse.off) / 2); });
  }
  return felt_;
}

}  // namespace panelscope

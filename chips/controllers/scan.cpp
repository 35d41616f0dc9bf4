#include "chips/controllers/scan.hpp"

#include <algorithm>

namespace panelscope::chips {
namespace {

/// Blanking, and sleep, leave the crystal at rest.
constexpr std::uint8_t kWeakestLevel = 63;

ScanTiming st7789v_timing(const Registers& r) {
  const auto own = [&](const char* name, const char* enable) {
    return r.flag(enable) ? r.for_mode(name) : r[name];
  };
  const bool in_fours = r.flag("PSEN") && (r.modes().idle || r.modes().partial);
  const int porches = std::max(2, (own("BP", "PSEN") + own("FP", "PSEN")) * (in_fours ? 4 : 1));
  return {from_seconds((1 << r["DIV"]) * (250 + 16 * own("RTN", "FRSEN")) / 10e6),
          std::min(8 * (r["LINES"] + 1), r.size().rows - first_gate(r)), r.size().rows + porches,
          own("NL", "FRSEN") < 4};
}

ScanTiming ili9341_timing(const Registers& r) {
  const int lines = 8 * (r["LINES"] + 1);
  return {from_seconds((1 << r.for_mode("DIV")) * r.for_mode("RTN") / 615e3), lines,
          lines + r["BP"] + r["FP"], r.for_mode("NL") == 0};
}

ScanTiming st7735s_timing(const Registers& r) {
  return {from_seconds((2 * r.for_mode("RTN") + 40) / 850e3), r.size().rows,
          r.size().rows + r.for_mode("FP") + r.for_mode("BP") + 2, r.for_mode("NL") == 0};
}

}  // namespace

ScanTiming scan_timing(const Registers& registers) {
  if (registers.model() == ControllerModel::st7789v) return st7789v_timing(registers);
  return registers.model() == ControllerModel::ili9341 ? ili9341_timing(registers)
                                                       : st7735s_timing(registers);
}

int first_gate(const Registers& registers) {
  return registers.model() == ControllerModel::st7789v ? 8 * registers["SCN"] : 0;
}

void Scan::hand_frames_to(Handler handler, std::int64_t wanted) {
  handler_ = std::move(handler);
  wanted_ = wanted;
}

void Scan::restart(Picoseconds time, std::int64_t number) {
  begun_ = false;
  frame_.start = time;
  frame_.number = number;
  due_ = time + Picoseconds{1};
}

Picoseconds Scan::frame_end() const { return frame_.start + timing().frame(); }

void Scan::catch_up(Picoseconds time) {
  while (time >= due_) {
    if (!begun_) {
      begin_frame();
      // Pairs of frames are passed over, so that the polarity still alternates.
      const std::int64_t whole = (time - frame_.start) / frame_.timing.frame();
      const std::int64_t passed = std::max<std::int64_t>(whole - (handler_ ? wanted_ : 0), 0) / 2 * 2;
      frame_.start += passed * frame_.timing.frame();
      frame_.number += passed;
    }
    const ScanTiming& timing = frame_.timing;
    const auto start_of = [&](std::int64_t line) { return frame_.start + timing.line * line; };
    const auto more_lines = [&] { return handler_ && std::ssize(frame_.gates) < timing.shown_lines; };
    while (more_lines() && start_of(std::ssize(frame_.gates)) < time)
      read_line(static_cast<int>(frame_.gates.size()));
    due_ = more_lines() ? start_of(std::ssize(frame_.gates)) + Picoseconds{1} : start_of(timing.frame_lines);
    if (time >= due_) end_frame();
  }
}

void Scan::begin_frame() {
  const bool as_before = frame_.timing.frame_lines > 0 && frame_.registers == registers_;
  begun_ = true;
  frame_.gates.clear();
  if (as_before) return;
  frame_.registers = registers_;
  frame_.timing = scan_timing(registers_);
  frame_.levels.resize(std::size_t{3} * registers_.size().columns * frame_.timing.shown_lines);
  plan_lines();
}

void Scan::plan_lines() {
  const Registers& r = registers_;
  const Modes& modes = r.modes();
  plan_ = {.blank = !modes.awake || !modes.display_on,
           .upward = r.flag("ML"),
           .swap_colors = r.flag("BGR"),
           .reverse_sources = r.flag("SS"),
           .reverse_gates = r.flag("GS"),
           .odd_gates_first = r.flag("SM"),
           .first_gate = first_gate(r),
           .scroll_top = r["TFA"],
           .scroll_rows = modes.scrolling ? r["VSA"] : 0,
           .scroll_position = r["VSP"],
           .first_shown = modes.partial ? r["PSL"] : 0,
           .last_shown = modes.partial ? r["PEL"] : r.size().rows};
  // The ILI9341's ground and floating outputs are taken as the weakest level.
  if (r.flag("NDL") || (r.model() == ControllerModel::ili9341 && r["PT"] == 1)) plan_.outside_level = 0;

  const bool tables = r.model() == ControllerModel::st7789v && r.flag("DGMEN");
  const bool inverted = r.inverts_codes();
  for (int color = 0; color < 3; ++color) {
    for (int code = 0; code < 64; ++code) {
      int shown = modes.idle ? code / 32 * 63 : code;
      if (tables && color != 1) shown = r.parameters(color == 0 ? 0xE2 : 0xE3)[shown] / 4;
      plan_.level_of_code[color][code] = static_cast<std::uint8_t>(inverted ? 63 - shown : shown);
    }
  }
}

void Scan::read_line(int line) {
  const LinePlan& p = plan_;
  const MemorySize size = memory_.size();
  const int lines = frame_.timing.shown_lines;
  // The areas count in the order of the scan, so with ML they lie from the bottom.
  const auto upright = [&](int counted) { return p.upward ? lines - 1 - counted : counted; };
  int gate = upright(line);
  if (p.odd_gates_first) gate = 2 * gate % lines + 2 * gate / lines;
  gate += p.first_gate;
  frame_.gates.push_back(p.reverse_gates ? size.rows - 1 - gate : gate);

  std::uint8_t* out = frame_.levels.data() + std::size_t{3} * size.columns * line;
  const bool shown = p.first_shown <= p.last_shown ? line >= p.first_shown && line <= p.last_shown
                                                   : line >= p.first_shown || line <= p.last_shown;
  if (p.blank || !shown) {
    std::fill_n(out, 3 * size.columns, p.blank ? kWeakestLevel : p.outside_level);
    return;
  }
  const auto wrapped = [](int value, int count) { return (value % count + count) % count; };
  const bool scrolls = line >= p.scroll_top && line < p.scroll_top + p.scroll_rows;
  const int counted =
      scrolls ? p.scroll_top + wrapped(line + p.scroll_position - 2 * p.scroll_top, p.scroll_rows) : line;
  const std::span<const PixelCodes> row = memory_.row(wrapped(upright(counted), size.rows));
  const int first = p.swap_colors ? 2 : 0;
  for (int x = 0; x < size.columns; ++x, out += 3) {
    const PixelCodes pixel = row[p.reverse_sources ? size.columns - 1 - x : x];
    out[first] = p.level_of_code[0][pixel[0]];
    out[1] = p.level_of_code[1][pixel[1]];
    out[2 - first] = p.level_of_code[2][pixel[2]];
  }
}

void Scan::end_frame() {
  if (handler_) handler_(frame_);
  restart(frame_.start + frame_.timing.frame(), frame_.number + 1);
}

int Scan::tear_line(const ScanTiming& timing) const {
  const int asked = find_field(registers_.model(), "STS") != nullptr ? registers_["STS"] : 0;
  return asked == 0 ? timing.shown_lines : std::min(asked, timing.frame_lines - 1);
}

// Assumed: a pulse at another line is as long as the porches, and the one for a line takes its last eighth.
bool Scan::tearing_signal(Picoseconds time) const {
  if (!signals_tears()) return false;
  const ScanTiming now = timing();
  const Picoseconds into = (time - frame_.start + now.frame()) % now.frame();
  const std::int64_t since_rise = (into / now.line - tear_line(now) + now.frame_lines) % now.frame_lines;
  return since_rise < now.frame_lines - now.shown_lines ||
         (registers_.flag("TEM") && into % now.line >= now.line * 7 / 8);
}

std::optional<Picoseconds> Scan::next_tear(Picoseconds time) const {
  const ScanTiming now = timing();
  const Picoseconds rise = frame_.start + now.line * tear_line(now);
  return signals_tears() && rise >= time ? std::optional(rise) : std::nullopt;
}

void Scan::follow_tear(Picoseconds time) {
  run_to(time);
  if (!signals_tears() || registers_.flag("TEM")) return;
  const ScanTiming now = timing();
  // To the nearest frame's rise, so that a real oscillator that is a little off neither adds nor drops one.
  Picoseconds shift = (time - frame_.start - now.line * tear_line(now)) % now.frame();
  if (abs(shift) > now.frame() / 2) shift -= shift > Picoseconds{} ? now.frame() : -now.frame();
  frame_.start += shift;
  due_ += shift;
  run_to(time);
}

}  // namespace panelscope::chips

#include "engine/replay/pin_drive.hpp"

#include <fmt/core.h>

#include <variant>

#include "engine/loader/sized_panel.hpp"
#include "engine/modules/picture_drive.hpp"
#include "engine/panel/violation.hpp"
#include "engine/replay/outages.hpp"
#include "engine/replay/rgb/pulse_width_drive.hpp"
#include "engine/replay/scan_meter.hpp"

namespace panelscope {
namespace {

std::string gap_note(Picoseconds time) {
  return fmt::format("the recording has a gap at {}; frames that a gap cuts are not shown, and take no time",
                     with_prefix(to_seconds(time), "s"));
}

PinSet open_pins(const Panel& panel, PinSet connected) {
  PinSet open;
  for (const Pin pin : module_pins(panel)) {
    if (!connected.has(pin)) open.add(pin);
  }
  return open;
}

/// The module's own pins, straight to its chips.
class ModuleDrive final : public PinDrive {
 public:
  ModuleDrive(const Panel& panel, PinSet connected, FrameHandler on_frame)
      : panel_(panel),
        on_frame_(std::move(on_frame)),
        protocol_(protocol_of(panel)),
        open_(open_pins(panel, connected)),
        own_polarity_(panel, traits_of(panel).polarity_in_data),
        module_(new_module()),
        meter_(panel),
        outages_(panel, connected),
        notes_(driver_kind_of(panel).notes_on_open_pins(panel, open_)) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    if (!origin_) own_polarity_.resume_at(origin_.emplace(time));
    meter_.set_pins(time, levels);
    outages_.set_pins(time, levels);
    module_->set_pins(time - *origin_, levels);
    if (module_->recorder().frame_ready()) hand_on(meter_.last_frame().value_or(meter_.current()), time);
  }
  void set_unknown(PinSet pins) override { outages_.set_unknown(pins); }
  void set_volts(Picoseconds /*time*/, Pin pin, int /*bit*/, Volts volts) override {
    outages_.set_volts(pin, volts);
  }

  void pause(Picoseconds time) override {
    if (!origin_) return;
    if (!std::exchange(had_gap_, true)) notes_.push_back(gap_note(time));
    if (meter_.started() && all_rows_written(meter_.current().lines, time)) end_last_frame(time);
    module_ = new_module();
    meter_ = ScanMeter(panel_);
    origin_.reset();
  }

  void finish(Picoseconds end) override {
    const Scan scan = meter_.current();
    if (!origin_ || !meter_.started()) {
      if (had_gap_) return;
      notes_.push_back(fmt::format("{} is never high at any of the {} active edges of {}",
                                   pin_name(protocol_.frame_start), scan.lines,
                                   pin_name(protocol_.row_clock.pin)));
      return;
    }
    const bool stopped = meter_.paused_at(end);
    if (stopped) {
      // The stop is why its frame is short, and no other panel would cure that.
      noted_fit_ = true;
      notes_.push_back(fmt::format("the scan stops at {}, in line {}; the last frame lasts to the end",
                                   with_prefix(to_seconds(meter_.last_shift()), "s"), scan.lines));
    } else if (!all_rows_written(scan.lines, end)) {
      if (frames_ == 0) {
        notes_.push_back(fmt::format("{} has {} rows, but the trace ends with {}", panel_.name,
                                     panel_.scanned_rows(), describe_scan(scan, panel_)));
      } else {
        notes_.push_back(fmt::format("it ends in mid-frame; the last {} lines are not shown", scan.lines));
      }
      return;
    }
    end_last_frame(end);
  }

  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes = notes_;
    if (const auto& note = outages_.note()) notes.push_back(*note);
    return notes;
  }

 private:
  void end_last_frame(Picoseconds end) {
    // The last row gets its full time, even if the trace ends just after selecting it.
    end = std::max(end, meter_.last_shift() + meter_.line_period());
    module_->recorder().cut(end - *origin_);
    if (module_->recorder().frame_ready()) hand_on(meter_.current(), end);
  }

  std::unique_ptr<Module> new_module() {
    return make_module(panel_, {open_, open_.has(protocol_.polarity) ? &own_polarity_ : nullptr});
  }

  [[nodiscard]] bool all_rows_written(int lines, Picoseconds end) const {
    int needed = panel_.scanned_rows() + schedule_of(panel_).lead_lines;
    if (const auto& last = meter_.last_frame()) needed = std::min(needed, last->lines);
    // A row that the latch pulse selects has its data at once; another may get it later in the line.
    return lines > needed || (lines == needed && (protocol_.latch_shifts_rows() ||
                                                  end - meter_.last_shift() >= meter_.line_period() / 2));
  }

  void note_scan(const Scan& scan) {
    if (frames_ == 0 && meter_.lines_before_start() > 1)
      notes_.push_back(
          fmt::format("it starts in mid-frame; {} lines are skipped", meter_.lines_before_start()));
    if (!noted_fit_ && !fits(scan, panel_)) {
      noted_fit_ = true;
      notes_.push_back(fmt::format(
          "frame {} does not fit {}, which is {}x{}: {}", frames_, panel_.name, panel_.glass.columns,
          panel_.glass.rows,
          nearly_fits(scan, panel_) ? describe_slip(scan, panel_) : "it has " + describe_scan(scan, panel_)));
    } else if (frames_ == 0 && scan.lines > schedule_of(panel_).frame_lines) {
      notes_.push_back(fmt::format("a frame has {} lines for {} rows; the extra lines select no row",
                                   scan.lines, panel_.scanned_rows()));
    }
    if (const auto pause = meter_.first_pause(); pause && !std::exchange(noted_pause_, true)) {
      notes_.push_back(fmt::format("the scan pauses at {}; its frame lasts that much longer",
                                   with_prefix(to_seconds(*pause), "s")));
    }
  }

  void hand_on(const Scan& scan, Picoseconds end) {
    note_scan(scan);
    ++frames_;
    const DriveFrame& frame = *module_->recorder().take_frame();
    set_frame_span(end - frame.duration, frame.duration);
    on_frame_(outages_.applied_to(frame, end - frame.duration));
  }

  Panel panel_;
  FrameHandler on_frame_;
  Protocol protocol_;
  PinSet open_;
  /// It outlasts the modules, of which each gap starts a new one.
  PolarityGenerator own_polarity_;
  std::unique_ptr<Module> module_;
  ScanMeter meter_;
  Outages outages_;
  std::optional<Picoseconds> origin_;
  std::int64_t frames_ = 0;
  std::vector<std::string> notes_;
  bool noted_fit_ = false;
  bool noted_pause_ = false;
  bool had_gap_ = false;
};

/// Parallel RGB to the panel's own controller, which keeps to the frame rate that it is given.
class RgbDrive final : public PinDrive {
 public:
  RgbDrive(const Panel& panel, PinSet connected, FrameHandler on_frame, const RasterFacts& facts)
      : panel_(panel),
        usual_hz_(panel.timing.refresh_hz),
        by_pulse_width_(facts.layout && PulseWidthDrive::suits(panel, facts.layout->gray_bits)),
        on_frame_(std::move(on_frame)),
        drive_(new_drive()),
        outages_(panel, connected),
        decoder_(panel, connected, facts, [this](const Picture& picture, const RgbDecoder::Showing& showing) {
          show(picture, showing);
        }) {}

  void set_pins(Picoseconds time, const PinLevels& levels) override {
    outages_.set_pins(time, levels);
    decoder_.set_pins(time, levels);
  }
  void set_unknown(PinSet pins) override { outages_.set_unknown(pins); }
  void pause(Picoseconds time) override {
    if (decoder_.recording() && !gap_note_) gap_note_ = gap_note(time);
    decoder_.pause(time);
  }
  void finish(Picoseconds end) override { decoder_.finish(end); }
  [[nodiscard]] std::vector<std::string> notes() const override {
    std::vector<std::string> notes = decoder_.notes();
    for (const std::optional<std::string>& note : {gap_note_, rate_note_, outages_.note()}) {
      if (note) notes.push_back(*note);
    }
    return notes;
  }

 private:
  using Drive = std::variant<PictureDrive, PulseWidthDrive>;

  [[nodiscard]] Drive new_drive() const {
    return by_pulse_width_ ? Drive(PulseWidthDrive(panel_)) : Drive(PictureDrive(panel_, DrivePath::line));
  }

  /// A bench's clock is often just a round number. Glass that was made up for the trace is not held to it.
  double rate_for(std::optional<Picoseconds> period) {
    constexpr Range kLikelyHz{40, 90};
    if (!period) return panel_.timing.refresh_hz;
    const double hz = 1 / to_seconds(*period);
    if (kLikelyHz.contains(hz) || !SizedPanel::named(panel_.name)) return std::clamp(hz, 1.0, 1000.0);
    if (!rate_note_)
      rate_note_ = fmt::format(
          "frames come at {:.3g} Hz, which is no panel's rate; the glass runs at {:.3g} Hz", hz, usual_hz_);
    return usual_hz_;
  }

  void show(const Picture& picture, const RgbDecoder::Showing& showing) {
    if (const double hz = rate_for(showing.period); std::abs(hz / panel_.timing.refresh_hz - 1) > 1e-3) {
      panel_.timing.refresh_hz = hz;
      drive_ = new_drive();
    }
    const DriveFrame* frame = std::visit([&](auto& drive) { return &drive.drive(picture, frames_); }, drive_);
    ++frames_;
    set_frame_span(showing.start,
                   showing.period.value_or(frames_ > 1 ? frame_span().length() : frame->duration));
    on_frame_(outages_.applied_to(*frame, showing.start, showing.period));
  }

  Panel panel_;
  double usual_hz_;
  bool by_pulse_width_;
  FrameHandler on_frame_;
  Drive drive_;
  Outages outages_;
  RgbDecoder decoder_;
  std::optional<std::string> gap_note_;
  std::optional<std::string> rate_note_;
  std::int64_t frames_ = 0;
};

}  // namespace

std::unique_ptr<PinDrive> make_pin_drive(const Panel& panel, PinSet connected, FrameHandler on_frame,
                                         const RasterFacts& facts) {
  if (connected.has(Pin::PCLK))
    return std::make_unique<RgbDrive>(panel, connected, std::move(on_frame), facts);
  return std::make_unique<ModuleDrive>(panel, connected, std::move(on_frame));
}

}  // namespace panelscope

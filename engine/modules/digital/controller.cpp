// The built-in controller of a digital TFT module.

#include "engine/modules/digital/clock_run_sink.hpp"
#include "engine/modules/digital/frame_rate_control.hpp"
#include "engine/modules/digital/kind.hpp"
#include "engine/modules/digital/overdrive_stage.hpp"
#include "engine/modules/tft/gate_controller.hpp"

namespace panelscope::digital {
namespace {

class DigitalController final : public tft::GateController {
 public:
  DigitalController(const Panel& panel, const Schedule& schedule)
      : GateController(panel, schedule),
        lanes_(panel.outputs_per_clock()),
        codes_(schedule_.data_clocks * lanes_) {
    if (FrameRateControl::needed(panel)) frame_rate_control_.emplace(panel);
    if (panel.overdrive.gain > 0) overdrive_.emplace(panel.overdrive);
  }

 private:
  const Picture& begin_frame(const Picture& picture, std::int64_t frame) override {
    const Picture& pushed = overdrive_ ? overdrive_->push(picture) : picture;
    return frame_rate_control_ ? frame_rate_control_->codes_for(pushed, frame) : pushed;
  }

  LineData prepare(const Picture& picture, const Line& line) override {
    const std::span<const std::uint8_t> row = picture.row(line.row);
    if (sends_backward()) std::ranges::fill(codes_, 0);
    if (frame_rate_control_ || panel_.source.chip->ladder->bits == 8) {
      std::ranges::copy(row, codes_.begin());
    } else {
      std::ranges::transform(row, codes_.begin(), [](std::uint8_t value) { return value >> 2; });
    }
    if (sends_backward()) {
      // Only the pixels change places: red stays on X.
      std::ranges::reverse(codes_);
      for (std::size_t dot = 0; dot < codes_.size(); dot += 3) std::swap(codes_[dot], codes_[dot + 2]);
    }
    return {.codes = codes_};
  }

  void add_changes(const Line& line, std::vector<Change>& changes) const override {
    add_tft_changes(line, pin::LS, true, changes);
    const bool invert = panel_.inverts_data(line.polarity);
    changes.insert(changes.end(), {{0, pin::POLA, invert}, {0, pin::POLB, invert}});
  }

  void send_clocks(int first, int end, PinSink& sink) override {
    // The first clock brings the changes of the control pins, and a run cannot wait for its data to begin.
    int slot = first;
    for (; slot < end && (slot == first || data_clock(slot) < 0); ++slot) send_clock(slot, sink);
    auto* const run_sink = levels_.high(pin::LS) ? nullptr : dynamic_cast<ClockRunSink*>(&sink);
    if (run_sink != nullptr && slot < end) return send_run(slot, end, *run_sink);
    for (; slot < end; ++slot) send_clock(slot, sink);
  }

  void send_clock(int slot, PinSink& sink) {
    levels_[pin::CK] = 0;
    levels_[pin::SP] = slot == 0 ? 1 : 0;
    if (has_data(slot)) set_data(data_clock(slot));
    sink.set_pins(slot_time(slot), levels_);
    levels_[pin::CK] = 1;
    sink.set_pins(slot_time(slot) + schedule_.clock_period / 2, levels_);
    if (slot != 0) return;
    // A whole clock is the most that tWSP allows, and rounding to a trace's time scale could exceed it.
    levels_[pin::SP] = 0;
    sink.set_pins(slot_time(slot) + schedule_.clock_period * 7 / 8, levels_);
  }

  /// The same waveform as `send_clock` makes of each slot, in one call.
  void send_run(int first, int end, ClockRunSink& sink) {
    const int first_data = std::min(data_clock(first), schedule_.data_clocks);
    const int end_data = std::min(data_clock(end), schedule_.data_clocks);
    sink.run_clocks(end - first, std::span(codes_).first(end_data * lanes_).subspan(first_data * lanes_));
    if (end_data > first_data) set_data(end_data - 1);
  }

  void set_data(int clock) {
    for (int lane = 0; lane < lanes_; ++lane) levels_[pin::XA + lane] = codes_[clock * lanes_ + lane];
  }

  int lanes_;
  std::vector<std::uint8_t> codes_;
  std::optional<OverdriveStage> overdrive_;
  std::optional<FrameRateControl> frame_rate_control_;
};

}  // namespace

std::unique_ptr<Controller> Kind::make_controller(const Panel& panel) const {
  return std::make_unique<DigitalController>(panel, schedule(panel));
}

}  // namespace panelscope::digital

// The built-in controller of an analog TFT module, with its video stage.

#include <numbers>

#include "chips/analog_source.hpp"
#include "engine/modules/analog/kind.hpp"
#include "engine/modules/tft/gate_controller.hpp"

namespace panelscope::analog {
namespace {

/// Each slot has six steps. A video input changes at step 0 of its clock phase and is sampled four
/// steps later, which leaves two thirds of a clock to set up and one third to hold.
class AnalogController final : public tft::GateController {
 public:
  AnalogController(const Panel& panel, const Schedule& schedule)
      : GateController(panel, schedule),
        sequential_(!panel.source.chip->strap(panel.source.pins, "MOD")),
        oe_level_(!panel.source.chip->strap(panel.source.pins, "EDGSL")),
        curves_{gamma_levels(panel, chips::Polarity::negative),
                gamma_levels(panel, chips::Polarity::positive)},
        video_(schedule_.data_clocks * 3) {
    levels_[pin::OE] = oe_level_ ? 0 : 1;
  }

 private:
  /// The video stage: gamma, inversion, and one pole of bandwidth. What it has reached by each
  /// sampling instant is what the pins carry.
  LineData prepare(const Picture& picture, const Line& line) override {
    const std::vector<Volts>& curve = curves_[line.polarity ? 1 : 0];
    const double clocks_per_tau =
        2 * std::numbers::pi * panel_.timing.video_bandwidth_mhz * to_microseconds(schedule_.clock_period);
    const double left_at_sample = std::exp(-clocks_per_tau * 2 / 3);
    const double left_at_end = std::exp(-clocks_per_tau);
    std::array<Volts, 3> volts{curve[0], curve[0], curve[0]};
    for (int clock = 0; clock < schedule_.data_clocks; ++clock) {
      const int x = sends_backward() ? schedule_.data_clocks - 1 - clock : clock;
      for (int color = 0; color < 3; ++color) {
        const Volts target = curve[x < picture.width ? picture.at(x, line.row, color) : 0];
        const Volts sampled = target + (volts[color] - target) * left_at_sample;
        video_[3 * clock + color] =
            static_cast<std::uint16_t>(std::lround(std::clamp(sampled, 0.0, 8.0) * 1000));
        volts[color] = target + (volts[color] - target) * left_at_end;
      }
    }
    return {.millivolts = video_};
  }

  void add_changes(const Line& line, std::vector<Change>& changes) const override {
    add_tft_changes(line, pin::OE, oe_level_, changes);
    // The odd rows of a delta filter start with blue.
    changes.push_back({0, pin::Q2H, panel_.optics.filter == ColorFilter::delta && line.row % 2 == 1});
  }

  void send_clocks(int first, int end, PinSink& sink) override {
    for (int slot = first; slot < end; ++slot) {
      levels_[pin::STH] = slot == 0 ? 1 : 0;
      for (int step = 0; step < 6; ++step) {
        for (int phase = 0; phase < 3; ++phase) set_phase(phase, slot, step);
        sink.set_pins(slot_time(slot) + schedule_.clock_period * step / 6, levels_);
      }
    }
  }

  void set_phase(int phase, int slot, int step) {
    const int own_step = step - (sequential_ ? 2 * phase : 0);
    if (sequential_ || phase == 0) levels_[pin::CPH1 + phase] = (own_step + 8) % 6 < 3 ? 1 : 0;
    if (own_step != 0 || !has_data(slot)) return;
    const int output = panel_.shifts_right() ? phase : 2 - phase;
    const int input = chips::video_input(output, levels_.high(pin::Q1H), levels_.high(pin::Q2H));
    levels_[pin::VA + input] = video_[3 * data_clock(slot) + input];
  }

  bool sequential_;
  bool oe_level_;
  std::array<std::vector<Volts>, 2> curves_;
  std::vector<std::uint16_t> video_;
};

}  // namespace

std::unique_ptr<Controller> Kind::make_controller(const Panel& panel) const {
  return std::make_unique<AnalogController>(panel, schedule(panel));
}

}  // namespace panelscope::analog

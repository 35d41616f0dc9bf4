// The built-in controller of an analog TFT module, with its video stage.

#include <numbers>

#include "chips/analog_source.hpp"
#include "engine/modules/analog/kind.hpp"
#include "engine/modules/analog/module.hpp"
#include "engine/modules/tft/gate_controller.hpp"

namespace panelscope::analog {
namespace {

/// Rounds as `std::lround` does, without a library call for each sample.
std::uint16_t nearest_millivolts(Volts volts) {
  const int halves = static_cast<int>(std::clamp(volts, 0.0, 8.0) * 2000);
  return static_cast<std::uint16_t>((halves + 1) >> 1);
}

/// Each slot has six steps. A video input changes at step 0 of its clock phase and is sampled four
/// steps later, which leaves two thirds of a clock to set up and one third to hold.
class AnalogController final : public tft::GateController {
 public:
  AnalogController(const Panel& panel, const Schedule& schedule)
      : GateController(panel, schedule),
        shifts_right_(panel.shifts_right()),
        sequential_(!panel.source.chip->strap(panel.source.pins, "MOD")),
        oe_level_(!panel.source.chip->strap(panel.source.pins, "EDGSL")),
        curves_{gamma_levels(panel, chips::Polarity::negative),
                gamma_levels(panel, chips::Polarity::positive)},
        video_(schedule_.data_clocks * 3) {
    levels_[pin::OE] = oe_level_ ? 0 : 1;
  }

 private:
  struct Step {
    Picoseconds offset;  ///< From the start of the slot.
    std::array<bool, 3> cph;
    std::array<bool, 3> video_changes;  ///< VA, VB, VC
  };

  /// The video stage: gamma, inversion, and one pole of bandwidth. What it has reached by each
  /// sampling instant is what the pins carry.
  LineData prepare(const Picture& picture, const Line& line) override {
    const std::vector<Volts>& curve = curves_[line.polarity ? 1 : 0];
    const double clocks_per_tau =
        2 * std::numbers::pi * panel_.timing.video_bandwidth_mhz * to_microseconds(schedule_.clock_period);
    const double left_at_sample = std::exp(-clocks_per_tau * 2 / 3);
    const double left_at_end = std::exp(-clocks_per_tau);
    std::array<Volts, 3> volts{curve[0], curve[0], curve[0]};
    const bool backward = sends_backward();
    for (int clock = 0; clock < schedule_.data_clocks; ++clock) {
      const int x = backward ? schedule_.data_clocks - 1 - clock : clock;
      for (int color = 0; color < 3; ++color) {
        const Volts target = curve[x < picture.width ? picture.at(x, line.row, color) : 0];
        const Volts sampled = target + (volts[color] - target) * left_at_sample;
        video_[3 * clock + color] = nearest_millivolts(sampled);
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
    auto* const module = dynamic_cast<AnalogModule*>(&sink);
    if (module == nullptr) {
      return set_levels(for_each_step(first, end, [&](Picoseconds time, const chips::AnalogPins& pins) {
        set_levels(pins);
        sink.set_pins(time, levels_);
      }));
    }
    // A module takes the same steps without the detour through PinLevels. Its other pins hold meanwhile.
    module->set_board_pins(slot_time(first), levels_);
    set_levels(for_each_step(first, end, [module](Picoseconds time, const chips::AnalogPins& pins) {
      module->set_source_pins(time, pins);
    }));
  }

  /// Calls `send(time, pins)` for every step of the slots. Returns the pins as they end.
  template <class Send>
  [[nodiscard]] chips::AnalogPins for_each_step(int first, int end, Send send) const {
    chips::AnalogPins pins = source_pins(levels_);
    const std::array<Step, 6> steps = steps_of_slot(pins.bus);
    for (int slot = first; slot < end; ++slot) {
      const Picoseconds start = slot_time(slot);
      const std::uint16_t* const video = has_data(slot) ? &video_[3 * data_clock(slot)] : nullptr;
      pins.sth = slot == 0;
      for (const Step& step : steps) {
        for (int i = 0; i < 3; ++i) {
          pins.cph[i] = step.cph[i];
          if (step.video_changes[i] && video != nullptr) pins.bus.video[i] = video[i];
        }
        send(start + step.offset, pins);
      }
    }
    return pins;
  }

  /// Q1H and Q2H of `bus` decide which video input belongs to which clock phase.
  [[nodiscard]] std::array<Step, 6> steps_of_slot(chips::VideoBus bus) const {
    std::array<Step, 6> steps{};
    for (int step = 0; step < 6; ++step) steps[step].offset = schedule_.clock_period * step / 6;
    for (int phase = 0; phase < 3; ++phase) {
      const int own_start = sequential_ ? 2 * phase : 0;
      const int output = shifts_right_ ? phase : 2 - phase;
      steps[own_start].video_changes[chips::video_input(output, bus.q1h, bus.q2h)] = true;
      if (!sequential_ && phase != 0) continue;
      for (const int own_step : {4, 5, 6}) steps[(own_start + own_step) % 6].cph[phase] = true;
    }
    return steps;
  }

  void set_levels(const chips::AnalogPins& pins) {
    levels_[pin::STH] = pins.sth ? 1 : 0;
    for (int i = 0; i < 3; ++i) {
      levels_[pin::CPH1 + i] = pins.cph[i] ? 1 : 0;
      levels_[pin::VA + i] = pins.bus.video[i];
    }
  }

  bool shifts_right_;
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

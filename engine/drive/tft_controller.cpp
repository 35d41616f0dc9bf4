#include "engine/drive/tft_controller.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "chips/analog_source.hpp"
#include "engine/drive/output_stage.hpp"

namespace panelscope {
namespace {

/// A line starts with the start pulse and the data, and ends with the latch pulse. The gates move on
/// a little before that pulse, so that a row is off before its columns change.
class TftController : public Controller {
 protected:
  using Controller::Controller;

  void add_tft_changes(const Line& line, Pin latch, bool active_level, std::vector<Change>& changes) const {
    const int rise = row_shift_slot();
    changes.insert(changes.end(), {{0, Pin::GSP, line.index == 0},
                                   {rise / 2, Pin::GCK, false},
                                   {rise, Pin::GCK, true},
                                   {latch_slot() - 2, Pin::REV, line.polarity},
                                   {latch_slot(), latch, active_level},
                                   {latch_slot() + 2, latch, !active_level}});
  }

  [[nodiscard]] int row_shift_slot() const override {
    const auto lead =
        static_cast<int>(std::lround(panel_.timing.gate_lead_us / to_microseconds(schedule_.clock_period)));
    return std::max(latch_slot() - lead, latch_slot() / 2);
  }

  /// The clock of data that a slot carries, if it is not a blank one.
  [[nodiscard]] bool has_data(int slot) const {
    return data_clock(slot) >= 0 && data_clock(slot) < schedule_.data_clocks;
  }
  [[nodiscard]] int data_clock(int slot) const { return slot - panel_.source.start_delay_clocks; }

 private:
  [[nodiscard]] int latch_slot() const { return schedule_.line_clocks - 4; }
};

class DigitalController final : public TftController {
 public:
  explicit DigitalController(const Panel& panel)
      : TftController(panel), lanes_(panel.outputs_per_clock()), codes_(schedule_.data_clocks * lanes_) {}

 private:
  LineData prepare(const Picture& picture, const Line& line) override {
    const std::span<const std::uint8_t> row = picture.row(line.row);
    if (sends_backward()) std::ranges::fill(codes_, 0);
    if (panel_.ladder()->bits == 8) {
      std::ranges::copy(row, codes_.begin());
    } else if (panel_.timing.dither) {
      dither(row, line);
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

  /// A 2x2 ordered dither. It moves on every second frame, so that each pixel has both polarities
  /// at each step and is left with no DC.
  void dither(std::span<const std::uint8_t> row, const Line& line) {
    constexpr std::array<int, 4> kOrder{0, 2, 3, 1};
    const int phase = kOrder[line.frame / 2 % 4];
    for (std::size_t dot = 0; dot < row.size(); ++dot) {
      const int threshold = kOrder[line.row % 2 * 2 + dot / 3 % 2] ^ phase;
      codes_[dot] = static_cast<std::uint8_t>((row[dot] * 252 / 255 + threshold) >> 2);
    }
  }

  void add_changes(const Line& line, std::vector<Change>& changes) const override {
    add_tft_changes(line, Pin::LS, true, changes);
    const bool invert = panel_.timing.polarity_by == PolarityMethod::data && !line.polarity;
    changes.insert(changes.end(), {{0, Pin::POLA, invert}, {0, Pin::POLB, invert}});
  }

  void send_clocks(int first, int end, PinSink& sink) override {
    const Picoseconds half = schedule_.clock_period / 2;
    for (int slot = first; slot < end; ++slot) {
      levels_[Pin::CK] = 0;
      levels_[Pin::SP] = slot == 0 ? 1 : 0;
      if (has_data(slot)) {
        for (int lane = 0; lane < lanes_; ++lane)
          levels_[Pin::XA + lane] = codes_[data_clock(slot) * lanes_ + lane];
      }
      sink.set_pins(slot_time(slot), levels_);
      levels_[Pin::CK] = 1;
      sink.set_pins(slot_time(slot) + half, levels_);
      if (slot != 0) continue;
      // A whole clock is the most that tWSP allows, and rounding to a trace's time scale could exceed it.
      levels_[Pin::SP] = 0;
      sink.set_pins(slot_time(slot) + schedule_.clock_period * 7 / 8, levels_);
    }
  }

  int lanes_;
  std::vector<std::uint8_t> codes_;
};

/// Each slot has six steps. A video input changes at step 0 of its clock phase and is sampled four
/// steps later, which leaves the set-up time and the hold time that Schedule gives.
class AnalogController final : public TftController {
 public:
  explicit AnalogController(const Panel& panel)
      : TftController(panel),
        sequential_(!panel.source.chip->strap(panel.source.pins, "MOD")),
        oe_level_(!panel.source.chip->strap(panel.source.pins, "EDGSL")),
        curves_{gamma_levels(panel, chips::Polarity::negative),
                gamma_levels(panel, chips::Polarity::positive)},
        video_(schedule_.data_clocks * 3) {
    levels_[Pin::OE] = oe_level_ ? 0 : 1;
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
    add_tft_changes(line, Pin::OE, oe_level_, changes);
    // The odd rows of a delta filter start with blue.
    changes.push_back({0, Pin::Q2H, panel_.optics.filter == ColorFilter::delta && line.row % 2 == 1});
  }

  void send_clocks(int first, int end, PinSink& sink) override {
    for (int slot = first; slot < end; ++slot) {
      levels_[Pin::STH] = slot == 0 ? 1 : 0;
      for (int step = 0; step < 6; ++step) {
        for (int phase = 0; phase < 3; ++phase) set_phase(phase, slot, step);
        sink.set_pins(slot_time(slot) + schedule_.clock_period * step / 6, levels_);
      }
    }
  }

  void set_phase(int phase, int slot, int step) {
    const int own_step = step - (sequential_ ? 2 * phase : 0);
    if (sequential_ || phase == 0) levels_[Pin::CPH1 + phase] = (own_step + 8) % 6 < 3 ? 1 : 0;
    if (own_step != 0 || !has_data(slot)) return;
    const int output = panel_.shifts_right() ? phase : 2 - phase;
    const int input = chips::video_input(output, levels_.high(Pin::Q1H), levels_.high(Pin::Q2H));
    levels_[Pin::VA + input] = video_[3 * data_clock(slot) + input];
  }

  bool sequential_;
  bool oe_level_;
  std::array<std::vector<Volts>, 2> curves_;
  std::vector<std::uint16_t> video_;
};

}  // namespace

std::unique_ptr<Controller> make_digital_controller(const Panel& panel) {
  return std::make_unique<DigitalController>(panel);
}
std::unique_ptr<Controller> make_analog_controller(const Panel& panel) {
  return std::make_unique<AnalogController>(panel);
}

}  // namespace panelscope

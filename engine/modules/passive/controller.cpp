// The built-in controller of an STN module, with greys by frame-rate modulation.

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/modules/passive/kind.hpp"

namespace panelscope::passive {
namespace {

/// A line is its data clocks, then LP. FR changes with LP's falling edge, as the rows move on.
class PassiveController final : public Controller {
 public:
  PassiveController(const Panel& panel, const Schedule& schedule)
      : Controller(panel, schedule),
        lanes_(panel.outputs_per_clock()),
        half_bits_(schedule_.data_clocks * lanes_),
        cycle_(panel.timing.gray_levels - 1),
        bits_(half_bits_ * panel.halves()),
        dot_phase_(panel.dots()) {
    levels_[pin::DISPOFF] = 1;
    // A set bit raises the rms voltage, which lights a colour panel and darkens a mono one.
    std::vector<std::uint64_t> by_level(cycle_ + 1);
    for (int level = 0; level <= cycle_; ++level) {
      for (int phase = 0; phase < 2 * cycle_; ++phase)
        by_level[level] |= std::uint64_t{bright(level, phase) == panel.color()} << phase;
    }
    constexpr std::array<int, 4> kDither{32, 160, 224, 96};
    for (int place = 0; place < 4; ++place) {
      const int rounding = panel.timing.dither ? kDither[place] : 127;
      for (int value = 0; value < 256; ++value)
        set_at_[place][value] = by_level[(value * cycle_ + rounding) / 255];
    }
    // Neighbours take their turns in different frames, so that an area as a whole does not flicker.
    for (int dot = 0; dot < panel.dots(); ++dot)
      dot_phase_[dot] = static_cast<std::uint8_t>(dot * stride(0.27) % cycle_);
  }

 private:
  /// By picture value, a bit for each phase of two cycles.
  using PhasesByValue = std::array<std::uint64_t, 256>;

  /// A step near `share` of the cycle that visits every phase.
  [[nodiscard]] int stride(double share) const {
    int step = std::max(1, static_cast<int>(std::lround(share * cycle_)));
    while (std::gcd(step, cycle_) != 1) ++step;
    return step;
  }

  /// Whether a grey of `level` out of `cycle_` is bright at a phase: its bright frames are spread evenly.
  [[nodiscard]] bool bright(int level, int phase) const { return phase * level % cycle_ < level; }

  void encode(std::span<const std::uint8_t> rgb, int row, std::int64_t frame, std::span<std::uint8_t> bits) {
    // An even cycle would lock to FR and leave DC, so then it moves on every second frame.
    const int line_phase =
        static_cast<int>(((cycle_ % 2 == 0 ? frame / 2 : frame) + row * stride(0.45)) % cycle_);
    const bool color = panel_.color();
    const std::uint8_t* const phases = dot_phase_.data();
    const PhasesByValue* const set_at = &set_at_[row % 2 * 2];
    const std::size_t dots = dot_phase_.size();
    std::ranges::fill(bits.subspan(dots), 0);
    const auto encode_dot = [&](std::size_t dot, const PhasesByValue& by_value) {
      const unsigned value =
          color ? rgb[dot] : (54 * rgb[3 * dot] + 183 * rgb[3 * dot + 1] + 19 * rgb[3 * dot + 2]) >> 8;
      bits[dot] = by_value[value] >> (line_phase + phases[dot]) & 1U;
    };
    // In pairs, each with its table, so that the loop need not choose one.
    for (std::size_t dot = 0; dot + 1 < dots; dot += 2) {
      encode_dot(dot, set_at[0]);
      encode_dot(dot + 1, set_at[1]);
    }
    if (dots % 2 == 1) encode_dot(dots - 1, set_at[0]);
    if (sends_backward()) std::ranges::reverse(bits);
  }

  LineData prepare(const Picture& picture, const Line& line) override {
    for (int half = 0; half < panel_.halves(); ++half) {
      const int row = half * panel_.scanned_rows() + line.row;
      encode(picture.row(row), row, line.frame, std::span(bits_).subspan(half * half_bits_, half_bits_));
    }
    return {.codes = bits_};
  }

  void add_changes(const Line& line, std::vector<Change>& changes) const override {
    changes.insert(changes.end(), {{0, pin::YD, line.index == 0},
                                   {row_shift_slot() - 2, pin::LP, true},
                                   {row_shift_slot(), pin::LP, false},
                                   {row_shift_slot(), pin::FR, line.polarity}});
  }

  [[nodiscard]] int row_shift_slot() const override { return schedule_.line_clocks - 3; }

  [[nodiscard]] std::uint16_t word(int half, int slot) const {
    std::uint16_t value = 0;
    for (int lane = 0; lane < lanes_; ++lane)
      value = value << 1 | bits_[half * half_bits_ + slot * lanes_ + lane];
    return value;
  }

  void send_clocks(int first, int end, PinSink& sink) override {
    if (first >= schedule_.data_clocks) sink.set_pins(slot_time(first), levels_);
    for (int slot = first; slot < std::min(end, schedule_.data_clocks); ++slot) {
      levels_[pin::XCK] = 1;
      levels_[panel_.glass.dual_scan ? pin::DU : pin::D] = word(0, slot);
      if (panel_.glass.dual_scan) levels_[pin::DL] = word(1, slot);
      sink.set_pins(slot_time(slot), levels_);
      levels_[pin::XCK] = 0;
      sink.set_pins(slot_time(slot) + schedule_.clock_period / 2, levels_);
    }
  }

  int lanes_;
  int half_bits_;
  int cycle_;  ///< Frames in which every grey repeats.
  std::vector<std::uint8_t> bits_;
  std::vector<std::uint8_t> dot_phase_;
  /// By place in the 2x2 dither.
  std::array<PhasesByValue, 4> set_at_{};
};

}  // namespace

Schedule Kind::schedule(const Panel& panel) const { return {panel, {}}; }

std::unique_ptr<Controller> Kind::make_controller(const Panel& panel) const {
  return std::make_unique<PassiveController>(panel, schedule(panel));
}

int Kind::grey_count(const Panel& panel) const { return panel.timing.gray_levels; }

int Kind::cycle_frames(const Panel& panel) const { return 2 * (panel.timing.gray_levels - 1); }

}  // namespace panelscope::passive

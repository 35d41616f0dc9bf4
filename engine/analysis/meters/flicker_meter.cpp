#include "engine/analysis/meters/flicker_meter.hpp"

#include <fmt/core.h>

#include <complex>
#include <numbers>
#include <numeric>

#include "engine/analysis/meters/frame_swings.hpp"
#include "engine/analysis/meters/light_probe.hpp"

namespace panelscope {
namespace {

/// The eye's weight at 20, 30, 40, 50 and 60 Hz. It is level beyond either end.
double weight_db(double hz) {
  constexpr std::array<double, 5> kWeights{0, -3, -6, -12, -40};
  const double place = std::clamp(hz / 10 - 2, 0.0, 4.0);
  const int below = std::min(static_cast<int>(place), 3);
  return std::lerp(kWeights[below], kWeights[below + 1], place - below);
}

constexpr int kLeastFlickerFrames = 8;
constexpr int kMostFlickerFrames = 600;

/// The frames to read of an input that repeats after `period`: whole passes, and whole cycles of the drive
/// too unless that takes too long.
int flicker_window(const Panel& panel, int period) {
  int unit = std::lcm(period, cycle_frames(panel));
  if (unit > kMostFlickerFrames) unit = std::lcm(period, 2);
  return (kLeastFlickerFrames + unit - 1) / unit * unit;
}

/// Spots along a row, which is written at one time; together they even out the outputs' own errors.
std::vector<LightProbe::Spot> flicker_spots(const Panel& panel) {
  constexpr int kSpots = 8;
  const Viewport area = probe_spot(panel);
  std::vector<LightProbe::Spot> spots;
  spots.reserve(kSpots);
  for (int i = 0; i < kSpots; ++i) {
    spots.push_back({static_cast<int>(area.left) + i * (area.width - 2) / (kSpots - 1),
                     (panel.glass.rows - LightProbe::kSpotRows) / 2});
  }
  return spots;
}

/// Tells a still picture from a moving one.
class PictureChanges {
 public:
  void add(const Picture& picture) {
    if (!first_) first_ = picture;
    any_ = any_ || picture != *first_;
  }
  [[nodiscard]] bool any() const { return any_; }

 private:
  std::optional<Picture> first_;
  bool any_ = false;
};

/// Brings the glass to rest on the input. False if that has used up all that moves in it, as of a short pipe.
bool settle_on_input(Simulator& simulator, Input& input) {
  if (!input.has_end()) {
    input.settle(simulator, Settling::loop());
    return true;
  }
  PictureChanges changes;
  const Simulator::Watch watch = simulator.watch([&](const Simulator::Step& step) {
    if (step.picture != nullptr) changes.add(*step.picture);
  });
  input.settle(simulator, Settling::loop());
  return !(changes.any() && input.beyond_end());
}

/// Plays the frames to be read into `swings`. Gives a note if they are not all that the input has.
std::optional<std::string> play_window(Simulator& simulator, Input& input, FrameSwings& swings,
                                       const Progress& progress) {
  bool seeks_end = input.has_end();
  int frames = seeks_end ? kMostFlickerFrames : flicker_window(simulator.panel(), 1);
  PictureChanges changes;
  for (int done = 1; done <= frames; ++done) {
    input.advance(simulator);
    swings.add(simulator.glass());
    if (input.picture() != nullptr) changes.add(*input.picture());
    if (seeks_end && input.beyond_end()) {
      seeks_end = false;
      frames = flicker_window(simulator.panel(), done);
    }
    if (progress) progress(static_cast<double>(done) / frames);
  }
  if (seeks_end || (changes.any() && !input.has_end()))
    return fmt::format("the figures cover {} frames of an input that goes on", frames);
  return std::nullopt;
}

}  // namespace

FlickerReading flicker_of(std::vector<double> luminance, double sample_period_s) {
  constexpr double kHighestHz = 130;
  /// Stands for no flicker at all, which has no logarithm.
  constexpr double kLeastRatio = 1e-8;
  const auto count = static_cast<double>(luminance.size());
  const double sum = std::max(std::accumulate(luminance.begin(), luminance.end(), 0.0), 1e-12);
  const auto [least, most] = std::ranges::minmax(luminance);
  FlickerReading reading{
      200 * (most - least) / std::max(most + least, 1e-12), 0, 0, 0, sample_period_s, std::move(luminance)};

  double largest = kLeastRatio;
  for (int bin = 1; 2 * bin < count && bin <= kHighestHz * count * sample_period_s; ++bin) {
    const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * bin / count);
    std::complex<double> component;
    for (const double light : reading.luminance) component = component * turn + light;
    const double hz = bin / (count * sample_period_s);
    const double weighted = std::abs(component) / sum * std::pow(10, weight_db(hz) / 20);
    if (weighted > largest) std::tie(largest, reading.frequency_hz) = std::pair(weighted, hz);
  }
  reading.jeita_db = 20 * std::log10(std::numbers::sqrt2 * largest);
  reading.vesa_db = 20 * std::log10(2 * largest);
  return reading;
}

std::string flicker_pattern(const Panel& panel) {
  if (!traits_of(panel).has_vcom() || panel.timing.inversion == Inversion::none) return "pattern:gray:128";
  return fmt::format("pattern:inversion:{}", kInversionNames[panel.timing.inversion]);
}

std::string why_pattern_fails(const Panel& panel, const PictureSurvey& survey) {
  const bool has_black = traits_of(panel).has_vcom() && panel.timing.inversion != Inversion::none &&
                         panel.timing.inversion != Inversion::frame;
  if (!has_black || !survey.inverted(probe_spot(panel))) return {};
  return "the picture is inverted, so the black of the flicker pattern hides the flicker of its grey";
}

FlickerReading measure_flicker(Simulator& simulator, Input& input, const Progress& progress) {
  const std::vector<LightProbe::Spot> spots = flicker_spots(simulator.panel());
  LightProbe probe(simulator, spots);
  bool lasts = true;
  probe.settle([&] { lasts = settle_on_input(simulator, input) && lasts; });
  FrameSwings swings(simulator.panel());
  const std::optional<std::string> left_out = play_window(simulator, input, swings, progress);

  std::vector<double> mean(probe.luminance(0).size());
  for (std::size_t spot = 0; spot < spots.size(); ++spot) {
    for (std::size_t i = 0; i < mean.size(); ++i) mean[i] += probe.luminance(spot)[i] / spots.size();
  }
  FlickerReading reading = flicker_of(std::move(mean), probe.sample_period_s());
  reading.even_odd_percent = swings.even_odd_percent();
  reading.shimmer_percent = swings.shimmer_percent();
  const FrameSwings::Block worst = swings.worst_block();
  reading.worst_block_percent = worst.percent;

  // An input that never repeats has no rest to reach.
  if (!left_out && simulator.missed_rest()) reading.why_not = kNotAtRest;
  if (!lasts)
    reading.why_not = "the input ended while the glass came to rest; give it as a file, which loops";
  reading.notes = input.notes();
  if (left_out) reading.notes.push_back(*left_out);
  // Kickback changes along a row, so even a tuned panel flickers by some 10 % at its sides.
  constexpr double kUsualExcessPercent = 20;
  if (worst.percent > 2 * reading.contrast_percent + kUsualExcessPercent) {
    reading.notes.push_back(fmt::format(
        "the light swings by {:.3g} % at {},{}, which only the worst block shows: the other figures are of "
        "the middle of the glass",
        worst.percent, worst.x, worst.y));
  }
  return reading;
}

}  // namespace panelscope

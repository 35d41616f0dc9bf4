// Each channel's ramp is measured by itself. Their sum is solved for the three levels that give a grey, and
// what the greys then show beyond that (the channels do not add exactly) goes into the next round as a
// correction.
#include <fmt/core.h>

#include <glm/mat3x3.hpp>
#include <glm/matrix.hpp>

#include "engine/analysis/meters/color_meter.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/base/error.hpp"

namespace panelscope {
namespace {

/// An entry for every fifth level.
constexpr int kEntries = 52;
constexpr int kLevelsApart = 255 / (kEntries - 1);

/// Light above black, as shares of what red, green and blue give at full level.
class ChannelRamps {
 public:
  /// The simulator's panel must have no tables and no dithering.
  ChannelRamps(Simulator& simulator, const Progress& progress)
      : codes_(ladder_of(simulator.panel())->codes()) {
    std::array<std::vector<LinearRgb>, 3> light;
    for (int channel = 0; channel < 3; ++channel) {
      std::vector<Patch> patches(codes_);
      for (int code = 0; code < codes_; ++code) patches[code][channel] = code * 256 / codes_;
      light[channel] =
          read_patches(simulator, patches, part_of(progress, channel / 3.0, (channel + 1) / 3.0)).light;
    }
    black_ = light[1].front();
    to_shares_ = glm::inverse(
        glm::dmat3(light[0].back() - black_, light[1].back() - black_, light[2].back() - black_));
    for (int channel = 0; channel < 3; ++channel) {
      for (const LinearRgb& one : light[channel]) shares_[channel].push_back(to_shares_ * (one - black_));
    }
  }

  /// Whether each channel gives light of its own.
  [[nodiscard]] bool lit() const {
    return std::ranges::all_of(shares_, [](const auto& ramp) {
      return std::abs(ramp.back().r + ramp.back().g + ramp.back().b - 1) < 1e-6;
    });
  }

  /// The levels whose light adds up to `wanted`, or the nearest that there are.
  [[nodiscard]] glm::dvec3 levels_for(const LinearRgb& wanted) const {
    glm::dvec3 codes(0);
    for (int round = 0; round < 8; ++round) {
      for (int channel = 0; channel < 3; ++channel) {
        const int next = (channel + 1) % 3;
        const int last = (channel + 2) % 3;
        const glm::dvec3 rest =
            to_shares_ * (wanted - black_) - at(next, codes[next]) - at(last, codes[last]);
        codes[channel] = first_code_with(channel, rest[channel]);
      }
    }
    return codes * (255.0 / (codes_ - 1));
  }

 private:
  [[nodiscard]] glm::dvec3 at(int channel, double code) const {
    const int below = std::min(static_cast<int>(code), codes_ - 2);
    return glm::mix(shares_[channel][below], shares_[channel][below + 1], code - below);
  }

  /// From the dark end, since a TN's blue has passed its peak at white.
  [[nodiscard]] double first_code_with(int channel, double share) const {
    const std::vector<glm::dvec3>& ramp = shares_[channel];
    const auto above =
        std::ranges::find_if(ramp, [&](const glm::dvec3& one) { return one[channel] >= share; });
    if (above == ramp.begin()) return 0;
    if (above == ramp.end())
      return static_cast<double>(
          std::ranges::max_element(ramp, {}, [&](const glm::dvec3& one) { return one[channel]; }) -
          ramp.begin());
    return static_cast<double>(above - ramp.begin()) -
           ((*above)[channel] - share) / ((*above)[channel] - above[-1][channel]);
  }

  int codes_;
  LinearRgb black_{};
  glm::dmat3 to_shares_{};
  std::array<std::vector<glm::dvec3>, 3> shares_;
};

/// No table can change black, so the darkest greys go over from its colour to white's.
std::vector<LinearRgb> wanted_greys(const Panel& panel, const LinearRgb& black, const LinearRgb& white) {
  std::vector<LinearRgb> greys;
  for (int entry = 0; entry < kEntries; ++entry) {
    const double share = panel.target_luminance(entry / (kEntries - 1.0));
    greys.push_back(share * white + std::exp(-0.5 * share * luminance(white) / luminance(black)) * black);
  }
  return greys;
}

ColorTables tables_for(const ChannelRamps& ramps, const std::vector<LinearRgb>& greys) {
  ColorTables tables;
  for (const LinearRgb& grey : greys) {
    const glm::dvec3 levels = ramps.levels_for(grey);
    for (int channel = 0; channel < 3; ++channel) {
      std::vector<double>& table = tables.channels[channel];
      table.push_back(table.empty() ? 0 : std::max(table.back(), std::round(20 * levels[channel]) / 20));
    }
  }
  return tables;
}

std::string why_not_neutral(const GammaReading& reading) {
  constexpr double kMostDriftUv = 0.005;
  if (std::string off = why_off_target(reading); !off.empty()) return off;
  const double drift = grey_drift_uv(reading);
  if (drift <= kMostDriftUv) return {};
  return fmt::format(
      "the greys still drift by {:.4f} in u'v', with a contrast of {:.0f}; `tune gamma` may give the tables "
      "finer steps",
      drift, reading.contrast);
}

}  // namespace

GammaTuning tune_color(Simulator& simulator, const Progress& progress) {
  constexpr int kRounds = 3;
  GammaTuning tuning{{simulator.panel()}};
  if (const std::string_view why_not = traits_of(tuning.panel).why_no_tables; !why_not.empty())
    throw Error("{}: {}", tuning.panel.name, why_not);
  tuning.before = tuning.after = measure_gamma(simulator, part_of(progress, 0, 0.1));

  Panel trial = without_time_lapse(tuning.panel);
  trial.color_table = {};
  trial.timing.dither = false;
  simulator.set_panel(trial);
  const GammaReading plain = measure_gamma(simulator, part_of(progress, 0.1, 0.2));
  const ChannelRamps ramps(simulator, part_of(progress, 0.2, 0.5));
  if (!plain.gamma || !ramps.lit()) {
    tuning.why_not = "the light does not rise from black to white in every channel; run `tune gamma` first";
    simulator.set_panel(tuning.panel);
    return tuning;
  }

  const std::vector<LinearRgb> wanted =
      wanted_greys(trial, plain.levels.front().rgb, plain.levels.back().rgb);
  std::vector<LinearRgb> asked = wanted;
  trial.timing.dither = true;
  for (int round = 1; round <= kRounds; ++round) {
    trial.color_table = tables_for(ramps, asked);
    simulator.set_panel(trial);
    tuning.after = measure_gamma(
        simulator, part_of(progress, 0.5 + 0.5 * (round - 1) / kRounds, 0.5 + 0.5 * round / kRounds));
    for (int entry = 0; entry < kEntries; ++entry)
      asked[entry] += wanted[entry] - tuning.after.levels[entry * kLevelsApart].rgb;
  }
  tuning.panel.color_table = trial.color_table;
  tuning.panel.timing.dither = true;
  tuning.why_not = why_not_neutral(tuning.after);
  simulator.set_panel(tuning.panel);
  return tuning;
}

}  // namespace panelscope

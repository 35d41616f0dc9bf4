#include "engine/analysis/meters/picture_survey.hpp"

#include <fmt/core.h>

#include <cmath>

#include "engine/base/color.hpp"

namespace panelscope {
namespace {

constexpr int kMostSurveyColumns = 256;
constexpr double kMostDeadShare = 0.1;

std::vector<float> lightness_under(Simulator& simulator, int level, const Viewport& map) {
  Picture picture(simulator.panel().glass.columns, simulator.panel().glass.rows);
  std::ranges::fill(picture.rgb, level);
  simulator.reset();
  simulator.settle(picture);
  std::vector<float> values = pixel_luminances(simulator.glass().light(View::mean, map));
  for (float& value : values) value = static_cast<float>(lightness(value));
  return values;
}

}  // namespace

PictureSurvey::PictureSurvey(Simulator& simulator) {
  const Panel::Glass& glass = simulator.panel().glass;
  const int width = std::min(glass.columns, kMostSurveyColumns);
  map_ = {width, glass.rows, 0, 0, static_cast<double>(glass.columns) / width};
  const std::vector<float> black = lightness_under(simulator, 0, map_);
  lightness_gain_ = lightness_under(simulator, 255, map_);
  for (std::size_t i = 0; i < black.size(); ++i) lightness_gain_[i] -= black[i];
}

PictureSurvey::Shares PictureSurvey::shares_in(const Viewport& area) const {
  const int left = static_cast<int>(area.left / map_.pitch_x);
  const int right = std::min(
      static_cast<int>(std::ceil((area.left + area.width * area.pitch_x) / map_.pitch_x)), map_.width);
  const int top = static_cast<int>(area.top);
  int dead = 0;
  int inverted = 0;
  for (int y = top; y < top + area.height; ++y) {
    for (int x = left; x < right; ++x) {
      const float gain = lightness_gain_[y * map_.width + x];
      if (gain <= -kVisibleLightness) ++inverted;
      if (std::isnan(gain) || std::abs(gain) < kVisibleLightness) ++dead;
    }
  }
  const double count = 1.0 * area.height * (right - left);
  return {dead / count, inverted / count};
}

std::string PictureSurvey::why_dead(const Viewport& area) const {
  const double dead = shares_in(area).dead;
  if (dead <= kMostDeadShare) return {};
  if (shares_in(map_).dead == 1) return "the glass shows no picture: white and black give the same light";
  return fmt::format(
      "{:.0f} % of the glass that is read shows no picture: white and black give the same light", 100 * dead);
}

bool PictureSurvey::inverted(const Viewport& area) const { return shares_in(area).inverted > 0.5; }

std::vector<std::string> PictureSurvey::notes() const {
  const Shares whole = shares_in(map_);
  std::vector<std::string> notes;
  if (whole.dead == 1) return {why_dead(map_)};
  if (whole.dead > 0)
    notes.push_back(fmt::format("{:.3g} % of the glass shows no picture", 100 * whole.dead));
  if (whole.inverted > 0) {
    notes.push_back(
        fmt::format("the picture is inverted on {:.3g} % of the glass: white is darker than black",
                    100 * whole.inverted));
  }
  return notes;
}

}  // namespace panelscope

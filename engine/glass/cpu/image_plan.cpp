#include "engine/glass/cpu/image_plan.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <ranges>

#include "engine/base/color.hpp"

namespace panelscope::cpu {
namespace {

struct BlackMatrix {
  using vec3 = glm::vec3;
  static constexpr int kMono = shader::kMono;
  static float max(float a, float b) { return std::max(a, b); }

  int kFilter;

#include "shaders/interface/black_matrix.glsl"
};

/// In floats, so that it falls on the same pixel as in the shaders.
float place_of(double origin, double pitch, int index) {
  return static_cast<float>(origin) + static_cast<float>(index) * static_cast<float>(pitch);
}

/// Calls `take(pixel, share)` for those that a stretch covers.
void each_overlap(float from, float to, const auto& take) {
  for (int pixel = static_cast<int>(from); static_cast<float>(pixel) < to; ++pixel)
    take(pixel, (std::min(static_cast<float>(pixel + 1), to) - std::max(static_cast<float>(pixel), from)) /
                    (to - from));
}

}  // namespace

ImagePlan::ImagePlan(const Panel& panel, View shown, const Viewport& part, Pixels format)
    : view(shown),
      viewport(part),
      pixels(format),
      filter(panel.optics.filter),
      scale(map_scale(shown, panel)),
      by_dot(filter == ColorFilter::none || (part.subpixels && !part.shrunk())),
      columns_(panel.glass.columns),
      rows_(panel.glass.rows) {
  // With a margin for rounding, the shift of a delta filter and the other column of a flicker block.
  const int margin = view != View::flicker && part.is_crop_of(panel) ? 0 : 3;
  const int a_tile = filter == ColorFilter::none ? 3 * kTile : kTile;
  first_tile = std::clamp(static_cast<int>(part.left) - margin, 0, columns_ - 1) / a_tile;
  end_tile =
      std::clamp(static_cast<int>(part.left + part.width * part.pitch_x) - 1 + margin, 0, columns_ - 1) /
          a_tile +
      1;
  end_tile = std::max(end_tile, first_tile + 1);
  plan_across(panel);
  plan_down();
  if (view == View::flicker) plan_flicker();
}

std::size_t ImagePlan::row_bytes() const {
  return std::size_t{floats() ? 12U : pixels == Pixels::rgb ? 3U : 4U} * viewport.width;
}

int ImagePlan::slot_of(int column, int dot) const {
  const int first = first_tile * kTile;
  column = std::min(column, columns_ - 1);
  if (filter == ColorFilter::none) {
    dot = column % 3;
    column /= 3;
  }
  return dot * triads() + std::clamp(column - first, 0, triads() - 1);
}

void ImagePlan::plan_across(const Panel& panel) {
  if (!by_dot && viewport.is_crop_of(panel)) {
    first_slot = slot_of(static_cast<int>(viewport.left));
    return;
  }
  const auto pitch = static_cast<float>(viewport.pitch_x);
  const std::size_t padded = tiles_for(viewport.width) * kTile;
  for (const bool odd : {false, true}) {
    if (odd && filter != ColorFilter::delta) break;
    for (int x = 0; x < viewport.width; ++x) {
      std::size_t count = 0;
      const auto add = [&](int slot, float weight) {
        if (count == taps[odd].size())
          taps[odd].push_back({std::vector<std::int32_t>(padded), std::vector<float>(padded)});
        taps[odd][count].offsets[x] = slot * static_cast<int>(sizeof(glm::vec4));
        taps[odd][count++].weights[x] = weight;
      };
      const float left = place_of(viewport.left, viewport.pitch_x, x);
      if (viewport.shrunk()) {
        each_overlap(left, left + pitch, [&](int column, float share) { add(slot_of(column), share); });
      } else if (viewport.subpixels) {
        const BlackMatrix::Across across =
            BlackMatrix{static_cast<int>(filter)}.open_across(left, pitch, odd);
        for (int dot = 0; dot < (filter == ColorFilter::none ? 1 : 3); ++dot)
          add(slot_of(across.column, dot), across.shares[dot]);
      } else {
        add(slot_of(static_cast<int>(left + 0.5F * pitch)), 1);
      }
    }
  }
}

void ImagePlan::plan_down() {
  const auto add = [&](int row, float weight) {
    row = std::min(row, rows_ - 1);
    // The rows of a flicker block look alike, so that one is drawn and copied. A delta filter shifts its odd
    // ones.
    if (view == View::flicker)
      row -= row % shader::kFlickerBlockHeight - (filter == ColorFilter::delta ? row % 2 : 0);
    shares_.push_back({row, weight});
  };
  const auto pitch = static_cast<float>(viewport.pitch_y);
  for (int y = 0; y < viewport.height; ++y) {
    starts_.push_back(shares_.size());
    const float top = place_of(viewport.top, viewport.pitch_y, y);
    if (viewport.shrunk()) {
      each_overlap(top, place_of(viewport.top, viewport.pitch_y, y + 1), add);
    } else {
      add(static_cast<int>(top + 0.5F * pitch),
          viewport.subpixels ? BlackMatrix{static_cast<int>(filter)}.open_down(top, pitch) : 1);
    }
  }
  starts_.push_back(shares_.size());
}

void ImagePlan::plan_flicker() {
  constexpr int kWidth = shader::kFlickerBlockWidth;
  const bool mono = filter == ColorFilter::none;
  for (int slot = 0; slot < (mono ? 3 : 1) * triads(); ++slot) {
    const int triad = first_tile * kTile + slot % triads();
    const int column = mono ? 3 * triad + slot / triads() : triad;
    for (int i = 0; i < kWidth; ++i)
      flicker_slots[i].push_back(slot_of(std::min(column / kWidth * kWidth, columns_ - kWidth) + i));
  }
}

int ImagePlan::flicker_top(int row) const {
  return std::min(row - row % shader::kFlickerBlockHeight, rows_ - shader::kFlickerBlockHeight);
}

RowRun ImagePlan::rows_within(int strip) const {
  const bool flicker = view == View::flicker;
  const auto all = std::views::iota(0, viewport.height);
  const auto first = std::ranges::partition_point(all, [&](int y) {
    const int row = shares_of(y).front().row;
    return (flicker ? flicker_top(row) : row) < strip * kTile;
  });
  const auto end = std::ranges::partition_point(
      first, all.end(), [&](int y) { return shares_of(y).back().row < (strip + 1) * kTile; });
  return {static_cast<int>(first - all.begin()), static_cast<int>(end - first)};
}

std::vector<glm::vec4> map_colors(const MapScale& scale) {
  const std::size_t stretches = scale.colors.size() - 1;
  std::vector<glm::vec4> table(shader::kCellStates);
  for (std::size_t i = 0; i < table.size(); ++i) {
    const float at = static_cast<float>(stretches * i) / (shader::kCellStates - 1);
    const std::size_t below = std::min(static_cast<std::size_t>(at), stretches - 1);
    const glm::vec3 color =
        glm::mix(scale.color(below), scale.color(below + 1), at - static_cast<float>(below));
    table[i] = {linear_from_srgb(color.r), linear_from_srgb(color.g), linear_from_srgb(color.b), 0};
  }
  return table;
}

}  // namespace panelscope::cpu

// Which dots make each pixel of an image, and with what weights. Every view and scale is drawn alike: a row
// of the glass becomes colours, those are weighed across into a line of the image's width, and lines are
// weighed down into its rows.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/glass/cpu/glass_memory.hpp"
#include "engine/glass/view.hpp"

namespace panelscope::cpu {

/// Four bytes a pixel in either order, three bytes, or three floats as `Glass::light` and `Glass::values`
/// give them.
enum class Pixels : std::uint8_t { rgba, bgra, rgb, light, values };

struct ImagePlan {
  /// One term of the sum across, for each pixel of the image's width and on to a whole tile.
  struct Tap {
    /// In bytes, among the colours of a row's slots.
    std::vector<std::int32_t> offsets;
    std::vector<float> weights;
  };
  /// One term of the sum down.
  struct Share {
    int row;
    float weight;

    bool operator==(const Share&) const = default;
  };

  ImagePlan(const Panel& panel, View shown, const Viewport& part, Pixels format);

  [[nodiscard]] bool floats() const { return pixels == Pixels::light || pixels == Pixels::values; }
  [[nodiscard]] std::size_t row_bytes() const;
  /// The triads that are coloured. If `by_dot`, a row has so many slots for each of the three dots.
  [[nodiscard]] int triads() const { return (end_tile - first_tile) * kTile; }
  [[nodiscard]] std::span<const Share> shares_of(int y) const {
    return {&shares_[starts_[y]], starts_[y + 1] - starts_[y]};
  }
  /// The first of the rows that a flicker block takes in. One at the edge moves inward, so that it still
  /// holds both polarities.
  [[nodiscard]] int flicker_top(int row) const;
  /// The rows of the image that need no state but that of one strip.
  [[nodiscard]] RowRun rows_within(int strip) const;

  View view;
  Viewport viewport;
  Pixels pixels;
  ColorFilter filter;
  std::optional<MapScale> scale;
  /// Whether each dot gets a colour of its own, or else each pixel.
  bool by_dot;
  int first_tile = 0;
  int end_tile = 0;
  /// For even and odd rows, which differ only on a delta filter. A crop has none, and starts at `first_slot`.
  std::array<std::vector<Tap>, 2> taps;
  int first_slot = 0;
  /// By slot, those of the two columns of its flicker block.
  std::array<std::vector<std::int32_t>, shader::kFlickerBlockWidth> flicker_slots;

 private:
  [[nodiscard]] int slot_of(int column, int dot = 0) const;
  void plan_across(const Panel& panel);
  void plan_down();
  void plan_flicker();

  int columns_;
  int rows_;
  std::vector<Share> shares_;
  /// Of each image row's shares.
  std::vector<std::size_t> starts_;
};

/// A map's colours in linear light, from `low` to `high` in `kCellStates` steps.
std::vector<glm::vec4> map_colors(const MapScale& scale);

}  // namespace panelscope::cpu

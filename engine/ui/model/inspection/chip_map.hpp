// Where each chip of a panel sits, and which of its outputs drives an electrode.
#pragma once

#include "engine/glass/reference/reference.hpp"

namespace panelscope::ui {

struct PlacedChip {
  const chips::Part* part = nullptr;
  chips::Straps straps = {};
  int half = 0;    ///< 1 on the lower half of a dual scan.
  int number = 1;  ///< In its cascade, from the left or the top, as the faults count.
  /// The column electrodes or rows of the glass that it drives. Spare outputs are left out.
  int first = 0;
  int count = 0;
  bool forward = true;  ///< It shifts to the right, or down.
  /// The start pulse never reaches it.
  bool starved = false;
  /// The link to the next chip on the right, or below, is cut.
  bool cut_after = false;
  bool last = false;  ///< No chip of its cascade follows on that side.
  /// Of a controller, whose glass may take only some outputs: the one on its first electrode, counted from 0.
  /// Unless it is `forward`, the numbers fall from there.
  std::optional<int> first_output = std::nullopt;

  /// The datasheet's name of the output on one of its electrodes.
  [[nodiscard]] std::string pin_of(int electrode) const;
};

struct ChipMap {
  explicit ChipMap(const Panel& panel);

  std::vector<PlacedChip> column_drivers;
  std::vector<PlacedChip> row_drivers;
  int scanned_rows;

  [[nodiscard]] const PlacedChip& column_driver(Subpixel at) const;
  [[nodiscard]] const PlacedChip& row_driver(Subpixel at) const;
};

}  // namespace panelscope::ui

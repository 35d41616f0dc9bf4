#include "engine/ui/model/inspection/chip_map.hpp"

#include <algorithm>

#include "engine/drive/wiring.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope::ui {
namespace {

/// Offers the real cascade a whole line, and sees who gets none of it.
std::vector<int> starved_column_drivers(const Panel& panel) {
  const std::size_t samples = panel.halves() * panel.source.count * panel.outputs_per_chip();
  const std::unique_ptr<Module> module = make_module(panel);
  module->load_line({std::vector<std::uint8_t>(samples), std::vector<std::uint16_t>(samples)});
  return module->starved_chips();
}

/// Walks a start pulse through the real cascade.
std::vector<bool> reached_row_drivers(const chips::RowWiring& wiring) {
  std::vector<bool> reached(wiring.count);
  chips::RowChain chain(wiring);
  for (chain.shift(true); !chain.selected().empty(); chain.shift(false))
    reached[chain.selected().front() / wiring.part->outputs] = true;
  return reached;
}

const PlacedChip& chip_on(const std::vector<PlacedChip>& cascades, int half, int electrode) {
  return *std::ranges::find_if(cascades, [=](const PlacedChip& chip) {
    return chip.half == half && electrode < chip.first + chip.count;
  });
}

}  // namespace

std::string PlacedChip::pin_of(int electrode) const {
  int output = electrode - first;
  if (first_output) return part->output_name(*first_output + (forward ? output : -output));
  if (part->drives_columns() && output >= part->mode(straps).first_unused)
    output += part->mode(straps).unused;
  return part->output_name(output);
}

ChipMap::ChipMap(const Panel& panel) : scanned_rows(panel.scanned_rows()) {
  if (has_controller(panel)) {
    const Panel::ControllerSetup& setup = panel.controller;
    const auto placed = [](const chips::Part* part, int count, int outputs, int beside, bool mirrored) {
      return PlacedChip{.part = part,
                        .count = count,
                        .forward = !mirrored,
                        .last = true,
                        .first_output = mirrored ? outputs - 1 - beside : beside};
    };
    column_drivers = {placed(panel.source.chip, panel.dots(), 3 * memory_of(panel).columns,
                             3 * setup.first_column, setup.mirror_x)};
    row_drivers = {
        placed(panel.gate.chip, panel.glass.rows, memory_of(panel).rows, setup.first_row, setup.mirror_y)};
    return;
  }
  const std::vector<int> starved = starved_column_drivers(panel);
  for (int half = 0; half < panel.halves(); ++half) {
    const chips::Wiring columns = source_wiring(panel, half);
    const int dots = panel.outputs_per_chip();
    for (int i = 0; i < std::ssize(columns.straps); ++i) {
      column_drivers.push_back({columns.part, columns.straps[i], half, i + 1, i * dots,
                                std::clamp(panel.dots() - i * dots, 0, dots),
                                columns.part->strap(columns.straps[i], columns.part->direction_pin),
                                half == 0 && std::ranges::count(starved, i) > 0, columns.broken_link == i,
                                i + 1 == panel.source.count});
    }
    const chips::RowWiring rows = row_wiring(panel, half);
    const std::vector<bool> reached = reached_row_drivers(rows);
    const int outputs = rows.part->outputs;
    for (int i = 0; i < rows.count; ++i) {
      row_drivers.push_back({rows.part, chips::Straps{}, half, i + 1, half * scanned_rows + i * outputs,
                             std::clamp(scanned_rows - i * outputs, 0, outputs), rows.downward, !reached[i],
                             rows.broken_link == i, i + 1 == rows.count});
    }
  }
}

const PlacedChip& ChipMap::column_driver(Subpixel at) const {
  return chip_on(column_drivers, at.row / scanned_rows, at.dot);
}

const PlacedChip& ChipMap::row_driver(Subpixel at) const {
  return chip_on(row_drivers, at.row / scanned_rows, at.row);
}

}  // namespace panelscope::ui

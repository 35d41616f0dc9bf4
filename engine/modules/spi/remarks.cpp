#include "engine/modules/spi/remarks.hpp"

#include <fmt/format.h>

#include "chips/controllers/power.hpp"
#include "chips/controllers/sequence_edits.hpp"
#include "engine/base/text.hpp"
#include "engine/modules/spi/glass_drive.hpp"
#include "engine/modules/spi/kind.hpp"

namespace panelscope::spi {

std::vector<std::string> remarks_on(const Panel& panel, const chips::Registers& registers) {
  std::vector<std::string> notes;
  if (const bool black = dark_at_rest(panel.cell); registers.inverts_codes() != black) {
    const bool has_twin =
        black && registers.model() == chips::ControllerModel::st7789v && panel.glass.rows == 320;
    notes.push_back(fmt::format("the glass of {} is normally {}, so {} INVON{} the picture is a negative{}",
                                panel.name, black ? "black" : "white",
                                registers.modes().inverted ? "with" : "without",
                                registers.modes().inverted != registers.inverts_codes()
                                    ? ", and with another register that inverts the codes,"
                                    : "",
                                has_twin ? "; for TN glass, give -p st7789-240x320-tn" : ""));
  }
  if (registers.model() == chips::ControllerModel::st7735s) {
    const chips::Registers fresh(registers.model());
    if (!std::ranges::equal(registers.parameters(chips::dcs::PGAMMA), fresh.parameters(chips::dcs::PGAMMA)))
      notes.emplace_back("the ST7735S's ladder is assumed, so E0 and E1 change nothing here");
  }
  if (registers.model() != chips::ControllerModel::ili9341) return notes;
  if (registers.flag("DGMEN"))
    notes.emplace_back("the ILI9341's digital gamma is switched on, but is not emulated");
  const chips::PowerLevels power = chips::power_levels(registers, panel.source.logic_v);
  if (power.asked_vcoml_v != power.common_v[1]) {
    notes.push_back(
        fmt::format("C7 would take VCOML to {:.3g} V, beyond its rail. What a real chip does there is "
                    "unknown, so the glass is driven without that offset",
                    power.asked_vcoml_v));
  }
  return notes;
}

void note_coverage(const Panel& panel, const chips::ControllerChip& chip, bool starts_black,
                   std::vector<std::string>& notes) {
  const Bonding bonding(panel);
  const chips::MemorySize size = chip.memory().size();
  const bool reverse_sources = chip.registers().flag("SS");
  const bool reverse_gates = chip.registers().flag("GS");
  int unwritten = 0;
  int beside = 0;
  for (int y = 0; y < size.rows; ++y) {
    const int row = bonding.row_of(reverse_gates ? size.rows - 1 - y : y);
    for (int x = 0; x < size.columns; ++x) {
      const int column = bonding.column_of(reverse_sources ? size.columns - 1 - x : x);
      const bool shown = row >= 0 && row < panel.glass.rows && column >= 0 && column < panel.glass.columns;
      if (shown != chip.memory().written(x, y)) ++(shown ? unwritten : beside);
    }
  }
  if (unwritten > 0) {
    notes.push_back(fmt::format("nothing is written to {} of the glass's {} pixels, so there it shows {}",
                                unwritten, panel.glass.columns * panel.glass.rows,
                                starts_black ? "black" : "the memory's random state from power-up"));
  }
  if (beside > 0) {
    notes.push_back(fmt::format(
        "the glass of {} does not show {} written beside it; it starts at column {} and row {} of the memory",
        panel.name, counted(beside, "pixel"), panel.controller.first_column, panel.controller.first_row));
  }
}

std::vector<std::string> Kind::notes(const Panel& panel) const {
  const chips::Registers registers = registers_of(panel);
  std::vector<std::string> all = remarks_on(panel, registers);
  const chips::Sequence whole = start_up(panel);
  std::vector<std::string> added;
  for (const chips::Step& step : std::span(whole).subspan(panel.controller.init.size())) {
    if (step.command && step.command != chips::dcs::TEON)
      added.emplace_back(chips::find_command(registers.model(), *step.command)->name);
  }
  if (!added.empty())
    all.push_back("the start-up sequence leaves out " + spoken_list(added, "and") +
                  ", which the host adds for pictures");
  const HostView view(panel, registers);
  const int madctl = registers.parameters(chips::dcs::MADCTL)[0];
  if (view.quarter_turns() != 0) {
    all.push_back(fmt::format(
        "MADCTL {:02X} turns the host's picture by {} degrees; pictures are turned back to fit the glass",
        madctl, 90 * view.quarter_turns()));
  }
  if (view.mirrored())
    all.push_back(fmt::format("MADCTL {:02X} mirrors the picture on {}", madctl, panel.name));
  if (registers.flag("BGR") != panel.controller.swap_colors)
    all.push_back(fmt::format("MADCTL {:02X} swaps red and blue on {}", madctl, panel.name));
  return all;
}

}  // namespace panelscope::spi

#include "engine/cli/chip_controller.hpp"

#include <fmt/format.h>

#include "chips/controllers/gamma_ladder.hpp"
#include "chips/controllers/scan.hpp"
#include "chips/controllers/sequence_edits.hpp"
#include "engine/cli/command_list.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope::cli {

void print_controller(const chips::ControllerPart& part, const InitOption& init, bool json) {
  const chips::Sequence sequence = init.given() ? init.read(part.model).sequence : chips::Sequence{};
  const chips::Registers registers = chips::registers_after(part.model, sequence);
  const Panel example = load_panel(example_for(part.sources));
  const chips::PowerLevels power = chips::power_levels(registers, example.source.logic_v);
  const chips::LevelVolts positive = chips::ladder_levels(registers, power, chips::Polarity::positive);
  const chips::LevelVolts negative = chips::ladder_levels(registers, power, chips::Polarity::negative);
  const chips::ScanTiming timing = chips::scan_timing(registers);
  const double rate_hz = 1 / to_seconds(timing.frame());
  const std::string_view inversion = kInversionNames[inversions_of(example)[timing.alternates ? 0 : 1]];
  if (part.sources.inferred)
    print_note(fmt::format("the {}'s ladder is assumed, and does not follow E0 and E1", part.sources.name));
  if (!part.bipolar && power.asked_vcoml_v != power.common_v[1])
    print_note(fmt::format("C7 would take VCOML to {:.3g} V, beyond its rail, so its offset is left out",
                           power.asked_vcoml_v));

  if (json) {
    return print_json({{"name", part.sources.name},
                       {"inferred", part.sources.inferred},
                       {"levels", {{"positive", positive}, {"negative", negative}}},
                       {"common_v", {{"positive", power.common_v[1]}, {"negative", power.common_v[0]}}},
                       {"gate_high_v", power.gate_v.max},
                       {"gate_low_v", power.gate_v.min},
                       {"refresh_hz", rate_hz},
                       {"inversion", inversion},
                       {"inverts_codes", registers.inverts_codes()},
                       {"registers", registers_json(registers)},
                       {"init", sequence_json(sequence)}});
  }
  fmt::print("{}: controller with {} sources and {} gates, {}\n", part.sources.name, part.sources.outputs,
             part.gates.outputs, init.given() ? "after " + init.file : "as reset; --init FILE sets it up");
  fmt::print("{:.1f} Hz, {} inversion, gates from {:.4g} to {:.4g} V; code c is level {}\n", rate_hz,
             inversion, power.gate_v.min, power.gate_v.max, registers.inverts_codes() ? "63 - c" : "c");
  fmt::print("The common electrode is at {:.4g} V{}\n", power.common_v[1],
             part.bipolar
                 ? ""
                 : fmt::format(" in positive lines, and at {:.4g} V in negative ones", power.common_v[0]));
  std::vector<std::vector<std::string>> table{{"level", "positive (V)", "negative (V)"}};
  for (int level = 0; level < chips::kControllerLevels; ++level)
    table.push_back({std::to_string(level), fmt::format("{:.4f}", positive[level]),
                     fmt::format("{:.4f}", negative[level])});
  print_table(table);
}

}  // namespace panelscope::cli

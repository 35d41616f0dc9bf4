// The settings of a module with a controller.

#include <fmt/format.h>

#include "chips/controllers/power.hpp"
#include "engine/modules/spi/kind.hpp"
#include "engine/modules/tft/kind.hpp"

namespace panelscope::spi {

void Kind::add_settings(SettingTable& t, Panel& p) const {
  t.drop({"source.count", "gate.", "timing.", "faults.broken_", "faults.wrong_"});
  t.go_after("source.logic_v");
  t.redescribe("source.chip", "The controller");
  t.redescribe("source.logic_v", "Its supply, VDD or VCI");
  tft::add_output_spread(t, p);

  Panel::ControllerSetup& c = p.controller;
  t.add("controller.init", &c.init, "What the host sends first; --init reads it from a driver's source");
  if (const std::vector<chips::MemorySize>& sizes = controller_of(p).sizes; sizes.size() > 1) {
    std::vector<std::string> names(sizes.size());
    std::ranges::transform(sizes, names.begin(), [](chips::MemorySize size) {
      return fmt::format("{}x{}", size.columns, size.rows);
    });
    t.pick("controller.memory", c.memory, "The size that the chip's pins select", names);
  }
  t.add("controller.first_column", &c.first_column, "Columns of the memory left of the glass", "", {0, 232});
  t.add("controller.first_row", &c.first_row, "Rows of the memory above the glass", "", {0, 312});
  t.add("controller.mirror_x", &c.mirror_x, "The sources run from the right, so that MX sets it upright");
  t.add("controller.mirror_y", &c.mirror_y, "The gates run from the bottom, so that MY sets it upright");
  t.add("controller.swap_colors", &c.swap_colors, "Red and blue are swapped, so that BGR sets them right");
  t.add("controller.fitted", &c.fitted,
        "Whether the glass was fitted to a real module, and is not just typical");

  t.pick("host.bus", p.host.bus, "The built-in host's bus; a trace has its own", kBusNames.all());
  t.add("host.clock_mhz", &p.host.clock_mhz, "Its clock; with 0, each picture is there before the scan",
        "MHz", {0, 200});
  t.add("host.wait_for_te", &p.host.wait_for_te, "It starts a picture only as TE rises");
  t.add("host.offsets", &p.host.offsets, "It adds the glass's place in the memory to its window");

  tft::add_glass_circuit(t, p);
}

void Kind::add_derived_settings(SettingTable& t, Panel& p) const {
  const chips::Registers now = registers_of(p);
  // `change` takes the registers and the new value.
  const auto derived = [&p](int value, auto change) {
    return Setting::Derived{value, [&p, change](int wanted) {
                              chips::Registers registers = registers_of(p);
                              change(registers, wanted);
                              p = with_registers(p, registers);
                            }};
  };
  for (const chips::Field& field : chips::fields_of(now.model())) {
    if (field.command == chips::dcs::CASET || field.command == chips::dcs::RASET) continue;
    t.add("registers." + field.name,
          derived(now.code(field), [&field](chips::Registers& r, int code) { r.set(field, code); }),
          field.meaning, "", {1.0 * field.least, 1.0 * field.most});
  }
  const auto invert = [](chips::Registers& r, int on) {
    r.begin(on != 0 ? chips::dcs::INVON : chips::dcs::INVOFF);
  };
  t.add("registers.INVON", derived(now.modes().inverted ? 1 : 0, invert),
        "Code c is shown as level 63 - c, as normally black glass needs it", "", {0, 1});

  std::vector<std::string> schemes;
  for (const Inversion scheme : inversions(p)) schemes.emplace_back(kInversionNames[scheme]);
  const chips::Field& field = chips::field_of(now.model(), "NL");
  const auto choose = [&field](chips::Registers& r, int index) { r.set(field, index * field.most); };
  t.word("timing.inversion", derived(chips::scan_timing(now).alternates ? 0 : 1, choose),
         "Where and when the polarity alternates", schemes);
}

void Kind::derive(Panel& p) const {
  const chips::ControllerPart& part = controller_of(p);
  const chips::Registers registers = registers_of(p);
  const chips::ScanTiming timing = chips::scan_timing(registers);
  const chips::PowerLevels power = chips::power_levels(registers, p.source.logic_v);
  p.source.count = 1;
  p.source.supply_v = power.source_rails_v.max;
  p.gate = {.chip = &part.gates, .count = 1, .high_v = power.gate_v.max, .low_v = power.gate_v.min};
  p.timing = {.refresh_hz = 1 / to_seconds(timing.frame()),
              .inversion = inversions(p)[timing.alternates ? 0 : 1]};
  p.vcom.level_v = (power.common_v[0] + power.common_v[1]) / 2;
  p.vcom.swing_v = power.common_v[0] - power.common_v[1];
  // A built-in panel brings these from the one whose glass it extends.
  p.color_table = {};
  p.overdrive = {};
}

std::vector<Inversion> Kind::inversions(const Panel& panel) const {
  using enum Inversion;
  return controller_of(panel).bipolar ? std::vector{dot, column} : std::vector{line, frame};
}

std::string_view Kind::why_no_filter(ColorFilter filter) const {
  return filter == ColorFilter::stripe
             ? ""
             : "a controller needs a stripe filter; controller.swap_colors gives it BGR";
}

std::optional<Conflict> Kind::size_conflict(const Panel& p) const {
  const chips::MemorySize memory = memory_of(p);
  if (p.controller.first_column + p.glass.columns <= memory.columns &&
      p.controller.first_row + p.glass.rows <= memory.rows)
    return std::nullopt;
  return Conflict{
      {"glass.columns", "glass.rows", "controller.first_column", "controller.first_row", "controller.memory",
       "source.chip"},
      fmt::format("glass of {}x{} from column {} and row {} does not fit the {}x{} memory of the {}",
                  p.glass.columns, p.glass.rows, p.controller.first_column, p.controller.first_row,
                  memory.columns, memory.rows, p.source.chip->name)};
}

}  // namespace panelscope::spi

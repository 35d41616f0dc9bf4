#include "engine/loader/conflicts.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "engine/cell/modes/material.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/modules/module_kind.hpp"

namespace panelscope {
namespace {

using Found = std::optional<Conflict>;

bool can_invert(const Panel& panel, Inversion scheme) {
  return std::ranges::count(inversions_of(panel), scheme) > 0;
}

Found in_geometry(const Panel& p) {
  if (const std::string_view why_not = kind_of(p).why_no_filter(p.optics.filter); !why_not.empty())
    return Conflict{{"glass.filter"}, std::string(why_not)};
  if (Found conflict = kind_of(p).size_conflict(p)) return conflict;
  if (p.glass.dual_scan && (p.glass.rows % 2 != 0 || p.gate.count % 2 != 0)) {
    return Conflict{{"glass.dual_scan", "glass.rows", "gate.count"},
                    "a dual scan needs an even glass.rows and gate.count"};
  }
  if (const int needed = p.needed_source_chips(); p.source.count < needed) {
    return Conflict{
        {"source.count", "glass.columns", "source.chip", "glass.filter", "source.pins.MODE",
         "source.pins.PBS", "source.pins.CHNSL"},
        fmt::format(
            "too few source chips: {} columns need {} outputs, but {} {} have {}; set source.count to {}",
            p.glass.columns, p.dots(), p.source.count, p.source.chip->name,
            p.source.count * p.outputs_per_chip(), needed)};
  }
  if (const int needed = p.needed_gate_chips(); p.gate.count < needed) {
    return Conflict{{"gate.count", "glass.rows", "gate.chip", "glass.dual_scan"},
                    fmt::format("too few gate chips: {} {} cannot drive {} rows; set gate.count to {}",
                                p.gate.count, p.gate.chip->name, p.glass.rows, needed)};
  }
  return std::nullopt;
}

Found in_inversion(const Panel& p) {
  if (can_invert(p, p.timing.inversion)) return std::nullopt;
  std::vector<std::string> own;
  for (const Inversion scheme : inversions_of(p)) own.emplace_back(kInversionNames[scheme]);
  std::vector<std::string> able;
  for (const std::string& name : driver_panel_names()) {
    if (can_invert(load_panel(name), p.timing.inversion)) able.push_back(name);
  }
  return Conflict{{"timing.inversion", "source.chip"},
                  fmt::format("{} cannot do timing.inversion = {}, only {}; the panels that can are {}",
                              p.source.chip->name, kInversionNames[p.timing.inversion], spoken_list(own),
                              spoken_list(able, "and"))};
}

Found in_materials(const Panel& p) {
  if (std::abs(p.cell.eps_parallel - p.cell.eps_perpendicular) < 0.5) {
    return Conflict{
        {"cell.eps_parallel", "cell.eps_perpendicular"},
        "cell.eps_parallel must exceed cell.eps_perpendicular by 0.5, or on a VA cell lie as far below it"};
  }
  if (std::string why_not = cell::why_no_mode(p.cell); !why_not.empty()) {
    return Conflict{
        {"cell.eps_parallel", "cell.eps_perpendicular", "cell.pretilt_deg", "cell.twist_deg", "cell.field"},
        std::move(why_not)};
  }
  if (p.optics.domains == 3 || (p.optics.domains == 4 && p.cell.field == FieldDirection::in_plane))
    return Conflict{{"optics.domains", "cell.field"},
                    "optics.domains takes 1, 2 or 4, and with an in-plane field 1 or 2"};
  if (p.cell.n_e <= p.cell.n_o) return Conflict{{"cell.n_e", "cell.n_o"}, "cell.n_e must exceed cell.n_o"};
  if (p.temperature_c >= p.cell.clearing_point_c) {
    return Conflict{{"temperature_c", "cell.clearing_point_c"},
                    fmt::format("temperature_c = {} is not below the crystal's clearing point, {} C",
                                p.temperature_c, p.cell.clearing_point_c)};
  }
  return kind_of(p).voltage_conflict(p);
}

Found in_tables(const Panel& p) {
  for (int channel = 0; channel < 3; ++channel) {
    const std::size_t size = p.color_table.channels[channel].size();
    if (size != 1 && size <= ColorTables::kMostEntries) continue;
    const std::string key = fmt::format("color_table.{}", kChannelNames[channel]);
    return Conflict{{key},
                    fmt::format("{} takes 2 to {} numbers, from black to white, not {}", key,
                                ColorTables::kMostEntries, size)};
  }
  const std::vector<double>& table = p.overdrive.table;
  if (table.empty() && p.overdrive.gain > 0) {
    return Conflict{{"overdrive.gain", "overdrive.table"},
                    "overdrive.gain needs an overdrive.table, which `panelscope tune overdrive` makes"};
  }
  if (!table.empty() && p.overdrive.side().value_or(Overdrive::kMostSide + 1) > Overdrive::kMostSide) {
    return Conflict{{"overdrive.table"},
                    fmt::format("overdrive.table takes a square of 2 x 2 to {0} x {0} numbers, not {1}",
                                Overdrive::kMostSide, table.size())};
  }
  return std::nullopt;
}

Found in_faults(const Panel& p) {
  struct Place {
    const char* key;
    int value;
    int last;
  };
  const Panel::Faults& f = p.faults;
  for (const Place& place :
       {Place{"faults.broken_source_link", f.broken_source_link, p.source.count - 1},
        Place{"faults.broken_gate_link", f.broken_gate_link, p.gate.count / p.halves() - 1},
        Place{"faults.wrong_direction_chip", f.wrong_direction_chip, p.source.count},
        Place{"faults.offset_chip", f.offset_chip, p.source.count},
        Place{"faults.dead_gate_output", f.dead_gate_output, p.glass.rows},
        Place{"faults.dead_source_output", f.dead_source_output, p.dots()}}) {
    if (place.value > place.last) {
      return Conflict{{place.key},
                      fmt::format("{} = {} is out of range: on this panel it takes 0 to {}", place.key,
                                  place.value, place.last)};
    }
  }
  if (f.stuck_bit != "none" && std::ranges::count(data_pins(p), f.stuck_bit) == 0) {
    return Conflict{{"faults.stuck_bit"},
                    fmt::format("faults.stuck_bit: these straps do not use {}", f.stuck_bit)};
  }
  return std::nullopt;
}

}  // namespace

std::optional<Conflict> find_conflict(const Panel& panel) {
  for (const auto check : {in_geometry, in_inversion, in_materials, in_tables, in_faults}) {
    if (Found conflict = check(panel)) return conflict;
  }
  return std::nullopt;
}

}  // namespace panelscope

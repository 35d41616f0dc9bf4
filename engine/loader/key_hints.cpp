#include "engine/loader/key_hints.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <vector>

#include "engine/base/suggestions.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

/// Keys, with what people call them where that is no spelling of the key.
constexpr auto kOtherNames = std::to_array<std::array<std::string_view, 2>>({
    {"glass.columns", "width cols resolution size"},
    {"glass.rows", "height lines"},
    {"timing.refresh_hz", "fps rate hz frame_rate framerate frequency refresh_rate"},
    {"cell.gap_um", "thickness cell_gap"},
    {"cell.gamma1_mpas", "viscosity"},
    {"optics.view_horizontal_deg", "angle view_angle viewing_angle"},
    {"optics.polarizer_contrast", "contrast_ratio"},
    {"source.chip", "driver controller"},
    {"source.supply_v", "avdd vls"},
    {"gate.high_v", "vgh"},
    {"gate.low_v", "vgl"},
    {"vcom.level_v", "vcom"},
    {"registers.VCOMS", "vcom vcom.offset_mv vcom.level_v"},
    {"registers.VML", "vcom vcom.offset_mv vcom.level_v"},
    {"registers.RTN", "timing.refresh_hz refresh_hz fps rate"},
    {"bias.v0_v", "vop vlcd"},
});

std::string table_of(const std::string& key) {
  return key.substr(0, key.find('.') == std::string::npos ? 0 : key.rfind('.'));
}
std::string name_of(const std::string& key) { return key.substr(key.rfind('.') + 1); }

}  // namespace

std::string hint_for_key(const std::string& key, std::span<const Setting> settings) {
  std::vector<std::string> keys{"format", "extends"};
  std::vector<std::string> tables;
  for (const Setting& setting : settings) {
    keys.push_back(setting.key);
    if (const std::string own = table_of(setting.key); !own.empty() && std::ranges::count(tables, own) == 0)
      tables.push_back(own);
  }
  const auto names_in = [&](const std::optional<std::string>& table) {
    std::vector<std::string> names;
    for (const std::string& known : keys) {
      if (!table || table_of(known) == *table) names.push_back(name_of(known));
    }
    return names;
  };
  const auto meant = [](std::string_view found) { return fmt::format("did you mean {}?", found); };

  const std::string name = lower_case(name_of(key));
  if (among(name, "response_ms response_time gamut gamut_percent white_x white_y"))
    return "that is a result and no setting; `panelscope fit` finds the settings that give it";
  const std::optional<std::string> table = likely_meant(table_of(key), tables);
  const std::optional<std::string> in_table = table ? likely_meant(name, names_in(table)) : std::nullopt;
  if (in_table && edit_distance(name, lower_case(*in_table)) <= 3) return meant(*table + '.' + *in_table);
  for (const auto& [known, others] : kOtherNames) {
    if ((among(lower_case(key), others) ||
         (among(name, others) && (!in_table || table == table_of(std::string(known))))) &&
        std::ranges::count(keys, known) > 0)
      return meant(known);
  }
  // The right name under the wrong table is likelier than a part of a name under the right one.
  std::vector<std::string> same;
  for (const std::string& known : keys) {
    const std::string own = lower_case(name_of(known));
    std::string flat = lower_case(known);
    std::ranges::replace(flat, '.', '_');
    if (name == own || name == flat || name == own.substr(0, own.rfind('_'))) same.push_back(known);
  }
  if (!same.empty() && same.size() <= 3 && (!in_table || name == lower_case(name_of(same.front()))))
    return meant(spoken_list(same));
  if (in_table) return meant(*table + '.' + *in_table);
  if (table) return fmt::format("[{}] has {}", *table, spoken_list(names_in(table), "and"));
  if (const auto anywhere = likely_meant(name, names_in(std::nullopt)); anywhere && name.size() > 3)
    return meant(*std::ranges::find(keys, *anywhere, name_of));
  if (const auto whole = likely_meant(name, tables))
    return fmt::format("[{}] has {}", *whole, spoken_list(names_in(whole), "and"));
  return fmt::format("the tables are {}, and `panelscope show` lists their keys", spoken_list(tables, "and"));
}

}  // namespace panelscope

// A table whose heading names the levels, r, g and b, and the colour: X, Y and Z, or x, y and Y.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/readings/formats.hpp"

namespace panelscope::readings {
namespace {

/// Title rows may come first.
constexpr std::size_t kLatestHeading = 200;

/// Without its unit, and in lower case unless that would make X and x alike.
std::string column_name(const std::string& heading) {
  const std::string name(trimmed(std::string_view(heading).substr(0, heading.find_first_of("(["))));
  return among(name, "X Y Z") ? name : lower_case(name);
}

struct Layout {
  TextTable table;
  char separator = ',';
  std::array<std::size_t, 3> levels{};
  /// X, Y and Z; or x, y and Y.
  std::array<std::size_t, 3> color{};
  bool chromaticity = false;
};

std::optional<Layout> layout_of(std::string_view line, char separator) {
  Layout layout{{}, separator};
  std::ranges::transform(cells_of(line, separator), std::back_inserter(layout.table.columns), column_name);
  const auto find = [&](std::array<std::size_t, 3>& to, std::array<std::string_view, 3> names) {
    for (int i = 0; i < 3; ++i) {
      const std::optional<std::size_t> column = layout.table.column(names[i]);
      if (!column) return false;
      to[i] = *column;
    }
    return true;
  };
  if (!find(layout.levels, {"r red rgb_r", "g green rgb_g", "b blue rgb_b"})) return std::nullopt;
  if (find(layout.color, {"X xyz_x", "Y xyz_y", "Z xyz_z"}) || find(layout.color, {"x", "y", "z"}))
    return layout;
  layout.chromaticity = true;
  return find(layout.color, {"x", "y", "Y lv luminance"}) ? std::optional(layout) : std::nullopt;
}

/// A row below the heading may give the units, and then none of the six columns has a number in it.
bool is_of_units(const Layout& layout, const std::vector<std::string>& cells) {
  const auto has_number = [&](std::size_t column) {
    return column < cells.size() && parse_cell(cells[column]).has_value();
  };
  return std::ranges::none_of(layout.levels, has_number) && std::ranges::none_of(layout.color, has_number);
}

/// With its rows.
Layout find_table(Lines lines, const std::string& file) {
  for (std::size_t heading = 0; heading < std::min(lines.size(), kLatestHeading); ++heading) {
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      std::optional<Layout> layout = layout_of(lines[heading], separator);
      if (!layout) continue;
      layout->table.file = file;
      for (std::size_t line = heading + 1; line < lines.size(); ++line) {
        std::vector<std::string> cells = cells_of(lines[line], separator);
        // Files that were joined repeat their heading.
        if (std::ranges::all_of(cells, &std::string::empty) || cells[0].starts_with('#') ||
            lines[line] == lines[heading] || (line == heading + 1 && is_of_units(*layout, cells)))
          continue;
        layout->table.add({static_cast<int>(line + 1), std::move(cells)});
      }
      return *layout;
    }
  }
  throw Error("{}: no line names the columns r, g, b and X, Y, Z (or x, y, Y), and it is no .ti3 file either",
              file);
}

ColorPatch patch_of(const Layout& layout, const TextTable::Row& row) {
  const auto three = [&](const std::array<std::size_t, 3>& columns) {
    glm::dvec3 values;
    for (int i = 0; i < 3; ++i) values[i] = layout.table.number(row, columns[i]);
    return values;
  };
  const glm::dvec3 levels = three(layout.levels);
  const glm::dvec3 color = three(layout.color);
  if (!layout.chromaticity) return {levels, {color.x, color.y, color.z}, row.line};
  if (color.z == 0) return {levels, {}, row.line};
  if (color.x < 0 || color.y < 1e-3 || color.x + color.y > 1.01)
    throw Error("{}:{}: x = {:g} and y = {:g} are no chromaticity", layout.table.file, row.line, color.x,
                color.y);
  return {
      levels, {color.x / color.y * color.z, color.z, (1 - color.x - color.y) / color.y * color.z}, row.line};
}

/// Levels run to 255, unless the highest is just the top of another usual scale.
void scale_levels(Readings& readings) {
  double highest = 0;
  for (const ColorPatch& patch : readings.patches)
    highest = std::max({highest, patch.levels.r, patch.levels.g, patch.levels.b});
  if (std::ranges::count(std::array{1, 63, 100, 1023, 4095, 65535}, highest) == 0) return;
  for (ColorPatch& patch : readings.patches) patch.levels = patch.levels / highest * 255.0;
  readings.notes.push_back(
      fmt::format("{}: the highest level is {:g}, which is taken as full", readings.file, highest));
}

}  // namespace

Readings read_csv(Lines lines, const std::string& file) {
  const Layout layout = find_table(lines, file);
  const std::optional<std::size_t> kind = layout.table.column("kind");
  Readings readings{file, {}, {}};
  for (const TextTable::Row& row : layout.table.rows) {
    if (!kind || *kind >= row.cells.size() || lower_case(row.cells[*kind]) != "derived")
      readings.patches.push_back(patch_of(layout, row));
  }
  if (const auto left_out = std::ssize(layout.table.rows) - std::ssize(readings.patches); left_out > 0)
    readings.notes.push_back(
        fmt::format("{}: left out, as derived and not measured: {}", file, counted(left_out, "row")));
  scale_levels(readings);
  check_levels(readings);
  return readings;
}

}  // namespace panelscope::readings

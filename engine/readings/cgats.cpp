// ArgyllCMS's .ti3 is a CGATS file: a table of readings, and often a second one with the calibration curves
// that were loaded while they were taken. Little CMS refuses some of those that DisplayCAL writes, so it is
// read here.
#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/readings/formats.hpp"

namespace panelscope::readings {
namespace {

struct CgatsTable : TextTable {
  std::map<std::string, std::string> keywords;
  /// Of BEGIN_DATA.
  int line = 0;
};

std::vector<std::string> words_of(std::string_view line) {
  std::vector<std::string> words = cells_of(line, ' ');
  words.erase(std::ranges::find_if(words, [](const std::string& word) { return word.starts_with('#'); }),
              words.end());
  return words;
}

void check_row_count(const CgatsTable& table) {
  const auto stated = table.keywords.find("NUMBER_OF_SETS");
  if (stated == table.keywords.end() || parse_integer(stated->second) == std::ssize(table.rows)) return;
  throw Error("{}:{}: the table has {}, but NUMBER_OF_SETS is {:.20}", table.file, table.line,
              counted(std::ssize(table.rows), "row"), stated->second);
}

std::vector<CgatsTable> tables_of(Lines lines, const std::string& file) {
  enum class Part : std::uint8_t { keywords, format, data };
  std::vector<CgatsTable> tables;
  CgatsTable table;
  Part part = Part::keywords;
  for (int number = 1; number <= std::ssize(lines); ++number) {
    std::vector<std::string> words = words_of(lines[number - 1]);
    if (words.empty()) continue;
    if (part == Part::data && words[0] == "END_DATA") {
      check_row_count(table);
      tables.push_back(std::exchange(table, {}));
      part = Part::keywords;
    } else if (part == Part::data) {
      if (words.size() != table.columns.size())
        throw Error("{}:{}: the row has {} values for {}", file, number, words.size(),
                    counted(std::ssize(table.columns), "field"));
      table.add({number, std::move(words)});
    } else if (part == Part::format || words[0] == "BEGIN_DATA_FORMAT") {
      part = words.back() == "END_DATA_FORMAT" ? Part::keywords : Part::format;
      std::erase_if(words, [](const std::string& word) { return word.ends_with("_DATA_FORMAT"); });
      table.columns.insert(table.columns.end(), words.begin(), words.end());
    } else if (words[0] == "BEGIN_DATA") {
      table.file = file;
      table.line = number;
      part = Part::data;
    } else if (words.size() == 2) {
      table.keywords[words[0]] = words[1];
    }
  }
  if (part != Part::keywords || tables.empty())
    throw Error("{}:{}: the file ends before END_DATA; it may be cut short", file, lines.size());
  return tables;
}

std::array<std::size_t, 3> fields_of(const CgatsTable& table, std::array<const char*, 3> names,
                                     std::string_view advice) {
  std::array<std::size_t, 3> fields{};
  for (int i = 0; i < 3; ++i) {
    const std::optional<std::size_t> field = table.column(names[i]);
    if (!field) throw Error("{}:{}: the table has no field {}; {}", table.file, table.line, names[i], advice);
    fields[i] = *field;
  }
  return fields;
}

/// From what the computer drew to what the panel got.
void apply_calibration(const CgatsTable& curves, std::vector<ColorPatch>& patches) {
  const std::size_t input = *curves.column("RGB_I");
  const auto outputs =
      fields_of(curves, {"RGB_R", "RGB_G", "RGB_B"}, "calibration curves need one for each channel");
  std::vector<double> inputs;
  for (const TextTable::Row& row : curves.rows) {
    inputs.push_back(255 * curves.number(row, input));
    if (inputs.size() > 1 && inputs.back() <= inputs.end()[-2])
      throw Error("{}:{}: RGB_I must rise from row to row", curves.file, row.line);
  }
  if (inputs.size() < 2)
    throw Error("{}:{}: calibration curves need two rows or more", curves.file, curves.line);
  for (ColorPatch& patch : patches) {
    for (int channel = 0; channel < 3; ++channel) {
      double& level = patch.levels[channel];
      const auto above = std::upper_bound(inputs.begin() + 1, inputs.end() - 1, level) - inputs.begin();
      const double part =
          std::clamp((level - inputs[above - 1]) / (inputs[above] - inputs[above - 1]), 0.0, 1.0);
      level = 255 * std::clamp(std::lerp(curves.number(curves.rows[above - 1], outputs[channel]),
                                         curves.number(curves.rows[above], outputs[channel]), part),
                               0.0, 1.0);
    }
  }
}

}  // namespace

bool is_cgats(Lines lines) {
  return std::ranges::any_of(
      lines, [](std::string_view line) { return trimmed(line).starts_with("BEGIN_DATA_FORMAT"); });
}

Readings read_cgats(Lines lines, const std::string& file) {
  const std::vector<CgatsTable> tables = tables_of(lines, file);
  const CgatsTable& table = tables.front();
  const std::string_view kind = trimmed(lines.front()).substr(0, 4);
  if (kind == "CTI1" || kind == "CTI2" || table.column("RGB_I"))
    throw Error("{}: it holds {}, not readings; give the .ti3 that dispread or DisplayCAL wrote", file,
                table.column("RGB_I") ? "calibration curves" : "patches to be measured");
  if (const auto device = table.keywords.find("DEVICE_CLASS");
      device != table.keywords.end() && device->second != "DISPLAY")
    throw Error("{}: its DEVICE_CLASS is {:.20}, so these are not readings of a display", file,
                device->second);
  const auto rgb =
      fields_of(table, {"RGB_R", "RGB_G", "RGB_B"}, "readings of a display have RGB_R, RGB_G and RGB_B");
  const auto xyz =
      fields_of(table, {"XYZ_X", "XYZ_Y", "XYZ_Z"}, "ArgyllCMS's spec2cie adds XYZ to spectral readings");

  // Argyll gives percent. Other writers of CGATS give 0 to 255.
  Readings readings{file, {}, {}};
  double highest = 0;
  for (const TextTable::Row& row : table.rows) {
    const auto at = [&](std::size_t field) { return table.number(row, field); };
    readings.patches.push_back(
        {{at(rgb[0]), at(rgb[1]), at(rgb[2])}, {at(xyz[0]), at(xyz[1]), at(xyz[2])}, row.line});
    highest = std::max({highest, at(rgb[0]), at(rgb[1]), at(rgb[2])});
  }
  if (kind == "CTI3" || highest <= 100) {
    for (ColorPatch& patch : readings.patches) patch.levels = patch.levels / 100.0 * 255.0;
  }
  check_levels(readings);
  const auto curves =
      std::ranges::find_if(tables, [](const CgatsTable& one) { return one.column("RGB_I").has_value(); });
  if (curves == tables.end()) return readings;
  apply_calibration(*curves, readings.patches);
  readings.notes.push_back(
      file + ": the levels were taken through its calibration curves, so the fit is of the bare panel");
  return readings;
}

}  // namespace panelscope::readings

#include "engine/readings/text_table.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/readings/readings.hpp"

namespace panelscope::readings {

std::optional<std::size_t> TextTable::column(std::string_view names) const {
  const auto found = std::ranges::find_if(
      columns, [&](const std::string& name) { return !name.empty() && among(name, names); });
  return found == columns.end() ? std::nullopt : std::optional<std::size_t>(found - columns.begin());
}

double TextTable::number(const Row& row, std::size_t column) const {
  constexpr double kLargest = 1e9;
  const std::string given = column < row.cells.size() ? row.cells[column] : "";
  const std::optional<double> value = parse_cell(given);
  if (value && std::abs(*value) < kLargest) return *value;
  throw Error("{}:{}: {} must be a number{}, not \"{:.40}\"", file, row.line, columns[column],
              value ? " below 1e9" : "", given);
}

void TextTable::add(Row row) {
  while (row.cells.size() > columns.size() && row.cells.back().empty()) row.cells.pop_back();
  if (row.cells.size() > columns.size()) {
    throw Error(
        "{}:{}: the row has {} values for {}; a number with a decimal comma needs quotes, or semicolons "
        "between the values",
        file, row.line, row.cells.size(), counted(std::ssize(columns), "column"));
  }
  if (rows.size() == kMaxReadings)
    throw Error("{}:{}: a file may have {} readings at most", file, row.line, kMaxReadings);
  rows.push_back(std::move(row));
}

std::optional<double> parse_cell(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return parse_number(cell);
}

std::vector<std::string_view> lines_of(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    lines.push_back(text.substr(0, end));
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
  }
  return lines;
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells;
  std::string cell;
  bool quoted = false;
  const auto end_cell = [&] {
    if (separator != ' ' || !cell.empty()) cells.emplace_back(trimmed(std::exchange(cell, {})));
  };
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
      // Even an empty text in quotes is a cell.
      cell += ' ';
    } else if (!quoted && (letter == separator || (separator == ' ' && letter == '\t'))) {
      end_cell();
    } else {
      cell += letter;
    }
  }
  end_cell();
  return cells;
}

}  // namespace panelscope::readings

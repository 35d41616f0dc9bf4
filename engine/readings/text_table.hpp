// Named columns of text, as both formats of readings come to.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace panelscope::readings {

struct TextTable {
  struct Row {
    int line = 0;
    std::vector<std::string> cells;
  };

  std::string file;
  std::vector<std::string> columns;
  std::vector<Row> rows;

  /// The first column whose name is among `names`, in this letter case. Spaces part the names.
  [[nodiscard]] std::optional<std::size_t> column(std::string_view names) const;
  /// Throws Error if the cell is no number.
  [[nodiscard]] double number(const Row& row, std::size_t column) const;
  /// Throws Error if the row is one too many, or its cells do not fit the columns.
  void add(Row row);
};

/// A number with a decimal point or comma.
std::optional<double> parse_cell(std::string cell);
/// Lines may end in LF, CRLF or CR.
std::vector<std::string_view> lines_of(std::string_view text);
/// Cells may be in double quotes. With a space as `separator`, any run of blanks parts them.
std::vector<std::string> cells_of(std::string_view line, char separator);

}  // namespace panelscope::readings

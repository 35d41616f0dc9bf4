// The output-voltage tables of the Sharp datasheets. Each column is transcribed by itself, so that
// "POL high mirrors the code" is something the tests find and not something they put in.
#pragma once

#include <cstdlib>
#include <vector>

namespace panelscope::chips::printed {

/// The level V[base] + (V[toward] - V[base]) * weight, with references named by their number.
struct Row {
  int base;
  int toward;
  double weight;
};

/// One row for each code, from 0.
using Column = std::vector<Row>;

struct Table {
  Column pol_low;
  Column pol_high;
};

/// Appends the rows whose weights count from first / steps to last / steps.
inline void add_run(Column& column, int base, int toward, int first, int last, double steps) {
  for (int i = 0; i <= std::abs(last - first); ++i)
    column.push_back({base, toward, (first < last ? first + i : first - i) / steps});
}

inline Table lh168a() {
  Column low;
  add_run(low, 2, 1, 7, 0, 7);
  for (int v = 3; v <= 8; ++v) add_run(low, v, v - 1, 7, 0, 8);
  add_run(low, 9, 8, 6, 0, 7);
  low.push_back({10, 10, 0});

  Column high{{10, 10, 0}};
  add_run(high, 9, 8, 0, 6, 7);
  for (int v = 8; v >= 3; --v) add_run(high, v, v - 1, 0, 7, 8);
  add_run(high, 2, 1, 0, 7, 7);
  return {low, high};
}

inline Table lh168b() {
  Table table;
  for (int v = 8; v <= 64; v += 8) add_run(table.pol_low, v, v - 8, 8, 1, 8);
  for (int v = 64; v >= 8; v -= 8) add_run(table.pol_high, v, v - 8, 1, 8, 8);
  return table;
}

/// The sheet leaves out the middle of each even run; those rows carry its count on.
inline Table lh168r() {
  const auto uneven = [](double from, double span, double part) {
    return Row{256, 224, (from - span * part) / 2.13};
  };

  Column low;
  for (int v = 32; v <= 224; v += 32) add_run(low, v, v - 32, 32, 1, 32);
  low.push_back({224, 224, 0});
  for (int n = 1; n <= 8; ++n) low.push_back(uneven(2.13, 0.33, n / 8.0));
  for (int n = 1; n <= 8; ++n) low.push_back(uneven(1.8, 0.36, n / 8.0));
  for (int n = 1; n <= 8; ++n) low.push_back(uneven(1.44, 0.45, n / 8.0));
  for (const double n : {1.0, 2.0, 3.0, 4.0, 4.87, 5.74, 6.61}) low.push_back(uneven(0.99, 0.99, n / 8.96));

  Column high;
  for (const double n : {6.61, 5.74, 4.87, 4.0, 3.0, 2.0, 1.0}) high.push_back(uneven(0.99, 0.99, n / 8.96));
  for (int n = 8; n >= 1; --n) high.push_back(uneven(1.44, 0.45, n / 8.0));
  for (int n = 8; n >= 1; --n) high.push_back(uneven(1.8, 0.36, n / 8.0));
  for (int n = 8; n >= 1; --n) high.push_back(uneven(2.13, 0.33, n / 8.0));
  high.push_back({224, 224, 0});
  for (int v = 224; v >= 32; v -= 32) add_run(high, v, v - 32, 1, 32, 32);
  return {low, high};
}

}  // namespace panelscope::chips::printed

// Any meter's result in one form, from which text, JSON, CSV, SVG and the overlay's view are made.
#pragma once

#include <optional>
#include <variant>

#include "engine/analysis/meters/chart.hpp"
#include "engine/analysis/meters/flicker_meter.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"
#include "engine/analysis/meters/response_meter.hpp"
#include "engine/emulator/input.hpp"

namespace panelscope {

enum class Meter : std::uint8_t { cell, gamma, response, flicker, crosstalk, color, viewing };
constexpr Names<Meter, 7> kMeterNames{
    {"cell", "gamma", "response", "flicker", "crosstalk", "color", "viewing"}};

struct Measurement {
  struct Figure {
    std::string key;  ///< Its JSON field. "white.x" is the field x of the object white.
    std::string label;
    /// Nothing if it could not be measured; `why_not` then gives the reason.
    std::optional<double> value;
    std::string unit = {};
    std::string why_not = {};

    /// "12.5 ms", or "not measured".
    [[nodiscard]] std::string text() const;
    /// Marks it as not measured. An empty reason leaves it as it is.
    void withhold(const std::string& reason);
  };
  /// The last alternative stands for a value that could not be measured.
  using Value = std::variant<int, double, std::string, std::nullptr_t>;
  struct Table {
    std::string key;
    std::vector<std::string> columns;
    std::vector<std::vector<Value>> rows = {};

    /// One column against the first.
    [[nodiscard]] Chart::Series series(const std::string& column, std::uint32_t color) const;
  };

  std::string title;
  std::vector<Figure> figures;
  Table table;
  std::vector<Chart> charts;
  /// What the figures leave out, and what is amiss with the picture that they are of.
  std::vector<std::string> notes = {};

  void withhold_all(const std::string& reason);
  /// Each `why_not` once, and then the notes.
  [[nodiscard]] std::vector<std::string> remarks() const;
};

/// It must be among them.
Measurement::Figure figure_of(const std::vector<Measurement::Figure>& figures, std::string_view key);

/// The figures as `measure` gives them, for readings that a tuner took.
std::vector<Measurement::Figure> gamma_figures(const GammaReading& reading);
std::vector<Measurement::Figure> response_figures(const ResponseReading& reading);
std::vector<Measurement::Figure> flicker_figures(const FlickerReading& reading);

/// Starts the simulator cold. Only `flicker` shows `input`; without one it takes `flicker_pattern`.
Measurement measure(Meter meter, Simulator& simulator, Input* input = nullptr, const Progress& progress = {});

/// With six significant digits; empty for what could not be measured.
std::string value_text(const Measurement::Value& value);
std::string measurement_csv(const Measurement& measurement);
std::string measurement_svg(const Measurement& measurement);

}  // namespace panelscope

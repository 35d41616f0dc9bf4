// Any meter's result in one form, from which text, JSON, CSV, SVG and the overlay's view are made.
#pragma once

#include <optional>
#include <variant>

#include "engine/analysis/meters/flicker_meter.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"
#include "engine/emulator/input.hpp"

namespace panelscope {

enum class Meter : std::uint8_t { cell, gamma, response, flicker, crosstalk };
constexpr Names<Meter, 5> kMeterNames{{"cell", "gamma", "response", "flicker", "crosstalk"}};

struct Chart {
  struct Series {
    std::string name;
    std::uint32_t color = 0;  ///< 0xRRGGBB, legible on dark and on white.
    std::vector<double> x = {};
    std::vector<double> y = {};
  };
  std::string x_label;
  std::string y_label;
  std::vector<Series> series;
};

struct Measurement {
  struct Figure {
    std::string key;  ///< Its JSON field.
    std::string label;
    /// Nothing if it could not be measured; `why_not` then gives the reason.
    std::optional<double> value;
    std::string unit = {};
    std::string why_not = {};

    /// "12.5 ms", or "not measured".
    [[nodiscard]] std::string text() const;
  };
  /// The last alternative stands for a value that could not be measured.
  using Value = std::variant<int, double, std::string, std::nullptr_t>;
  struct Table {
    std::string key;
    std::vector<std::string> columns;
    std::vector<std::vector<Value>> rows = {};
  };

  std::string title;
  std::vector<Figure> figures;
  Table table;
  std::vector<Chart> charts;
  /// What the figures leave out, and what is amiss with the picture that they are of.
  std::vector<std::string> notes = {};

  /// Each `why_not` once, and then the notes.
  [[nodiscard]] std::vector<std::string> remarks() const;
};

/// The figures as `measure` gives them, for readings that a tuner took.
std::vector<Measurement::Figure> gamma_figures(const GammaReading& reading);
std::vector<Measurement::Figure> flicker_figures(const FlickerReading& reading);

/// The one meter that needs no Vulkan device.
Measurement measure_cell(const Panel& panel);

/// Starts the simulator cold. Only `flicker` shows `input`; without one it takes `flicker_pattern`.
Measurement measure(Meter meter, Simulator& simulator, Input* input = nullptr, const Progress& progress = {});

/// With six significant digits; empty for what could not be measured.
std::string value_text(const Measurement::Value& value);
std::string measurement_csv(const Measurement& measurement);
std::string measurement_svg(const Measurement& measurement);

}  // namespace panelscope

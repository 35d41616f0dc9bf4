// What a panel is: glass, chips, wiring and drive. settings.cpp describes the fields that all panels
// have, and each family under engine/modules its own.
#pragma once

#include <cmath>
#include <map>
#include <string>

#include "chips/controllers/bus.hpp"
#include "chips/controllers/sequence.hpp"
#include "chips/part.hpp"
#include "engine/base/arithmetic.hpp"
#include "engine/base/names.hpp"
#include "engine/cell/cell_spec.hpp"
#include "engine/panel/level_tables.hpp"

namespace panelscope {

enum class Inversion : std::uint8_t { none, frame, line, column, dot, two_line, n_line };
constexpr Names<Inversion, 7> kInversionNames{
    {"none", "frame", "line", "column", "dot", "two-line", "n-line"}};

constexpr Names<chips::BusType, 4> kBusNames{{"spi", "spi-3wire", "8080-8", "8080-16"}};

/// How a board makes the negative polarity for a source driver that has one ladder.
enum class PolarityMethod : std::uint8_t { references, data };
enum class ScanDirection : std::uint8_t { down, up };
enum class TargetCurve : std::uint8_t { power, srgb };

struct Panel {
  struct Glass {
    int columns = 0;
    int rows = 0;
    double pixel_aspect = 1;
    bool dual_scan = false;
    /// Of the whole glass, on a screen where a row is one pixel high.
    [[nodiscard]] int shown_width() const { return static_cast<int>(std::lround(columns * pixel_aspect)); }
    bool operator==(const Glass&) const = default;
  };
  struct Source {
    const chips::Part* chip = nullptr;
    int count = 0;
    Volts logic_v = 3.3;
    Volts supply_v = 0;
    int start_delay_clocks = 1;
    bool alternate_rev2 = true;
    double deviation = 0;
    int seed = 1;
    chips::Straps pins;
    chips::References references;
    bool operator==(const Source&) const = default;
  };
  struct Gate {
    const chips::Part* chip = nullptr;
    int count = 0;
    ScanDirection direction = ScanDirection::down;
    bool precharge = false;
    Volts high_v = 0;
    Volts low_v = 0;
    bool operator==(const Gate&) const = default;
  };
  /// Of a single-chip controller. The glass's place counts from its own top left corner.
  struct ControllerSetup {
    chips::Sequence init;
    /// Among the part's sizes.
    std::uint8_t memory = 0;
    int first_column = 0;
    int first_row = 0;
    bool mirror_x = false;
    bool mirror_y = false;
    bool swap_colors = false;
    bool fitted = false;
    bool operator==(const ControllerSetup&) const = default;
  };
  /// What sends pictures to such a controller.
  struct Host {
    chips::BusType bus = chips::BusType::spi;
    double clock_mhz = 0;
    bool wait_for_te = false;
    bool offsets = true;
    bool operator==(const Host&) const = default;
  };
  struct Timing {
    double refresh_hz = 60;
    Inversion inversion = Inversion::frame;
    int inversion_lines = 13;
    PolarityMethod polarity_by = PolarityMethod::references;
    bool dither = false;
    int gray_levels = 16;
    int blank_clocks = 0;
    int blank_lines = 0;
    double gate_lead_us = 0;
    double video_bandwidth_mhz = 0;
    bool correct_direction = false;
    bool invert_data = false;
    bool operator==(const Timing&) const = default;
  };
  struct Vcom {
    Volts level_v = 0;
    double offset_mv = 0;
    Volts swing_v = 0;
    double coupling = 0;
    double recovery_us = 0;
    bool operator==(const Vcom&) const = default;
  };
  struct Bias {
    Volts v0_v = 0;
    double ratio = 0;
    bool operator==(const Bias&) const = default;
  };
  struct Pixel {
    double area_um2 = 0;
    double storage_pf = 0;
    double gate_drain_pf = 0;
    double own_column_ff = 0;
    double next_column_ff = 0;
    double on_resistance_mohm = 0;
    double off_resistance_tohm = 0;
    double crystal_resistance_tohm = 0;
    Volts threshold_v = 0;
    bool operator==(const Pixel&) const = default;
  };
  struct Electrodes {
    double column_kohm = 0;
    double column_pf = 0;
    double row_kohm = 0;
    double row_pf = 0;
    double ito_ohm_per_square = 0;
    double driver_kohm = 0;
    bool operator==(const Electrodes&) const = default;
  };
  struct Sticking {
    double strength = 0;
    double time_constant_s = 0;
    double time_lapse = 1;
    bool operator==(const Sticking&) const = default;
  };
  struct Target {
    TargetCurve curve = TargetCurve::power;
    double gamma = 2.2;
    /// Across the crystal; 0 for where the light levels off.
    Volts white_v = 0;
    bool operator==(const Target&) const = default;
  };
  /// Chips and outputs count from 1; 0 and "none" mean no fault.
  struct Faults {
    int broken_source_link = 0;
    int broken_gate_link = 0;
    int wrong_direction_chip = 0;
    std::string stuck_bit = "none";
    bool stuck_high = true;
    std::string open_reference = "none";
    std::string shorted_reference = "none";
    bool missing_rev2 = false;
    int dead_gate_output = 0;
    int dead_source_output = 0;
    int offset_chip = 0;
    double offset_mv = 50;
    bool operator==(const Faults&) const = default;
  };

  /// The built-in name or the path that the panel was loaded by.
  std::string name;
  std::string description;
  double temperature_c = 25;
  Glass glass;
  Source source;
  Gate gate;
  ControllerSetup controller;
  Host host;
  Timing timing;
  ColorTables color_table;
  Overdrive overdrive;
  Vcom vcom;
  Bias bias;
  Pixel pixel;
  Electrodes electrodes;
  Sticking sticking;
  CellSpec cell;
  OpticsSpec optics;
  Target target;
  Faults faults;
  /// A trace's signal by the pin's name in upper case, as `--map` gives them.
  std::map<std::string, std::string> map;

  bool operator==(const Panel&) const = default;

  [[nodiscard]] bool color() const { return optics.filter != ColorFilter::none; }
  /// Subpixels in a row: the column electrodes.
  [[nodiscard]] int dots() const { return glass.columns * (color() ? 3 : 1); }
  /// 0 to 2 for red, green and blue. The odd rows of a delta filter start with blue.
  [[nodiscard]] int color_of(int dot, int row) const {
    if (optics.filter == ColorFilter::bgr) return 2 - dot % 3;
    return (dot + (optics.filter == ColorFilter::delta && row % 2 == 1 ? 2 : 0)) % 3;
  }
  /// Parts of the glass that are scanned at the same time.
  [[nodiscard]] int halves() const { return glass.dual_scan ? 2 : 1; }
  [[nodiscard]] int scanned_rows() const { return glass.rows / halves(); }
  [[nodiscard]] int outputs_per_chip() const { return source.chip->active_outputs(source.pins); }
  [[nodiscard]] int outputs_per_clock() const { return source.chip->mode(source.pins).outputs_per_clock; }
  /// The fewest that can drive this glass.
  [[nodiscard]] int needed_source_chips() const { return divided_up(dots(), outputs_per_chip()); }
  [[nodiscard]] int needed_gate_chips() const {
    return halves() * divided_up(scanned_rows(), gate.chip->outputs);
  }
  [[nodiscard]] bool shifts_right() const {
    return source.chip->strap(source.pins, source.chip->direction_pin);
  }
  /// Whether POL is high in a line of this polarity.
  [[nodiscard]] bool inverts_data(bool positive) const {
    return timing.invert_data != (timing.polarity_by == PolarityMethod::data && !positive);
  }
  [[nodiscard]] Volts vcom_v() const { return vcom.level_v + vcom.offset_mv / 1000; }

  /// The luminance that a level from 0 to 1 should have, relative to white.
  [[nodiscard]] double target_luminance(double level) const;
};

}  // namespace panelscope

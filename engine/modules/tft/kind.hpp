// What the digital and the analog family share: TFT glass with gate drivers, a Vcom and gamma references.
#pragma once

#include "engine/modules/module_kind.hpp"
#include "engine/modules/tft/pins.hpp"

namespace panelscope::tft {

// Modules with a single-chip controller have these too.

/// The settings of each output's own error.
void add_output_spread(SettingTable& table, Panel& panel);
/// Those of the pixels, the electrodes and the load on Vcom.
void add_glass_circuit(SettingTable& table, Panel& panel);
/// Gives each output its own error.
void spread_outputs(const Panel& panel, OutputStage& stage);

class Kind : public DriverKind {
 public:
  Kind(chips::Family column_drivers, int sample_bytes, std::string_view sample, bool polarity_in_data);

  void add_settings(SettingTable& table, Panel& panel) const override;
  [[nodiscard]] std::vector<Inversion> inversions(const Panel& panel) const override;
  [[nodiscard]] std::string_view why_no_filter(ColorFilter filter) const override;
  [[nodiscard]] std::optional<Conflict> voltage_conflict(const Panel& panel) const override;

  [[nodiscard]] Schedule schedule(const Panel& panel) const override;
  [[nodiscard]] int grey_count(const Panel& panel) const override;
  [[nodiscard]] int cycle_frames(const Panel& panel) const override;
  [[nodiscard]] OutputStage output_stage(const Panel& panel) const override;
  [[nodiscard]] DriveVoltages voltages(const Panel& panel) const override;
  [[nodiscard]] std::vector<Volts> gamma_levels(const Panel& panel, chips::Polarity polarity) const override;

  [[nodiscard]] Range reference_range(const Panel& panel, std::string_view pin) const override;
  void check_conditions(const Panel& panel, Findings& findings) const override;
  void check_own_drive(const Panel& panel, Findings& findings) const override;
  [[nodiscard]] std::vector<ac::Reading> ac_readings(const Panel& panel) const override;

  [[nodiscard]] Knobs knobs(const Panel& panel, const Panel& opened) const override;
  [[nodiscard]] ChipPage row_page(const Panel& panel, const ChipState& chip) const override;
  [[nodiscard]] std::pair<std::string_view, Range> crystal_volts(const Panel& panel) const override;

 protected:
  /// With the gate drivers' pins and REV filled in.
  static Protocol gate_protocol();

 private:
  /// How near a reference may come to either rail.
  [[nodiscard]] virtual Volts reference_margin_v(const Panel& panel) const = 0;
  virtual void check_references(const Panel& panel, Findings& findings) const = 0;
  virtual void check_shift_clock(const Panel& panel, Findings& findings) const = 0;
  virtual void read_source_drivers(const Protocol& protocol, ac::Readings& readings) const = 0;
};

}  // namespace panelscope::tft

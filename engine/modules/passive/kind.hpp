// STN modules: segment and common drivers that pick from a ladder of six bias levels.
#pragma once

#include "engine/modules/module_kind.hpp"
#include "engine/modules/passive/pins.hpp"

namespace panelscope::passive {

class Kind final : public DriverKind {
 public:
  Kind();

  [[nodiscard]] std::string_view example_panel(const chips::Part& part) const override;
  void add_settings(SettingTable& table, Panel& panel) const override;
  [[nodiscard]] std::vector<Inversion> inversions(const Panel& panel) const override;

  [[nodiscard]] std::span<const PinSpec> pin_specs() const override;
  [[nodiscard]] std::vector<Pin> pins(const Panel& panel) const override;
  [[nodiscard]] int pin_bits(const Panel& panel, Pin pin) const override;
  [[nodiscard]] std::vector<std::string> data_pins(const Panel& panel) const override;
  [[nodiscard]] Protocol protocol(const Panel& panel) const override;
  [[nodiscard]] std::vector<std::string> notes_on_open_pins(const Panel& panel, PinSet open) const override;

  [[nodiscard]] Schedule schedule(const Panel& panel) const override;
  [[nodiscard]] std::unique_ptr<Controller> make_controller(const Panel& panel) const override;
  [[nodiscard]] int grey_count(const Panel& panel) const override;
  [[nodiscard]] int cycle_frames(const Panel& panel) const override;

  [[nodiscard]] std::unique_ptr<Module> make_module(const Panel& panel,
                                                    const Connector& connector) const override;
  [[nodiscard]] OutputStage output_stage(const Panel& panel) const override;
  [[nodiscard]] DriveVoltages voltages(const Panel& panel) const override;
  [[nodiscard]] int extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                                   bool polarity) const override;

  [[nodiscard]] Supplies supplies(const Panel& panel) const override;
  [[nodiscard]] std::optional<SupplyRemark> remark_on_drive_supply(const Panel& panel,
                                                                   Volts highest_v) const override;
  void check_conditions(const Panel& panel, Findings& findings) const override;
  void check_own_drive(const Panel& panel, Findings& findings) const override;
  [[nodiscard]] std::vector<ac::Reading> ac_readings(const Panel& panel) const override;

  [[nodiscard]] Knobs knobs(const Panel& panel, const Panel& opened) const override;
  [[nodiscard]] ChipPage column_page(const Panel& panel, const ChipState& chip) const override;
  [[nodiscard]] ChipPage row_page(const Panel& panel, const ChipState& chip) const override;
  [[nodiscard]] std::pair<std::string_view, Range> crystal_volts(const Panel& panel) const override;
};

}  // namespace panelscope::passive

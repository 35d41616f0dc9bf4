// TFT modules with a single-chip controller, on SPI or the 8080 bus. Their voltages, rate and inversion are
// no settings of their own, but follow from the registers that `controller.init` leaves.
#pragma once

#include "engine/modules/bus_module.hpp"

namespace panelscope::spi {

class Kind final : public BusKind {
 public:
  Kind();

  [[nodiscard]] std::string_view example_panel(const chips::Part& part) const override;
  void add_settings(SettingTable& table, Panel& panel) const override;
  void add_derived_settings(SettingTable& table, Panel& panel) const override;
  void derive(Panel& panel) const override;
  [[nodiscard]] std::vector<Inversion> inversions(const Panel& panel) const override;
  [[nodiscard]] std::string_view why_no_filter(ColorFilter filter) const override;
  [[nodiscard]] std::optional<Conflict> size_conflict(const Panel& panel) const override;
  [[nodiscard]] std::vector<std::string> notes(const Panel& panel) const override;

  [[nodiscard]] std::span<const PinSpec> pin_specs() const override;
  [[nodiscard]] std::vector<Pin> pins(const Panel& panel) const override;
  [[nodiscard]] int pin_bits(const Panel& panel, Pin pin) const override;

  [[nodiscard]] Schedule schedule(const Panel& panel) const override;
  [[nodiscard]] int grey_count(const Panel& /*panel*/) const override { return 64; }
  [[nodiscard]] int cycle_frames(const Panel& /*panel*/) const override { return 2; }
  [[nodiscard]] std::unique_ptr<BusHost> make_host(const Panel& panel, bool traced) const override;
  [[nodiscard]] chips::Sequence start_up(const Panel& panel) const override;

  [[nodiscard]] std::unique_ptr<BusModule> make_bus_module(const Panel& panel,
                                                           const BusHookup& hookup) const override;
  [[nodiscard]] PixelBox window_on_glass(const Panel& panel,
                                         const chips::Registers& registers) const override;
  [[nodiscard]] OutputStage output_stage(const Panel& panel) const override;
  [[nodiscard]] DriveVoltages voltages(const Panel& panel) const override;
  [[nodiscard]] std::vector<Volts> gamma_levels(const Panel& panel, chips::Polarity polarity) const override;
  [[nodiscard]] int extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                                   bool polarity) const override;

  [[nodiscard]] Supplies supplies(const Panel& panel) const override;
  void check_conditions(const Panel& /*panel*/, Findings& /*findings*/) const override {}
  void check_own_drive(const Panel& panel, Findings& findings) const override;
  [[nodiscard]] std::vector<check::Unjudged> not_judged(const Panel& panel) const override;

  [[nodiscard]] Knobs knobs(const Panel& panel, const Panel& opened) const override;
  [[nodiscard]] ChipPage column_page(const Panel& panel, const ChipState& chip) const override;
  [[nodiscard]] ChipPage row_page(const Panel& panel, const ChipState& chip) const override;
  [[nodiscard]] std::pair<std::string_view, Range> crystal_volts(const Panel& /*panel*/) const override {
    return {"V", {0, 6}};
  }
};

}  // namespace panelscope::spi

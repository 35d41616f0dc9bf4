// TFT modules with analog source drivers, which sample and hold video. A video stage before them bends
// the gamma curve and inverts.
#pragma once

#include "engine/modules/analog/pins.hpp"
#include "engine/modules/tft/kind.hpp"

namespace panelscope::analog {

class Kind final : public tft::Kind {
 public:
  Kind();

  [[nodiscard]] std::string_view example_panel(const chips::Part& part) const override;
  void add_settings(SettingTable& table, Panel& panel) const override;
  [[nodiscard]] std::string_view why_no_filter(ColorFilter filter) const override;

  [[nodiscard]] std::span<const PinSpec> pin_specs() const override;
  [[nodiscard]] std::vector<Pin> pins(const Panel& panel) const override;
  [[nodiscard]] int pin_bits(const Panel& panel, Pin pin) const override;
  [[nodiscard]] Protocol protocol(const Panel& panel) const override;
  [[nodiscard]] std::vector<std::string> notes_on_open_pins(const Panel& panel, PinSet open) const override;

  [[nodiscard]] std::unique_ptr<Controller> make_controller(const Panel& panel) const override;
  [[nodiscard]] std::unique_ptr<Module> make_module(const Panel& panel,
                                                    const Connector& connector) const override;
  [[nodiscard]] OutputStage output_stage(const Panel& panel) const override;
  [[nodiscard]] DriveVoltages voltages(const Panel& panel) const override;
  [[nodiscard]] const chips::Ladder* ladder(const Panel& panel) const override;
  void mirror_samples(const Panel& panel, const DriveVoltages& voltages,
                      std::span<std::uint8_t> samples) const override;
  [[nodiscard]] int extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                                   bool polarity) const override;

  [[nodiscard]] Supplies supplies(const Panel& panel) const override;

  [[nodiscard]] ChipPage column_page(const Panel& panel, const ChipState& chip) const override;

 private:
  [[nodiscard]] Volts reference_margin_v(const Panel& panel) const override;
  void check_references(const Panel& panel, Findings& findings) const override;
  void check_shift_clock(const Panel& panel, Findings& findings) const override;
  void read_source_drivers(const Protocol& protocol, ac::Readings& readings) const override;
};

}  // namespace panelscope::analog

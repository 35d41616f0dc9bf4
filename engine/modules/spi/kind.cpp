#include "engine/modules/spi/kind.hpp"

#include "engine/modules/spi/glass_drive.hpp"
#include "engine/modules/tft/kind.hpp"

namespace panelscope::spi {

const ModuleKind& kind() {
  static const Kind only;
  return only;
}

Kind::Kind()
    : BusKind({.column_drivers = chips::Family::controller,
               .row_drivers = chips::Family::controller_gates,
               .matrix = Matrix::active,
               .column_driver = "source",
               .row_driver = "gate",
               .sample = "Level",
               .why_no_tables =
                   "a single-chip controller has no tables for colour or overdrive that could be filled"}) {}

std::string_view Kind::example_panel(const chips::Part& part) const {
  constexpr std::array<std::string_view, 3> kNames{"st7789-240x320", "ili9341-240x320", "st7735-128x160"};
  return kNames[static_cast<std::size_t>(chips::controller_of(part)->model)];
}

std::span<const PinSpec> Kind::pin_specs() const {
  using namespace pin;
  constexpr PinTraits kMayBeTied{.optional = true, .often_tied = true};
  static constexpr auto kSpecs = std::to_array<PinSpec>({
      {SCK, "SCK", {}, "scl sclk", "clk clock", "scl"},
      {MOSI, "MOSI", {}, "sda sdi sdin din copi pico si", "sdo dout data", "sda sdi"},
      {DC, "DC", {}, "dcx rs a0 cd dcn dnc", "", "dcx"},
      {CS, "CS", kMayBeTied, "csx csn ncs csb ss nss ssn", "ce", "csx"},
      {RES, "RES", kMayBeTied, "resx resn nres rst rstn nrst reset resetn nreset", "", "resx"},
      {WR, "WR", {}, "wrx wrn nwr wrb we nwe wen", "", "wrx"},
      {DB, "D", {}, "db data dat", "", "db"},
      {TE, "TE", {.optional = true}, "fmark tear"},
  });
  return kSpecs;
}

std::vector<Pin> Kind::pins(const Panel& panel) const {
  const chips::BusType bus = panel.host.bus;
  std::vector<Pin> own{clock_pin(bus), data_pin(bus), pin::DC, pin::CS, pin::RES, pin::TE};
  if (bus == chips::BusType::spi_3wire) std::erase(own, pin::DC);
  return own;
}

int Kind::pin_bits(const Panel& panel, Pin pin) const {
  return pin != pin::DB ? 1 : panel.host.bus == chips::BusType::parallel_16 ? 16 : 8;
}

Schedule Kind::schedule(const Panel& panel) const {
  const chips::ScanTiming timing = chips::scan_timing(registers_of(panel));
  return {timing.frame_lines, timing.line};
}

OutputStage Kind::output_stage(const Panel& panel) const {
  OutputStage stage = ModuleKind::output_stage(panel);
  tft::spread_outputs(panel, stage);
  stage.set_even_picture_levels(grey_count(panel));
  if (!controller_of(panel).bipolar) return stage;
  for (std::size_t dot = 1; dot < stage.outputs.size(); dot += 2) stage.outputs[dot].inverted = true;
  return stage;
}

DriveVoltages Kind::voltages(const Panel& panel) const { return voltages_of(panel, registers_of(panel)); }

std::vector<Volts> Kind::gamma_levels(const Panel& panel, chips::Polarity polarity) const {
  const chips::Registers registers = registers_of(panel);
  const DriveVoltages own = voltages_of(panel, registers);
  std::vector<Volts> by_code(grey_count(panel));
  for (int code = 0; code < grey_count(panel); ++code)
    by_code[code] =
        own.level(registers.inverts_codes() ? 63 - code : code, polarity == chips::Polarity::positive);
  return by_code;
}

int Kind::extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                         bool polarity) const {
  return voltages.code_of(highest ? grey_count(panel) - 1 : 0, polarity, grey_count(panel));
}

Supplies Kind::supplies(const Panel& panel) const {
  return {.logic = {controller_of(panel).bipolar ? "VDD" : "VCI", panel.source.chip->limits.logic_v, {}},
          .drive = {}};
}

}  // namespace panelscope::spi

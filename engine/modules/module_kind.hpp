// A family of modules: all that depends on which kind of column driver a panel has. Each family has a
// folder here and a line in kinds.cpp. Nothing outside asks which family a panel is; it asks the family.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/drive/controller.hpp"
#include "engine/drive/output_stage.hpp"
#include "engine/modules/ac_readings.hpp"
#include "engine/modules/inspector.hpp"
#include "engine/modules/pin_specs.hpp"
#include "engine/modules/ratings.hpp"
#include "engine/panel/findings.hpp"
#include "engine/panel/settings.hpp"

namespace panelscope {

/// Whether a pixel has a transistor and holds charge, or only feels the rms of its two electrodes. This is
/// the glass's concern, and apart from the protocol on the pins.
enum class Matrix : std::uint8_t { active, passive };

struct ModuleTraits {
  chips::Family column_drivers;
  chips::Family row_drivers;
  Matrix matrix;
  /// Of a sample in the hold latches.
  int sample_bytes = 1;
  /// Whether greys are made over several frames, so that a still picture's data changes.
  bool frame_rate_greys = false;
  /// Whether the data has a polarity of its own, which FR or REV must follow.
  bool polarity_in_data = false;

  // Words for people.
  std::string_view column_driver = {};
  std::string_view row_driver = {};
  /// Empty if a sample is a voltage.
  std::string_view sample = {};
  /// Why there is no Vcom to tune, and no references. Empty if there are.
  std::string_view why_no_vcom = {};
  std::string_view why_no_references = {};
  /// Why there are no colour tables and no overdrive. Empty if there are.
  std::string_view why_no_tables = {};
  /// Why a picture that lasts one frame hardly shows. Empty if it does.
  std::string_view why_slow = {};

  [[nodiscard]] bool has_vcom() const { return why_no_vcom.empty(); }
};

/// It has no state. Every `panel` is one of its own family.
class ModuleKind {
 public:
  explicit ModuleKind(const ModuleTraits& own) : traits(own) {}
  virtual ~ModuleKind() = default;

  const ModuleTraits traits;

  // Settings.

  /// The built-in panel whose references and drive suit a column driver.
  [[nodiscard]] virtual std::string_view example_panel(const chips::Part& part) const = 0;
  virtual void add_settings(SettingTable& table, Panel& panel) const = 0;
  /// Those that are views of others, after all the rest.
  virtual void add_derived_settings(SettingTable& /*table*/, Panel& /*panel*/) const {}
  /// Fills the fields that are no settings in this family, from those that are.
  virtual void derive(Panel& /*panel*/) const {}
  [[nodiscard]] virtual std::vector<Inversion> inversions(const Panel& panel) const = 0;
  /// Empty if it can have this filter.
  [[nodiscard]] virtual std::string_view why_no_filter(ColorFilter filter) const;
  /// Between the glass and what one chip can drive.
  [[nodiscard]] virtual std::optional<Conflict> size_conflict(const Panel& /*panel*/) const {
    return std::nullopt;
  }
  /// What a user should know of how it shows pictures.
  [[nodiscard]] virtual std::vector<std::string> notes(const Panel& /*panel*/) const { return {}; }
  [[nodiscard]] virtual std::optional<Conflict> voltage_conflict(const Panel& /*panel*/) const {
    return std::nullopt;
  }

  // Pins.

  /// Every pin that one of its modules may have.
  [[nodiscard]] virtual std::span<const PinSpec> pin_specs() const = 0;
  /// The pins that this panel's chips listen to, as they are strapped.
  [[nodiscard]] virtual std::vector<Pin> pins(const Panel& panel) const = 0;
  /// 1 for a logic pin, the width of a bus, 0 for video.
  [[nodiscard]] virtual int pin_bits(const Panel& panel, Pin pin) const = 0;
  /// The lines of the data bus, as XA0 or D3, by lane and then by bit.
  [[nodiscard]] virtual std::vector<std::string> data_pins(const Panel& /*panel*/) const { return {}; }

  // The built-in controller.

  [[nodiscard]] virtual Schedule schedule(const Panel& panel) const = 0;
  /// The greys that it can show without dithering.
  [[nodiscard]] virtual int grey_count(const Panel& panel) const = 0;
  /// Frames in which its inversion, dithering and frame-rate greys all repeat.
  [[nodiscard]] virtual int cycle_frames(const Panel& panel) const = 0;

  // The wired module.

  [[nodiscard]] virtual OutputStage output_stage(const Panel& panel) const;
  /// As the settings have them.
  [[nodiscard]] virtual DriveVoltages voltages(const Panel& panel) const = 0;
  /// The ladder that `source.references` belong to. Null if there is none.
  [[nodiscard]] virtual const chips::Ladder* ladder(const Panel& /*panel*/) const { return nullptr; }
  /// Volts by the picture's code, with the board's way of making a polarity and any fault of a reference.
  /// Empty without a ladder.
  [[nodiscard]] virtual std::vector<Volts> gamma_levels(const Panel& /*panel*/,
                                                        chips::Polarity /*polarity*/) const {
    return {};
  }
  /// Makes a line's samples those that show the same picture in the other polarity.
  virtual void mirror_samples(const Panel& /*panel*/, const DriveVoltages& /*voltages*/,
                              std::span<std::uint8_t> /*samples*/) const {}
  /// The sample of the lowest or the highest level in a line of this polarity.
  [[nodiscard]] virtual int extreme_sample(const Panel& panel, const DriveVoltages& voltages, bool highest,
                                           bool polarity) const = 0;

  // The datasheets' rules.

  [[nodiscard]] virtual Supplies supplies(const Panel& panel) const = 0;
  /// Of a trace whose drive supply reaches `highest_v`.
  [[nodiscard]] virtual std::optional<SupplyRemark> remark_on_drive_supply(const Panel& /*panel*/,
                                                                           Volts /*highest_v*/) const {
    return std::nullopt;
  }
  /// The voltages that a reference may have.
  [[nodiscard]] virtual Range reference_range(const Panel& /*panel*/, std::string_view /*pin*/) const {
    return {};
  }
  /// The drive supply, the references and the load.
  virtual void check_conditions(const Panel& panel, Findings& findings) const = 0;
  /// What the built-in controller or host sends. It meets every row of the AC tables whenever it meets those
  /// that this checks.
  virtual void check_own_drive(const Panel& panel, Findings& findings) const = 0;

  // What the window shows.

  /// `opened` is the panel before any edit.
  [[nodiscard]] virtual Knobs knobs(const Panel& panel, const Panel& opened) const = 0;
  [[nodiscard]] virtual ChipPage column_page(const Panel& panel, const ChipState& chip) const = 0;
  [[nodiscard]] virtual ChipPage row_page(const Panel& panel, const ChipState& chip) const = 0;
  /// The unit and the span of the voltage map.
  [[nodiscard]] virtual std::pair<std::string_view, Range> crystal_volts(const Panel& panel) const = 0;
};

/// A family whose driver chips take lines and frames at the connector. The others are a `BusKind`.
class DriverKind : public ModuleKind {
 public:
  using ModuleKind::ModuleKind;

  [[nodiscard]] virtual Protocol protocol(const Panel& panel) const = 0;
  /// How a module stands in for open pins, for people.
  [[nodiscard]] virtual std::vector<std::string> notes_on_open_pins(const Panel& panel, PinSet open) const;
  [[nodiscard]] virtual std::unique_ptr<Controller> make_controller(const Panel& panel) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Module> make_module(const Panel& panel,
                                                            const Connector& connector) const = 0;
  /// From the tables that `source.logic_v` selects.
  [[nodiscard]] virtual std::vector<ac::Reading> ac_readings(const Panel& panel) const = 0;
};

std::span<const ModuleKind* const> all_kinds();
const ModuleKind& kind_of(const chips::Part& column_driver);
inline const ModuleKind& kind_of(const Panel& panel) { return kind_of(*panel.source.chip); }
/// Throws std::bad_cast for a panel with a single-chip controller.
inline const DriverKind& driver_kind_of(const Panel& panel) {
  return dynamic_cast<const DriverKind&>(kind_of(panel));
}

// Short forms of what is asked most. Each answers for the panel's own family.

/// In the order of a panel file. They point into `panel`.
std::vector<Setting> settings_of(Panel& panel);
/// Those and the derived ones: all that `--set` takes.
std::vector<Setting> editable_settings_of(Panel& panel);
/// R, G, B and GRAY have 8, and the other pins that all panels have 1.
int pin_bits(const Panel& panel, Pin pin);
inline const ModuleTraits& traits_of(const Panel& panel) { return kind_of(panel).traits; }
inline std::vector<Inversion> inversions_of(const Panel& panel) { return kind_of(panel).inversions(panel); }
inline std::vector<Pin> module_pins(const Panel& panel) { return kind_of(panel).pins(panel); }
inline std::vector<std::string> data_pins(const Panel& panel) { return kind_of(panel).data_pins(panel); }
inline Protocol protocol_of(const Panel& panel) { return driver_kind_of(panel).protocol(panel); }
inline Schedule schedule_of(const Panel& panel) { return kind_of(panel).schedule(panel); }
inline FrameLayout layout_of(const Panel& panel) {
  return {panel, schedule_of(panel), traits_of(panel).sample_bytes};
}
inline int cycle_frames(const Panel& panel) { return kind_of(panel).cycle_frames(panel); }
inline Supplies supplies_of(const Panel& panel) { return kind_of(panel).supplies(panel); }
inline const chips::Ladder* ladder_of(const Panel& panel) { return kind_of(panel).ladder(panel); }
inline std::vector<Volts> gamma_levels(const Panel& panel, chips::Polarity polarity) {
  return kind_of(panel).gamma_levels(panel, polarity);
}
inline std::unique_ptr<Controller> make_controller(const Panel& panel) {
  return driver_kind_of(panel).make_controller(panel);
}
/// It starts with the voltages of the panel's settings.
inline std::unique_ptr<Module> make_module(const Panel& panel, const Connector& connector = {}) {
  return driver_kind_of(panel).make_module(panel, connector);
}

}  // namespace panelscope

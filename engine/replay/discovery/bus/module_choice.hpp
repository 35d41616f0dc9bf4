// What the first commands of a trace tell: the chip, the glass, and whether the chip was running before.
#pragma once

#include "engine/loader/toml_entries.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope {

class BusOpening {
 public:
  BusOpening(std::vector<BusCommand> commands, chips::BusType bus);

  /// A built-in panel, changed by `settings`. Throws OpenChoice if nothing tells the chips apart.
  [[nodiscard]] Panel choose_module(std::span<const Entry> settings, std::vector<std::string>& notes) const;
  /// For `BusHookup::earlier`: nothing if the trace starts the chip itself, else the panel's own start-up
  /// with the pixel format and the rotation that suit the trace.
  [[nodiscard]] std::optional<chips::Sequence> earlier(const Panel& panel,
                                                       std::vector<std::string>& notes) const;

 private:
  /// How the windows that get pixels lie on a panel's glass.
  struct Cover {
    bool whole = false;
    bool spills = false;
  };
  [[nodiscard]] Cover cover(const Panel& panel, const chips::Sequence& before) const;
  [[nodiscard]] Cover cover(const Panel& panel) const;
  /// Commands that the chip does not have, or not with so many parameters.
  [[nodiscard]] int misfits(chips::ControllerModel model, const chips::Sequence& more) const;
  [[nodiscard]] bool has(std::uint8_t code) const;
  /// On an ST7789V, at their end.
  [[nodiscard]] bool inverts_codes() const;
  /// COLMOD's code, if some window gets just the bytes of one format.
  [[nodiscard]] std::optional<std::uint8_t> counted_format() const;

  std::vector<BusCommand> commands_;
  chips::BusType bus_;
  bool running_ = true;
};

}  // namespace panelscope

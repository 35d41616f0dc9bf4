#include "chips/controllers/registers.hpp"

#include <algorithm>

namespace panelscope::chips {
namespace {

/// Where each command's parameters start among all, and then where the last end.
using RegisterMap = std::array<std::size_t, 257>;

const RegisterMap& register_map(ControllerModel model) {
  static const auto kMaps = [] {
    std::array<RegisterMap, 3> maps{};
    for (const ControllerPart& part : controller_parts()) {
      RegisterMap& map = maps[static_cast<std::size_t>(part.model)];
      for (int code = 0; code < 256; ++code) {
        const CommandSpec* spec = find_command(part.model, static_cast<std::uint8_t>(code));
        map[code + 1] = map[code] + (spec != nullptr ? spec->reset.size() : 0);
      }
    }
    return maps;
  }();
  return kMaps[static_cast<std::size_t>(model)];
}

}  // namespace

Registers::Registers(ControllerModel model, MemorySize size) : model_(model), size_(size) {
  for (const CommandSpec& spec : commands_of(model)) std::ranges::copy(spec.reset, stored(spec.code).begin());
  reset_window();
  set(field_of(model, "PEL"), size.rows - 1);
  set(field_of(model, "VSA"), size.rows);
}

std::span<const std::uint8_t> Registers::parameters(std::uint8_t command) const {
  const RegisterMap& map = register_map(model_);
  return std::span(bytes_).subspan(map[command], map[command + 1] - map[command]);
}

std::span<std::uint8_t> Registers::stored(std::uint8_t command) {
  const RegisterMap& map = register_map(model_);
  return std::span(bytes_).subspan(map[command], map[command + 1] - map[command]);
}

void Registers::reset_window() {
  const MemorySize range = address_range();
  set(field_of(model_, "XE"), range.columns - 1);
  set(field_of(model_, "YE"), range.rows - 1);
}

void Registers::begin(std::uint8_t command) {
  using namespace dcs;
  switch (command) {
    case SWRESET: {
      Registers fresh(model_, size_);
      for (const std::uint8_t kept : {MADCTL, COLMOD}) fresh.stored(kept)[0] = stored(kept)[0];
      fresh.reset_window();
      *this = fresh;
      break;
    }
    case SLPIN:
    case SLPOUT: modes_.awake = command == SLPOUT; break;
    case PTLON:
    case NORON:
      modes_.partial = command == PTLON;
      modes_.scrolling = false;
      break;
    case INVOFF:
    case INVON: modes_.inverted = command == INVON; break;
    case DISPOFF:
    case DISPON: modes_.display_on = command == DISPON; break;
    case TEOFF:
    case TEON: modes_.tearing_signal = command == TEON; break;
    case IDMOFF:
    case IDMON: modes_.idle = command == IDMON; break;
    case VSCSAD: modes_.scrolling = true; break;
    default: break;
  }
}

void Registers::write(std::uint8_t command, int index, std::uint8_t value) {
  const std::span<std::uint8_t> own = stored(command);
  if (index >= std::ssize(own)) return;
  own[index] = value;
  if (command == dcs::GAMSET && model_ == ControllerModel::st7789v) load_curve(value);
}

// The sheet does not print the stored curves. These are the bytes of an emulator of the chip.
void Registers::load_curve(int curve) {
  Bytes positive = find_command(model_, dcs::PGAMMA)->reset;
  if (curve == 1) positive = hex_bytes("D0 00 02 0F 0F 1A 2D 54 3F 3B 18 17 13 17");
  if (curve == 2) positive = hex_bytes("70 00 14 12 0F 0A 3F 44 4D 0B 16 16 1E 21");
  if (curve == 4) positive = hex_bytes("70 00 03 0C 0A 0A 3B 65 4A 0F 16 17 18 1A");
  if (curve != 1 && curve != 2 && curve != 4 && curve != 8) return;
  const Bytes negative = curve == 1 ? hex_bytes("D0 00 02 0E 0E 09 2B 43 40 3B 18 17 13 17") : positive;
  std::ranges::copy(positive, stored(dcs::PGAMMA).begin());
  std::ranges::copy(negative, stored(dcs::NGAMMA).begin());
}

void Registers::run(const Sequence& sequence) {
  for (const Step& step : sequence) {
    if (!step.command) continue;
    begin(*step.command);
    for (int index = 0; const std::uint8_t value : step.parameters) write(*step.command, index++, value);
  }
}

int Registers::operator[](std::string_view name) const {
  const Field& field = field_of(model_, name);
  return std::clamp(code(field), field.least, field.most);
}

Volts Registers::volts(std::string_view name) const {
  const Field& field = field_of(model_, name);
  return field.volts(std::clamp(code(field), field.least, field.most));
}

int Registers::for_mode(std::string_view name) const {
  return (*this)[std::string(name) + (modes_.idle ? "_IDLE" : modes_.partial ? "_PARTIAL" : "")];
}

bool Registers::flag(std::string_view name) const {
  const Field* own = find_field(model_, name);
  const Field* reversal = find_field(model_, 'X' + std::string(name));
  // Modules are upright with the reset values of the reversals, so only a departure from those counts.
  const bool reversed = reversal != nullptr &&
                        code(*reversal) != reversal->read(find_command(model_, reversal->command)->reset);
  return (own != nullptr && code(*own) != 0) != reversed;
}

bool Registers::inverts_codes() const {
  const bool by_glass_type = model_ == ControllerModel::ili9341 ? !flag("REV") : flag("INV");
  return modes_.inverted != by_glass_type;
}

MemorySize Registers::address_range() const {
  return flag("MV") ? MemorySize{size_.rows, size_.columns} : size_;
}

}  // namespace panelscope::chips

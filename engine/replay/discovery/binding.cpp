#include "engine/replay/discovery/binding.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "engine/base/error.hpp"

namespace panelscope {
namespace {

using enum Pin;

constexpr PinSet kColorPins{R, G, B};

std::string paths_of(std::span<const Bundle> bundles, std::string_view joint) {
  std::vector<std::string> paths;
  for (const Bundle& bundle : bundles.first(std::min<std::size_t>(bundles.size(), 8)))
    paths.push_back(bundle.path());
  return spoken_list(paths, joint);
}

/// The last word of a signal's name: "en" for VLCD_EN.
std::string last_word(const Bundle& bundle) {
  return lower_case(std::string_view(bundle.name).substr(bundle.name.find_last_of("_ ") + 1));
}

Quantity quantity_of(const Panel& panel, Pin pin, const Bundle& bundle, bool inverted) {
  if (!bundle.real || inverted) return Quantity::none;
  if (pin != VDD && pin != VLCD) return Quantity::volts;
  const std::string word = last_word(bundle);
  if (word.ends_with("on") || word.ends_with("en") || word.ends_with("enable")) return Quantity::none;
  // V0 is the LH1549's own pin, which lies above ground.
  return pin == VLCD && supplies_of(panel).drive_is_bias && !word.starts_with("v0") ? Quantity::magnitude
                                                                                    : Quantity::volts;
}

struct Mapping {
  Pin pin{};
  std::optional<int> bit;
  std::string signal;
  std::string place;
};

Mapping parse_mapping(const Panel& panel, const Assignment& given, const std::string& place) {
  std::vector<Pin> pins = module_pins(panel);
  pins.insert(pins.end(), kRgbPins.begin(), kRgbPins.end());
  pins.insert(pins.end(), kSupplyPins.begin(), kSupplyPins.end());
  std::string name = given.name;
  std::erase_if(name, [](char letter) { return letter == '[' || letter == ']'; });
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  const std::optional<long long> bit = parse_integer(name.substr(digits));

  for (const Pin pin : pins) {
    if (is_name_of(pin, name)) return {pin, std::nullopt, given.value, place};
    const int bits = pin_bits(panel, pin);
    if (bits < 2 || !bit || !is_name_of(pin, name.substr(0, digits))) continue;
    if (*bit >= bits)
      throw Error("{}: {} has bits 0 to {} on {}", place, pin_name(pin), bits - 1, panel.name);
    return {pin, static_cast<int>(*bit), given.value, place};
  }
  throw Error("{}: {} has no pin {}; it has {}", place, panel.name, given.name, spoken_pins(pins));
}

/// Whole buses come before single bits, which may then replace some of theirs.
std::vector<Mapping> all_mappings(const Panel& panel, std::span<const std::string> maps) {
  std::vector<Mapping> mappings;
  const auto add = [&](const Mapping& mapping, std::size_t& from_panel) {
    const auto replaced = [&](const Mapping& old) {
      return old.pin == mapping.pin && (!mapping.bit || old.bit == mapping.bit);
    };
    const auto kept_end = std::remove_if(mappings.begin(), mappings.begin() + from_panel, replaced);
    from_panel = mappings.erase(kept_end, mappings.begin() + from_panel) - mappings.begin();
    mappings.push_back(mapping);
  };
  std::vector<Mapping> given;
  for (const std::string& text : maps)
    given.push_back(parse_mapping(panel, split_assignment("--map", text, "PIN=SIGNAL"), "--map " + text));
  for (const auto& [pin, signal] : panel.map)
    mappings.push_back(parse_mapping(panel, {pin, signal}, fmt::format("map.{} of {}", pin, panel.name)));
  std::size_t from_panel = mappings.size();
  for (const Mapping& mapping : given) add(mapping, from_panel);
  std::ranges::stable_partition(mappings, [](const Mapping& mapping) { return !mapping.bit; });
  return mappings;
}

/// Connects one set of pins: a module's own, or parallel RGB.
class Binder {
 public:
  Binder(const SignalIndex& signals, const Panel& panel, std::vector<Pin> pins)
      : signals_(signals), panel_(panel), pins_(std::move(pins)) {
    pins_.insert(pins_.end(), kSupplyPins.begin(), kSupplyPins.end());
  }

  Binding bind(std::span<const Mapping> mappings) {
    for (const Mapping& mapping : mappings) apply(mapping);
    for (const Pin pin : pins_) {
      if (!complete(pin)) find(pin);
    }
    for (const Pin pin : pins_) {
      if (const std::optional<Pin> other = pin_spec(pin).shares; other && taps_[pin].empty())
        taps_[pin] = taps_[*other];
    }
    refuse_missing();
    for (const Pin pin : pins_)
      binding_.tied[pin] = pin_spec(pin).traits.enables && taps_[pin].empty() ? 1 : 0;
    for (const Pin pin : pins_) wire(pin);
    if (!renamed_.empty())
      binding_.notes.push_back(fmt::format("found by other names: {}", fmt::join(renamed_, " ")));
    return std::move(binding_);
  }

 private:
  /// Without a net, a bit is tied low, or high if it is inverted.
  struct Tap {
    std::optional<NetBit> from;
    bool inverted = false;
    bool real = false;
    Quantity quantity = Quantity::none;
  };

  [[nodiscard]] int width(Pin pin) const { return std::max(pin_bits(panel_, pin), 1); }
  bool complete(Pin pin) {
    return kColorPins.has(pin) ? whole_colors_.has(pin) : std::ssize(taps_[pin]) == width(pin);
  }

  bool tie(const Mapping& mapping, int bits) {
    const std::string word = lower_case(mapping.signal);
    std::optional<long long> level = parse_integer(word);
    if (word == "low" || word == "high") level = word == "low" ? 0 : (1 << bits) - 1;
    if (!level || *level < 0 || *level >= 1 << bits || pin_bits(panel_, mapping.pin) == 0) return false;
    if (!pin_spec(mapping.pin).traits.often_tied && !signals_.named(mapping.signal).empty()) return false;
    for (int bit = 0; bit < bits; ++bit)
      taps_[mapping.pin][mapping.bit.value_or(bit)] = {std::nullopt, (*level >> bit & 1) != 0};
    return true;
  }

  void apply(const Mapping& mapping) {
    if (std::ranges::count(pins_, mapping.pin) == 0) {
      throw Error("{}: parallel RGB and the module's own pins cannot be mixed; the pins in use are {}",
                  mapping.place, spoken_pins(pins_));
    }
    if (!mapping.bit) whole_colors_.add(mapping.pin);
    if (tie(mapping, mapping.bit ? 1 : width(mapping.pin))) return;
    std::string_view name = mapping.signal;
    const bool inverted = name.starts_with('!') || name.starts_with('~');
    name = trimmed(name.substr(inverted ? 1 : 0));
    if (name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
      name = name.substr(1, name.size() - 2);

    const std::vector<Bundle> found = signals_.named(name);
    if (found.empty())
      throw Error("{}: there is no signal {}; the trace has {}", mapping.place, name, signals_.listing());
    if (found.size() > 1)
      throw Error("{}: that could be {}; give its scope", mapping.place, paths_of(found, "or"));
    const Bundle& bundle = found[0];
    if (pin_bits(panel_, mapping.pin) == 0 && (!bundle.real || inverted))
      throw Error("{}: video must be a real signal in volts, and not inverted", mapping.place);
    for (const NetBit& bit : bundle.bits) mapped_.emplace(bit.net, bit.bit);
    if (!mapping.bit) return connect(mapping.pin, bundle, inverted);
    if (bundle.bits.size() > 1) {
      throw Error("{}: {} has {} bits; choose one, as in {}[{}]", mapping.place, name, bundle.bits.size(),
                  name, bundle.first_index);
    }
    taps_[mapping.pin][*mapping.bit] = {bundle.bits[0], inverted, bundle.real,
                                        quantity_of(panel_, mapping.pin, bundle, inverted)};
  }

  /// Fills the bits that have nothing yet.
  void connect(Pin pin, const Bundle& bundle, bool inverted) {
    const int bits = static_cast<int>(bundle.bits.size());
    const bool color = kColorPins.has(pin);
    if (!bundle.split && (bits > width(pin) || (bits < width(pin) && !color && taps_[pin].empty()))) {
      throw Error("{} has {} bits, but {} on {} has {}; choose bits as in --map {}{}={}[{}{}]", bundle.path(),
                  bits, pin_name(pin), panel_.name, width(pin), pin_name(pin), bits < width(pin) ? "0" : "",
                  bundle.name, bits > width(pin) && width(pin) > 1 ? fmt::format("{}:", width(pin) - 1) : "",
                  0);
    }
    // R3 to R7 are the upper bits of a colour, while D1 to D4 are a whole bus counted from 1.
    const int first = bundle.split && bundle.first_index + bits <= width(pin) ? bundle.first_index : 0;
    for (int bit = 0; bit < std::min(bits, width(pin)); ++bit)
      taps_[pin].try_emplace(first + bit, Tap{bundle.bits[bit], inverted, bundle.real,
                                              quantity_of(panel_, pin, bundle, inverted)});
    if (bits > width(pin)) {
      binding_.notes.push_back(fmt::format("{} takes the lowest {} of the {} bits of {}", pin_name(pin),
                                           width(pin), bits, bundle.name));
    }
  }

  void find(Pin pin) {
    std::vector<Bundle> found = signals_.suited_to(pin, pin_bits(panel_, pin));
    // A channel that the user has mapped to another pin is not taken for this one, whatever its name.
    for (Bundle& bundle : found) {
      if (!taps_[pin].empty()) break;
      bundle.bits.erase(std::ranges::find_if(bundle.bits,
                                             [&](NetBit bit) {
                                               return mapped_.contains({bit.net, bit.bit});
                                             }),
                        bundle.bits.end());
    }
    std::erase_if(found, [&](const Bundle& bundle) {
      // On a TFT these voltages are a reference and the gates' low level, not the source drivers' supply.
      const bool other_voltage = pin == VLCD && !supplies_of(panel_).drive_is_bias && bundle.real &&
                                 (last_word(bundle).starts_with("v0") || last_word(bundle) == "vee");
      return bundle.bits.empty() || other_voltage;
    });
    if (found.empty()) return;

    std::ranges::stable_sort(found, {}, [](const Bundle& bundle) { return bundle.scope.size(); });
    const Bundle& outer = found[0];
    const auto lies_inside = [&](const Bundle& other) { return other.scope.starts_with(outer.scope + '.'); };
    if (!PinSet(kSupplyPins).has(pin) && !std::all_of(found.begin() + 1, found.end(), lies_inside)) {
      throw Error("{} is ambiguous: it could be {}. Choose with --map {}={}. The trace has {}", pin_name(pin),
                  paths_of(found, "or"), pin_name(pin), outer.path(), signals_.listing());
    }
    if (found.size() > 1) {
      binding_.notes.push_back(fmt::format("{} is {}, not {}; --map chooses another", pin_name(pin),
                                           outer.path(), paths_of(std::span(found).subspan(1), "or")));
    } else if (lower_case(outer.name) != lower_case(pin_name(pin))) {
      renamed_.push_back(fmt::format("{}={}", pin_name(pin), outer.name));
    }
    connect(pin, outer, false);
  }

  void refuse_missing() {
    std::vector<std::string> missing;
    std::string by_bits;
    const bool needs_syncs = pins_[0] == PCLK && taps_[DE].empty();
    for (const Pin pin : pins_) {
      const bool optional = pin == HSYNC || pin == VSYNC ? !needs_syncs : pin_spec(pin).traits.optional;
      if (optional) continue;
      if (taps_[pin].empty()) {
        missing.emplace_back(pin_name(pin));
        if (width(pin) > 1) by_bits = fmt::format(" (or each bit, as in --map {}0=SIGNAL)", pin_name(pin));
        continue;
      }
      for (int bit = 0; bit < width(pin) && !kColorPins.has(pin); ++bit) {
        if (!taps_[pin].contains(bit)) missing.push_back(fmt::format("{}{}", pin_name(pin), bit));
      }
    }
    if (missing.empty()) return;
    throw Error("no signal for {} of {}. The trace has {}. Add --map {}=SIGNAL{}",
                spoken_list(missing, "and"), pins_[0] == PCLK ? "parallel RGB" : panel_.name,
                signals_.listing(), fmt::join(missing, "=SIGNAL --map "), by_bits);
  }

  void wire(Pin pin) {
    std::vector<Tap> taps;
    for (const auto& [bit, tap] : taps_[pin]) taps.push_back(tap);
    if (taps.empty()) return;
    binding_.connected.add(pin);
    const int given = static_cast<int>(taps.size());
    for (int bit = 0; bit < width(pin); ++bit) {
      // A narrow colour bus repeats downward, so that its full scale is white.
      const Tap& tap = taps[given - 1 - (width(pin) - 1 - bit) % given];
      if (!tap.from) {
        binding_.tied[pin] |= (tap.inverted ? 1 : 0) << bit;
        continue;
      }
      binding_.traced.add(pin);
      Wire* last = binding_.wires.empty() ? nullptr : &binding_.wires.back();
      if (last != nullptr && last->pin == pin && last->inverted == tap.inverted &&
          last->pin_bit + last->bits == bit &&
          NetBit{last->from.net, last->from.bit + last->bits} == *tap.from) {
        ++last->bits;
      } else {
        binding_.wires.push_back({pin, bit, *tap.from, 1, tap.inverted, tap.real, tap.quantity});
      }
    }
  }

  const SignalIndex& signals_;
  const Panel& panel_;
  std::vector<Pin> pins_;
  std::map<Pin, std::map<int, Tap>> taps_;
  PinSet whole_colors_;
  std::set<std::pair<std::uint32_t, int>> mapped_;
  std::vector<std::string> renamed_;
  Binding binding_;
};

}  // namespace

Binding bind_pins(const SignalIndex& signals, const Panel& panel, std::span<const std::string> maps) {
  const std::vector<Mapping> mappings = all_mappings(panel, maps);
  const auto bind = [&](std::vector<Pin> pins) {
    return Binder(signals, panel, std::move(pins)).bind(mappings);
  };
  const auto maps_any = [&](PinSet pins) {
    return std::ranges::any_of(mappings, [&](const Mapping& mapping) { return pins.has(mapping.pin); });
  };
  const auto found = [&](Pin pin) { return !signals.suited_to(pin, pin_bits(panel, pin)).empty(); };
  const std::vector<Pin> own = module_pins(panel);
  const std::vector<Pin> rgb(kRgbPins.begin(), kRgbPins.end());

  if (maps_any(PinSet(own))) return bind(own);
  if (maps_any(PinSet(kRgbPins))) return bind(rgb);
  if (!found(R) || !found(G) || !found(B)) return bind(own);
  // A design may have both, with its own controller between them.
  const bool has_own =
      std::ranges::all_of(own, [&](Pin pin) { return pin_spec(pin).traits.optional || found(pin); });
  return bind(has_own ? own : rgb);
}

}  // namespace panelscope

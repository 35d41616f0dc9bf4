#include "engine/ui/model/trace/pin_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "engine/base/error.hpp"
#include "engine/replay/discovery/mappings.hpp"
#include "engine/replay/discovery/survey.hpp"

namespace panelscope::ui {
namespace {

/// A net may have several names. That which suits the pin comes first, and then the outermost.
std::optional<Choice> choice_of(Pin pin, const std::vector<NetBit>& bits, const SignalIndex& signals) {
  std::optional<Choice> best;
  const auto rank = [&](const Bundle& bundle) {
    return std::tuple(!is_name_of(pin, bundle.name), bundle.bits.size(), bundle.path().size());
  };
  for (const Bundle& bundle : signals.bundles()) {
    Choice choice{pin, &bundle};
    for (const NetBit bit : bits) {
      const auto place = std::ranges::find(bundle.bits, bit);
      if (place != bundle.bits.end()) choice.places.push_back(static_cast<int>(place - bundle.bits.begin()));
    }
    if (choice.places.size() == bits.size() && (!best || rank(bundle) < rank(*best->bundle))) best = choice;
  }
  return best;
}

std::string signal_text(Pin pin, const Binding& binding, const SignalIndex& signals) {
  const auto name_of = [&](const std::vector<NetBit>& bits, bool inverted) {
    std::optional<Choice> choice = choice_of(pin, bits, signals);
    if (!choice) return std::string();
    choice->inverted = inverted;
    const std::vector<std::string> texts = choice->texts(signals);
    return texts.size() == 1 ? texts[0].substr(texts[0].find('=') + 1) : "";
  };
  std::map<int, std::pair<NetBit, bool>, std::greater<>> by_place;
  for (const Wire& wire : binding.wires) {
    for (int bit = 0; wire.pin == pin && bit < wire.bits; ++bit)
      by_place[wire.pin_bit + bit] = {{wire.from.net, wire.from.bit + bit}, wire.inverted};
  }
  if (by_place.empty()) {
    if (pin == Pin::PCLK && binding.clocks_a_line > 0) return fmt::format("{}/line", binding.clocks_a_line);
    if (binding.left_open.has(pin)) return "none";
    return !binding.connected.has(pin) ? "" : binding.tied.high(pin) ? "high" : "low";
  }
  // A narrow colour is repeated to fill its pin.
  std::vector<NetBit> bits;
  for (const auto& [place, wire] : by_place) {
    if (std::ranges::count(bits, wire.first) == 0) bits.insert(bits.begin(), wire.first);
  }
  const bool inverted = by_place.begin()->second.second;
  if (std::string whole = name_of(bits, inverted); !whole.empty()) return whole;
  std::vector<std::string> each(bits.size());
  std::ranges::transform(bits, each.rbegin(), [&](NetBit bit) { return name_of({bit}, inverted); });
  return fmt::format("{}", fmt::join(each, " "));
}

std::vector<Pin> pins_to_list(Panel panel, const std::optional<Survey>& survey) {
  if (survey && survey->bus) panel.host.bus = survey->bus->bus;
  const bool raster = survey && survey->binding.connected.has(Pin::PCLK);
  std::vector<Pin> pins = raster ? std::vector<Pin>{} : module_pins(panel);
  if (raster || (!survey && !has_controller(panel)))
    std::ranges::copy(raster_pins(), std::back_inserter(pins));
  for (const Pin pin : kSupplyPins) {
    if (!has_controller(panel)) pins.push_back(pin);
  }
  return pins;
}

}  // namespace

PinTable pin_table(const std::string& path, const Panel& panel, TraceOptions options) {
  Preview preview(trace::open_trace(path));
  const SignalIndex signals(preview.header().signals);
  options.timing_is_enough = true;
  std::optional<Survey> survey;
  try {
    survey = take_survey(preview, {panel}, options);
  } catch (const Error&) {
    preview.rethrow_damage();
  }
  PinTable table{{}, {}, survey.has_value()};
  for (const Pin pin : pins_to_list(panel, survey)) {
    PinTable::Row row{pin, pin_bits(panel, pin), survey ? signal_text(pin, survey->binding, signals) : ""};
    for (const auto& [mapped, signal] : panel.map) {
      const bool whole = is_name_of(pin, mapped);
      if (!whole &&
          (row.bits < 2 || !is_name_of(pin, mapped.substr(0, mapped.find_last_not_of("0123456789") + 1))))
        continue;
      row.given = true;
      if (whole) row.signal = signal;
    }
    table.rows.push_back(std::move(row));
  }
  const bool one_scope = signals.has_one_scope();
  for (const Bundle& bundle : signals.bundles())
    table.signals.push_back(
        {one_scope ? bundle.name : bundle.path(), bundle.real ? 0 : static_cast<int>(bundle.bits.size())});
  return table;
}

}  // namespace panelscope::ui

#include "engine/replay/discovery/bus/bus_offers.hpp"

#include <numeric>
#include <set>

#include "engine/replay/discovery/name_hints.hpp"

namespace panelscope {
namespace {

constexpr int kByteLines = 8;
constexpr std::size_t kMostBusOffers = 24;

void add_offer(Pin pin, const Bundle& bundle, int first, const Binding& mapped,
               std::vector<BusOffer>& offers) {
  Choice choice{pin, &bundle, std::vector<int>(pin == pin::DB ? kByteLines : 1)};
  std::iota(choice.places.begin(), choice.places.end(), first);
  BusOffer offer{{}, choice};
  for (const NetBit bit : choice.bits()) offer.lines.push_back({bit});
  if (offers.size() < kMostBusOffers && !mapped.uses(offer.lines[0].bit) &&
      std::ranges::count(offers, offer.lines, &BusOffer::lines) == 0)
    offers.push_back(std::move(offer));
}

/// Among channels that are numbered, a bus may start at any.
void add_offers(Pin pin, const Bundle& bundle, bool any_bit, const Binding& mapped,
                std::vector<BusOffer>& offers) {
  const int width = static_cast<int>(bundle.bits.size());
  if (pin != pin::DB) {
    for (int bit = 0; bit < width && (any_bit || width == 1); ++bit)
      add_offer(pin, bundle, bit, mapped, offers);
    return;
  }
  for (int first = 0; first + kByteLines <= width && (first == 0 || bundle.split || any_bit); ++first)
    add_offer(pin, bundle, first, mapped, offers);
}

}  // namespace

bool has_few_lines(const SignalIndex& signals) {
  std::set<std::pair<std::uint32_t, int>> lines;
  for (const Bundle& bundle : signals.bundles()) {
    for (const NetBit bit : bundle.bits) lines.emplace(bit.net, bit.bit);
    if (lines.size() > kMostBusOffers) return false;
  }
  return true;
}

BusOffers offers_for(Pin pin, const SignalIndex& signals, const Binding& mapped) {
  using enum BusOffers::Ground;
  if (mapped.connected.has(pin) || mapped.left_open.has(pin)) {
    BusOffer own;
    for (const Wire& wire : mapped.wires) {
      for (int bit = 0; wire.pin == pin && bit < wire.bits; ++bit)
        own.lines.push_back({{wire.from.net, wire.from.bit + bit}, wire.inverted});
    }
    return {own.lines.empty() ? std::vector<BusOffer>{} : std::vector{own}, users_word};
  }

  BusOffers offers;
  const std::vector<Bundle> suited = signals.suited_to(pin, pin == pin::DB ? kByteLines : 1);
  for (const Bundle& bundle : signals.bundles()) {
    if (std::ranges::count(suited, bundle.path(), &Bundle::path) == 0 || is_vague_name_of(pin, bundle.name))
      continue;
    add_offers(pin, bundle, false, mapped, offers.all);
    if (!offers.all.empty()) offers.ground = own_name;
  }
  // Such as spi1_sck beside sd_sck, or a mere clk.
  for (const Bundle& bundle : signals.bundles()) {
    const std::string last = NameHints(bundle.name).last;
    if (last.empty() || (!is_name_of(pin, last) && !is_vague_name_of(pin, last))) continue;
    add_offers(pin, bundle, false, mapped, offers.all);
    if (!offers.all.empty() && !is_vague_name_of(pin, bundle.name))
      offers.ground = std::min(offers.ground, part_of_name);
  }
  if (offers.named() || pin == pin::TE || !has_few_lines(signals)) return offers;
  for (const Bundle& bundle : signals.bundles()) add_offers(pin, bundle, true, mapped, offers.all);
  return offers;
}

}  // namespace panelscope

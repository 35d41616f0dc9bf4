#include "engine/replay/discovery/bus/bus_search.hpp"

#include "engine/replay/discovery/name_hints.hpp"

namespace panelscope {
namespace {

using chips::BusType;

class BusSearch {
 public:
  BusSearch(Preview& preview, const SignalIndex& signals, const Binding& mapped, bool thorough)
      : preview_(preview), mapped_(mapped), most_edges_(thorough ? 2'200'000 : 40'000) {
    for (const Pin pin : {pin::SCK, pin::MOSI, pin::DC, pin::CS, pin::RES, pin::WR, pin::DB, pin::TE})
      offers_[pin] = offers_for(pin, signals, mapped);
  }

  std::optional<BusFinding> run() {
    const bool serial = offers_[pin::SCK].named() && offers_[pin::MOSI].named();
    const bool parallel = offers_[pin::WR].named() && offers_[pin::DB].named();
    const auto is_mapped = [&](Pin pin) { return mapped_.connected.has(pin); };
    if ((serial || !parallel) && !is_mapped(pin::WR) && !is_mapped(pin::DB)) try_clocks(BusType::spi);
    if ((parallel || !serial) && !is_mapped(pin::SCK) && !is_mapped(pin::MOSI))
      try_clocks(BusType::parallel_8);
    return best_;
  }

 private:
  /// Null stands for a pin that is not there.
  struct Reading {
    const BusOffer* clock = nullptr;
    const BusOffer* cs = nullptr;
    const BusOffer* dc = nullptr;
    const BusOffer* data = nullptr;

    [[nodiscard]] bool uses(BusLine line) const {
      return std::ranges::any_of(std::array{clock, cs, dc, data}, [&](const BusOffer* offer) {
        return offer != nullptr && std::ranges::count(offer->lines, line.bit, &BusLine::bit) > 0;
      });
    }
    [[nodiscard]] bool overlaps(const BusOffer& offer) const {
      return std::ranges::any_of(offer.lines, [&](BusLine line) { return uses(line); });
    }
  };

  [[nodiscard]] std::int64_t moves_of(const BusOffer& offer) const {
    return preview_.track(offer.lines[0].bit.net).moves();
  }

  /// A display's clock may rest through long waits while a design's own runs, so a named one is waited for.
  void read_for(const BusOffers& clocks) {
    constexpr std::int64_t kMostChanges = 60'000'000;
    const auto edges = static_cast<std::int64_t>(most_edges_);
    const auto enough = [&] {
      return clocks.named() ? moves_of(clocks.all.front()) >= 2 * edges : preview_.changes() >= 3 * edges;
    };
    while (!enough() && preview_.changes() < kMostChanges && preview_.read_more()) continue;
  }

  void try_clocks(BusType bus) {
    constexpr std::size_t kMostUnnamed = 3;
    const BusOffers& clocks = offers_[clock_pin(bus)];
    if (clocks.all.empty() || offers_[data_pin(bus)].all.empty()) return;
    read_for(clocks);
    std::vector<const BusOffer*> tried(clocks.all.size());
    std::ranges::transform(clocks.all, tried.begin(), [](const BusOffer& clock) { return &clock; });
    if (!clocks.named()) {
      std::map<const BusOffer*, std::size_t> edges;
      for (const BusOffer* clock : tried)
        edges[clock] = edges_of(preview_, clock->lines[0].bit, {4 * most_edges_}).times.size();
      std::ranges::stable_sort(tried, std::greater(), [&](const BusOffer* clock) { return edges[clock]; });
      tried.resize(std::min(tried.size(), kMostUnnamed));
    }
    for (const BusOffer* clock : tried) {
      ClockedLines lines(preview_, clock->lines[0], most_edges_);
      put_kin_first(*clock, {data_pin(bus), pin::DC, pin::CS, pin::RES});
      for (const BusOffer* cs : options(pin::CS, lines, {clock})) {
        for (const BusOffer* dc : options(pin::DC, lines, {clock, cs})) {
          if (dc != nullptr || is_serial(bus))
            try_data(dc == nullptr ? BusType::spi_3wire : bus, lines, {clock, cs, dc});
        }
      }
    }
  }

  /// Beside lcd_sck, lcd_dc is the pin, and a dc inside the design may move a little sooner.
  void put_kin_first(const BusOffer& clock, std::initializer_list<Pin> pins) {
    const auto stem = [](const BusOffer& offer) {
      if (!offer.choice) return std::string();
      const Bundle& bundle = *offer.choice->bundle;
      const std::string path = bundle.path();
      const std::size_t first_word = bundle.name.find('_');
      return path.substr(
          0, path.size() - bundle.name.size() + (first_word == std::string::npos ? 0 : first_word));
    };
    for (const Pin pin : pins)
      std::ranges::stable_partition(offers_[pin].all,
                                    [&](const BusOffer& offer) { return stem(offer) == stem(clock); });
  }

  /// Of readings that are as good, the first wins. So a CS comes before none, but one without a name only if
  /// it cuts out no edge: a backlight that is switched on later also passes the first commands.
  std::vector<const BusOffer*> options(Pin pin, ClockedLines& lines, const Reading& so_far) {
    const BusOffers& offers = offers_[pin];
    std::vector<const BusOffer*> first;
    std::vector<const BusOffer*> last;
    for (const BusOffer& offer : offers.all) {
      if (so_far.overlaps(offer)) continue;
      const ClockedLines::Samples& samples = lines.of(offer.lines[0], pin == pin::CS);
      const std::size_t moves = samples.edges.times.size();
      if (!offers.named() && (moves == 0 || moves > 2 * lines.size())) continue;
      const bool selects_all = moves > 2 && std::ranges::count(samples.high, true) == 0;
      (offers.named() || pin == pin::DC || selects_all ? first : last).push_back(&offer);
    }
    if (!offers.certain() || offers.all.empty()) first.push_back(nullptr);
    first.insert(first.end(), last.begin(), last.end());
    return first;
  }

  /// A recording may start within a word, and only CS would mark the next.
  static std::vector<int> phases(BusType bus, const ClockedLines::Samples& marker,
                                 const ClockedLines::Samples* cs) {
    const int clocks = chips::clocks_a_word(bus);
    if (marker.high.empty() || clocks == 1 || (cs != nullptr && (cs->high[0] || cs->moved[0]))) return {0};
    if (bus == BusType::spi_3wire) return {0, 1, 2, 3, 4, 5, 6, 7, 8};
    const auto moved = std::find(marker.moved.begin() + 1, marker.moved.end(), true) - marker.moved.begin();
    return {0, static_cast<int>((clocks - moved % clocks) % clocks)};
  }

  void try_data(BusType bus, ClockedLines& lines, Reading reading) {
    const bool late = preview_.header().sampled && is_serial(bus);
    const ClockedLines::Samples* cs =
        reading.cs != nullptr ? &lines.of(reading.cs->lines[0], is_serial(bus)) : nullptr;
    const auto framings_by = [&](const ClockedLines::Samples& marker) {
      std::vector<Framing> all;
      for (const int bits_before : phases(bus, marker, cs))
        all.push_back(frame_words(bus, marker, cs, bits_before));
      return all;
    };
    std::vector<Framing> framings;
    if (reading.dc != nullptr) framings = framings_by(lines.of(reading.dc->lines[0]));
    for (const BusOffer& data : offers_[data_pin(bus)].all) {
      reading.data = nullptr;
      if (reading.overlaps(data) || data.lines.size() < (is_serial(bus) ? 1 : 8)) continue;
      reading.data = &data;
      if (reading.dc == nullptr) framings = framings_by(lines.of(data.lines[0], late));
      for (const Framing& framing : framings) {
        std::vector<std::uint8_t> codes(framing.commands.size());
        for (int bit = 0; bit < 8; ++bit) {
          const std::vector<bool>& high = lines.of(data.lines[is_serial(bus) ? 0 : bit], late).high;
          for (std::size_t i = 0; i < codes.size(); ++i)
            codes[i] |= (high[framing.commands[i].last_edge - (is_serial(bus) ? bit : 0)] ? 1 : 0) << bit;
        }
        const BusEvidence evidence = weigh_commands(framing, codes);
        if (!best_ || evidence.score > best_->evidence.score) take(bus, lines, reading, framing, evidence);
      }
    }
  }

  void take(BusType bus, ClockedLines& lines, const Reading& reading, const Framing& framing,
            BusEvidence evidence) {
    best_ = {bus,
             {},
             framing.bits_before,
             evidence,
             offers_[clock_pin(bus)].named() && offers_[data_pin(bus)].named()};
    const BusOffers& tears = offers_[pin::TE];
    for (const BusOffer* offer :
         {reading.clock, reading.data, reading.dc, reading.cs, reset_of(lines, reading, framing),
          tears.all.size() == 1 ? &tears.all.front() : nullptr}) {
      if (offer != nullptr && offer->choice) best_->choices.push_back(*offer->choice);
      if (offer == reading.data && !is_serial(bus)) widen(reading);
    }
  }

  /// Eight more lines above D make the bus 16 bits wide, unless they are unnamed channels that never move.
  void widen(const Reading& reading) {
    if (!reading.data->choice) {
      if (reading.data->lines.size() == 16) best_->bus = BusType::parallel_16;
      return;
    }
    Choice& choice = best_->choices.back();
    const std::vector<NetBit>& bits = choice.bundle->bits;
    const int top = choice.places.back();
    if (top + 8 >= std::ssize(bits)) return;
    const auto upper = std::span(bits).subspan(top + 1, 8);
    if (std::ranges::any_of(upper, [&](NetBit bit) { return reading.uses({bit}) || mapped_.uses(bit); }))
      return;
    if (!offers_[pin::WR].named() &&
        std::ranges::all_of(upper, [&](NetBit bit) { return edges_of(preview_, bit, {1}).times.empty(); }))
      return;
    for (int place = top + 1; place <= top + 8; ++place) choice.places.push_back(place);
    best_->bus = BusType::parallel_16;
  }

  /// A design has a reset of its own, which is often high while it acts, and has the same names.
  const BusOffer* reset_of(ClockedLines& lines, const Reading& reading, const Framing& framing) {
    const BusOffers& offers = offers_[pin::RES];
    const bool clock_names_display =
        reading.clock->choice && !NameHints(reading.clock->choice->bundle->name).display.empty();
    const BusOffer* found = nullptr;
    for (const BusOffer& offer : offers.all) {
      if (!offer.choice || reading.overlaps(offer)) continue;
      const std::string& name = offer.choice->bundle->name;
      const bool names_display = !NameHints(name).display.empty();
      if (offers.named() && (is_sheet_name_of(pin::RES, name) || names_display)) return &offer;
      const ClockedLines::Samples& samples = lines.of(offer.lines[0]);
      const bool released = std::ranges::all_of(
          framing.commands, [&](const Framing::Command& command) { return samples.high[command.last_edge]; });
      const std::size_t moves = samples.edges.times.size();
      const bool likely =
          offers.named() ? !clock_names_display || preview_.header().sampled : moves >= 2 && moves <= 6;
      if (released && likely && found == nullptr) found = &offer;
    }
    return found;
  }

  Preview& preview_;
  const Binding& mapped_;
  std::size_t most_edges_;
  std::map<Pin, BusOffers> offers_;
  std::optional<BusFinding> best_;
};

}  // namespace

std::optional<BusFinding> find_bus(Preview& preview, const SignalIndex& signals, const Binding& mapped,
                                   bool thorough) {
  return BusSearch(preview, signals, mapped, thorough).run();
}

}  // namespace panelscope

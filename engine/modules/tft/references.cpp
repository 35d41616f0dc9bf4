#include "engine/modules/tft/references.hpp"

namespace panelscope::tft {

std::optional<std::string> shorted_neighbour(const Panel& panel, const chips::Ladder& ladder) {
  for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
    for (std::size_t tap = 0; tap < ladder.taps.size(); ++tap) {
      if (ladder.pin(ladder.taps[tap], polarity) == panel.faults.shorted_reference)
        return ladder.pin(ladder.taps[tap + 1 < ladder.taps.size() ? tap + 1 : tap - 1], polarity);
    }
  }
  return std::nullopt;
}

chips::References wired_references(const Panel& panel, const chips::Ladder& ladder) {
  chips::References references = panel.source.references;
  references.erase(panel.faults.open_reference);
  if (const std::optional<std::string> other = shorted_neighbour(panel, ladder)) {
    // Two buffers of equal strength meet half way; an open tap just follows the driven one.
    const std::string& pin = panel.faults.shorted_reference;
    const int driven = static_cast<int>(references.count(pin) + references.count(*other));
    if (driven > 0) references[pin] = references[*other] = (references[pin] + references[*other]) / driven;
  }
  return references;
}

}  // namespace panelscope::tft

#include "engine/modules/ac_readings.hpp"

namespace panelscope::ac {

// A frequency's period is rounded down, since a clock at its limit has no whole number of picoseconds.
Picoseconds fixed_bound(const chips::AcLimit& limit) {
  if (limit.unit == chips::AcUnit::mhz)
    return Picoseconds{static_cast<std::int64_t>(1e6 / limit.value + 1e-6)};
  return limit.unit == chips::AcUnit::ns ? from_seconds(limit.value * 1e-9) : Picoseconds{};
}

void Readings::add(std::string_view symbol, Reading reading) {
  for (const chips::AcLimit& limit : table_) {
    if (limit.symbol != symbol) continue;
    reading.limit = limit;
    list.push_back(reading);
  }
}

void Readings::interval(std::string_view symbol, Pin pin, Event from, Event to, std::string_view what,
                        Tie tie, std::string_view opposite) {
  add(symbol, {{}, pin, from, to, what, tie, opposite});
}

void Readings::setup_and_hold(std::string_view setup, std::string_view hold, Pin pin, Event edge) {
  interval(setup, pin, change(pin), edge, "the set-up time");
  interval(hold, pin, edge, change(pin), "the hold time", Tie::zero, setup);
}

}  // namespace panelscope::ac

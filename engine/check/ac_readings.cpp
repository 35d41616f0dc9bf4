#include "engine/check/ac_readings.hpp"

namespace panelscope::check {
namespace {

constexpr Event rise(Pin pin) { return {pin, Edge::rise}; }
constexpr Event fall(Pin pin) { return {pin, Edge::fall}; }
constexpr Event change(Pin pin) { return {pin, Edge::change}; }
constexpr Event take(Pin pin) { return {pin, Edge::take}; }

class Readings {
 public:
  explicit Readings(chips::AcTable table) : table_(std::move(table)) {}

  /// Adds nothing for a symbol that the part does not have.
  void add(std::string_view symbol, Reading reading) {
    for (const chips::AcLimit& limit : table_) {
      if (limit.symbol != symbol) continue;
      reading.limit = limit;
      list.push_back(reading);
    }
  }

  void interval(std::string_view symbol, Pin pin, Event from, Event to, std::string_view what,
                Tie tie = Tie::next, std::string_view opposite = {}) {
    add(symbol, {{}, pin, from, to, what, tie, opposite});
  }

  void setup_and_hold(std::string_view setup, std::string_view hold, Pin pin, Event edge) {
    interval(setup, pin, change(pin), edge, "the set-up time");
    interval(hold, pin, edge, change(pin), "the hold time", Tie::zero, setup);
  }

  std::vector<Reading> list;

 private:
  chips::AcTable table_;
};

void read_digital(const Roles& roles, Readings& r) {
  using enum Pin;
  r.interval("fCK", CK, rise(CK), rise(CK), "the shift clock");
  r.interval("tCWH", CK, rise(CK), fall(CK), "the high time");
  r.interval("tCWL", CK, fall(CK), rise(CK), "the low time");
  for (const Pin pin : roles.data) r.setup_and_hold("tSUD", "tHD", pin, take(pin));
  r.setup_and_hold("tSUSP", "tHSP", SP, rise(CK));
  r.interval("tWSP", SP, rise(SP), fall(SP), "the start pulse");
  r.interval("tLSSP", LS, rise(LS), rise(SP), "the time from LS to the start pulse", Tie::zero);
  r.interval("tHLS", LS, take(CK), rise(LS), "the time from the last data to LS", Tie::zero);
  r.interval("tWLS", LS, rise(LS), fall(LS), "the latch pulse");
  r.interval("tSURV", REV, change(REV), rise(LS), "the set-up time before LS rises", Tie::zero);
  r.interval("tHRV", REV, fall(LS), change(REV), "the hold time after LS falls", Tie::zero);
  r.add("tHRV", {{},
                 REV,
                 change(REV),
                 fall(LS),
                 "the hold time after LS falls",
                 Tie::next,
                 {},
                 Method::before_end,
                 LS});
}

void read_analog(const Roles& roles, Readings& r) {
  using enum Pin;
  for (const Pin clock : roles.clocks) {
    r.interval("TCPH", clock, rise(clock), rise(clock), "the clock period");
    r.add("TCWH",
          {{}, clock, {clock, Edge::take_inner}, rise(clock), "the duty", Tie::next, {}, Method::duty});
  }
  if (roles.clocks.size() == 3) {
    r.interval("TC12", CPH2, rise(CPH1), rise(CPH2), "the delay from CPH1", Tie::zero);
    r.interval("TC23", CPH3, rise(CPH2), rise(CPH3), "the delay from CPH2", Tie::zero);
    r.interval("TC31", CPH1, rise(CPH3), rise(CPH1), "the delay from CPH3", Tie::zero);
  }
  // The clocks may rest between lines, so their maxima hold only while a line is sampled.
  for (Reading& reading : r.list) {
    if (!reading.limit.is_minimum) reading.from.edge = Edge::take_inner;
  }
  for (const Pin pin : roles.data) r.setup_and_hold("TASU", "TAHD", pin, take(pin));
  r.setup_and_hold("TSU", "THD", STH, rise(CPH1));
  r.interval("TDIS", OE, roles.latch, rise(STH), "the time from OE to the start pulse", Tie::zero);
  r.interval("TWOE", OE, roles.latch, roles.latch.edge == Edge::rise ? fall(OE) : rise(OE), "the pulse");
}

void read_segment(const Roles& roles, Readings& r) {
  using enum Pin;
  r.interval("tWCK", XCK, fall(XCK), fall(XCK), "the shift clock's period");
  r.interval("tWCKH", XCK, rise(XCK), fall(XCK), "the high time");
  r.interval("tWCKL", XCK, fall(XCK), rise(XCK), "the low time");
  for (const Pin pin : roles.data) r.setup_and_hold("tDS", "tDH", pin, take(pin));
  r.interval("tWLPH", LP, rise(LP), fall(LP), "the latch pulse");
  constexpr std::string_view kLead = "the time from the last rise of XCK to the rise of LP";
  r.interval("tLD", LP, rise(XCK), rise(LP), kLead, Tie::zero);
  r.add("tLD", {{}, LP, rise(XCK), fall(XCK), kLead, Tie::next, {}, Method::after_start, LP});
  r.interval("tSL", LP, fall(XCK), fall(LP), "the time from the last fall of XCK to the fall of LP",
             Tie::zero, "tLH");
  r.interval("tLS", LP, rise(LP), rise(XCK), "the time from the rise of LP to the next rise of XCK");
  r.interval("tLH", LP, fall(LP), fall(XCK), "the time from the fall of LP to the next fall of XCK");
}

}  // namespace

std::vector<Reading> ac_readings(const Panel& panel) {
  chips::AcTable table = panel.source.chip->limits.ac_at(panel.source.logic_v);
  if (!panel.passive()) table.push_back(panel.gate.chip->limits.ac_at(panel.source.logic_v).front());
  Readings readings(std::move(table));
  const Roles roles(panel);
  if (panel.passive()) {
    read_segment(roles, readings);
  } else if (panel.family() == chips::Family::analog_source) {
    read_analog(roles, readings);
  } else {
    read_digital(roles, readings);
  }
  readings.interval("fGCK", Pin::GCK, rise(Pin::GCK), rise(Pin::GCK), "the line rate");
  return std::move(readings.list);
}

}  // namespace panelscope::check

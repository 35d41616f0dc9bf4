#include "chips/ac_table.hpp"

#include <array>

namespace panelscope::chips {
namespace {

AcLimit at_least(std::string_view symbol, double value, AcUnit unit = AcUnit::ns) {
  return {symbol, true, value, unit};
}
AcLimit at_most(std::string_view symbol, double value, AcUnit unit = AcUnit::ns) {
  return {symbol, false, value, unit};
}
AcLimit slope(std::string_view symbol, double ns) {
  return {symbol, false, ns, AcUnit::ns, AcSubject::slope};
}
AcLimit delay(std::string_view symbol, double ns) {
  return {symbol, false, ns, AcUnit::ns, AcSubject::output};
}

/// The figures in which the tables of Sharp's source drivers differ, in MHz and ns.
struct SharpFigures {
  double fck, tcw, tcr, tsud, thd, tsusp, thsp, tdsp, thls;
  bool has_rev;
};

AcTable sharp_ac(const SharpFigures& f) {
  AcTable table{at_most("fCK", f.fck, AcUnit::mhz),
                at_least("tCWH", f.tcw),
                at_least("tCWL", f.tcw),
                slope("tCR", f.tcr),
                slope("tCF", f.tcr),
                at_least("tSUD", f.tsud),
                at_least("tHD", f.thd),
                at_least("tSUSP", f.tsusp),
                at_least("tHSP", f.thsp),
                at_most("tWSP", 1, AcUnit::clocks),
                delay("tDSP", f.tdsp),
                delay("tDO1", 3000),
                delay("tDO2", 10000),
                at_least("tLSSP", 1, AcUnit::clocks),
                at_least("tHLS", f.thls),
                at_least("tWLS", 1, AcUnit::clocks)};
  if (f.has_rev) table.insert(table.end(), {at_least("tSURV", 14), at_least("tHRV", 10)});
  return table;
}

}  // namespace

// clang-format off
//                                      fCK tCW tCR tSUD tHD tSUSP tHSP tDSP tHLS REV
AcTable lh168a_ac() { return sharp_ac({ 55,  4,  4,   4,  0,    4,   0,  12,   9, false}); }
AcTable lh168b_ac() { return sharp_ac({ 55,  4, 10,   4,  0,    4,   0,  12,   7, true}); }
AcTable lh168r_ac(int table) {
  return table == 0        ? sharp_ac({ 40,  8, 10,   6,  6,    6,   6,  19,   7, true})
                           : sharp_ac({ 65,  4, 10,   4,  1,    3,   2,  11,   7, true});
}
// clang-format on

AcTable lh1549_ac(int table) {
  const auto of = [table](double low, double middle, double high) {
    return std::array{low, middle, high}.at(table);
  };
  return {at_least("tWCK", of(82, 66, 50)),
          at_least("tWCKH", of(28, 23, 12)),
          at_least("tWCKL", of(28, 23, 14)),
          at_least("tDS", of(10, 10, 5)),
          at_least("tDH", of(30, 25, 12)),
          at_least("tWLPH", of(30, 30, 15)),
          at_least("tLD", 0),
          at_least("tSL", of(30, 30, 25)),
          at_least("tLS", of(30, 30, 25)),
          at_least("tLH", of(30, 30, 25)),
          {"tS", true, of(15, 12, 10), AcUnit::ns, AcSubject::cascade},
          slope("tR", 50),
          slope("tF", 50),
          delay("tD", of(57, 44, 30)),
          delay("tPD1", 1200),
          delay("tPD2", 1200)};
}

AcTable astlc5202a_ac() {
  return {at_least("TCPH", 100),
          at_most("TCPH", 2000),
          at_least("TCWH", 40, AcUnit::percent),
          at_most("TCWH", 60, AcUnit::percent),
          at_least("TC12", 20),
          at_most("TC12", 0.5, AcUnit::clocks),
          at_least("TC23", 20),
          at_most("TC23", 0.5, AcUnit::clocks),
          at_least("TC31", 20),
          at_most("TC31", 0.5, AcUnit::clocks),
          at_least("TASU", 60),
          at_least("TAHD", 40),
          at_least("TSU", 20),
          at_least("THD", 10),
          delay("TPHL", 50),
          at_least("TDIS", 1, AcUnit::clocks),
          at_least("TWOE", 1, AcUnit::clocks),
          delay("TST", 20000)};
}

AcTable gate_driver_ac() { return {at_most("fGCK", 0.1, AcUnit::mhz)}; }

AcTable with_max_clock(AcTable table, double hz) {
  table.front().value = table.front().unit == AcUnit::mhz ? hz / 1e6 : 1e9 / hz;
  return table;
}

}  // namespace panelscope::chips

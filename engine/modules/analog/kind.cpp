#include "engine/modules/analog/kind.hpp"

#include <fmt/format.h>

namespace panelscope::analog {

const ModuleKind& kind() {
  static const Kind only;
  return only;
}

Kind::Kind() : tft::Kind(chips::Family::analog_source, 2, "", true) {}

std::string_view Kind::example_panel(const chips::Part& /*part*/) const { return "av-wide"; }

void Kind::add_settings(SettingTable& t, Panel& p) const {
  tft::Kind::add_settings(t, p);
  t.go_after("timing.gate_lead_us");
  t.add("timing.video_bandwidth_mhz", &p.timing.video_bandwidth_mhz, "Bandwidth of the video stage", "MHz",
        {0.1, 100});
}

std::string_view Kind::why_no_filter(ColorFilter filter) const {
  return filter == ColorFilter::delta ? "" : tft::Kind::why_no_filter(filter);
}

ChipPage Kind::column_page(const Panel& panel, const ChipState& chip) const {
  return {
      .facts = {{"Samples",
                 chip.part.strap(chip.straps, "MOD") ? "three at once, on CPH1" : "in turn, on CPH1 to CPH3"},
                {"Banks", chip.part.strap(chip.straps, "EDGSL") ? "swap as OE falls" : "swap as OE rises"},
                {"Floats", fmt::format("{:.2f} us a line", to_microseconds(chip.line.floating))}},
      .truth_table = {{"Q1H", "Q2H", "QA", "QB", "QC"},
                      {"L", "L", "VA", "VB", "VC"},
                      {"L", "H", "VC", "VA", "VB"},
                      {"H", "any", "VB", "VC", "VA"}},
      .latches = ChipPage::Latches{"Held samples: volts", panel.source.supply_v, 1e-3},
      .ladder = ChipPage::Ladder{"Video stage, V:", "level"}};
}

}  // namespace panelscope::analog

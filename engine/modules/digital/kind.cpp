#include "engine/modules/digital/kind.hpp"

#include <fmt/format.h>

namespace panelscope::digital {

const ModuleKind& kind() {
  static const Kind only;
  return only;
}

Kind::Kind() : tft::Kind(chips::Family::digital_source, 1, "Code", false) {}

std::string_view Kind::example_panel(const chips::Part& part) const {
  if (!part.alternates_columns()) return "vga-6bit";
  return part.ladder->bits == 8 ? "xga-8bit" : "sxga-6bit";
}

void Kind::add_settings(SettingTable& t, Panel& p) const {
  tft::Kind::add_settings(t, p);
  const bool has_rev2 = p.source.chip->straps.contains("REV2");
  t.go_after("source.seed");
  if (has_rev2)
    t.add("source.alternate_rev2", &p.source.alternate_rev2,
          "Flip REV2 on every second chip when a chip has an odd number of outputs");

  t.go_after("timing.gate_lead_us");
  if (!p.source.chip->alternates_columns()) {
    t.pick("timing.polarity_by", p.timing.polarity_by,
           "Make the negative polarity by mirroring the references or by inverting data with POL",
           {"references", "data"});
  }

  t.go_after("timing.correct_direction");
  t.add("timing.invert_data", &p.timing.invert_data,
        "Invert every code with POL, so that black gets the lowest voltage: for normally black glass");
  for (int channel = 0; channel < 3; ++channel) {
    t.add(fmt::format("color_table.{}", kChannelNames[channel]), &p.color_table.channels[channel],
          "The level that this channel is sent, at even steps from black to white", "", {0, 255});
  }
  t.add("overdrive.gain", &p.overdrive.gain, "Scales the table; 0 for no overdrive", "", {0, 4});
  t.add("overdrive.table", &p.overdrive.table,
        "Added to a level for a frame after it changes: a row for each previous level", "", {-1000, 1000});

  Panel::Faults& f = p.faults;
  t.add_stuck_bit(f, data_pins(p));
  t.word_or_none("faults.open_reference", f.open_reference, "A reference pin that is not connected",
                 ladder(p)->pins());
  t.word_or_none("faults.shorted_reference", f.shorted_reference,
                 "A reference pin that is shorted to the next tap", ladder(p)->pins());
  if (has_rev2) t.add("faults.missing_rev2", &f.missing_rev2, "Leave REV2 open on every chip");
}

ChipPage Kind::column_page(const Panel& panel, const ChipState& chip) const {
  const chips::Ladder& own = *chip.part.ladder;
  ChipPage page{.facts = {{"DAC", fmt::format("{} bits, {} references", own.bits, own.pins().size())}},
                .latches = ChipPage::Latches{"Hold memory: codes", own.codes() - 1.0},
                .ladder = ChipPage::Ladder{"Ladder, V:", "code"}};
  if (chip.part.alternates_columns()) {
    page.truth_table = {{chip.part.straps.contains("REV2") ? "REV xor REV2" : "REV", "XO1", "YO1", "ZO1"},
                        {"H", "+", "-", "+"},
                        {"L", "-", "+", "-"}};
    page.lit_row = chip.first_positive ? 1 : 2;
  } else {
    const bool by_data = panel.timing.polarity_by == PolarityMethod::data;
    page.facts.push_back({"Polarity", by_data ? "POL inverts the data" : "the board mirrors the references"});
  }
  return page;
}

}  // namespace panelscope::digital

#include "engine/drive/output_stage.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "chips/digital_source.hpp"
#include "engine/drive/wiring.hpp"
#include "engine/panel/references.hpp"

namespace panelscope {
namespace {

using chips::Polarity;

/// An analog sample is a number of millivolts below this.
constexpr int kVideoSamples = 8192;

bool inverts_data(const Panel& panel, Polarity polarity) {
  return polarity == Polarity::negative && panel.timing.polarity_by == PolarityMethod::data;
}

void add_digital_levels(const Panel& panel, Polarity polarity, std::vector<Volts>& levels,
                        std::vector<std::uint8_t>& picture) {
  levels = gamma_levels(panel, polarity);
  const int max = panel.ladder()->codes() - 1;
  for (int code = 0; code <= max; ++code)
    picture.push_back(static_cast<std::uint8_t>((code * 255 + max / 2) / max));
  if (inverts_data(panel, polarity)) {
    // The hold memory has the inverted code.
    std::ranges::reverse(levels);
    std::ranges::reverse(picture);
  }
}

void add_video_levels(const Panel& panel, Polarity polarity, std::vector<Volts>& levels,
                      std::vector<std::uint8_t>& picture) {
  const std::vector<Volts> curve = gamma_levels(panel, polarity);
  for (int millivolts = 0; millivolts < kVideoSamples; ++millivolts) {
    const Volts volts = levels.emplace_back(millivolts / 1000.0);
    const auto closest =
        std::ranges::min_element(curve, {}, [=](Volts level) { return std::abs(level - volts); });
    picture.push_back(static_cast<std::uint8_t>(closest - curve.begin()));
  }
}

}  // namespace

std::vector<Volts> gamma_levels(const Panel& panel, Polarity polarity) {
  const chips::Ladder& ladder = *panel.ladder();
  std::vector<Volts> levels = ladder.levels(wired_references(panel), polarity);
  if (inverts_data(panel, polarity)) {
    std::ranges::reverse(levels);
  } else if (!ladder.dual && polarity == Polarity::negative) {
    for (Volts& level : levels) level = panel.source.supply_v - level;
  }
  return levels;
}

OutputStage::OutputStage(const Panel& panel)
    : outputs(panel.dots()), vcom_v(panel.vcom_v()), vcom_swing_v(panel.vcom.swing_v) {
  if (panel.faults.dead_source_output > 0) outputs[panel.faults.dead_source_output - 1].connected = false;
  if (panel.passive()) {
    picture_levels.fill({0, 255});
    return;
  }
  const chips::Part& part = *panel.source.chip;
  const bool digital = part.family == chips::Family::digital_source;
  for (const Polarity polarity : {Polarity::negative, Polarity::positive}) {
    const auto side = static_cast<std::size_t>(polarity);
    (digital ? add_digital_levels : add_video_levels)(panel, polarity, levels[side], picture_levels[side]);
  }
  output_range_v = {part.amplifier.rail_margin_v, panel.source.supply_v - part.amplifier.rail_margin_v};

  // The generator's raw output is the same on every platform, which its distributions are not. The
  // sum of two uniform numbers keeps each output within the bound, with most of them near zero.
  std::mt19937 random(panel.source.seed);
  const int per_chip = panel.outputs_per_chip();
  for (int dot = 0; dot < panel.dots(); ++dot) {
    const double spread =
        (static_cast<double>(random()) + static_cast<double>(random())) / std::mt19937::max() - 1;
    outputs[dot].deviation_v = spread * panel.source.deviation * part.amplifier.deviation_v;
    if (dot / per_chip + 1 == panel.faults.offset_chip)
      outputs[dot].deviation_v += panel.faults.offset_mv / 1000;
  }

  if (!part.alternates_columns()) return;
  chips::DigitalChain chain(source_wiring(panel));
  chain.set_pins({.ls = true, .rev = true});
  for (int dot = 0; dot < panel.dots(); ++dot) {
    outputs[dot].inverted = chain.chips()[dot / per_chip].polarity(dot % per_chip) == Polarity::negative;
  }
}

}  // namespace panelscope

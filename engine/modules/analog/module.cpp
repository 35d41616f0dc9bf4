#include "engine/modules/analog/module.hpp"

#include <cmath>

#include "engine/drive/wiring.hpp"
#include "engine/modules/analog/kind.hpp"

namespace panelscope::analog {
namespace {

int supply_millivolts(const Panel& panel) {
  return static_cast<int>(std::lround(panel.source.supply_v * 1000));
}

}  // namespace

AnalogModule::AnalogModule(const Panel& panel, const Connector& connector, DriveVoltages voltages)
    : Module(panel, layout_of(panel), connector, std::move(voltages)), chain_(source_wiring(panel)) {}

void AnalogModule::record_line(Picoseconds time) {
  read_outputs(chain_.chips(), recorder().add_line(time, rev_, true));
  recorder().drive_outputs(time + std::chrono::hours(1));  // They float until the pulse is seen to end.
}

std::unique_ptr<Module> Kind::make_module(const Panel& panel, const Connector& connector) const {
  return std::make_unique<AnalogModule>(panel, connector, voltages(panel));
}

/// The video stage bends its gamma curve at these input levels.
const chips::Ladder* Kind::ladder(const Panel& /*panel*/) const {
  static const chips::Ladder stage = [] {
    std::vector<chips::Ladder::Tap> taps;
    std::vector<double> spans;
    for (const int level : {0, 16, 32, 64, 96, 128, 160, 192, 224, 240, 255}) {
      if (!taps.empty()) spans.push_back(level - taps.back().node);
      taps.push_back({level, level});
    }
    return chips::even_ladder(8, false, taps, spans);
  }();
  return &stage;
}

OutputStage Kind::output_stage(const Panel& panel) const {
  OutputStage stage = tft::Kind::output_stage(panel);
  for (const chips::Polarity polarity : {chips::Polarity::negative, chips::Polarity::positive}) {
    const std::vector<Volts> curve = gamma_levels(panel, polarity);
    for (int millivolts = 0; millivolts < kVideoMillivolts; ++millivolts) {
      const Volts volts = millivolts / 1000.0;
      const auto closest =
          std::ranges::min_element(curve, {}, [=](Volts level) { return std::abs(level - volts); });
      stage.picture_levels[static_cast<std::size_t>(polarity)].push_back(
          static_cast<std::uint8_t>(closest - curve.begin()));
    }
  }
  return stage;
}

DriveVoltages Kind::voltages(const Panel& panel) const {
  DriveVoltages own = tft::Kind::voltages(panel);
  for (std::vector<Volts>& levels : own.levels) {
    levels.resize(kVideoMillivolts);
    for (int millivolts = 0; millivolts < kVideoMillivolts; ++millivolts)
      levels[millivolts] = millivolts / 1000.0;
  }
  return own;
}

/// The video stage makes its negative half by mirroring about the middle of the supply.
void Kind::mirror_samples(const Panel& panel, const DriveVoltages& /*voltages*/,
                          std::span<std::uint8_t> samples) const {
  const int supply_mv = supply_millivolts(panel);
  for (std::size_t at = 0; at < samples.size(); at += sizeof(std::uint16_t)) {
    std::uint16_t millivolts = 0;
    std::memcpy(&millivolts, &samples[at], sizeof millivolts);
    millivolts = static_cast<std::uint16_t>(std::max(supply_mv - millivolts, 0));
    std::memcpy(&samples[at], &millivolts, sizeof millivolts);
  }
}

int Kind::extreme_sample(const Panel& panel, const DriveVoltages& /*voltages*/, bool highest,
                         bool polarity) const {
  // Video has both its polarities within the supply, so its lowest level is in the middle.
  const int top = supply_millivolts(panel);
  const int positive = highest ? top : top / 2;
  return polarity ? positive : top - positive;
}

}  // namespace panelscope::analog

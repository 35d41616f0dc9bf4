#include "engine/ui/model/inspection/inspection.hpp"

#include <cmath>

namespace panelscope::ui {
namespace {

/// The odd rows of a delta filter lie half a dot to the right.
double row_offset_dots(const Panel& panel, int row) {
  return panel.optics.filter == ColorFilter::delta && row % 2 == 1 ? 0.5 : 0;
}

Subpixel kept_on_glass(const Panel& panel, Subpixel at) {
  return {std::clamp(at.dot, 0, panel.dots() - 1), std::clamp(at.row, 0, panel.glass.rows - 1)};
}

bool same_glass_and_chip(const GlassModel* before, const GlassModel& now) {
  return before != nullptr && before->panel.glass == now.panel.glass &&
         before->panel.dots() == now.panel.dots() && before->panel.source.chip == now.panel.source.chip;
}

LatchedLine latched_line(const GlassModel& model, const DriveFrame& frame, int row,
                         const PlacedChip& driver) {
  LatchedLine latched;
  latched.row = row;
  latched.frame_duration = frame.duration;
  latched.voltages = frame.voltages;
  std::ranges::copy_if(frame.pulses, std::back_inserter(latched.pulses), [&](const RowPulse& pulse) {
    return pulse.row >= driver.first && pulse.row < driver.first + driver.count;
  });
  const RowPulse* pulse = writing_pulse(frame, row);
  if (pulse == nullptr) return latched;
  const std::size_t line = frame.written_line(*pulse);
  latched.period = frame.lines[line];
  for (int dot = 0; dot < model.panel.dots(); ++dot) {
    const DriverOutput output = driver_output(model, frame, line, {dot, row});
    latched.samples.push_back(output.sample);
    latched.volts.push_back(output.volts);
  }
  return latched;
}

}  // namespace

Subpixel subpixel_at(const Panel& panel, Point place) {
  const int row = static_cast<int>(std::floor(place.y));
  const double dot = place.x * panel.dots() / panel.glass.columns - row_offset_dots(panel, row);
  return kept_on_glass(panel, {static_cast<int>(std::floor(dot)), row});
}

Point corner_of(const Panel& panel, Subpixel at) {
  return {(at.dot + row_offset_dots(panel, at.row)) * panel.glass.columns / panel.dots(), 1.0 * at.row};
}

Subpixel Inspection::probe() const {
  const Panel& panel = simulator_.panel();
  return kept_on_glass(panel, probe_.value_or(Subpixel{panel.dots() / 2 + 1, panel.glass.rows / 2}));
}

const ChipMap& Inspection::chips() {
  if (const Source now{simulator_.model()}; std::exchange(chips_source_, now) != now)
    chips_.emplace(simulator_.panel());
  return *chips_;
}

const std::optional<Scope>& Inspection::scope() {
  const Source now{simulator_.model(), 0, simulator_.frames()};
  if (!same_glass_and_chip(scope_source_.model.get(), *now.model) || (scope_ && scope_->at() != probe()))
    scope_.reset();
  const DriveFrame* frame = simulator_.last_frame();
  if (frame == nullptr || (scope_ && now == scope_source_)) return scope_;
  if (scope_ && now.frame == scope_source_.frame + 1) {
    scope_->add(now.model, *frame);
  } else {
    scope_.emplace(now.model, probe(), *frame);
  }
  scope_source_ = now;
  return scope_;
}

const std::optional<LatchedLine>& Inspection::latches(bool steady) {
  const Source now{simulator_.model(), probe().row, simulator_.frames()};
  if (!same_glass_and_chip(latches_source_.model.get(), *now.model) || latches_source_.row != now.row)
    latches_.reset();
  const DriveFrame* frame = simulator_.last_frame();
  if (frame == nullptr || (latches_ && now == latches_source_)) return latches_;
  if (steady && latches_ && now.frame % 2 == 1) return latches_;
  latches_ = latched_line(*now.model, *frame, now.row, chips().row_driver(probe()));
  latches_source_ = now;
  return latches_;
}

}  // namespace panelscope::ui

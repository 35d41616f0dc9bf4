#include "engine/glass/model/frame_feed.hpp"

namespace panelscope {

FrameFeed::Inputs FrameFeed::next(const std::shared_ptr<const GlassModel>& model, const DriveFrame& frame,
                                  const FramePlan& plan, std::optional<double> haste) {
  const double frame_us = to_microseconds(frame.duration);
  Inputs inputs{baker_.update(model, frame.voltages, frame_us, haste.has_value()), {}};
  baker_.end_cold_start();
  std::uint16_t& rounding = haste ? hastened_rounding_ : rounding_;
  shader::FrameConstants& constants = inputs.constants;
  constants.line_count = plan.line_count;
  constants.band_count = plan.band_count;
  constants.duration = static_cast<float>(frame_us);
  constants.next_sign = frame.reversed ? -1.0F : 1.0F;
  constants.rounding = rounding / 65536.0F;
  constants.strip_pulses = plan.strip_pulses;
  constants.carried_lines = plan.carried.count;
  constants.carried_duration = plan.carried.frame_us;
  constants.crystal_gain = static_cast<float>(haste.value_or(1) / baker_.speed());
  // 40503 / 65536 is the golden ratio less 1. Its multiples spread the rounding offsets evenly over any run
  // of frames.
  rounding += 40503;
  if (!haste) hastened_rounding_ = rounding_;
  return inputs;
}

std::optional<TableBaker::Tables> FrameFeed::tables_for_view(const std::shared_ptr<const GlassModel>& model) {
  if (baker_.has_baked(model)) return std::nullopt;
  return baker_.update(model, model->voltages, 1e6 / model->panel.timing.refresh_hz, false);
}

void FrameFeed::restart() {
  rounding_ = hastened_rounding_ = 0;
  baker_.begin_cold_start();
}

}  // namespace panelscope

#include "engine/glass/glass.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

#include "engine/drive/recorder.hpp"
#include "engine/glass/tables.hpp"

namespace panelscope {
namespace {

/// A trace's frames differ a little in length. Beyond this share the tables are baked again.
constexpr double kDurationTolerance = 0.02;
/// The table of steps has the crystal's rest precisely if the crystal relaxes within so many frames. One that
/// is slower is hastened by a faster table.
constexpr double kSlowestTableFrames = 32;
/// An image is read in strips of this size, since a device need bind no more than 128 MiB.
constexpr std::size_t kStripBytes = std::size_t{16} << 20;

constexpr std::uint32_t groups(std::size_t items, std::size_t local_size) {
  return (items + local_size - 1) / local_size;
}

template <class Block>
std::span<const std::byte> bytes_of(const Block& block) {
  return std::as_bytes(std::span(&block, 1));
}

shader::Specialization specialization_for(const Panel& panel, const GlassBuffers& buffers) {
  return {.passive = panel.passive() ? 1U : 0U,
          .sample_bytes = static_cast<std::uint32_t>(sample_bytes(panel)),
          .filter = static_cast<std::uint32_t>(panel.optics.filter),
          .huge_state = buffers.huge_state ? 1U : 0U};
}

shader::Sampling sampling_for(const Viewport& viewport) {
  if (viewport.pitch_x > 1 || viewport.pitch_y > 1) return shader::Sampling::shrunk;
  return viewport.subpixels ? shader::Sampling::subpixels : shader::Sampling::whole_pixels;
}

shader::ViewPush view_push(const Viewport& viewport, const std::optional<MapScale>& scale, bool blue_first) {
  shader::ViewPush push{{},
                        {static_cast<float>(viewport.left), static_cast<float>(viewport.top)},
                        {static_cast<float>(viewport.pitch_x), static_cast<float>(viewport.pitch_y)},
                        {viewport.width, viewport.height},
                        blue_first ? 1 : 0,
                        0,
                        1};
  if (!scale) return push;
  push.low = scale->low;
  push.high = scale->high;
  for (std::size_t i = 0; i < push.colors.size(); ++i) {
    for (int channel = 0; channel < 3; ++channel)
      push.colors[i][channel] = (scale->colors[i] >> (16 - 8 * channel) & 0xFF) / 255.0F;
  }
  return push;
}

}  // namespace

Glass::Glass(const gpu::Device& device, std::shared_ptr<const GlassModel> model)
    : device_(device),
      model_(std::move(model)),
      programs_(device),
      buffers_(std::make_unique<GlassBuffers>(device, programs_.layout(), GlassShape(*model_))),
      commands_(device) {
  reset();
}

void Glass::set_model(std::shared_ptr<const GlassModel> model) {
  if (const GlassShape shape(*model); shape != buffers_->shape) {
    const auto old =
        std::exchange(buffers_, std::make_unique<GlassBuffers>(device_, programs_.layout(), shape));
    baked_.reset();
    reset();
    if (shape.holds_state_of(old->shape)) {
      commands_.begin();
      for (std::size_t i = 0; i < 2; ++i)
        commands_.copy(old->states[i], 0, buffers_->states[i], old->states[i].size());
      commands_.submit();
    }
  }
  model_ = std::move(model);
  drawn_.reset();
}

void Glass::reset() {
  const GlassBuffers& b = *buffers_;
  commands_.begin();
  for (const gpu::Buffer* buffer :
       {&b.states[0], &b.states[1], &b.latches, &b.lines, &b.pulses, &b.partial_sums})
    commands_.clear(*buffer);
  commands_.submit();
  plan_.forget();
  rounding_ = hastened_rounding_ = 0;
  cold_ = true;
  asked_.reset();
  drawn_.reset();
}

void Glass::upload_tables(gpu::Submission& to, double frame_us) {
  // A cold start must not depend on what ran before it.
  const double slack_us = cold_ ? 0 : kDurationTolerance * baked_us_;
  const bool same_time = baked_ && std::abs(frame_us - baked_us_) <= slack_us;
  const double speed = haste_ ? std::max(1.0, model_->relaxation_s() * 1e6 /
                                                  (same_time ? baked_us_ : frame_us) / kSlowestTableFrames)
                              : 1;
  if (same_time && baked_ == model_ && speed == baked_speed_) return;
  const bool keep_steps = same_time && same_steps(*baked_, *model_) &&
                          baked_->panel.timing.refresh_hz == model_->panel.timing.refresh_hz;
  if (!keep_steps) baked_us_ = frame_us;
  if (!keep_steps || speed != baked_speed_) to.upload(bake_steps(*model_, baked_us_, speed), buffers_->steps);
  baked_speed_ = speed;
  to.upload(std::array{bake_constants(*model_, baked_us_)}, buffers_->constants);
  if (baked_ != model_) {
    to.upload(bake_outputs(*model_), buffers_->outputs);
    to.upload(bake_levels(*model_), buffers_->levels);
    to.upload(bake_light(*model_), buffers_->light);
  }
  baked_ = model_;
}

void Glass::record_carried_lines(gpu::Commands& commands) const {
  const FramePlan::Carried& carried = plan_.carried;
  const auto keep = [&](const gpu::Buffer& buffer, std::size_t bytes_a_line) {
    commands.copy(buffer, carried.first_line * bytes_a_line, buffer, carried.count * bytes_a_line,
                  (buffers_->shape.carried_end() - carried.count) * bytes_a_line);
  };
  keep(buffers_->latches, buffers_->shape.bytes_a_line);
  keep(buffers_->line_sums, sizeof(shader::Vec4));
  commands.barrier();
}

void Glass::advance(const DriveFrame& frame) {
  plan_.make(*model_, frame);
  gpu::Submission& next = buffers_->submissions[present_];
  gpu::Commands& commands = next.commands();
  next.begin();
  advance_ms_ = commands.device_ms().value_or(0);
  if (plan_.carried.count > 0) record_carried_lines(commands);
  upload_tables(next, to_microseconds(frame.duration));
  next.upload(frame.samples(), buffers_->latches);
  next.upload(plan_.lines, buffers_->lines);
  next.upload(plan_.pulses, buffers_->pulses);

  const GlassShape& shape = buffers_->shape;
  std::uint16_t& rounding = haste_ ? hastened_rounding_ : rounding_;
  shader::FramePush push{.line_count = plan_.line_count,
                         .band_count = plan_.band_count,
                         .duration = static_cast<float>(to_microseconds(frame.duration)),
                         .next_sign = frame.reversed ? -1.0F : 1.0F,
                         .rounding = rounding / 65536.0F,
                         .strip_pulses = plan_.strip_pulses,
                         .carried_lines = plan_.carried.count,
                         .carried_end = static_cast<std::int32_t>(shape.carried_end()),
                         .carried_duration = plan_.carried.frame_us,
                         .crystal_gain = static_cast<float>(haste_.value_or(1) / baked_speed_)};
  shader::Specialization constants = specialization_for(model_->panel, *buffers_);
  const auto run = [&](std::string_view name, std::uint32_t x, std::uint32_t y) {
    commands.barrier();
    commands.dispatch(programs_.get(name, constants), buffers_->bindings(present_), bytes_of(push), x, y);
  };
  const auto run_rows = [&](const std::vector<RowRun>& runs) {
    for (const RowRun& rows : runs) {
      push.first_row = rows.first;
      run("active", groups(shape.triads, 128), rows.count);
    }
  };
  // A live view asks for the same image after each frame, so it is drawn on the way if one pass does all.
  const bool one_pass = plan_.regular && !haste_ && plan_.general_rows.empty() && plan_.carried.rows.empty();
  drawn_ = one_pass ? std::exchange(asked_, std::nullopt) : std::nullopt;
  run("partial_sums", groups(frame.line_bytes / frame.sample_bytes / shader::kGroupDots, 32),
      plan_.band_count);
  run("line_sums", groups(plan_.line_count, 32), shape.halves);
  if (shape.passive) {
    run("passive_columns", groups(shape.triads, 32), shape.halves);
    constants.hastened = haste_ ? 1 : 0;
    run("passive", groups(shape.triads, 64), shape.rows);
  } else {
    run("active_columns", groups(shape.triads, 32), 1);
    constants.hastened = haste_ ? 1 : 0;
    if (drawn_) {
      push.blue_first = drawn_->blue_first ? 1 : 0;
      push.image_origin = drawn_->origin;
      push.image_size = drawn_->size;
    }
    if (plan_.regular) {
      const shader::Specialization plain = constants;
      constants.draws = drawn_ || (one_pass && expects_drawing_) ? 1 : 0;
      constants.steps = plan_.steps;
      run("active_regular", groups(shape.triads, 128 * shader::kRegularTriads),
          groups(shape.rows, shader::kRegularRows));
      constants = plain;
    }
    run_rows(plan_.general_rows);
    constants.carries = 1;
    run_rows(plan_.carried.rows);
  }
  commands.submit();
  present_ = 1 - present_;
  cold_ = false;
  // Multiples of the golden ratio fill the unit interval evenly, however many there are.
  rounding += 40503;
  if (!haste_) hastened_rounding_ = rounding_;
}

StateCopy Glass::copy_of(std::size_t state) {
  const gpu::Buffer& from = buffers_->states[state];
  StateCopy copy(device_, from.size(), model_->triads());
  commands_.begin();
  commands_.copy(from, 0, copy.buffer(), from.size());
  commands_.submit();
  commands_.wait();
  return copy;
}

void Glass::set_states(const StateCopy& state, const StateCopy& earlier) {
  drawn_.reset();
  commands_.begin();
  commands_.copy(state.buffer(), 0, buffers_->states[present_], state.buffer().size());
  commands_.copy(earlier.buffer(), 0, buffers_->states[1 - present_], earlier.buffer().size());
  commands_.submit();
  commands_.wait();
}

const gpu::Buffer& Glass::record_view(View view, const Viewport& viewport, Pixels pixels, RowRun strip) {
  drawn_.reset();
  const gpu::Buffer& image = buffers_->image(row_bytes(viewport, pixels) * strip.count);
  if (baked_ != model_) {
    gpu::Submission& next = buffers_->submissions[present_];
    next.begin();
    upload_tables(next, 1e6 / model_->panel.timing.refresh_hz);
    next.commands().submit();
  }
  const bool floats = pixels == Pixels::light || pixels == Pixels::values;
  shader::ViewPush push = view_push(viewport, map_scale(view, model_->panel), pixels == Pixels::bgra);
  push.first_row = strip.first;
  push.size[1] = strip.first + strip.count;
  const gpu::BindingSet& bindings = buffers_->bindings(present_);
  shader::Specialization constants = specialization_for(model_->panel, *buffers_);
  constants.precise = floats || view == View::flicker || view == View::error ? 1 : 0;

  commands_.begin();
  draw_ms_ = commands_.device_ms().value_or(0);
  if (view == View::flicker && strip.first == 0) {
    const GlassShape& shape = buffers_->shape;
    commands_.dispatch(programs_.get("flicker", constants), bindings, bytes_of(push),
                       groups(groups(shape.columns, shader::kFlickerBlockWidth), 64),
                       groups(shape.rows, shader::kFlickerBlockHeight));
    commands_.barrier();
  }
  constants.view = static_cast<std::uint32_t>(view);
  const shader::Sampling sampling = sampling_for(viewport);
  constants.sampling = static_cast<std::uint32_t>(sampling);
  constants.floats = floats ? 1 : 0;
  constants.map_values = pixels == Pixels::values ? 1 : 0;
  commands_.dispatch(programs_.get("view", constants), bindings, bytes_of(push), groups(viewport.width, 128),
                     groups(strip.count, sampling == shader::Sampling::shrunk ? shader::kShrunkRows : 1));
  return image;
}

std::size_t Glass::row_bytes(const Viewport& viewport, Pixels pixels) {
  return std::size_t{pixels == Pixels::light || pixels == Pixels::values ? 12U : 4U} * viewport.width;
}

const gpu::Buffer& Glass::draw(View view, const Viewport& viewport, bool blue_first) {
  const Crop crop{{static_cast<int>(viewport.left), static_cast<int>(viewport.top)},
                  {viewport.width, viewport.height},
                  blue_first};
  const Panel::Glass& glass = model_->panel.glass;
  const bool is_crop = view == View::light && viewport.pitch_x == 1 && viewport.pitch_y == 1 &&
                       !viewport.subpixels && viewport.left == crop.origin[0] &&
                       viewport.top == crop.origin[1] && viewport.left + viewport.width <= glass.columns &&
                       viewport.top + viewport.height <= glass.rows;
  expects_drawing_ = false;
  asked_ = is_crop ? std::optional(crop) : std::nullopt;
  if (is_crop && drawn_ == crop) {
    draw_ms_ = 0;
    return buffers_->image(0);
  }
  const gpu::Buffer& image =
      record_view(view, viewport, blue_first ? Pixels::bgra : Pixels::rgba, {0, viewport.height});
  commands_.submit();
  return image;
}

void Glass::read(View view, const Viewport& viewport, Pixels pixels, const StripReader& take) {
  const std::size_t bytes_a_row = row_bytes(viewport, pixels);
  const int strip_rows =
      shader::kShrunkRows * std::max<int>(1, kStripBytes / (bytes_a_row * shader::kShrunkRows));
  for (int first = 0; first < viewport.height; first += strip_rows) {
    const RowRun strip{first, std::min(strip_rows, viewport.height - first)};
    const std::size_t bytes = bytes_a_row * strip.count;
    const gpu::Buffer& readback = buffers_->readback(bytes);
    const gpu::Buffer& image = record_view(view, viewport, pixels, strip);
    commands_.barrier();
    commands_.copy(image, 0, readback, bytes);
    commands_.submit();
    commands_.wait();
    take(std::size_t{3} * viewport.width * first, readback.mapped().first(bytes));
  }
}

FloatImage Glass::read_floats(View view, const Viewport& viewport, Pixels pixels) {
  FloatImage image(viewport.width, viewport.height);
  read(view, viewport, pixels, [&](std::size_t first_value, std::span<const std::byte> floats) {
    std::memcpy(&image.rgb[first_value], floats.data(), floats.size());
  });
  return image;
}

Picture Glass::picture(View view, const Viewport& viewport) {
  Picture picture(viewport.width, viewport.height);
  read(view, viewport, Pixels::rgba, [&](std::size_t first_value, std::span<const std::byte> rgba) {
    std::uint8_t* rgb = &picture.rgb[first_value];
    for (std::size_t i = 0; i < rgba.size() / 4; ++i) std::memcpy(rgb + 3 * i, &rgba[4 * i], 3);
  });
  return picture;
}

void Glass::finish() {
  for (gpu::Submission& submission : buffers_->submissions) submission.commands().wait();
  commands_.wait();
  advance_ms_ = buffers_->submissions[1 - present_].commands().device_ms().value_or(0);
  draw_ms_ = drawn_ ? 0 : commands_.device_ms().value_or(0);
}

double Glass::run_copy_floor() {
  drawn_.reset();
  const gpu::Program& program = programs_.get("copy_floor", specialization_for(model_->panel, *buffers_));
  commands_.begin();
  commands_.dispatch(program, buffers_->bindings(present_), bytes_of(shader::FramePush{}),
                     groups(buffers_->shape.triads, 128), buffers_->shape.rows);
  commands_.submit();
  commands_.wait();
  return commands_.device_ms().value_or(0);
}

}  // namespace panelscope

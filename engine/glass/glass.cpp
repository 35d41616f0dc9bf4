#include "engine/glass/glass.hpp"

#include <cmath>
#include <cstring>

#include "engine/drive/recorder.hpp"
#include "engine/glass/tables.hpp"

namespace panelscope {
namespace {

/// A trace's frames differ a little in length. Beyond this share the tables are baked again.
constexpr double kDurationTolerance = 0.02;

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
  rounding_ = 0;
  cold_ = true;
  asked_.reset();
  drawn_.reset();
}

void Glass::upload_tables(gpu::Submission& to, double frame_us) {
  // A cold start must not depend on what ran before it.
  const double slack_us = cold_ ? 0 : kDurationTolerance * baked_us_;
  const bool same_time = baked_ && std::abs(frame_us - baked_us_) <= slack_us;
  if (same_time && baked_ == model_) return;
  const bool keep_steps = same_time && same_steps(*baked_, *model_) &&
                          baked_->panel.timing.refresh_hz == model_->panel.timing.refresh_hz;
  if (!keep_steps) {
    baked_us_ = frame_us;
    to.upload(bake_steps(*model_, baked_us_), buffers_->steps);
  }
  to.upload(std::array{bake_constants(*model_, baked_us_)}, buffers_->constants);
  if (baked_ != model_) {
    to.upload(bake_outputs(*model_), buffers_->outputs);
    to.upload(bake_levels(*model_), buffers_->levels);
    to.upload(bake_light(*model_), buffers_->light);
  }
  baked_ = model_;
}

void Glass::advance(const DriveFrame& frame) {
  plan_.make(*model_, frame);
  gpu::Submission& next = buffers_->submissions[present_];
  gpu::Commands& commands = next.commands();
  next.begin();
  advance_ms_ = commands.device_ms().value_or(0);
  upload_tables(next, to_microseconds(frame.duration));
  next.upload(frame.samples(), buffers_->latches);
  next.upload(plan_.lines, buffers_->lines);
  next.upload(plan_.pulses, buffers_->pulses);

  shader::FramePush push{plan_.line_count, plan_.band_count,
                         static_cast<float>(to_microseconds(frame.duration)), frame.reversed ? -1.0F : 1.0F,
                         rounding_ / 65536.0F};
  shader::Specialization constants = specialization_for(model_->panel, *buffers_);
  const auto run = [&](std::string_view name, std::uint32_t x, std::uint32_t y) {
    commands.barrier();
    commands.dispatch(programs_.get(name, constants), buffers_->bindings(present_), bytes_of(push), x, y);
  };
  // A live view asks for the same image after each frame, so it is drawn on the way.
  drawn_ = plan_.regular ? std::exchange(asked_, std::nullopt) : std::nullopt;
  const GlassShape& shape = buffers_->shape;
  run("partial_sums", groups(frame.line_bytes / frame.sample_bytes / shader::kGroupDots, 32),
      plan_.band_count);
  run("line_sums", groups(plan_.line_count, 32), shape.halves);
  if (shape.passive) {
    run("passive_columns", groups(shape.triads, 32), shape.halves);
    run("passive", groups(shape.triads, 64), shape.rows);
  } else {
    run("active_columns", groups(shape.triads, 32), 1);
    constants.draws = plan_.regular && (drawn_ || expects_drawing_) ? 1 : 0;
    if (drawn_) {
      push.blue_first = drawn_->blue_first ? 1 : 0;
      push.image_origin = drawn_->origin;
      push.image_size = drawn_->size;
    }
    if (plan_.regular) {
      constants.steps = plan_.steps;
      run("active_regular", groups(shape.triads, 128 * shader::kRegularTriads),
          groups(shape.rows, shader::kRegularRows));
    } else {
      run("active", groups(shape.triads, 128), shape.rows);
    }
  }
  commands.submit();
  present_ = 1 - present_;
  cold_ = false;
  // Multiples of the golden ratio fill the unit interval evenly, however many there are.
  rounding_ += 40503;
}

const gpu::Buffer& Glass::record_view(View view, const Viewport& viewport, Pixels pixels) {
  drawn_.reset();
  const gpu::Buffer& image = buffers_->image(image_bytes(viewport, pixels));
  if (baked_ != model_) {
    gpu::Submission& next = buffers_->submissions[present_];
    next.begin();
    upload_tables(next, 1e6 / model_->panel.timing.refresh_hz);
    next.commands().submit();
  }
  const bool floats = pixels == Pixels::light || pixels == Pixels::values;
  const shader::ViewPush push = view_push(viewport, map_scale(view, model_->panel), pixels == Pixels::bgra);
  const gpu::BindingSet& bindings = buffers_->bindings(present_);
  shader::Specialization constants = specialization_for(model_->panel, *buffers_);
  constants.precise = floats || view == View::flicker || view == View::error ? 1 : 0;

  commands_.begin();
  draw_ms_ = commands_.device_ms().value_or(0);
  if (view == View::flicker) {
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
                     groups(viewport.height, sampling == shader::Sampling::shrunk ? shader::kShrunkRows : 1));
  return image;
}

std::size_t Glass::image_bytes(const Viewport& viewport, Pixels pixels) {
  return std::size_t{pixels == Pixels::light || pixels == Pixels::values ? 12U : 4U} * viewport.width *
         viewport.height;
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
  const gpu::Buffer& image = record_view(view, viewport, blue_first ? Pixels::bgra : Pixels::rgba);
  commands_.submit();
  return image;
}

std::span<const std::byte> Glass::read(View view, const Viewport& viewport, Pixels pixels) {
  const std::size_t bytes = image_bytes(viewport, pixels);
  const gpu::Buffer& readback = buffers_->readback(bytes);
  const gpu::Buffer& image = record_view(view, viewport, pixels);
  commands_.barrier();
  commands_.copy(image, 0, readback, bytes);
  commands_.submit();
  commands_.wait();
  return readback.mapped().first(bytes);
}

FloatImage Glass::read_floats(View view, const Viewport& viewport, Pixels pixels) {
  const std::span<const std::byte> bytes = read(view, viewport, pixels);
  FloatImage image(viewport.width, viewport.height);
  std::memcpy(image.rgb.data(), bytes.data(), bytes.size());
  return image;
}

Picture Glass::picture(View view, const Viewport& viewport) {
  const std::span<const std::byte> rgba = read(view, viewport, Pixels::rgba);
  Picture picture(viewport.width, viewport.height);
  std::uint8_t* rgb = picture.rgb.data();
  for (std::size_t i = 0; i < rgba.size() / 4; ++i) std::memcpy(rgb + 3 * i, &rgba[4 * i], 3);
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

#include "engine/glass/vulkan/vulkan_glass.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <utility>

namespace panelscope {
namespace {

/// By View.
constexpr std::array<int, kViewNames.names.size()> kShaderViews{
    shader::kLightView,   shader::kMeanView, shader::kFlickerView, shader::kPolarityView,
    shader::kVoltageView, shader::kDcView,   shader::kErrorView,   shader::kLatchedView};

/// An image is read in strips of this size, since a device need bind no more than 128 MiB.
constexpr std::size_t kStripBytes = std::size_t{16} << 20;

constexpr std::uint32_t groups(std::size_t items, std::size_t local_size) {
  return (items + local_size - 1) / local_size;
}

template <class Block>
std::span<const std::byte> bytes_of(const Block& block) {
  return std::as_bytes(std::span(&block, 1));
}

int sampling_for(const Viewport& viewport) {
  if (viewport.shrunk()) return shader::kShrunk;
  return viewport.subpixels ? shader::kSubpixels : shader::kWholePixels;
}

shader::ViewConstants view_constants(const Viewport& viewport, const std::optional<MapScale>& scale,
                                     bool blue_first, RowRun strip) {
  shader::ViewConstants block{.colors = {},
                              .origin = {viewport.left, viewport.top},
                              .pitch = {viewport.pitch_x, viewport.pitch_y},
                              .size = {viewport.width, strip.first + strip.count},
                              .blue_first = blue_first ? 1 : 0,
                              .low = 0,
                              .high = 1,
                              .first_row = strip.first};
  if (!scale) return block;
  block.low = scale->low;
  block.high = scale->high;
  for (std::size_t i = 0; i < scale->colors.size(); ++i) block.colors[i] = glm::vec4(scale->color(i), 0);
  return block;
}

}  // namespace

VulkanGlass::VulkanGlass(const gpu::Device& device, std::shared_ptr<const GlassModel> model)
    : Glass(std::move(model)),
      device_(device),
      programs_(device),
      buffers_(std::make_unique<GlassBuffers>(device, programs_.layout(), GlassShape(*model_))),
      commands_(device) {
  reset();
}

shader::Specialization VulkanGlass::specialization() const {
  return {.passive = buffers_->shape.passive,
          .sample_bytes = traits_of(model_->panel).sample_bytes,
          .color_filter = static_cast<int>(model_->panel.optics.filter),
          .huge_state = buffers_->huge_state};
}

void VulkanGlass::set_model(std::shared_ptr<const GlassModel> model) {
  if (const GlassShape shape(*model); shape != buffers_->shape) {
    const auto old =
        std::exchange(buffers_, std::make_unique<GlassBuffers>(device_, programs_.layout(), shape));
    feed_ = {};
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

void VulkanGlass::reset() {
  const GlassBuffers& b = *buffers_;
  commands_.begin();
  for (const gpu::Buffer* buffer :
       {&b.states[0], &b.states[1], &b.latches, &b.lines, &b.pulses, &b.partial_sums})
    commands_.clear(*buffer);
  commands_.submit();
  plan_.forget();
  feed_.restart();
  drawn_.reset();
}

void VulkanGlass::upload_tables(gpu::Submission& to, const TableBaker::Tables& tables) {
  if (tables.constants) to.upload(std::array{*tables.constants}, buffers_->constants);
  if (!tables.steps.empty()) to.upload(tables.steps, buffers_->steps);
  if (!tables.outputs.empty()) to.upload(tables.outputs, buffers_->outputs);
  if (!tables.levels.empty()) to.upload(tables.levels, buffers_->levels);
  if (!tables.light.empty()) to.upload(tables.light, buffers_->light);
}

void VulkanGlass::record_carried_lines(gpu::Commands& commands, const FramePlan::Carried& carried) const {
  const auto keep = [&](const gpu::Buffer& buffer, std::size_t bytes_a_line) {
    commands.copy(buffer, carried.first_line * bytes_a_line, buffer, carried.count * bytes_a_line,
                  (buffers_->shape.carried_end() - carried.count) * bytes_a_line);
  };
  keep(buffers_->latches, buffers_->shape.bytes_a_line);
  keep(buffers_->sums, sizeof(glm::vec4));
  commands.barrier();
}

void VulkanGlass::run(const DriveFrame& frame, const FramePlan& plan, const FrameOptions& options) {
  const bool hastened = options.haste.has_value();
  gpu::Submission& next = buffers_->submissions[present_];
  gpu::Commands& commands = next.commands();
  next.begin();
  advance_ms_ = commands.device_ms().value_or(0);
  if (plan.carried.count > 0) record_carried_lines(commands, plan.carried);
  const FrameFeed::Inputs inputs = feed_.next(model_, frame, plan, options.haste);
  upload_tables(next, inputs.tables);
  next.upload(frame.samples(), buffers_->latches);
  next.upload(plan.lines, buffers_->lines);
  next.upload(plan.pulses, buffers_->pulses);

  const GlassShape& shape = buffers_->shape;
  shader::FrameConstants push = inputs.constants;
  push.carried_end = static_cast<std::int32_t>(shape.carried_end());
  push.column_sums = static_cast<std::int32_t>(buffers_->first_column_sum());
  shader::Specialization constants = specialization();
  const auto dispatch = [&](std::string_view name, std::uint32_t x, std::uint32_t y) {
    commands.barrier();
    commands.dispatch(programs_.get(name, constants), buffers_->bindings(present_), bytes_of(push), x, y);
  };
  const auto run_rows = [&](const std::vector<RowRun>& runs) {
    for (const RowRun& rows : runs) {
      push.first_row = rows.first;
      dispatch("active", groups(shape.triads, 128), rows.count);
    }
  };
  // The image is drawn on the way if one pass does all rows.
  const bool one_pass = plan.regular && !hastened && plan.general_rows.empty() && plan.carried.rows.empty();
  const std::optional<ScreenRequest>& screen = options.screen;
  drawn_ = one_pass && screen && screen->view == View::light && screen->viewport.is_crop_of(model_->panel)
               ? screen
               : std::nullopt;
  dispatch("partial_sums", groups(frame.line_bytes / frame.sample_bytes / shader::kGroupDots, 32),
           plan.band_count);
  dispatch("line_sums", groups(plan.line_count, 32), shape.halves);
  if (shape.passive) {
    dispatch("passive_columns", groups(shape.triads, 32), shape.halves);
    constants.hastened = hastened;
    dispatch("passive", groups(shape.triads, 64), shape.rows);
  } else {
    dispatch("active_columns", groups(shape.triads, 32), 1);
    constants.hastened = hastened;
    if (drawn_) {
      push.blue_first = drawn_->blue_first ? 1 : 0;
      push.image_origin = {drawn_->viewport.left, drawn_->viewport.top};
      push.image_size = {drawn_->viewport.width, drawn_->viewport.height};
    }
    if (plan.regular) {
      const shader::Specialization plain = constants;
      constants.draws = drawn_.has_value();
      constants.steps = plan.steps;
      dispatch("active_regular", groups(shape.triads, shader::kRegularGroup * shader::kRegularTriads),
               groups(shape.rows, shader::kRegularRows));
      constants = plain;
    }
    run_rows(plan.general_rows);
    constants.carries = true;
    run_rows(plan.carried.rows);
  }
  commands.submit();
  present_ = 1 - present_;
}

StateCopy VulkanGlass::copy_of(std::size_t state) {
  const gpu::Buffer& from = buffers_->states[state];
  const gpu::Buffer readback(device_, from.size(), gpu::Memory::readback);
  commands_.begin();
  commands_.copy(from, 0, readback, from.size());
  commands_.submit();
  commands_.wait();
  const auto copy = std::make_shared<std::vector<std::byte>>(gpu::bulk_copy(readback.mapped()));
  return {copy, *copy, model_->triads(), StateCopy::Order::by_triad};
}

void VulkanGlass::set_states(const StateCopy& state, const StateCopy& earlier) {
  drawn_.reset();
  gpu::Submission both(device_, state.bytes().size() + earlier.bytes().size());
  both.begin();
  both.upload(state.bytes(), buffers_->states[present_]);
  both.upload(earlier.bytes(), buffers_->states[1 - present_]);
  both.commands().submit();
  both.commands().wait();
}

const gpu::Buffer& VulkanGlass::record_view(View view, const Viewport& viewport, Pixels pixels,
                                            RowRun strip) {
  drawn_.reset();
  const gpu::Buffer& image = buffers_->image(row_bytes(viewport, pixels) * strip.count);
  if (const std::optional<TableBaker::Tables> tables = feed_.tables_for_view(model_)) {
    gpu::Submission& next = buffers_->submissions[present_];
    next.begin();
    upload_tables(next, *tables);
    next.commands().submit();
  }
  const bool floats = pixels == Pixels::light || pixels == Pixels::values;
  const shader::ViewConstants push =
      view_constants(viewport, map_scale(view, model_->panel), pixels == Pixels::bgra, strip);
  const gpu::BindingSet& bindings = buffers_->bindings(present_);
  shader::Specialization constants = specialization();
  constants.interpolates = floats || view == View::flicker || view == View::error;

  commands_.begin();
  draw_ms_ = commands_.device_ms().value_or(0);
  if (view == View::flicker && strip.first == 0) {
    const GlassShape& shape = buffers_->shape;
    commands_.dispatch(programs_.get("flicker", constants), bindings, bytes_of(push),
                       groups(groups(shape.columns, shader::kFlickerBlockWidth), 64),
                       groups(shape.rows, shader::kFlickerBlockHeight));
    commands_.barrier();
  }
  constants.view = kShaderViews[static_cast<std::size_t>(view)];
  constants.sampling = sampling_for(viewport);
  constants.floats = floats;
  constants.map_values = pixels == Pixels::values;
  commands_.dispatch(programs_.get("view", constants), bindings, bytes_of(push), groups(viewport.width, 128),
                     groups(strip.count, constants.sampling == shader::kShrunk ? shader::kShrunkRows : 1));
  return image;
}

std::size_t VulkanGlass::row_bytes(const Viewport& viewport, Pixels pixels) {
  return std::size_t{pixels == Pixels::light || pixels == Pixels::values ? 12U : 4U} * viewport.width;
}

const ScreenImage& VulkanGlass::draw(const ScreenRequest& request) {
  if (drawn_ == request) {
    draw_ms_ = 0;
    return image_.emplace(device_, buffers_->image(0));
  }
  const Pixels pixels = request.blue_first ? Pixels::bgra : Pixels::rgba;
  const gpu::Buffer& image =
      record_view(request.view, request.viewport, pixels, {0, request.viewport.height});
  commands_.submit();
  return image_.emplace(device_, image);
}

void VulkanGlass::read(View view, const Viewport& viewport, Pixels pixels, const StripReader& take) {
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

FloatImage VulkanGlass::read_floats(View view, const Viewport& viewport, Pixels pixels) {
  FloatImage image(viewport.width, viewport.height);
  read(view, viewport, pixels, [&](std::size_t first_value, std::span<const std::byte> floats) {
    std::memcpy(&image.rgb[first_value], floats.data(), floats.size());
  });
  return image;
}

std::span<const std::uint32_t> VulkanGlass::draw_for_host(const ScreenRequest& request) {
  const auto& [view, viewport, blue_first] = request;
  host_pixels_.resize(static_cast<std::size_t>(viewport.width) * viewport.height);
  read(view, viewport, blue_first ? Pixels::bgra : Pixels::rgba,
       [&](std::size_t first_value, std::span<const std::byte> mapped) {
         std::memcpy(&host_pixels_[first_value / 3], mapped.data(), mapped.size());
       });
  return host_pixels_;
}

Picture VulkanGlass::picture(View view, const Viewport& viewport) {
  Picture picture(viewport.width, viewport.height);
  read(view, viewport, Pixels::rgba, [&](std::size_t first_value, std::span<const std::byte> mapped) {
    const std::vector<std::byte> rgba = gpu::bulk_copy(mapped);
    std::uint8_t* rgb = &picture.rgb[first_value];
    for (std::size_t i = 0; i < rgba.size() / 4; ++i) std::memcpy(rgb + 3 * i, &rgba[4 * i], 3);
  });
  return picture;
}

void VulkanGlass::finish() {
  for (gpu::Submission& submission : buffers_->submissions) submission.commands().wait();
  commands_.wait();
  advance_ms_ = buffers_->submissions[1 - present_].commands().device_ms().value_or(0);
  draw_ms_ = drawn_ ? 0 : commands_.device_ms().value_or(0);
}

double VulkanGlass::run_copy_floor() {
  drawn_.reset();
  const gpu::Program& program = programs_.get("copy_floor", specialization());
  commands_.begin();
  commands_.dispatch(program, buffers_->bindings(present_), bytes_of(shader::FrameConstants{}),
                     groups(buffers_->shape.triads, 128), buffers_->shape.rows);
  commands_.submit();
  commands_.wait();
  return commands_.device_ms().value_or(0);
}

}  // namespace panelscope

#include "engine/glass/cpu/cpu_glass.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/glass/cpu/float_mode.hpp"

namespace panelscope::cpu {
namespace {

std::vector<int> rows_in(const std::vector<RowRun>& runs, int strip) {
  std::vector<int> rows;
  for (const RowRun& run : runs) {
    for (int row = std::max(run.first, strip * kTile);
         row < std::min(run.first + run.count, (strip + 1) * kTile); ++row)
      rows.push_back(row);
  }
  return rows;
}

/// The rows of an image that no strip can draw alone.
std::vector<RowRun> rows_between_strips(const ImagePlan& plan, int strips) {
  std::vector<RowRun> runs;
  int done = 0;
  for (int strip = 0; strip <= strips; ++strip) {
    const RowRun own = strip < strips ? plan.rows_within(strip) : RowRun{plan.viewport.height, 0};
    if (own.first > done) runs.push_back({done, own.first - done});
    done = own.first + own.count;
  }
  return runs;
}

}  // namespace

CpuGlass::CpuGlass(const std::string& name, const Kernels& kernels, const Workers& workers,
                   std::shared_ptr<const GlassModel> model)
    : Glass(std::move(model)),
      name_(name),
      kernels_(kernels),
      workers_(workers),
      memory_(std::make_unique<GlassMemory>(*model_)),
      pixels_(workers) {
  reset();
}

void CpuGlass::for_each(int count, const std::function<void(int)>& work) const {
  workers_.for_each(count, [&](int index) {
    const FloatMode mode;
    work(index);
  });
}

void CpuGlass::set_model(std::shared_ptr<const GlassModel> model) {
  finish();
  if (const GlassShape shape(*model); shape != memory_->shape) {
    const auto old = std::exchange(memory_, std::make_unique<GlassMemory>(*model));
    feed_ = {};
    if (shape.holds_state_of(old->shape)) {
      memory_->now = old->now;
      memory_->earlier = old->earlier;
      forget_frames();
    } else {
      reset();
    }
  }
  model_ = std::move(model);
  drawn_.reset();
  screen_plan_.reset();
}

void CpuGlass::reset() {
  finish();
  for (States* states : {&memory_->now, &memory_->earlier}) {
    states->unshare();
    for_each(memory_->strips, [&](int strip) {
      std::memset(states->strip(strip).data(), 0, states->strip(strip).size_bytes());
    });
  }
  forget_frames();
}

void CpuGlass::forget_frames() {
  memory_->forget_frames();
  plan_.forget();
  feed_.restart();
  drawn_.reset();
}

void CpuGlass::run(const DriveFrame& frame, const FramePlan& plan, const FrameOptions& options) {
  finish();
  const Stopwatch stopwatch;
  GlassMemory& memory = *memory_;
  if (frame.lines.size() > memory.shape.lines ||
      std::cmp_not_equal(frame.line_bytes, memory.shape.bytes_a_line))
    throw Error("{}: the frame was made for another panel", model_->panel.name);
  FrameFeed::Inputs inputs = feed_.next(model_, frame, plan, options.haste);
  memory.take_tables(std::move(inputs.tables));
  memory.hastened = options.haste.has_value();
  // The greys of a passive matrix take too many frames to keep.
  memory.begin_frame(plan, inputs.constants, model_->tft ? cycle_frames(model_->panel) : 2);
  for_each(plan.band_count, [&](int band) {
    if (memory.lines.take_band(frame, band)) kernels_.sum_band(memory, band);
  });
  drawn_ = options.haste ? std::nullopt : options.screen;
  pixels_.start([this, stopwatch, brush = drawn_ ? brush_for(*drawn_) : nullptr] {
    advance_pixels(brush);
    advance_ms_ = stopwatch.ms();
  });
}

void CpuGlass::advance_pixels(const Brush& brush) const {
  GlassMemory& memory = *memory_;
  for_each(memory.tiles, [&](int tile) {
    (memory.shape.passive ? kernels_.sum_passive_columns : kernels_.sum_active_columns)(memory, tile);
  });
  for_each(memory.strips, [&](int strip) {
    advance_strip(strip);
    if (brush) brush(screen_plan_->rows_within(strip));
  });
  if (!brush) return;
  const std::vector<RowRun> seams = rows_between_strips(*screen_plan_, memory.strips);
  for_each(static_cast<int>(seams.size()), [&](int seam) { brush(seams[seam]); });
}

void CpuGlass::advance_strip(int strip) const {
  const GlassMemory& memory = *memory_;
  const FramePlan& plan = memory.plan;
  if (memory.shape.passive) return kernels_.advance_passive(memory, strip);
  if (plan.regular) kernels_.advance_regular(memory, strip);
  if (const std::vector<int> rows = rows_in(plan.general_rows, strip); !rows.empty())
    kernels_.advance_general(memory, rows, 0);
  if (const std::vector<int> rows = rows_in(plan.carried.rows, strip); !rows.empty())
    kernels_.advance_general(memory, rows, -plan.carried.count);
}

StateCopy CpuGlass::state() {
  finish();
  return memory_->now.share();
}

StateCopy CpuGlass::earlier_state() {
  finish();
  return memory_->earlier.share();
}

void CpuGlass::set_states(const StateCopy& state, const StateCopy& earlier) {
  finish();
  drawn_.reset();
  for (const auto& [from, to] : {std::pair(&state, &memory_->now), std::pair(&earlier, &memory_->earlier)}) {
    to->unshare();
    std::memcpy(&to->at(0, 0), from->bytes().data(), from->bytes().size());
  }
}

CpuGlass::Brush CpuGlass::brush_for(const ImagePlan& plan, std::byte* image) {
  if (std::optional<TableBaker::Tables> tables = feed_.tables_for_view(model_))
    memory_->take_tables(std::move(*tables));
  std::vector<glm::vec4>& colors = map_colors_[plan.view];
  if (plan.scale && colors.empty()) colors = map_colors(*plan.scale);
  return [this, &plan, &colors, image](RowRun rows) {
    kernels_.paint_rows(*memory_, plan, colors.data(), rows, image);
  };
}

CpuGlass::Brush CpuGlass::brush_for(const ScreenRequest& request) {
  const auto& [view, viewport, blue_first] = request;
  const Pixels pixels = blue_first ? Pixels::bgra : Pixels::rgba;
  if (!screen_plan_ || screen_plan_->view != view || screen_plan_->viewport != viewport ||
      screen_plan_->pixels != pixels)
    screen_plan_.emplace(model_->panel, view, viewport, pixels);
  screen_.pixels.resize(static_cast<std::size_t>(viewport.width) * viewport.height);
  return brush_for(*screen_plan_, reinterpret_cast<std::byte*>(screen_.pixels.data()));
}

void CpuGlass::paint_all(const ImagePlan& plan, const Brush& brush) const {
  const int height = plan.viewport.height;
  // A piece covers a strip of the glass, so that few of its rows are coloured twice.
  const int piece = std::max(kTile, static_cast<int>(kTile / plan.viewport.pitch_y));
  for_each((height + piece - 1) / piece, [&](int index) {
    brush({index * piece, std::min(piece, height - index * piece)});
  });
}

const ScreenImage& CpuGlass::draw(const ScreenRequest& request) {
  finish();
  draw_ms_ = 0;
  if (drawn_ == request) return screen_;
  const Stopwatch stopwatch;
  const Brush brush = brush_for(request);
  paint_all(*screen_plan_, brush);
  drawn_ = request;
  draw_ms_ = stopwatch.ms();
  return screen_;
}

double CpuGlass::run_copy_floor() {
  finish();
  const GlassMemory& memory = *memory_;
  const std::size_t columns = memory.shape.columns;
  const int rows = static_cast<int>(memory.shape.rows);
  drawn_.reset();
  memory_->earlier.unshare();
  screen_.pixels.resize(columns * rows);
  const Stopwatch stopwatch;
  for_each(memory.strips, [&](int strip) {
    std::ranges::copy(memory.now.strip(strip), memory.earlier.strip(strip).begin());
    for (int row = strip * kTile; row < std::min((strip + 1) * kTile, rows); ++row) {
      auto* pixels = reinterpret_cast<std::uint8_t*>(&screen_.pixels[row * columns]);
      const std::size_t samples = std::min(memory.shape.bytes_a_line, 4 * columns);
      std::copy_n(memory.lines.samples(row % std::max(memory.frame.line_count, 1)), samples, pixels);
      std::fill(pixels + samples, pixels + 4 * columns, 0);
    }
  });
  return stopwatch.ms();
}

}  // namespace panelscope::cpu

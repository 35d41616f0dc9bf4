#include "engine/glass/cpu/glass_memory.hpp"

#include <sys/mman.h>
#include <algorithm>
#include <cstdlib>
#include <new>

#include "engine/base/color.hpp"

namespace panelscope::cpu {
namespace {

constexpr std::size_t kSpareSampleBytes = 16;

/// In huge pages where the system has them, since touching small ones for the first time takes as long as
/// several frames.
std::shared_ptr<void> allocate(std::size_t bytes) {
  constexpr std::size_t kHugePage = std::size_t{2} << 20;
  const std::size_t alignment = bytes < kHugePage ? kCacheLine : kHugePage;
  bytes = (bytes + alignment - 1) / alignment * alignment;
  void* memory = std::aligned_alloc(alignment, bytes);
  if (memory == nullptr) throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (alignment == kHugePage) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
  return {memory, std::free};
}

std::vector<OutputTile> output_tiles(const std::vector<glm::vec4>& triads, int dots) {
  std::vector<OutputTile> tiles(tiles_for(static_cast<int>(triads.size())));
  for (int index = 0; index < dots; ++index) {
    const int triad = index / 3;
    const int dot = index % 3;
    const auto flags = static_cast<std::int32_t>(triads[triad].w);
    OutputTile& tile = tiles[triad / kTile];
    tile.deviation[dot][triad % kTile] = triads[triad][dot];
    tile.connected[dot][triad % kTile] = static_cast<float>(flags >> dot & 1);
    tile.inverted[dot][triad % kTile] = flags >> (4 + dot) & 1;
    tile.on_glass[dot][triad % kTile] = 1;
  }
  return tiles;
}

}  // namespace

States::States(int triads, int rows) : tiles_(tiles_for(triads)), strips_(tiles_for(rows)) { unshare(); }

StateCopy States::share() const {
  const std::span all(rows_.get(), strips_ * strip(0).size());
  return {rows_, std::as_writable_bytes(all), tiles_ * kTile, StateCopy::Order::by_word};
}

void States::unshare() {
  if (rows_.use_count() == 1) return;
  rows_ = std::static_pointer_cast<StateRow>(allocate(StateCopy::bytes_for(tiles_ * kTile, strips_ * kTile)));
  // No frame writes its rows below the glass.
  std::ranges::fill(strip(strips_ - 1), StateRow{});
}

HeldLines::HeldLines(const GlassShape& shape)
    : before_(static_cast<int>(shape.carried_end() - shape.lines)),
      stride_(shape.bytes_a_line + kSpareSampleBytes),
      lines_(before_ + 1),
      samples_(lines_.size() * stride_) {}

void HeldLines::begin_frame(const FramePlan& plan) {
  const FramePlan::Carried& carried = plan.carried;
  std::copy_n(samples(carried.first_line), carried.count * stride_, samples(-carried.count));
  for (int i = 0; i < carried.count; ++i) {
    Line& line = (*this)[i - carried.count] = (*this)[carried.first_line + i];
    line.record.x -= carried.frame_us;
  }
  lines_.resize(std::max<std::size_t>(lines_.size(), before_ + plan.line_count));
  samples_.resize(lines_.size() * stride_);
  for (int line = 0; line < plan.line_count; ++line)
    (*this)[line] = {glm::vec3(plan.lines[line]), plan.lines[line].w, {}};
}

GlassMemory::GlassMemory(const GlassModel& model)
    : shape(model),
      tiles(tiles_for(model.triads())),
      strips(tiles_for(model.panel.glass.rows)),
      sample_bytes(traits_of(model.panel).sample_bytes),
      lines(shape),
      now(model.triads(), model.panel.glass.rows),
      earlier(model.triads(), model.panel.glass.rows) {}

void GlassMemory::take_tables(TableBaker::Tables tables) {
  if (tables.constants) panel = *tables.constants;
  if (!tables.steps.empty()) steps = std::move(tables.steps);
  if (!tables.outputs.empty()) outputs = output_tiles(tables.outputs, panel.dots);
  for (std::size_t table = 0; table < levels.size() && !tables.levels.empty(); ++table) {
    levels[table].clear();
    for (const glm::vec4& entry : tables.levels) levels[table].push_back(entry[static_cast<int>(table)]);
  }
  if (tables.light.empty()) return;
  light = std::move(tables.light);
  luminance.clear();
  for (const glm::vec4& entry : light)
    luminance.push_back(static_cast<float>(panelscope::luminance(entry.r, entry.g, entry.b)));
  // It is read four at a time, even from the last entry.
  luminance.resize(light.size() + 3);
}

void GlassMemory::begin_frame(const FramePlan& plan, const shader::FrameConstants& constants) {
  frame = constants;
  lines.begin_frame(plan);
  pulses = plan.pulses;
  band_sums.resize(3 * plan.band_count, tiles);
  column_sums.resize(shape.passive ? 2 * kPassivePlanes : kWanderingPlanes * (plan.band_count + 1), tiles);
  std::swap(now, earlier);
  now.unshare();
}

void GlassMemory::forget_frames() {
  lines = HeldLines(shape);
  pulses.assign(shape.rows, {0, 0, 0, 0, 0, 0});
}

}  // namespace panelscope::cpu

#include "engine/glass/cpu/glass_memory.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/color.hpp"

namespace panelscope::cpu {
namespace {

constexpr std::size_t kSpareSampleBytes = 16;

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
  rows_.reset(new StateRow[static_cast<std::size_t>(strips_) * tiles_ * kTile]);
  // No frame writes its rows below the glass.
  std::ranges::fill(strip(strips_ - 1), StateRow{});
}

HeldLines::HeldLines(const GlassShape& shape)
    : before_(static_cast<int>(shape.carried_end() - shape.lines)),
      stride_(shape.bytes_a_line + kSpareSampleBytes),
      lines_(shape.carried_end()),
      samples_(std::make_unique_for_overwrite<std::uint8_t[]>(lines_.size() * stride_)) {}

void HeldLines::clear() {
  (*this)[0] = {};
  std::fill_n(samples(0), stride_, 0);
  outdate_sums();
}

void HeldLines::begin_frame(const FramePlan& plan, const HeldLines& last) {
  const FramePlan::Carried& carried = plan.carried;
  std::copy_n(last.samples(carried.first_line), carried.count * stride_, samples(-carried.count));
  for (int i = 0; i < carried.count; ++i) {
    Line& line = (*this)[i - carried.count] = last[carried.first_line + i];
    line.record.x -= carried.frame_us;
  }
  const bool summed = std::exchange(summed_lines_, plan.line_count) == plan.line_count;
  for (int index = 0; index < plan.line_count; ++index) {
    Line& line = (*this)[index];
    line.changed = !summed || glm::vec4(line.record, line.duration) != plan.lines[index];
    line.record = plan.lines[index];
    line.duration = plan.lines[index].w;
  }
}

bool HeldLines::take_band(const DriveFrame& frame, int band) {
  const std::size_t bytes = stride_ - kSpareSampleBytes;
  bool changed = false;
  for (int line = band * shader::kBandLines; line < std::min((band + 1) * shader::kBandLines, summed_lines_);
       ++line) {
    const std::uint8_t* from = &frame.latches[line * bytes];
    changed = changed || (*this)[line].changed || !std::equal(from, from + bytes, samples(line));
    if (changed) std::copy_n(from, bytes, samples(line));
  }
  return changed;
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
  // New tables of any kind come with constants.
  if (!tables.constants) return;
  panel = *tables.constants;
  lines.outdate_sums();
  for (auto& [past_lines, sums] : past_frames) past_lines.outdate_sums();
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

void GlassMemory::begin_frame(const FramePlan& next, const shader::FrameConstants& constants,
                              std::size_t cycle) {
  plan = next;
  frame = constants;
  past_frames.emplace_back(std::move(lines), std::move(band_sums));
  while (past_frames.size() > cycle) past_frames.pop_front();
  if (past_frames.size() < cycle) past_frames.emplace_front(HeldLines(shape), Planes());
  std::tie(lines, band_sums) = std::move(past_frames.front());
  past_frames.pop_front();
  lines.begin_frame(plan, past_frames.back().first);
  band_sums.resize(3 * plan.band_count, tiles);
  column_sums.resize(shape.passive ? 2 * kPassivePlanes : kWanderingPlanes * (plan.band_count + 1), tiles);
  std::swap(now, earlier);
  now.unshare();
}

void GlassMemory::forget_frames() {
  lines.clear();
  for (auto& [past_lines, sums] : past_frames) past_lines.clear();
  plan.pulses.assign(shape.rows, {0, 0, 0, 0, 0, 0});
}

}  // namespace panelscope::cpu

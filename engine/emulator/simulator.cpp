#include "engine/emulator/simulator.hpp"

#include "engine/base/error.hpp"
#include "engine/base/hash.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/emulator/settler.hpp"

namespace panelscope {
namespace {

std::uint64_t hash_of_input(std::span<const std::uint8_t> bytes) {
  Hash hash;
  hash.add(bytes);
  return hash.value();
}

}  // namespace

PictureFormat picture_format(const Panel& panel) {
  return {panel.glass.columns, panel.glass.rows, panel.glass.pixel_aspect, panel.timing.refresh_hz};
}

Simulator::Simulator(const Backend& backend, const Panel& panel, DrivePath path)
    : model_(std::make_shared<GlassModel>(panel)),
      path_(path),
      drive_(panel, path),
      glass_(backend.make_glass(model_)) {}

void Simulator::set_panel(const Panel& panel, const GlassModel* solved) {
  auto model = std::make_shared<const GlassModel>(panel, solved != nullptr ? solved : model_.get());
  glass_->set_model(model);
  model_ = std::move(model);
  set_path(path_);
}

void Simulator::set_path(DrivePath path) {
  path_ = path;
  drive_ = PictureDrive(panel(), path);
  last_frame_ = nullptr;
}

void Simulator::reset() {
  set_path(path_);
  glass_->reset();
  frames_ = phase_offset_ = 0;
  missed_rest_ = false;
}

void Simulator::step(const Picture& picture) {
  if (picture.width != panel().glass.columns || picture.height != panel().glass.rows) {
    throw Error("{}: takes pictures of {}x{}, not {}x{}", panel().name, panel().glass.columns,
                panel().glass.rows, picture.width, picture.height);
  }
  const Stopwatch stopwatch;
  const DriveFrame& frame = drive_.drive(picture, frames_ + phase_offset_);
  chips_ms_ = stopwatch.ms();
  if (input_hashes_ != nullptr) input_hashes_->push_back(hash_of_input(picture.rgb));
  show({frame, &picture});
}

void Simulator::step(const DriveFrame& frame) {
  // Line 0 is left from the frame before.
  if (input_hashes_ != nullptr)
    input_hashes_->push_back(hash_of_input(frame.samples().subspan(frame.line_bytes)));
  show({frame, nullptr});
}

void Simulator::show(const Step& step) {
  const Stopwatch stopwatch;
  glass_->advance(step.frame, options_);
  glass_ms_ = stopwatch.ms();
  last_frame_ = &step.frame;
  shows_picture_ = step.picture != nullptr;
  ++frames_;
  for (const std::weak_ptr<const Watcher>& entry : watchers_) {
    if (const Watch watcher = entry.lock()) (*watcher)(step);
  }
}

Simulator::Watch Simulator::watch(Watcher watcher) {
  std::erase_if(watchers_, [](const auto& entry) { return entry.expired(); });
  Watch watch = std::make_shared<const Watcher>(std::move(watcher));
  watchers_.push_back(watch);
  return watch;
}

void Simulator::step(std::shared_ptr<const DriveFrame> frame) {
  step(*frame);
  shared_frame_ = std::move(frame);
  chips_ms_ = 0;
}

void Simulator::start_cycle_in(int frames) {
  const int cycle = phase_cycle(panel().timing);
  phase_offset_ = cycle - (frames_ + frames) % cycle;
}

bool Simulator::settle(const Picture& picture, std::optional<int> frames) {
  if (!frames) return settle([&](int /*left*/) { step(picture); }, 1);
  for (int left = *frames; left > 0; --left) step(picture);
  return true;
}

bool Simulator::settle(const std::function<void(int left)>& step, std::optional<std::int64_t> period) {
  Settler settler(*this, period);
  while (!settler.done()) settler.advance(step);
  return !missed_rest_;
}

std::vector<std::string> Simulator::notes() const {
  std::vector<std::string> notes = model_->notes;
  if (shows_picture_) std::ranges::copy(kind_of(panel()).notes(panel()), std::back_inserter(notes));
  if (missed_rest_) {
    notes.push_back(fmt::format(
        "{}: the glass had not come to rest when settling ended, so the frames still show how it started",
        panel().name));
  }
  return notes;
}

}  // namespace panelscope

#include "engine/ui/model/files/shots.hpp"

#include <algorithm>

#include "engine/base/error.hpp"

namespace panelscope::ui {
namespace {

std::filesystem::path first_free_name(std::string_view extension) {
  std::filesystem::path path;
  std::error_code ignored;
  for (int number = 1; path.empty() || exists(symlink_status(path, ignored)); ++number)
    path = fmt::format("panelscope-{:04}.{}", number, extension);
  return absolute(path, ignored);
}

}  // namespace

void Shots::capture() {
  requests_.add([this] {
    const std::filesystem::path path = first_free_name("png");
    write_file(path, encode_frame(playback_.glass(), {.view = look_.view}));
    requests_.say({"Saved " + path.string()});
  });
}

void Shots::record() {
  requests_.add([this] {
    if (clip_) return stop();
    clip_.emplace(first_free_name("y4m"), look_.view, playback_.panel().glass,
                  std::clamp(clip_frames, 1, kMostFrames));
    if (playback_.pacer().paused()) playback_.pacer().step_once();
  });
}

void Shots::take_frame() {
  if (!clip_) return;
  if (playback_.panel().glass != clip_->glass) return stop();
  try {
    clip_->video.add_frame(playback_.simulator());
  } catch (const Error&) {
    clip_.reset();
    throw;
  }
  if (++clip_->frames == clip_->wanted) return stop();
  if (playback_.pacer().paused()) playback_.pacer().step_once();
}

void Shots::stop() {
  if (!clip_) return;
  const std::string news = fmt::format("Saved {}{} to {}", clip_->frames < clip_->wanted ? "only " : "",
                                       counted(clip_->frames, "frame"), clip_->path.string());
  const bool any = clip_->frames > 0;
  requests_.attempt([&] {
    if (any) clip_->video.commit();
    requests_.say({any ? news : "No frame was recorded"});
  });
  clip_.reset();
}

}  // namespace panelscope::ui

#include "engine/emulator/input.hpp"

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/media/patterns.hpp"
#include "engine/media/raw_rgb.hpp"
#include "engine/replay/player.hpp"
#include "engine/trace/reader.hpp"

namespace panelscope {
namespace {

/// About a frame: short enough for the window to keep answering.
constexpr std::chrono::milliseconds kPipePatience(15);

class PictureInput final : public Input {
 public:
  PictureInput(std::string name, const Panel& panel, int start_frame = 0)
      : name_(std::move(name)),
        start_frame_(start_frame),
        format_(picture_format(panel)),
        source_(open_pictures(name_, format_)) {}

  void settle(Simulator& simulator, std::optional<int> frames) override {
    const int count = frames ? *frames : simulator.model()->settle_frames();
    // However long the crystal takes, frame 0 is then the one that a trace of this input starts with.
    if (!frames && simulator.frames() == 0) simulator.start_cycle_in(count);
    picture_ = &source_for(simulator.panel()).latest(frame_);
    simulator.settle(*picture_, count);
    while (frame_ < start_frame_) advance(simulator);
  }

  void advance(Simulator& simulator) override {
    picture_ = &source_for(simulator.panel()).picture(frame_);
    simulator.step(*picture_);
    ++frame_;
  }

  [[nodiscard]] const Picture* picture() const override { return picture_; }
  [[nodiscard]] bool ready() const override { return source_->ready(frame_, kPipePatience); }
  [[nodiscard]] std::vector<std::string> notes() const override { return source_->notes(); }

 private:
  PictureSource& source_for(const Panel& panel) {
    picture_ = nullptr;
    if (const PictureFormat format = picture_format(panel); format != format_) {
      if (!source_->refit(format)) source_ = open_pictures(name_, format);
      format_ = format;
    }
    return *source_;
  }

  std::string name_;
  int start_frame_;
  PictureFormat format_;
  std::unique_ptr<PictureSource> source_;
  const Picture* picture_ = nullptr;
  std::int64_t frame_ = 0;
};

/// Whether frames that were recorded for one panel have the layout that another's glass reads.
bool same_layout(const Panel& a, const Panel& b) {
  return a.glass == b.glass && a.source.chip == b.source.chip && a.optics.filter == b.optics.filter &&
         max_lines(a) <= max_lines(b);
}

/// Whether a trace gives the same frames on both.
bool same_drive(const Panel& a, const Panel& b) {
  return same_layout(a, b) && a.source == b.source && a.gate == b.gate && a.timing == b.timing &&
         a.faults == b.faults && a.map == b.map;
}

class TraceInput final : public Input {
 public:
  TraceInput(std::string name, const Panel& panel, InputOptions options)
      : name_(std::move(name)), options_(std::move(options)), rereadable_(can_reread(name_)) {
    play_on(panel);
  }

  void settle(Simulator& simulator, std::optional<int> frames) override {
    follow(simulator.panel());
    for (int left = frames.value_or(0); left > 0; --left) simulator.step(player_->lead_in(left));
  }

  void advance(Simulator& simulator) override {
    follow(simulator.panel());
    simulator.step(player_->next());
  }

  [[nodiscard]] bool is_trace() const override { return true; }
  [[nodiscard]] bool ready() const override { return player_->ready(kPipePatience); }
  /// A file is read one frame on, to tell of an end that is cut off.
  [[nodiscard]] std::vector<std::string> notes() const override {
    return player_->notes(rereadable_ && !options_.loop);
  }
  [[nodiscard]] const TraceOptions* trace_options() const override { return &options_.trace; }

 private:
  void play_on(const Panel& panel) {
    player_ = std::make_unique<TracePlayer>(name_, panel, options_.trace, options_.loop);
    panel_ = panel;
  }

  void follow(const Panel& panel) {
    if (rereadable_ ? same_drive(panel_, panel) : same_layout(panel_, panel)) return;
    if (!rereadable_)
      throw Error("{}: a pipe cannot be replayed on other glass; give the trace as a file", name_);
    play_on(panel);
  }

  std::string name_;
  InputOptions options_;
  bool rereadable_;
  Panel panel_;
  std::unique_ptr<TracePlayer> player_;
};

}  // namespace

bool names_trace(const std::string& name) {
  if (name.starts_with(pattern_prefix) || name.starts_with(raw_rgb_prefix)) return false;
  if (!names_pipe(name)) return trace::is_trace(name);
  if (name == "-" || name == "/dev/stdin" || name.starts_with("/dev/fd/") ||
      name.starts_with("/proc/self/fd/"))
    return !pipe_holds_pictures(name);
  // A named pipe goes by its name: its writer would take a look into it for the reading itself.
  return !std::filesystem::path(name).has_extension() || trace::is_trace(name);
}

std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel, const InputOptions& options) {
  if (is_gallery_input(name)) {
    const GalleryCase& shown = *gallery_choice(name).shown;
    return std::make_unique<PictureInput>(shown.input, panel, shown.start_frame);
  }
  if (names_trace(name)) return std::make_unique<TraceInput>(name, panel, options);
  return std::make_unique<PictureInput>(name, panel);
}

}  // namespace panelscope

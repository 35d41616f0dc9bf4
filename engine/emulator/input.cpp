#include "engine/emulator/input.hpp"

#include <filesystem>

#include "engine/base/error.hpp"
#include "engine/base/hash.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/media/codecs/raw_rgb.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/replay/lead_in.hpp"
#include "engine/replay/opened_trace.hpp"
#include "engine/replay/player.hpp"
#include "engine/trace/reader.hpp"

namespace panelscope {
namespace {

/// About a frame: short enough for the window to keep answering.
constexpr std::chrono::milliseconds kPipePatience(15);

std::string hash_text(std::uint64_t hash) { return fmt::format("{:016x}", hash); }

/// Settles on a loop of `period` frames, so that its first frame comes next. `pass` goes on by one frame
/// of the loop, and shows it if asked to.
void settle_on_loop(Simulator& simulator, std::int64_t period, const std::function<void(bool show)>& pass) {
  std::int64_t place = 0;
  simulator.settle(
      [&](int left) {
        for (; (place + left) % period != 0; ++place) pass(false);
        pass(true);
        ++place;
      },
      period);
}

class PictureInput final : public Input {
 public:
  PictureInput(std::string name, const Panel& panel, InputOptions options, int start_frame = 0)
      : name_(std::move(name)),
        options_(std::move(options)),
        start_frame_(start_frame),
        format_(picture_format(panel)),
        source_(open_pictures(name_, format_)) {}

  void settle(Simulator& simulator, Settling settling) override {
    const bool counted = settling.kind == Settling::Kind::frames;
    // However long the crystal takes, frame 0 is then the one that a trace of this input starts with.
    if (!counted && simulator.frames() == 0) simulator.start_cycle_in(simulator.model()->settle_frames());
    PictureSource& source = source_for(simulator.panel());
    if (settling.kind != Settling::Kind::loop) {
      picture_ = &as_shown(source.latest(frame_));
      simulator.settle(*picture_, counted ? std::optional(settling.frames) : std::nullopt);
    } else if (source.has_end() && !names_pipe(name_) && frame_ == 0) {
      settle_on_all(simulator);
    } else {
      simulator.settle([&](int /*left*/) { advance(simulator); });
    }
    while (frame_ < start_frame_) advance(simulator);
  }

  void advance(Simulator& simulator) override {
    const Picture& picture = source_for(simulator.panel()).picture(frame_);
    if (options_.hashed) add_to_hash(picture);
    picture_ = &as_shown(picture);
    simulator.step(*picture_);
    ++frame_;
  }

  [[nodiscard]] bool has_end() const override { return source_->has_end(); }
  bool beyond_end() override {
    picture_ = nullptr;
    return source_->ends_before(frame_);
  }
  [[nodiscard]] std::string hash() const override { return options_.hashed ? hash_text(hash_.value()) : ""; }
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

  const Picture& as_shown(const Picture& picture) {
    if (!options_.blanked) return picture;
    blank_ = picture;
    std::ranges::fill(blank_.rgb, *options_.blanked ? 255 : 0);
    return blank_;
  }

  /// Sources only go forward, so the loop has one of its own.
  void settle_on_all(Simulator& simulator) {
    const std::unique_ptr<PictureSource> loop = open_pictures(name_, format_);
    std::int64_t frame = 1;
    while (!loop->ends_before(frame)) ++frame;
    settle_on_loop(simulator, frame, [&](bool show) {
      if (show) simulator.step(as_shown(loop->picture(frame)));
      ++frame;
    });
  }

  /// Only a change counts, so that all frames of a still picture record one hash.
  void add_to_hash(const Picture& picture) {
    Hash own;
    own.add(picture.rgb);
    if (std::exchange(last_hash_, own.value()) == own.value()) return;
    hash_.add(frame_);
    hash_.add(own.value());
  }

  std::string name_;
  InputOptions options_;
  int start_frame_;
  PictureFormat format_;
  std::unique_ptr<PictureSource> source_;
  const Picture* picture_ = nullptr;
  Picture blank_;
  std::int64_t frame_ = 0;
  Hash hash_;
  std::optional<std::uint64_t> last_hash_;
};

/// Whether frames that were recorded for one panel have the layout that another's glass reads.
bool same_layout(const Panel& a, const Panel& b) {
  return a.glass == b.glass && a.source.chip == b.source.chip && a.optics.filter == b.optics.filter &&
         layout_of(a).max_lines <= layout_of(b).max_lines;
}

/// Whether a trace gives the same frames on both.
bool same_drive(const Panel& a, const Panel& b) {
  return same_layout(a, b) && a.source == b.source && a.gate == b.gate && a.timing == b.timing &&
         a.faults == b.faults && a.map == b.map && a.controller == b.controller &&
         (!has_controller(a) || dark_at_rest(a.cell) == dark_at_rest(b.cell));
}

bool same_voltages(const Panel& a, const Panel& b) {
  // A controller's are in the registers that the trace sets.
  if (has_controller(a)) return true;
  return a.vcom == b.vcom && a.bias == b.bias && a.source == b.source && a.faults == b.faults &&
         a.timing.polarity_by == b.timing.polarity_by && a.timing.invert_data == b.timing.invert_data;
}

/// A frame that was recorded before the settings changed, as the module would drive it now.
DriveFrame readjusted(DriveFrame frame, std::shared_ptr<const DriveVoltages> voltages) {
  if (voltages->inverts_codes != frame.voltages->inverts_codes) {
    DriveVoltages for_these_latches = *voltages;
    for_these_latches.inverts_codes = frame.voltages->inverts_codes;
    voltages = std::make_shared<const DriveVoltages>(std::move(for_these_latches));
  }
  frame.voltages = std::move(voltages);
  return frame;
}

class TraceInput final : public Input {
 public:
  TraceInput(std::string name, const Panel& panel, InputOptions options)
      : name_(std::move(name)), options_(std::move(options)), rereadable_(can_reread(name_)) {
    play_on(panel);
  }

  void settle(Simulator& simulator, Settling settling) override {
    follow(simulator.panel());
    if (settling.kind == Settling::Kind::loop && rereadable_ && !has_controller(panel_))
      return settle_on_all(simulator);
    const bool counted = settling.kind == Settling::Kind::frames;
    if (counted && settling.frames == 0) return;
    const bool waits = rereadable_ || settling.kind != Settling::Kind::prompt_rest;
    const LeadIn lead_in(panel_, player_->opening_frames(waits),
                         counted ? LeadIn::Phases::alike_overall : LeadIn::Phases::alike_everywhere);
    const auto step = [&](int left) { show(simulator, lead_in.frame(left)); };
    if (!counted) simulator.settle(step, lead_in.period());
    for (int left = settling.frames; left > 0; --left) step(left);
  }

  void advance(Simulator& simulator) override {
    follow(simulator.panel());
    while (player_->history_is_next()) show(simulator, player_->next());
    show(simulator, player_->next());
  }

  [[nodiscard]] bool has_end() const override { return true; }
  bool beyond_end() override { return player_->beyond_end(); }
  void read_on() override {
    // About the work of one XGA frame.
    constexpr int kPixels = 1 << 20;
    try {
      for (int left = kPixels / (panel_.glass.columns * panel_.glass.rows);
           rereadable_ && left > 1 && !beyond_end(); --left)
        player_->next();
    } catch (const Error&) {
      return;  // The frames that were asked for are whole.
    }
  }
  [[nodiscard]] std::string hash() const override {
    return options_.hashed ? hash_text(player_->hash()) : "";
  }
  [[nodiscard]] bool is_trace() const override { return true; }
  [[nodiscard]] bool ready() const override { return player_->ready(kPipePatience); }
  /// A file is read one frame on, to tell of an end that is cut off.
  [[nodiscard]] std::vector<std::string> notes() const override {
    return player_->notes(rereadable_ && !options_.loop);
  }
  [[nodiscard]] const TraceOptions* trace_options() const override { return &options_.trace; }
  [[nodiscard]] std::optional<TimeSpan> trace_span() const override { return player_->span(); }

 private:
  void play_on(const Panel& panel) {
    player_ = std::make_unique<TracePlayer>(name_, panel, options_.trace,
                                            TracePlayer::Options{options_.loop, options_.hashed});
    panel_ = panel;
  }

  void show(Simulator& simulator, TracePlayer::Frame frame) const {
    if (options_.blanked)
      frame = std::make_shared<const DriveFrame>(blanked(panel_, *frame, *options_.blanked));
    if (!same_voltages(panel_, simulator.panel()) && frame->voltages->powered)
      frame = std::make_shared<const DriveFrame>(readjusted(*frame, simulator.model()->voltages));
    simulator.step(std::move(frame));
  }

  void settle_on_all(Simulator& simulator) const {
    TracePlayer loop(name_, panel_, options_.trace, {.loop = true});
    std::int64_t frames = 0;
    for (; !loop.beyond_end(); ++frames) loop.next();
    // Every second pass of an odd loop is reversed in polarity, so two of them make its period.
    const bool odd = frames % 2 == 1;
    for (std::int64_t frame = 0; odd && frame < frames; ++frame) loop.next();
    settle_on_loop(simulator, odd ? 2 * frames : frames, [&](bool shown) {
      const TracePlayer::Frame frame = loop.next();
      if (shown) show(simulator, frame);
    });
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
  if (name.starts_with(pattern_prefix) || name.starts_with(raw_rgb_prefix) || names_screen(name))
    return false;
  if (!names_pipe(name)) return trace::is_trace(name);
  if (name == "-" || name == "/dev/stdin" || name.starts_with("/dev/fd/") ||
      name.starts_with("/proc/self/fd/"))
    return !pipe_holds_pictures(name);
  // A named pipe goes by its name: its writer would take a look into it for the reading itself.
  return !std::filesystem::path(name).has_extension() || trace::is_trace(name);
}

std::vector<std::filesystem::path> input_files(const std::string& name) {
  if (name.empty() || is_gallery_input(name)) return {};
  std::error_code ignored;
  if (!std::filesystem::is_directory(name, ignored)) return picture_files(name);
  // A logic analyzer's export is a folder, which may hold the user's pictures too.
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(name, ignored)) {
    if (entry.path().extension() == ".bin" || entry.path().extension() == ".csv") files.push_back(entry);
  }
  return files;
}

std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel, const InputOptions& options) {
  if (is_gallery_input(name)) {
    const GalleryCase& shown = *gallery_choice(name).shown;
    return std::make_unique<PictureInput>(shown.input, panel, options, shown.start_frame);
  }
  if (names_screen(name))
    throw Error("{}: only `view` shows the screen, since no two runs would get the same pictures", name);
  // A pipe that is open already cannot be looked into again.
  const bool trace = (options.trace.opened && options.trace.opened->path() == name) || names_trace(name);
  if (options.trace.excerpt.from && !(trace && (options.loop || has_controller(panel))))
    throw Error("{}: only a trace{} can be started at a time", name,
                options.loop ? "" : " of a controller's bus");
  if (trace) return std::make_unique<TraceInput>(name, panel, options);
  return std::make_unique<PictureInput>(name, panel, options);
}

}  // namespace panelscope

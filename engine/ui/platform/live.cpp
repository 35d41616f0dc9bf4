#include "engine/ui/platform/live.hpp"

#include <SDL.h>

#include <thread>

#include "engine/base/error.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/glass/vulkan/selection.hpp"
#include "engine/ui/model/composer.hpp"
#include "engine/ui/model/keys.hpp"
#include "engine/ui/platform/imgui_host.hpp"
#include "engine/ui/views/overlay.hpp"
#include "engine/ui/views/tabs.hpp"
#include "engine/ui/widgets/theme.hpp"

namespace panelscope::ui {
namespace {

using namespace std::chrono_literals;

/// ImGui's layout takes this many frames to follow an event.
constexpr int kRedrawsAfterEvent = 3;
/// Between frames that only the overlay needs.
constexpr auto kRedrawPeriod = 16ms;
/// The same while a job needs the cores.
constexpr auto kJobPeriod = 50ms;
/// The loop wakes at least this often: a Unix signal does not interrupt SDL's wait, and a text cursor must
/// blink.
constexpr auto kLongestWait = 200ms;
/// Between two looks at the files on show.
constexpr auto kWatchPeriod = 190ms;

std::string title_of(const Workbench& bench) {
  const int zoom = bench.look.camera.placement().zoom;
  std::string title =
      fmt::format("panelscope - {}{} - {} - {} - {}", bench.playback.panel().name,
                  bench.editor.unsaved() ? "*" : "", bench.playback.input_name(),
                  kViewNames[bench.subject.shown_view()], zoom > 0 ? fmt::format("zoom {}", zoom) : "shrunk");
  if (const auto& question = bench.dialogs.question()) return title + " - " + question->title;
  if (bench.dialogs.any()) return title + " - choosing a file";
  if (bench.playback.halted()) return title + " - stopped";
  if (bench.shots.recording()) return title + " - recording";
  if (bench.subject.feed() != nullptr && !bench.subject.feed()->state().waits_for.empty())
    title += " - waiting";
  if (bench.jobs.running() != nullptr) return title + " - " + bench.jobs.running()->name();
  if (bench.playback.settling()) return title + " - settling";
  if (bench.subject.warns_of_flashing()) title += " - this case flashes";
  if (bench.playback.pacer().paused())
    return title + fmt::format(" - paused at frame {}", bench.playback.frame());
  return bench.playback.pacer().slowdown() > 1
             ? title + fmt::format(" - speed 1/{}", bench.playback.pacer().slowdown())
             : title;
}

void wake_window() {
  SDL_Event event{};
  event.type = SDL_USEREVENT;
  SDL_PushEvent(&event);
}

template <class Action>
auto explaining_loss(const Action& action) {
  try {
    return action();
  } catch (const vk::SystemError& error) {
    if (error.code() == vk::Result::eErrorSurfaceLostKHR) throw Error("the window was lost with its display");
    if (error.code() != vk::Result::eErrorDeviceLost) throw Error("Vulkan failed: {}", error.what());
    throw Error(
        "the Vulkan device was lost, as when its driver is reset. Start again, or try another --device");
  }
}

}  // namespace

class LiveWindow::Loop {
 public:
  Loop(const LiveOptions& options, const DeviceNotes& notes, const OwnInput& input)
      : window_(options.origin.panel.glass, options.memory.window),
        device_(gpu::open_device(gpu::Driver(window_.vulkan_needs()), options.device.index)),
        backend_(open_backend(options.device, notes, device_)),
        bench_(*backend_, options, input, wake_window),
        presenter_(window_, *device_) {
    follow_density();
    if (options.tab) bench_.navigation.tab = tabs()[*options.tab].name;
    if (!options.compare && !options.compare_with) return;
    if (bench_.playback.input().is_trace())
      throw Error("--compare: A/B needs pictures, and {} is a trace", options.input);
    options.compare ? bench_.subject.compare(options.compare)
                    : bench_.subject.compare_with(*options.compare_with);
  }

  void run(std::optional<std::int64_t> exit_after) {
    while (!bench_.navigation.quit && (!exit_after || bench_.times.frames() < *exit_after || !shown_)) {
      wait_for_turn();
      if (bench_.navigation.quit) break;
      const Stopwatch stopwatch;
      // What a job has found must be drawn, even if the panel is paused.
      if (bench_.busy()) redraws_ = kRedrawsAfterEvent;
      bench_.apply_requests();
      bench_.settle_some();
      const Size size = presenter_.prepare();
      hidden_ = size.empty();
      const bool advanced =
          !hidden_ && shown_ && Clock::now() >= frame_due() && advance(exit_after.has_value());
      if (!hidden_) show(size, advanced && frame_due() < Clock::now() + 2 * kRedrawPeriod);
      if (advanced) count_times(stopwatch.ms());
      if (hidden_ || !shown_ || held() || bench_.playback.halted() || bench_.playback.pacer().paused())
        bench_.times.interrupt();
    }
  }

  std::optional<Message> end_clip() {
    if (!bench_.shots.recording()) return std::nullopt;
    bench_.shots.stop();
    return bench_.requests.message();
  }

  [[nodiscard]] Memory memory() const {
    const Navigation& now = bench_.navigation;
    return {window_.chosen_size(), now.tab, now.show_sidebar, now.dividers, bench_.shelf.recent()};
  }
  [[nodiscard]] bool was_stopped() const { return stopped_; }

  Picture screenshot() {
    // One result may start the work on another, so it takes two quiet turns.
    constexpr double kLongestMs = 20'000;
    const Stopwatch waited;
    for (int quiet = 0; quiet < 2 && waited.ms() < kLongestMs; std::this_thread::sleep_for(5ms)) {
      if (const Size size = presenter_.prepare(); !size.empty()) show(size, false);
      quiet = bench_.study.poll() || bench_.logic.poll() ? 0 : quiet + 1;
      if (quiet == 0) std::this_thread::sleep_for(kJobPeriod);
    }
    Picture picture;
    for (int attempt = 1; attempt <= 10 && picture.rgb.empty(); ++attempt) {
      const Size size = presenter_.prepare();
      if (!size.empty()) show(size, false, attempt >= kRedrawsAfterEvent ? &picture : nullptr);
    }
    if (picture.rgb.empty()) throw Error("--screenshot: the window is minimised");
    return picture;
  }

  [[nodiscard]] const Workbench& bench() const { return bench_; }
  [[nodiscard]] const Backend& backend() const { return *backend_; }

 private:
  /// A job on the host's own cores needs those that the panel would take.
  [[nodiscard]] bool held() const {
    return bench_.playback.settling() || (bench_.jobs.running() != nullptr && backend_->uses_host_cores());
  }

  [[nodiscard]] Clock::time_point frame_due() const {
    return held() || bench_.playback.halted() ? Clock::time_point::max()
                                              : bench_.playback.pacer().due(bench_.playback.refresh_hz());
  }

  /// When there is next something to draw.
  [[nodiscard]] Clock::time_point next_turn() const {
    if (hidden_) return last_turn_ + kLongestWait;
    if (!shown_ || bench_.playback.settling()) return last_turn_;
    if (held()) return last_turn_ + kJobPeriod;
    const Clock::time_point frame = frame_due();
    // A redraw shortly before a frame would only delay it.
    if (frame < last_turn_ + 2 * kRedrawPeriod) return frame;
    if (redraws_ > 0 || bench_.requests.any() || bench_.busy()) return last_turn_ + kRedrawPeriod;
    return imgui_->typing() ? std::min(frame, last_turn_ + kLongestWait) : frame;
  }

  void wait_for_turn() {
    while (!bench_.navigation.quit) {
      SDL_Event event;
      while (SDL_PollEvent(&event) != 0) handle(event);
      const Clock::time_point now = Clock::now();
      if (now > last_watch_ + kWatchPeriod) {
        last_watch_ = now;
        bench_.subject.look_for_changes();
      }
      const Clock::time_point turn = next_turn();
      if (turn <= now) break;
      // SDL waits in whole milliseconds.
      const auto wait =
          std::chrono::floor<std::chrono::milliseconds>(std::min<Clock::duration>(turn - now, kLongestWait));
      if (wait == 0ms) {
        std::this_thread::sleep_until(turn);
      } else if (SDL_WaitEventTimeout(&event, static_cast<int>(wait.count())) != 0) {
        handle(event);
      }
    }
    last_turn_ = Clock::now();
  }

  void handle(const SDL_Event& event) {
    if (event.type == SDL_POLLSENTINEL) return;
    imgui_->handle(event);
    redraws_ = kRedrawsAfterEvent;
    if (event.type == SDL_QUIT) bench_.navigation.quit = stopped_ = true;
    if (event.type == SDL_WINDOWEVENT) presenter_.forget_overlay();
    if (event.type == SDL_WINDOWEVENT && event.window.event == SDL_WINDOWEVENT_CLOSE) bench_.quit();
    if (const int held = event.key.keysym.mod;
        event.type == SDL_KEYDOWN && (held & (KMOD_ALT | KMOD_GUI)) == 0) {
      press_key(bench_, {SDL_GetKeyName(event.key.keysym.sym), (held & KMOD_SHIFT) != 0,
                         (held & KMOD_CTRL) != 0, event.key.repeat != 0, imgui_->typing()});
    }
    if (event.type == SDL_DROPFILE || event.type == SDL_DROPTEXT) {
      const std::unique_ptr<char, void (*)(void*)> path(event.drop.file, SDL_free);
      if (event.type == SDL_DROPFILE) bench_.subject.open_file(path.get());
    }
  }

  bool advance(bool unattended) {
    if (!bench_.playback.input().ready()) return false;
    bench_.playback.pacer().count_frame(Clock::now(), bench_.playback.refresh_hz());
    const Stopwatch stopwatch;
    try {
      bench_.advance(composer_.plain_request());
    } catch (const Error& error) {
      if (unattended) throw;
      bench_.requests.report(error);
      bench_.playback.halt();
      redraws_ = kRedrawsAfterEvent;
      return false;
    }
    const double glass_ms = bench_.playback.simulator().glass_ms();
    advance_ms_ = stopwatch.ms() - glass_ms;
    shaders_ms_ = glass_ms;
    return true;
  }

  /// The time of what was just queued. The software device's timestamps put one stage's work into another,
  /// and waiting for it costs next to nothing, since it runs on the same cores.
  double queued_ms(double (Glass::*by_timestamps)() const) {
    Glass& glass = bench_.playback.glass();
    if (!backend_->uses_host_cores()) return (glass.*by_timestamps)();
    const Stopwatch stopwatch;
    glass.finish();
    return stopwatch.ms();
  }

  void follow_density() {
    const Density density = window_.density();
    if (imgui_ && imgui_->density() == density) return;
    imgui_.reset();
    imgui_.emplace(window_, *device_, presenter_.render_pass(), density);
  }

  /// `running` if another frame is soon to follow.
  void show(Size size, bool running, Picture* screenshot = nullptr) {
    const bool overlay_may_lag = running && redraws_ == 0;
    if (redraws_ > 0) {
      --redraws_;
      follow_density();
    }
    const Stopwatch stopwatch;
    const Layout layout =
        lay_out(size, bench_.playback.panel().glass, imgui_->density().total(),
                bench_.navigation.show_sidebar, wanted_room(bench_), bench_.navigation.dividers);
    bench_.look.camera.frame(bench_.playback.panel().glass, layout.glass);
    imgui_->build(size, [&] { draw_overlay(bench_, layout, imgui_->density().total()); });
    const Placement placement = bench_.look.camera.placement();
    const OverlayPrint overlay = imgui_->print(placement.target);
    imgui_ms_ = stopwatch.ms();
    // The glass has been at work meanwhile.
    shaders_ms_ += queued_ms(&Glass::advance_ms);

    const ImVec4 background = ImGui::ColorConvertU32ToFloat4(ink::kBackground);
    const Stopwatch composing;
    const Scene scene{composer_.draw(bench_.playback, bench_.subject.shown_view(), bench_.look,
                                     imgui_->density().total(), presenter_.blue_first()),
                      placement.target,
                      {background.x, background.y, background.z, 1},
                      overlay,
                      overlay_may_lag,
                      [&](VkCommandBuffer commands) { imgui_->draw(commands); }};
    view_ms_ = composing.ms();
    view_ms_ += queued_ms(&Glass::draw_ms);
    shown_ = presenter_.present(scene, screenshot);
    if (shown_) window_.set_title(title_of(bench_));
  }

  void count_times(double frame_ms) {
    const Simulator& simulator = bench_.playback.simulator();
    bench_.times.add(Clock::now(), frame_ms,
                     {std::max(advance_ms_ - simulator.chips_ms(), 0.0), simulator.chips_ms(), shaders_ms_,
                      view_ms_, imgui_ms_ + presenter_.overlay_ms()});
  }

  Window window_;
  std::shared_ptr<const gpu::Device> device_;
  std::unique_ptr<Backend> backend_;
  Workbench bench_;
  Composer composer_;
  Presenter presenter_;
  std::optional<ImGuiHost> imgui_;
  Clock::time_point last_turn_;
  Clock::time_point last_watch_;
  bool stopped_ = false;
  int redraws_ = kRedrawsAfterEvent;
  /// Whether the last simulated frame has reached the screen. The next one waits for that.
  bool shown_ = false;
  bool hidden_ = false;
  double advance_ms_ = 0;
  double shaders_ms_ = 0;
  double view_ms_ = 0;
  double imgui_ms_ = 0;
};

LiveWindow::LiveWindow(const LiveOptions& options, const DeviceNotes& notes)
    : loop_(explaining_loss([&] { return std::make_unique<Loop>(options, notes, first_input(options)); })) {}

LiveWindow::~LiveWindow() = default;

void LiveWindow::run(std::optional<std::int64_t> exit_after) {
  explaining_loss([&] { loop_->run(exit_after); });
}

Picture LiveWindow::screenshot() {
  return explaining_loss([&] { return loop_->screenshot(); });
}

std::vector<std::string> tab_names() {
  std::vector<std::string> names;
  for (const Tab& tab : tabs()) names.push_back(lower_case(tab.name));
  return names;
}

std::optional<Message> LiveWindow::end_clip() { return loop_->end_clip(); }

Memory LiveWindow::memory() const { return loop_->memory(); }

bool LiveWindow::was_stopped() const { return loop_->was_stopped(); }

const Workbench& LiveWindow::bench() const { return loop_->bench(); }

const std::string& LiveWindow::device_name() const { return loop_->backend().name(); }

}  // namespace panelscope::ui

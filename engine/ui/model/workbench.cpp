#include "engine/ui/model/workbench.hpp"

#include <utility>

#include "engine/live/live_input.hpp"
#include "engine/media/open_pictures.hpp"

namespace panelscope::ui {

OwnInput first_input(const LiveOptions& options) {
  return {options.input, options.trace,
          options.feed ? live::input_of(options.feed)
                       : open_input(options.input, options.origin.panel, {options.trace, true}),
          options.feed};
}

Workbench::Workbench(const Backend& backend, const LiveOptions& options, const OwnInput& input,
                     const std::function<void()>& wake)
    : navigation{.tab = options.memory.tab.empty() ? "Drive" : options.memory.tab,
                 .dividers = options.memory.dividers,
                 .show_sidebar = options.memory.show_sidebar || options.tab},
      requests(navigation),
      playback(backend, options.origin.panel, options.path, input.kept, input.name),
      editor(playback, requests, options.origin, options.read_at),
      shelf(options.memory.recent),
      dialogs(editor, requests, shelf),
      subject(
          {playback, editor, requests, dialogs, shelf, look, navigation},
          {input.name, input.trace, input.feed || names_pipe(input.name) ? input.kept : nullptr, input.feed},
          options.read_at),
      jobs(playback, editor, requests, options.device),
      shots(playback, requests, look),
      inspection(playback.simulator()),
      study(playback, wake),
      logic(playback, study, wake) {
  look.view = options.view;
  // A key may come before the first frame.
  look.camera.frame(options.origin.panel.glass, {0, 0, 1, 1});
}

void Workbench::apply_requests() {
  jobs.poll();
  requests.apply();
  requests.attempt([this] { editor.poll(); });
}

void Workbench::settle_some() {
  requests.attempt([this] { playback.settle_some(); });
}

void Workbench::advance(const std::optional<ScreenRequest>& screen) {
  playback.advance(screen);
  if (probe_time_) probe_row_at(*std::exchange(probe_time_, std::nullopt));
  requests.attempt([this] { shots.take_frame(); });
}

void Workbench::click_glass(Point place) {
  inspection.set_probe(subpixel_at(playback.panel(), place));
  if (navigation.tab != "Chips" && navigation.tab != "Pins") navigation.tab = "Probe";
}

void Workbench::probe_row_at(Picoseconds time) {
  const DriveFrame* frame = playback.simulator().last_frame();
  const std::optional<TimeSpan> span = playback.input().trace_span();
  if (frame == nullptr || !span || frame->pulses.empty()) return;
  // Parallel RGB may run on the glass at another rate than its own.
  const Picoseconds within =
      from_seconds(to_seconds(time - span->from) * to_seconds(frame->duration) / to_seconds(span->length()));
  const auto pulse = std::ranges::min_element(frame->pulses, {}, [&](const RowPulse& one) {
    return std::max({one.on - within, within - one.off, Picoseconds{}});
  });
  inspection.set_probe({inspection.probe().dot, pulse->row});
  logic.stay_despite(inspection.probe().row);
}

void Workbench::go_to(const Sight& sight) {
  navigation.tab = "Pins";
  navigation.show_help = false;
  const std::optional<TraceStudy::Frames>& frames = study.frames().result();
  if (!frames || frames->empty()) return logic.show(sight, playback.input().trace_span());
  const auto frame =
      std::max(std::ranges::upper_bound(*frames, sight.time, {}, &TimeSpan::from), frames->begin() + 1) - 1;
  logic.show(sight, *frame);
  if (playback.pacer().paused() && playback.input().trace_span() == *frame) return probe_row_at(sight.time);
  playback.pacer().set_paused(true);
  subject.play_from(frame->from, frame - frames->begin());
  probe_time_ = sight.time;
}

void Workbench::browse() {
  dialogs.open([this](const std::string& path) { subject.open_file(path); });
}

void Workbench::quit() {
  requests.add([this] { dialogs.unless_unsaved("you quit", [this] { navigation.quit = true; }); });
}

}  // namespace panelscope::ui

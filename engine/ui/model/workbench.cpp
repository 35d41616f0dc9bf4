#include "engine/ui/model/workbench.hpp"

namespace panelscope::ui {

Workbench::Workbench(const Backend& backend, const LiveOptions& options, std::unique_ptr<Input> input,
                     const std::function<void()>& wake)
    : requests(navigation),
      playback(backend, options.panel, options.path, std::move(input), options.input),
      editor(playback, requests),
      subject(playback, editor, requests, look, navigation, options.trace),
      jobs(playback, editor, requests, options.device),
      inspection(playback.simulator(), wake) {
  look.view = options.view;
  // A key may come before the first frame.
  look.camera.frame(options.panel.glass, {0, 0, 1, 1});
}

void Workbench::apply_requests() {
  jobs.poll();
  requests.apply();
  requests.attempt([this] { editor.poll(); });
}

void Workbench::settle_some() {
  requests.attempt([this] { playback.settle_some(); });
}

void Workbench::click_glass(Point place) {
  inspection.set_probe(subpixel_at(playback.panel(), place));
  if (navigation.tab != "Chips" && navigation.tab != "Pins") navigation.tab = "Probe";
}

}  // namespace panelscope::ui

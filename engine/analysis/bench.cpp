#include "engine/analysis/bench.hpp"

#include <algorithm>

#include "engine/base/arithmetic.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/emulator/input.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/modules/bus_module.hpp"

namespace panelscope {
namespace {

double pin_path_realtime(Panel panel, const Picture& picture, int frames) {
  // A bus that takes no time has no speed to keep up with, so it gets the one that drivers commonly use.
  const bool has_bus = has_controller(panel);
  if (has_bus && panel.host.clock_mhz == 0) panel.host.clock_mhz = 40;
  PictureDrive drive(panel, DrivePath::pin);
  if (has_bus) drive.drive(picture, 0);
  std::vector<double> rates;
  for (int frame = 0; frame < frames; ++frame) {
    const Stopwatch stopwatch;
    const double simulated_ms = 1000 * to_seconds(drive.drive(picture, frame).duration);
    rates.push_back(simulated_ms / stopwatch.ms());
  }
  return median(rates);
}

}  // namespace

Speed measure_speed(const Backend& backend, const Panel& panel, DrivePath path, int frames) {
  constexpr int kWarmUpFrames = 4;
  Simulator simulator(backend, panel, path);
  Glass& glass = simulator.glass();
  const ScreenRequest screen{View::light, Viewport::whole(panel)};
  simulator.set_screen(screen);
  const auto source = open_pictures(std::string(kDemoInput), picture_format(panel));
  std::vector<double> whole, chips, shaders, floor;
  // The floor is taken in turn with the frames, so that a change in the machine's load touches both.
  for (int frame = 0; frame < kWarmUpFrames + frames; ++frame) {
    const Picture& picture = source->picture(frame);
    const Stopwatch frame_time;
    simulator.step(picture);
    glass.draw(screen);
    glass.finish();
    const double frame_ms = frame_time.ms();
    const double timed_ms = glass.advance_ms() + glass.draw_ms();
    const Stopwatch floor_time;
    const double floor_ms = glass.run_copy_floor();
    if (frame < kWarmUpFrames) continue;
    floor.push_back(floor_ms > 0 ? floor_ms : floor_time.ms());
    shaders.push_back(timed_ms > 0 ? timed_ms : frame_ms - simulator.chips_ms());
    whole.push_back(frame_ms);
    chips.push_back(simulator.chips_ms());
  }
  return {median(whole), median(chips), median(shaders), median(floor),
          pin_path_realtime(panel, source->picture(kWarmUpFrames + frames), std::max(frames / 6, 1))};
}

}  // namespace panelscope

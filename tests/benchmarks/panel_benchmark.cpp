// panel_benchmark [cpu|vulkan]: the frame time of the fitted, VA and IPS panels for each pixel, over that of
// xga-8bit. The panels take turns, so that a change in the machine's load touches all. The status is 1 if one
// takes over 15 % more.
#include <fmt/format.h>

#include "engine/analysis/bench.hpp"
#include "engine/base/arithmetic.hpp"
#include "engine/emulator/backends.hpp"
#include "engine/loader/panel_file.hpp"

namespace panelscope {
namespace {

constexpr int kRounds = 15;
constexpr int kFrames = 40;

double ms_a_pixel(const Backend& backend, const std::string& name) {
  const Panel panel = load_panel(name);
  return measure_speed(backend, panel, DrivePath::line, kFrames).frame_ms /
         (panel.glass.columns * panel.glass.rows);
}

bool all_within_bound(const std::string& device) {
  const std::unique_ptr<Backend> backend = open_backend(DeviceChoice::parse(device, "the device"));
  fmt::print("{}; medians of {} pairs of {} frames\n", backend->name(), kRounds, kFrames);
  bool within = true;
  for (const char* name : {"xga-monitor", "xga-va", "xga-ips", "wvga-tn", "wqvga-tn"}) {
    std::vector<double> ratios(kRounds);
    for (double& ratio : ratios) ratio = ms_a_pixel(*backend, name) / ms_a_pixel(*backend, "xga-8bit");
    fmt::print("{:<12} {:.2f}\n", name, median(ratios));
    within = within && median(ratios) <= 1.15;
  }
  return within;
}

}  // namespace
}  // namespace panelscope

int main(int argc, char** argv) {
  try {
    return panelscope::all_within_bound(argc > 1 ? argv[1] : "cpu") ? 0 : 1;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "panel_benchmark: %s\n", error.what());
    return 2;
  }
}

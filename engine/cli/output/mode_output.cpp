#include "engine/cli/output/mode_output.hpp"

#include <fmt/format.h>

namespace panelscope::cli {
namespace {

/// What is not known is null.
Json axis_json(const MeasuredAxis& axis) {
  const auto& sync = axis.sync;
  return {{"visible", axis.visible},
          {"front_porch", or_null(axis.front_porch())},
          {"sync", sync ? Json(sync->length) : Json()},
          {"back_porch", sync ? Json(sync->back_porch) : Json()},
          {"total", axis.total > 0 ? Json(axis.total) : Json()},
          {"sync_active", sync ? Json(sync->high ? "high" : "low") : Json()}};
}

Json timing_json(const MeasuredMode& mode) {
  return {{"pixel_clock_hz", mode.pixel_clock_hz},
          {"refresh_hz", or_null(mode.refresh_hz())},
          {"horizontal", axis_json(mode.across)},
          {"vertical", axis_json(mode.down)}};
}

std::vector<std::string> axis_row(std::string title, const MeasuredAxis& axis, std::string rate) {
  std::vector<std::string> row{std::move(title)};
  const Json cells = axis_json(axis);
  for (const char* key : {"visible", "front_porch", "sync", "back_porch", "total", "sync_active"}) {
    const Json& cell = cells.at(key);
    row.push_back(cell.is_null() ? "-" : cell.is_string() ? cell.get<std::string>() : cell.dump());
  }
  row.push_back(std::move(rate));
  return row;
}

}  // namespace

void print_mode(const MeasuredMode& mode, bool time_assumed) {
  const VideoMode& standard = nearest_mode(mode.counts());
  const MeasuredMode usual = MeasuredMode::of(standard);
  const auto clock = [](const MeasuredMode& one) {
    return fmt::format("{:.5g} MHz", one.pixel_clock_hz / 1e6);
  };
  const auto rate = [](const MeasuredMode& one) {
    const std::optional<double> hz = one.refresh_hz();
    return hz ? fmt::format("{:.4g} Hz", *hz) : std::string("-");
  };
  const std::string assumed = time_assumed ? ", assumed" : "";
  fmt::print("mode {}x{}; the nearest standard is {}\n", mode.across.visible, mode.down.visible,
             standard.name());
  print_table({{"", "visible", "front porch", "sync", "back porch", "total", "sync is", "rate"},
               axis_row("clocks in a line", mode.across, clock(mode) + assumed),
               axis_row("  standard", usual.across, clock(usual)),
               axis_row("lines in a frame", mode.down, rate(mode) + assumed),
               axis_row("  standard", usual.down, rate(usual))});
}

Json mode_json(const MeasuredMode& mode) {
  const VideoMode& standard = nearest_mode(mode.counts());
  Json json = timing_json(mode);
  json["standard"] = timing_json(MeasuredMode::of(standard));
  json["standard"]["name"] = standard.name();
  return json;
}

}  // namespace panelscope::cli

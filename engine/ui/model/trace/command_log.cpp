#include "engine/ui/model/trace/command_log.hpp"

namespace panelscope::ui {

CommandLog start_up_log(const Panel& panel) {
  CommandLog log;
  Picoseconds time{};
  for (const chips::Step& step : bus_kind_of(panel)->start_up(panel)) {
    log.rows.push_back({time, command_text(controller_of(panel).model, step)});
    time += from_seconds(step.wait_ms / 1000);
  }
  return log;
}

CommandLog trace_log(const Panel& panel, const std::string& path, const TraceOptions& options,
                     const std::stop_token& stop) {
  constexpr std::size_t kMostRows = 100'000;
  CommandLog log;
  std::stop_source enough;
  const std::stop_callback follows(stop, [&] { enough.request_stop(); });
  const auto add = [&](const BusCommand& command) {
    log.cut_short = log.rows.size() == kMostRows;
    if (log.cut_short) return void(enough.request_stop());
    log.rows.push_back({command.time, command_text(controller_of(panel).model, command)});
  };
  read_commands(path, panel, options, add, enough.get_token());
  return log;
}

}  // namespace panelscope::ui

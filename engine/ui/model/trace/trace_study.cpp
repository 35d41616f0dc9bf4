#include "engine/ui/model/trace/trace_study.hpp"

#include <utility>

#include "engine/base/error.hpp"
#include "engine/replay/player.hpp"

namespace panelscope::ui {
namespace {

TraceStudy::Frames frames_of(const Panel& panel, const std::string& path, const TraceOptions& options,
                             const std::stop_token& stop) {
  TraceStudy::Frames frames;
  TracePlayer player(path, panel, options, {});
  try {
    while (!stop.stop_requested()) {
      if (!player.ready(std::chrono::milliseconds(50))) continue;
      if (player.beyond_end()) break;
      player.next();
      frames.push_back(player.span().value());
    }
  } catch (const Error&) {
    if (frames.empty()) throw;
  }
  return frames;
}

}  // namespace

template <class Result, class Work>
const Pending<Result>& TraceStudy::follow(Study<Result>& study, Work work) {
  study.pending.poll();
  const StudySource now = StudySource::of(playback_);
  if (now == study.source) return study.pending;
  if (std::exchange(study.source, now).edition != now.edition) study.pending.forget();
  const TraceOptions* given = playback_.input().trace_options();
  TraceOptions options = given != nullptr ? *given : TraceOptions{};
  options.excerpt = {std::nullopt, Excerpt::kAll};
  study.pending.start([=, path = playback_.input_name()](const std::stop_token& stop) {
    return work(now.model->panel, path, options, stop);
  });
  return study.pending;
}

const Pending<TraceStudy::Frames>& TraceStudy::frames() {
  if (frames_.source.edition != playback_.edition()) timeline_window.reset();
  return follow(frames_, frames_of);
}

const Pending<CheckResult>& TraceStudy::findings() {
  return follow(findings_,
                [](const Panel& panel, const std::string& path, const TraceOptions& options,
                   const std::stop_token& stop) { return check_trace(path, panel, options, stop); });
}

const Pending<PinTable>& TraceStudy::pins() {
  return follow(pins_, [](const Panel& panel, const std::string& path, const TraceOptions& options,
                          const std::stop_token&) { return pin_table(path, panel, options); });
}

const Pending<CommandLog>& TraceStudy::commands() {
  if (commands_.source.edition != playback_.edition()) picked_command = 0;
  return follow(commands_, [trace = playback_.input().is_trace()](const Panel& panel, const std::string& path,
                                                                  const TraceOptions& options,
                                                                  const std::stop_token& stop) {
    return trace ? trace_log(panel, path, options, stop) : start_up_log(panel);
  });
}

bool TraceStudy::poll() {
  const auto runs = [](auto& study) {
    study.pending.poll();
    return study.pending.running();
  };
  return std::ranges::any_of(std::array{runs(frames_), runs(findings_), runs(pins_), runs(commands_)},
                             std::identity());
}

std::vector<Picoseconds> instants_of(const Violation& violation) {
  if (!violation.first_time_s) return {};
  const std::vector<Picoseconds>& times = violation.when.times();
  return times.empty() ? std::vector{from_seconds(*violation.first_time_s)} : times;
}

}  // namespace panelscope::ui

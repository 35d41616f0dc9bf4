#include "engine/ui/model/trace/logic_analyser.hpp"

#include <utility>

#include "engine/modules/bus_module.hpp"

namespace panelscope::ui {

Picoseconds LogicAnalyser::usual_frame() const { return from_seconds(1 / playback_.refresh_hz()); }

void LogicAnalyser::show(const Sight& sight, std::optional<TimeSpan> frame) {
  follow(row_);
  seen_frame_ = frame;
  frame_ = frame && frame->contains(sight.time)
               ? *frame
               : TimeSpan{sight.time - usual_frame() / 2, sight.time + usual_frame() / 2};
  wanted_ = sight;
}

void LogicAnalyser::follow_trace() {
  const std::optional<TimeSpan> shown = playback_.input().trace_span();
  const bool bus = has_controller(playback_.panel());
  // On its way to a sight, the glass may still show another frame.
  if (shown && !std::holds_alternative<Sight>(wanted_) && (playback_.pacer().paused() || !frame_) &&
      std::exchange(seen_frame_, shown) != shown) {
    // A step keeps the window at its place in the frame.
    const Picoseconds step = frame_ ? shown->from - frame_->from : Picoseconds{};
    window = {window.from + step, window.to + step};
    frame_ = shown;
  }
  if (!bus) return;
  const std::optional<CommandLog>& log = study_.commands().result();
  if (!log || study_.picked_command >= std::ssize(log->rows)) return;
  const Picoseconds time = log->rows[study_.picked_command].time;
  const std::optional<Picoseconds> before = std::exchange(command_, time);
  if (before == time || (!before && std::holds_alternative<Sight>(wanted_))) return;
  if (!frame_ || !frame_->contains(time)) frame_ = {time, time + usual_frame()};
  wanted_ = Detail{};
}

bool LogicAnalyser::start_record() {
  const std::shared_ptr<const GlassModel> model = playback_.simulator().model();
  if (const TraceOptions* options = playback_.input().trace_options()) {
    record_.start([model, path = playback_.input_name(), options = *options,
                   frame = frame_](const std::stop_token& stop) {
      return record_trace(model->panel, path, options, frame, stop);
    });
    return true;
  }
  const Picture* picture = playback_.input().picture();
  if (picture == nullptr || picture->width != model->panel.glass.columns ||
      picture->height != model->panel.glass.rows)
    return false;
  record_.start(
      [model, picture = *picture, phase = std::max<std::int64_t>(playback_.simulator().last_phase(), 0)](
          const std::stop_token&) { return record_picture(model->panel, picture, phase); });
  return true;
}

const Pending<PinRecord>& LogicAnalyser::follow(int row) {
  record_.poll();
  // A trace that was only read again keeps the place that the user is looking at.
  const std::string input = playback_.panel().name + '\n' + playback_.input_name();
  if (std::exchange(input_, input) != input) {
    record_.forget();
    frame_ = seen_frame_ = std::nullopt;
    command_.reset();
    cursors = {};
    wanted_ = Detail{};
  }
  if (std::exchange(row_, row) != row && !has_controller(playback_.panel()) &&
      !std::holds_alternative<Sight>(wanted_))
    wanted_ = Detail{};
  if (playback_.input().is_trace()) follow_trace();
  const StudySource now = StudySource::of(playback_);
  if ((now != source_ || frame_ != recorded_frame_) && start_record()) {
    source_ = now;
    recorded_frame_ = frame_;
  }
  if (record_.result() && !record_.running()) move_window(*record_.result());
  return record_;
}

bool LogicAnalyser::poll() {
  record_.poll();
  return record_.running();
}

void LogicAnalyser::frame_sight(const PinRecord& record, const Sight& sight) {
  if (const auto edges = edges_of_rule(record, sight.rule, sight.pin, sight.time)) {
    cursors = {(*edges)[0], (*edges)[1]};
    // A few cycles of the first lane, which is the clock, give even a time of zero its surroundings.
    const PinRecord::Signal& clock = record.signals.front();
    const std::size_t step = clock.step_at(sight.time);
    const Picoseconds length = sight.time - (*edges)[0].time;
    const Picoseconds cycle = step >= 3 ? clock.times[step] - clock.times[step - 2] : Picoseconds{};
    const Picoseconds most = length > Picoseconds{} ? 20 * length : std::chrono::microseconds(1);
    const Picoseconds around =
        std::max<Picoseconds>({2 * length, std::min(2 * cycle, most), std::chrono::nanoseconds(5)});
    window = {(*edges)[0].time - around, sight.time + around};
    return;
  }
  cursors = {Cursor{sight.time}, std::nullopt};
  const Picoseconds line = usual_frame() / playback_.panel().scanned_rows();
  const Picoseconds around = record.bus ? line / 4 : 3 * line / 2;
  window = {sight.time - around, sight.time + around};
}

void LogicAnalyser::move_window(const PinRecord& record) {
  // The window's ten bytes, RAMWR and the first pixel; or a command with its first parameters.
  const int words = command_ ? 7 : 14;
  const bool lost = window.to <= record.span.from || window.from >= record.span.to;
  if (const Sight* sight = std::get_if<Sight>(&wanted_)) {
    frame_sight(record, *sight);
  } else if (std::holds_alternative<WholeFrame>(wanted_)) {
    window = record.span;
  } else if (std::holds_alternative<Detail>(wanted_) || lost) {
    window =
        (record.bus ? record.word_span(command_.value_or(record.span.from), words) : record.row_span(row_))
            .value_or(record.span);
  }
  wanted_ = {};
  window = kept_within(window, record.span);
}

}  // namespace panelscope::ui

// What threads find out about the input: a trace's frames, the rules that it breaks, its pins and its
// commands. Each starts when a view first asks, and again when the panel or the input has changed.
#pragma once

#include "engine/emulator/trace_check.hpp"
#include "engine/ui/model/playback.hpp"
#include "engine/ui/model/trace/command_log.hpp"
#include "engine/ui/model/trace/pending.hpp"
#include "engine/ui/model/trace/pin_table.hpp"

namespace panelscope::ui {

/// What a result was made from.
struct StudySource {
  std::shared_ptr<const GlassModel> model;
  std::int64_t edition = -1;

  static StudySource of(const Playback& playback) {
    return {playback.simulator().model(), playback.edition()};
  }
  bool operator==(const StudySource&) const = default;
};

class TraceStudy {
 public:
  /// `wake` is called from a thread that has a result.
  TraceStudy(const Playback& playback, const std::function<void()>& wake)
      : playback_(playback),
        frames_{Pending<Frames>(wake)},
        findings_{Pending<CheckResult>(wake)},
        pins_{Pending<PinTable>(wake)},
        commands_{Pending<CommandLog>(wake)} {}

  using Frames = std::vector<TimeSpan>;

  /// Whether the input is a trace that can be read again. The next three need one.
  [[nodiscard]] bool has_file() const { return playback_.input().is_trace() && playback_.rereadable(); }
  /// Those before any damage.
  const Pending<Frames>& frames();
  const Pending<CheckResult>& findings();
  const Pending<PinTable>& pins();
  /// Of the trace, or else of the start-up sequence. The panel must have a controller.
  const Pending<CommandLog>& commands();
  /// Takes over what is done, and tells whether more is to come.
  bool poll();

  /// Among the rows of `commands`.
  int picked_command = 0;
  /// What stands in the field of a pin's open list.
  std::string signal_filter;
  /// The part of the trace that the timeline shows; all of it if there is none.
  std::optional<TimeSpan> timeline_window;

 private:
  template <class Result>
  struct Study {
    Pending<Result> pending;
    StudySource source = {};
  };

  /// `work` gets the panel, the trace's name and options, and a request to stop.
  template <class Result, class Work>
  const Pending<Result>& follow(Study<Result>& study, Work work);

  const Playback& playback_;
  Study<Frames> frames_;
  Study<CheckResult> findings_;
  Study<PinTable> pins_;
  Study<CommandLog> commands_;
};

/// The instants at which a rule was broken, as far as they were kept. Empty for a rule on the settings.
std::vector<Picoseconds> instants_of(const Violation& violation);

}  // namespace panelscope::ui

#include "engine/regress/runner.hpp"

#include "engine/base/error.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/base/text.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/emulator/trace_check.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/start_up.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/media/sequence.hpp"
#include "engine/modules/limits.hpp"
#include "engine/regress/blindness.hpp"
#include "engine/regress/frame_check.hpp"
#include "engine/regress/suite_words.hpp"
#include "engine/replay/bus/bus_commands.hpp"
#include "engine/replay/opened_trace.hpp"

namespace panelscope::regress {
namespace {

constexpr std::size_t kMostFrameFindings = 4;

bool chooses_panel(const Case& one) {
  return one.panel.empty() && one.format > 1 && !one.input.empty() && names_trace(one.input);
}

/// Makes its start-up sequence the first of its settings, and gives the notes on that file.
std::vector<std::string> take_init(Case& one) {
  if (one.init.empty()) return {};
  if (!one.panel.empty()) one.init_options.model = model_for_init(load_panel(one.panel), one.init);
  const InitFile init = read_start_up(one.init, one.init_options);
  if (one.panel.empty() && !chooses_panel(one)) one.panel = module_for(init);
  one.settings.insert(one.settings.begin(), init_entry(init));
  one.trace.has_own_init = true;
  return notes_on(init, one.init_options.model);
}

/// A trace that chooses its panel stays open in the case.
Panel panel_of(Case& one) {
  if (is_gallery_input(one.input)) return gallery_choice(one.input).panel(one.settings, one.panel);
  if (chooses_panel(one)) return choose_panel(one.input, one.settings, one.trace);
  return load_panel(one.panel.empty() ? std::string(kDefaultPanel) : one.panel, one.settings);
}

/// A region that misses the frame is a mistake, and so are limits under which no frame could fail.
void check_limits(const Case& one, const Viewport& viewport) {
  for (const Region& region : one.ignored) {
    if (region.x >= viewport.width || region.y >= viewport.height) {
      throw Error("the ignored region at {},{} lies outside the {}x{} frame", region.x, region.y,
                  viewport.width, viewport.height);
    }
  }
  if (one.tolerance >= 255 ||
      compared_pixels({0, 0, viewport.width, viewport.height}, one.ignored) <= one.max_pixels)
    throw Error("with this ignore, tolerance and max_pixels, no frame could fail");
}

Reading reading_of(const Bound& bound, const Measurement& measurement) {
  std::vector<std::string> keys;
  for (const Measurement::Figure& figure : measurement.figures) {
    // `fit --want` spells white.x as white_x.
    std::string flat = figure.key;
    std::ranges::replace(flat, '.', '_');
    if (figure.key == bound.figure || flat == bound.figure)
      return {bound, figure.value, figure.unit, figure.why_not};
    keys.push_back(figure.key);
  }
  throw Error("{}: the {} meter has no figure {}; {}", bound.place, kMeterNames[bound.meter], bound.figure,
              keys.empty() ? "it gives only a curve" : suggestion(bound.figure, keys));
}

void add_note(CaseResult& result, const std::string& text) {
  const std::string note = in_suite_words(abridged(text));
  if (std::ranges::count(result.notes, note) == 0) result.notes.push_back(note);
}

void check_rules(const Case& one, const Panel& panel, CaseResult& result) {
  const bool trace = !one.input.empty() && names_trace(one.input);
  if (!one.checks_rules()) {
    // A suite that says check = false knows what it leaves out.
    if (one.check) return;
    for (const Violation& violation : trace ? check_conditions(panel) : check_panel(panel))
      add_note(result,
               fmt::format("without check = true, this broken rule fails nothing: {}", describe(violation)));
    if (trace) add_note(result, "the trace was not held against the datasheets; check = true does that");
    return;
  }
  if (!trace) {
    result.rules = check_settings(panel, one.trace.waived);
  } else if (names_pipe(one.input)) {
    throw Error(
        "{}: a pipe cannot be read for its frames and again for its rules; give a file, or check = false",
        one.input);
  } else {
    CheckResult checked = check_trace(one.input, panel, one.trace);
    result.rules = std::move(checked.report);
    for (const std::string& note : checked.notes) add_note(result, note);
  }
  for (const Violation& violation : result.rules->violations) result.findings.push_back(describe(violation));
}

/// Whether the case compares another frame after `done`.
bool wants_frame(const Case& one, Input& input, int done) {
  if (!one.all_frames()) return done < one.frames.value_or(kUsualFrames);
  // A trace has no more frames than it holds; any other input goes on.
  if (done < (input.is_trace() ? 1 : kUsualFrames)) return true;
  if (!input.has_end() || input.beyond_end()) return false;
  if (done < kMaxFrames) return true;
  throw Error("{0}: it has more than the {1} frames that a case may compare; split it, or give frames = {1}",
              one.input, kMaxFrames);
}

/// A case that is to compare all of a sequence must not stop at a gap.
void refuse_gap(const Case& one) {
  std::error_code ignored;
  const std::optional<NumberedName> numbered = NumberedName::parse(one.input);
  if (!one.all_frames() || !numbered || std::filesystem::exists(one.input, ignored)) return;
  if (const std::string gap = numbered->gap(); !gap.empty()) throw Error("{}", gap);
}

/// What the frames that were compared leave out of the input, and what the input itself has to say.
void note_coverage(const Case& one, const Panel& panel, Input& input, CaseResult& result) {
  if (input.is_trace() && has_controller(panel) && !one.all_frames() && !one.trace.excerpt.from) {
    add_note(result, fmt::format(R"(only the last {} of the trace {} compared; frames = "all" takes all)",
                                 counted(result.frames, "frame"), result.frames == 1 ? "was" : "were"));
  } else if (!one.all_frames() && input.has_end() && !names_pipe(one.input)) {
    try {
      if (!input.beyond_end()) {
        add_note(result,
                 fmt::format(R"(only the first {} of a longer input {} compared; frames = "all" takes all)",
                             counted(result.frames, "frame"), result.frames == 1 ? "was" : "were"));
      }
    } catch (const Error& damage) {
      add_note(result, fmt::format("after the frames that were compared: {}", damage.what()));
    }
  }
  if (input.is_trace() && one.format == 1 && !one.settle && one.frame.view != View::latched) {
    add_note(result,
             R"(the trace starts on cold glass, so its frames are washed out; settle = "rest" cures that)");
  }
  for (const std::string& note : input.notes()) add_note(result, note);
}

}  // namespace

void mark_broken(const Case& one, const std::exception& error, CaseResult& result) {
  const std::string message = in_suite_words(error.what());
  const bool placed = message.starts_with(one.place.substr(0, one.place.rfind(':') + 1));
  CaseResult broken{
      one.name, Verdict::broken, {placed ? message : fmt::format("{}: {}", one.place, message)}};
  // The rules that a trace breaks may be why it cannot be shown.
  if (result.rules) {
    for (const Violation& violation : result.rules->violations)
      broken.findings.push_back(describe(violation));
  }
  broken.rules = std::move(result.rules);
  broken.device = std::move(result.device);
  broken.seconds = result.seconds;
  result = std::move(broken);
}

CheckedCase Runner::run(const Case& one) {
  const Stopwatch stopwatch;
  const CaseDevices::Choice devices = devices_.for_baseline(one.input.empty() ? "" : baselines_.file(one, 0));
  CheckedCase checked = run_on(devices.device, one);
  // A pipe cannot be read a second time.
  if (checked.result.verdict == Verdict::failed && !names_pipe(one.input)) {
    if (const std::optional<DeviceChoice> other =
            devices.unrecorded ? devices_.released_default() : std::nullopt) {
      if (CheckedCase again = run_on(*other, one); again.result.verdict == Verdict::passed)
        checked = std::move(again);
    }
  }
  if (!devices.note.empty()) add_note(checked.result, devices.note);
  checked.result.seconds = stopwatch.ms() / 1000;
  return checked;
}

CheckedCase Runner::run_on(const DeviceChoice& device, const Case& one) {
  rig_ = &rigs_[device];
  if (!rig_->backend) rig_->backend = devices_.open(device);
  CheckedCase checked{{one.name}};
  checked.result.device = rig_->backend->name();
  try {
    check(one, checked);
  } catch (const std::exception& error) {
    mark_broken(one, error, checked.result);
  }
  return checked;
}

void Runner::check(Case one, CheckedCase& checked) {
  CaseResult& result = checked.result;
  if (!one.mistake.empty()) throw Error("{}", one.mistake);
  if (one.lost()) {
    result.verdict = Verdict::failed;
    result.findings.push_back(fmt::format("the input of {} is gone; --update removes its baselines",
                                          baselines_.file(one, 0).string()));
    return;
  }
  for (const std::string& note : take_init(one)) add_note(result, note);
  one.trace.excerpt.last_frames = one.all_frames() ? Excerpt::kAll : one.frames.value_or(kUsualFrames);
  const Panel panel = panel_of(one);
  // A broken rule leads the findings, since it may well be the cause of the others.
  check_rules(one, panel, result);
  if (!one.input.empty()) checked.fresh = check_frames(one, panel, result);
  check_bounds(one, panel, result);
  if (!result.findings.empty()) result.verdict = Verdict::failed;
  if (result.verdict != Verdict::passed || !result.comparison || !result.comparison->input_change()) return;
  const std::string_view why_slow = traits_of(panel).why_slow;
  const bool slow = !why_slow.empty() && one.frame.view != View::latched && result.frames > 1;
  add_note(result, fmt::format("the input changed, but no frame did beyond the case's limits{}",
                               slow ? fmt::format(R"(; {}, but view = "latched" does)", why_slow) : ""));
}

Simulator& Runner::cold_simulator(const Panel& panel, DrivePath path) {
  std::unique_ptr<Simulator>& simulator = rig_->simulator;
  if (!simulator) simulator = std::make_unique<Simulator>(*rig_->backend, panel);
  if (simulator->panel() != panel) simulator->set_panel(panel);
  simulator->set_path(path);
  simulator->reset();
  return *simulator;
}

void Runner::check_bounds(const Case& one, const Panel& panel, CaseResult& result) {
  std::map<Meter, Measurement> taken;
  TraceOptions at_end = one.trace;
  at_end.excerpt = {};
  for (const Bound& bound : one.bounds) {
    if (!taken.contains(bound.meter)) {
      const bool shows_input = bound.meter == Meter::flicker && !one.input.empty();
      const std::unique_ptr<Input> input =
          shows_input ? open_input(one.input, panel, {at_end, true}) : nullptr;
      taken[bound.meter] = measure(bound.meter, cold_simulator(panel, one.drive), input.get());
      for (const std::string& note : taken[bound.meter].notes) add_note(result, note);
    }
    const Reading& reading = result.readings.emplace_back(reading_of(bound, taken[bound.meter]));
    if (!reading.holds())
      result.findings.push_back((reading.value ? "out of bounds: " : "") + reading.text());
  }
}

NewBaselines Runner::check_frames(const Case& one, const Panel& panel, CaseResult& result) {
  check_frame_size(panel, one.frame);
  const Viewport viewport = Viewport::whole(panel, one.frame.scale);
  check_limits(one, viewport);
  refuse_gap(one);
  const std::unique_ptr<Input> input = open_input(one.input, panel, {.trace = one.trace, .hashed = true});
  Simulator& simulator = cold_simulator(panel, one.drive);
  Provenance provenance = Provenance::of(simulator.glass(), one.frame.view);
  BlindnessTest blindness(one, *input);
  input->settle(simulator, one.settling(input->is_trace()));

  NewBaselines fresh;
  std::size_t failures = 0;
  FrameCheck::Badness worst;
  std::optional<std::string> input_change;
  for (int& frame = result.frames; wants_frame(one, *input, frame); ++frame) {
    input->advance(simulator);
    blindness.look_at(simulator);
    provenance.input = input->hash();
    const RecordedFrame current{simulator.glass().picture(one.frame.view, viewport), provenance};
    const std::filesystem::path file = baselines_.file(one, frame);
    const FrameCheck check(one, panel, current, file);
    const bool fails = !check.finding.empty();
    if (fails && ++failures <= kMostFrameFindings)
      result.findings.push_back(fmt::format("frame {}: {}", frame, check.finding));
    if (!input_change) input_change = check.comparison.input_change();
    // A case's baselines are to come from one run, so frames that pass are renewed too.
    if (keep_.new_baselines &&
        (!check.baseline || check.baseline->image != current.image || !check.comparison.changes.empty()))
      fresh[frame] =
          encode_png(std::get<Picture>(current.image), provenance.png_text(), one.frame.pixel_aspect(panel));
    if (frame > 0 && check.badness() <= worst) continue;
    worst = check.badness();
    result.frame = frame;
    result.comparison = check.baseline ? std::optional(check.comparison) : std::nullopt;
    if (fails && keep_.exhibits) result.exhibit = check.exhibit(one, current, file);
  }
  if (failures > kMostFrameFindings)
    result.findings.push_back(fmt::format("and {} more frames", failures - kMostFrameFindings));
  if (result.comparison && input_change) result.comparison->put_down_to_input(*input_change);
  if (const std::size_t more = baselines_.files_from(one, result.frames).size();
      more > 0 && one.all_frames()) {
    result.findings.push_back(fmt::format("the input ends after {}, but there are baselines for {} more",
                                          counted(result.frames, "frame"), more));
  }
  note_coverage(one, panel, *input, result);
  for (const std::string& note : simulator.notes()) add_note(result, note);
  blindness.finish(simulator);
  return fresh;
}

}  // namespace panelscope::regress

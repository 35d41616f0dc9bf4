#include "engine/regress/runner.hpp"

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/stopwatch.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/panel/panel_file.hpp"

namespace panelscope::regress {
namespace {

/// Beyond this a browser struggles with the page.
constexpr std::size_t kMaxExhibitBytes = std::size_t{96} << 20;
constexpr std::size_t kMostFrameFindings = 4;

Panel panel_of(const Case& one) {
  if (is_gallery_input(one.input)) return gallery_choice(one.input).panel(one.settings, one.panel);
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
    if (figure.key == bound.figure) return {bound, figure.value.value_or(NAN), figure.unit};
    keys.push_back(figure.key);
  }
  throw Error(
      "{}: the {} meter has no figure {}; {}", bound.place, kMeterNames[bound.meter], bound.figure,
      keys.empty() ? "it gives only a curve" : fmt::format("did you mean {}?", nearest(bound.figure, keys)));
}

/// One frame against its baseline.
struct FrameCheck {
  std::optional<RecordedFrame> baseline;
  Comparison comparison;
  /// Whether there is a baseline of the same size.
  bool compared = false;
  /// Empty if the frame passes.
  std::string finding;

  [[nodiscard]] auto badness() const {
    return std::tuple(!finding.empty(), comparison.difference.differing_pixels,
                      comparison.difference.max_difference);
  }
};

FrameCheck check_frame(const Case& one, const Panel& panel, const RecordedFrame& current,
                       const std::filesystem::path& file) {
  FrameCheck check;
  std::error_code ignored;
  if (!std::filesystem::exists(file, ignored)) {
    check.finding = fmt::format("there is no baseline {}; --update makes it", file.string());
    return check;
  }
  try {
    check.baseline = RecordedFrame::read(file);
  } catch (const Error& error) {
    check.finding = error.what();
    return check;
  }
  const Region was = extent(check.baseline->image);
  const Region is = extent(current.image);
  if (was != is) {
    check.comparison.changes = recorded_changes(*check.baseline, current);
    check.finding =
        fmt::format("it is {}x{}, but its baseline is {}x{}", is.width, is.height, was.width, was.height);
    return check;
  }
  check.compared = true;
  check.comparison = compare_frames(*check.baseline, current, one.tolerance, one.ignored, &panel);
  if (const Difference& difference = check.comparison.difference;
      difference.differing_pixels > one.max_pixels) {
    check.finding = fmt::format("{} pixels differ, by up to {:.4g}", difference.differing_pixels,
                                difference.max_difference);
  }
  return check;
}

Exhibit exhibit_of(const Case& one, const FrameCheck& check, const RecordedFrame& current,
                   const std::filesystem::path& file) {
  Exhibit exhibit{.baseline = {}, .current = encode_png(std::get<Picture>(current.image)), .heat_map = {}};
  if (check.baseline) exhibit.baseline = read_file(file, max_picture_bytes, "a picture");
  if (check.compared)
    exhibit.heat_map =
        encode_png(heat_map({check.baseline->image, current.image, one.tolerance, one.ignored}));
  return exhibit;
}

}  // namespace

CaseResult Runner::run(const Case& one) {
  const Stopwatch stopwatch;
  CaseResult result{one.name};
  try {
    check(one, result);
  } catch (const std::exception& error) {
    const std::string message = error.what();
    const bool placed = message.starts_with(one.place.substr(0, one.place.rfind(':') + 1));
    result = {one.name, Verdict::broken, {placed ? message : fmt::format("{}: {}", one.place, message)}};
  }
  limit_exhibit(result);
  result.seconds = stopwatch.ms() / 1000;
  return result;
}

void Runner::check(const Case& one, CaseResult& result) {
  if (!one.mistake.empty()) throw Error("{}", one.mistake);
  const Panel panel = panel_of(one);
  const NewBaselines fresh = one.input.empty() ? NewBaselines{} : check_frames(one, panel, result);
  check_bounds(one, panel, result);
  if (!result.findings.empty()) result.verdict = Verdict::failed;
  if (!options_.update) return;
  if (!std::ranges::all_of(result.readings, &Reading::holds)) {
    result.findings.emplace_back("not updated, since a bound fails");
    return;
  }
  if (result.verdict == Verdict::failed) {
    result.findings.clear();
    for (const auto& [frame, png] : fresh) write_file(baselines_.file(one, frame), png);
    result.findings.push_back(fmt::format("{} of {} baselines written", fresh.size(), one.frames));
    result.verdict = Verdict::updated;
  }
  baselines_.remove_leftovers(one);
}

Simulator& Runner::cold_simulator(const Panel& panel, DrivePath path) {
  if (!simulator_) simulator_ = std::make_unique<Simulator>(device_, panel);
  if (simulator_->panel() != panel) simulator_->set_panel(panel);
  simulator_->set_path(path);
  simulator_->reset();
  return *simulator_;
}

void Runner::check_bounds(const Case& one, const Panel& panel, CaseResult& result) {
  std::map<Meter, Measurement> taken;
  for (const Bound& bound : one.bounds) {
    if (!taken.contains(bound.meter)) {
      const bool shows_input = bound.meter == Meter::flicker && !one.input.empty();
      const std::unique_ptr<Input> input =
          shows_input ? open_input(one.input, panel, {one.trace, true}) : nullptr;
      taken[bound.meter] = measure(bound.meter, cold_simulator(panel, one.drive), input.get());
    }
    const Reading& reading = result.readings.emplace_back(reading_of(bound, taken[bound.meter]));
    if (!reading.holds()) result.findings.push_back("out of bounds: " + reading.text());
  }
}

Runner::NewBaselines Runner::check_frames(const Case& one, const Panel& panel, CaseResult& result) {
  check_frame_size(panel, one.frame);
  const Viewport viewport = Viewport::whole(panel, one.frame.scale);
  check_limits(one, viewport);
  const std::unique_ptr<Input> input = open_input(one.input, panel, {one.trace});
  Simulator& simulator = cold_simulator(panel, one.drive);
  const Provenance provenance = Provenance::of(simulator.glass(), one.frame.view);
  input->settle(simulator, input->is_trace() ? one.settle.value_or(0) : one.settle);

  NewBaselines fresh;
  std::size_t failures = 0;
  decltype(FrameCheck().badness()) worst;
  for (int frame = 0; frame < one.frames; ++frame) {
    input->advance(simulator);
    const RecordedFrame current{simulator.glass().picture(one.frame.view, viewport), provenance};
    const std::filesystem::path file = baselines_.file(one, frame);
    const FrameCheck check = check_frame(one, panel, current, file);
    const bool fails = !check.finding.empty();
    if (fails && ++failures <= kMostFrameFindings)
      result.findings.push_back(fmt::format("frame {}: {}", frame, check.finding));
    // A case's baselines are to come from one run, so frames within the tolerance are renewed too.
    if (options_.update && (!check.baseline || check.baseline->image != current.image))
      fresh[frame] = encode_png(std::get<Picture>(current.image), provenance.png_text());
    if (frame > 0 && check.badness() <= worst) continue;
    worst = check.badness();
    result.frame = frame;
    result.comparison = check.baseline ? std::optional(check.comparison) : std::nullopt;
    if (fails && options_.exhibits) result.exhibit = exhibit_of(one, check, current, file);
  }
  if (failures > kMostFrameFindings)
    result.findings.push_back(fmt::format("and {} more frames", failures - kMostFrameFindings));
  result.notes = input->notes();
  return fresh;
}

void Runner::limit_exhibit(CaseResult& result) {
  const Exhibit& exhibit = result.exhibit;
  const std::size_t bytes = exhibit.baseline.size() + exhibit.current.size() + exhibit.heat_map.size();
  if (exhibit_bytes_ + bytes <= kMaxExhibitBytes) {
    exhibit_bytes_ += bytes;
    return;
  }
  result.exhibit = {};
  result.notes.emplace_back("the report has no room for this case's pictures; run it with --filter");
}

}  // namespace panelscope::regress

// A regression suite as its file describes it, and the choice of cases to run.
#pragma once

#include "engine/analysis/diff/frame_pair.hpp"
#include "engine/analysis/meters/measurement.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/init/init_file.hpp"
#include "engine/loader/toml_entries.hpp"

namespace panelscope::regress {

/// Limits on one figure of a meter.
struct Bound {
  Meter meter = Meter::gamma;
  std::string figure;
  std::string place;
  std::optional<double> min = std::nullopt;
  std::optional<double> max = std::nullopt;
};

/// The most frames that a case may compare.
constexpr int kMaxFrames = 1000;
/// What a case compares of an input that has no end, and by default in format 1. One frame cannot show
/// flicker.
constexpr int kUsualFrames = 2;

struct Case {
  std::string name;
  /// The suite's, which sets the defaults.
  int format = 1;
  /// For a case that a glob made: the name of its `[[case]]`, and what tells its file from the others.
  std::string group;
  std::string member;
  /// "suite.toml:12".
  std::string place;
  /// Why the case cannot run, if its own keys are wrong.
  std::string mistake;

  /// Paths in these two lead from the working folder. With no input, only the bounds are checked.
  std::string panel;
  std::string input;
  std::vector<Entry> settings;
  /// The file of a controller's start-up sequence, and how to read it.
  std::string init;
  InitOptions init_options;
  DrivePath drive = DrivePath::line;
  TraceOptions trace;
  FrameSpec frame;
  /// These three hold nothing where the suite leaves them to its format.
  std::optional<Settling> settle;
  /// `kAllFrames`, or a count.
  std::optional<int> frames;
  std::optional<bool> check;

  double tolerance = 0;
  std::int64_t max_pixels = 0;
  std::vector<Region> ignored;
  std::vector<Bound> bounds;

  static constexpr int kAllFrames = 0;
  [[nodiscard]] Settling settling(bool of_trace) const {
    return settle.value_or(of_trace && format == 1 ? Settling(0) : Settling());
  }
  [[nodiscard]] bool all_frames() const { return frames ? *frames == kAllFrames : format > 1; }
  [[nodiscard]] bool checks_rules() const { return check.value_or(format > 1); }
  /// Whether it stands for baselines of a file that its glob no longer matches; see `Baselines::lost_cases`.
  [[nodiscard]] bool lost() const { return !member.empty() && input.empty(); }
};

struct Suite {
  std::filesystem::path file;
  std::vector<Case> cases;
};

/// The files that a suite's cases read, as far as they can be found: panels and inputs.
std::vector<std::filesystem::path> files_read_by(const Suite& suite);

/// Throws Error for what concerns the whole file. A mistake within one case is left in that case.
Suite read_suite(const std::filesystem::path& file);

/// Part `index` of `count`, from 1.
struct Shard {
  int index = 1;
  int count = 1;
};

/// The cases whose names match any of `globs`, or all, dealt out to the shards in turn. Throws Error if
/// a glob matches nothing or the shard is empty.
std::vector<Case> select_cases(const Suite& suite, std::span<const std::string> globs, Shard shard);

}  // namespace panelscope::regress

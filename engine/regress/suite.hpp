// A regression suite as its file describes it, and the choice of cases to run.
#pragma once

#include "engine/analysis/frame_pair.hpp"
#include "engine/analysis/measurement.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/panel/toml_entries.hpp"

namespace panelscope::regress {

/// Limits on one figure of a meter.
struct Bound {
  Meter meter = Meter::gamma;
  std::string figure;
  std::string place;
  std::optional<double> min = std::nullopt;
  std::optional<double> max = std::nullopt;
};

struct Case {
  std::string name;
  /// "suite.toml:12".
  std::string place;
  /// Why the case cannot run, if its own keys are wrong.
  std::string mistake;

  /// Paths in these two lead from the working folder. With no input, only the bounds are checked.
  std::string panel;
  std::string input;
  std::vector<Entry> settings;
  DrivePath drive = DrivePath::line;
  TraceOptions trace;
  FrameSpec frame;
  std::optional<int> settle;
  int frames = 2;

  double tolerance = 0;
  std::int64_t max_pixels = 0;
  std::vector<Region> ignored;
  std::vector<Bound> bounds;
};

struct Suite {
  std::filesystem::path file;
  std::vector<Case> cases;
};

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

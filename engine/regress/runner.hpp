// Runs a suite's cases one after another on one simulator, so that each shader is compiled once.
#pragma once

#include "engine/base/file_guard.hpp"
#include "engine/regress/baselines.hpp"
#include "engine/regress/result.hpp"

namespace panelscope::regress {

struct RunOptions {
  /// Accept the frames of cases that fail by their frames alone.
  bool update = false;
  /// Keep pictures for a report.
  bool exhibits = false;
  /// The files that an update must not replace.
  FileGuard inputs = {};
};

class Runner {
 public:
  /// The back end and the baselines must outlive it.
  Runner(const Backend& backend, const Baselines& baselines, RunOptions options)
      : backend_(backend), baselines_(baselines), options_(std::move(options)) {}

  /// Whatever goes wrong with the case is in its result.
  CaseResult run(const Case& one);

 private:
  /// PNG files to write, by frame.
  using NewBaselines = std::map<int, std::string>;

  void check(const Case& one, CaseResult& result);
  void check_lost(const Case& one, CaseResult& result) const;
  void update(const Case& one, const NewBaselines& fresh, CaseResult& result) const;
  Simulator& cold_simulator(const Panel& panel, DrivePath path);
  void check_bounds(const Case& one, const Panel& panel, CaseResult& result);
  NewBaselines check_frames(const Case& one, const Panel& panel, CaseResult& result);
  void limit_exhibit(CaseResult& result);

  const Backend& backend_;
  const Baselines& baselines_;
  RunOptions options_;
  std::unique_ptr<Simulator> simulator_;
  std::size_t exhibit_bytes_ = 0;
};

}  // namespace panelscope::regress

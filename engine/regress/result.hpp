// What running a case found, and a whole run as text, HTML and JUnit XML.
#pragma once

#include "engine/analysis/comparison.hpp"
#include "engine/regress/suite.hpp"

namespace panelscope::regress {

/// In the order of a report. A broken case could not run.
enum class Verdict : std::uint8_t { failed, broken, updated, passed };
constexpr Names<Verdict, 4> kVerdictNames{{"failed", "broken", "updated", "passed"}};

struct Reading {
  Bound bound;
  double value = 0;
  std::string unit;

  [[nodiscard]] bool holds() const;
  /// "flicker.jeita_db = -52.1 dB (at most -40)".
  [[nodiscard]] std::string text() const;
};

/// PNG files of one frame. Each is empty where there is nothing to show.
struct Exhibit {
  std::string baseline;
  std::string current;
  std::string heat_map;
};

struct CaseResult {
  std::string name;
  Verdict verdict = Verdict::passed;
  /// A sentence for each reason why the case is not as its baselines and bounds say.
  std::vector<std::string> findings = {};
  /// The frame that differs most, which `comparison` and `exhibit` are of.
  int frame = 0;
  std::optional<Comparison> comparison = std::nullopt;
  Exhibit exhibit = {};
  std::vector<Reading> readings = {};
  std::vector<std::string> notes = {};
  double seconds = 0;

  /// The comparison's figures, the readings and the notes.
  [[nodiscard]] std::vector<Fact> facts() const;
  /// The findings and the facts, as indented lines.
  [[nodiscard]] std::string details() const;
};

struct Run {
  /// The suite's file name.
  std::string suite;
  std::string device;
  std::vector<CaseResult> cases = {};

  [[nodiscard]] std::ptrdiff_t count(Verdict verdict) const;
  /// "1 failed, 11 passed".
  [[nodiscard]] std::string summary() const;
};

/// One page that needs no other file.
std::string html_report(const Run& run);
std::string junit_report(const Run& run);

}  // namespace panelscope::regress

// What running a case found, and a whole run as text, HTML and JUnit XML.
#pragma once

#include "engine/analysis/diff/comparison.hpp"
#include "engine/modules/report.hpp"
#include "engine/regress/suite.hpp"

namespace panelscope::regress {

/// In the order of a report. A broken case could not run.
enum class Verdict : std::uint8_t { failed, broken, updated, passed };
constexpr Names<Verdict, 4> kVerdictNames{{"failed", "broken", "updated", "passed"}};

struct Reading {
  Bound bound;
  /// Nothing if it could not be measured, which fails the bound; `why_not` then gives the reason.
  std::optional<double> value;
  std::string unit;
  std::string why_not;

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
  /// How many frames were compared.
  int frames = 0;
  /// Nothing unless the case checks the datasheet rules.
  std::optional<check::Report> rules = std::nullopt;
  /// The frame that differs most, which `comparison` and `exhibit` are of.
  int frame = 0;
  std::optional<Comparison> comparison = std::nullopt;
  Exhibit exhibit = {};
  std::vector<Reading> readings = {};
  std::vector<std::string> notes = {};
  /// The name of the one that it ran on.
  std::string device = {};
  double seconds = 0;

  /// The comparison's figures, the readings and the notes.
  [[nodiscard]] std::vector<Fact> facts() const;
  /// Of those, what must be said even of a case that passes: what changed, and what was left out.
  [[nodiscard]] std::vector<Fact> caveats() const;
  /// The findings and the facts, as indented lines.
  [[nodiscard]] std::string details() const;
};

struct Run {
  /// The suite's file name.
  std::string suite;
  std::vector<CaseResult> cases = {};

  /// The names of those that the cases ran on, with "; " between them.
  [[nodiscard]] std::string devices() const;
  [[nodiscard]] std::ptrdiff_t count(Verdict verdict) const;
  /// "1 failed, 11 passed".
  [[nodiscard]] std::string summary() const;
};

/// One page that needs no other file.
std::string html_report(const Run& run);
std::string junit_report(const Run& run);

}  // namespace panelscope::regress

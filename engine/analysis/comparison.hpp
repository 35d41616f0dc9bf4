// All that can be said of two frames: how they differ, where on the panel, and what made them differently.
#pragma once

#include "engine/analysis/confinement.hpp"
#include "engine/emulator/provenance.hpp"

namespace panelscope {

struct RecordedFrame {
  StepImage image;
  std::optional<Provenance> provenance;

  static RecordedFrame read(const std::filesystem::path& path);
};

struct Comparison {
  Difference difference = {};
  std::vector<Confinement> confinements = {};
  /// As `provenance_changes` gives them.
  std::vector<std::string> changes = {};

  [[nodiscard]] std::vector<Fact> facts() const;
};

/// Empty unless both record what made them.
std::vector<std::string> recorded_changes(const RecordedFrame& a, const RecordedFrame& b);

/// Both are of one size. Without a `panel`, the one that `b` or else `a` records is used.
Comparison compare_frames(const RecordedFrame& a, const RecordedFrame& b, double tolerance,
                          std::span<const Region> ignored, const Panel* panel);

/// An indented line for each.
std::string facts_text(std::span<const Fact> facts);

}  // namespace panelscope

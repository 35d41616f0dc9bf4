// All that can be said of two frames: how they differ, where on the panel, and what made them differently.
#pragma once

#include "engine/analysis/diff/confinement.hpp"
#include "engine/analysis/diff/shift.hpp"
#include "engine/emulator/provenance.hpp"

namespace panelscope {

struct RecordedFrame {
  StepImage image;
  std::optional<Provenance> provenance;

  /// The file is read twice, so it must not be a pipe.
  static RecordedFrame read(const std::filesystem::path& path);
};

/// What two frames' records say of why they differ.
enum class Cause : std::uint8_t {
  unknown,
  /// The input changed, or nothing else did, and no fault was put in or taken out.
  input,
  fault,
};

struct Comparison {
  Difference difference = {};
  std::vector<Confinement> confinements = {};
  /// As `provenance_changes` gives them.
  std::vector<std::string> changes = {};
  std::optional<Shift> shift = std::nullopt;
  Cause cause = Cause::unknown;

  /// The entry of `changes` that says so, if the input changed.
  [[nodiscard]] std::optional<std::string> input_change() const;
  /// Takes in the `input_change` of another frame of the same run: settling lets a later picture show in an
  /// earlier frame.
  void put_down_to_input(const std::string& change);
  /// Names no chip, electrode or polarity. A colour stays, since it points to the input's data lines too.
  void drop_hardware();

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

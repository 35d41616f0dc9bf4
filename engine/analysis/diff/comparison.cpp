#include "engine/analysis/diff/comparison.hpp"

#include <fmt/core.h>

#include <future>

namespace panelscope {
namespace {

Cause recorded_cause(const RecordedFrame& a, const RecordedFrame& b) {
  if (!a.provenance || !b.provenance) return Cause::unknown;
  const Provenance& before = *a.provenance;
  const Provenance& after = *b.provenance;
  if (faults_differ(before, after)) return Cause::fault;
  const bool hashed = !before.input.empty() && !after.input.empty();
  return (hashed ? before.input != after.input : before.settings == after.settings) ? Cause::input
                                                                                    : Cause::unknown;
}

/// A setting of the whole glass can move a flat field by less than an 8-bit step. Some parts of the panel
/// then round the other way and some do not, which would look like a fault in those parts.
bool may_be_rounding(const RecordedFrame& a, const RecordedFrame& b, const Comparison& comparison) {
  const auto of_one_ladder = [](const std::string& change) {
    return change.starts_with("source.references.");
  };
  return comparison.difference.max_difference <= 1 && comparison.cause == Cause::unknown && a.provenance &&
         b.provenance && a.provenance->settings != b.provenance->settings &&
         std::ranges::none_of(comparison.changes, of_one_ladder);
}

}  // namespace

RecordedFrame RecordedFrame::read(const std::filesystem::path& path) {
  return {read_steps(path), Provenance::from(read_leading_png_text(path))};
}

std::optional<std::string> Comparison::input_change() const {
  const auto change =
      std::ranges::find_if(changes, [](const std::string& text) { return text.starts_with("input: "); });
  return change == changes.end() ? std::nullopt : std::optional(*change);
}

void Comparison::put_down_to_input(const std::string& change) {
  if (!input_change()) changes.push_back(change);
  if (cause != Cause::fault) drop_hardware();
}

void Comparison::drop_hardware() {
  std::erase_if(confinements, [](const Confinement& part) { return part.kind != Confinement::Kind::color; });
}

std::vector<Fact> Comparison::facts() const {
  std::vector<Fact> all = difference_facts(difference);
  if (shift) all.push_back(shift_fact(*shift));
  for (const Confinement& confinement : confinements) all.push_back(confinement_fact(confinement));
  for (const std::string& change : changes) all.push_back({"changed", change});
  return all;
}

std::vector<std::string> recorded_changes(const RecordedFrame& a, const RecordedFrame& b) {
  if (!a.provenance || !b.provenance) return {};
  return provenance_changes(*a.provenance, *b.provenance);
}

Comparison compare_frames(const RecordedFrame& a, const RecordedFrame& b, double tolerance,
                          std::span<const Region> ignored, const Panel* panel) {
  const FramePair frames{a.image, b.image, tolerance, ignored};
  if (a.image == b.image) return {compare(frames), {}, recorded_changes(a, b)};
  Comparison result{.changes = recorded_changes(a, b), .cause = recorded_cause(a, b)};
  std::future<void> measured = std::async([&] {
    result.difference = compare(frames);
    result.shift = find_shift(frames, result.difference);
  });
  const std::optional<Provenance>& record = b.provenance ? b.provenance : a.provenance;
  const std::optional<Panel> shown = panel != nullptr ? *panel : record ? record->panel() : std::nullopt;
  if (shown) {
    result.confinements =
        find_confinements(frames, *shown, record ? record->view : View::light, result.cause == Cause::fault);
  }
  measured.get();
  if (result.cause == Cause::input) result.drop_hardware();
  if (may_be_rounding(a, b, result)) result.confinements.clear();
  return result;
}

std::string facts_text(std::span<const Fact> facts) {
  std::string text;
  for (const Fact& fact : facts) text += fmt::format("  {:<18} {}\n", fact.label, fact.value);
  return text;
}

}  // namespace panelscope

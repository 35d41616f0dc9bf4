#include "engine/analysis/comparison.hpp"

#include <fmt/core.h>

#include <future>

namespace panelscope {

RecordedFrame RecordedFrame::read(const std::filesystem::path& path) {
  RecordedFrame frame{read_steps(path), std::nullopt};
  // A pipe can be read only once.
  if (std::filesystem::is_regular_file(path))
    frame.provenance = Provenance::from(read_leading_png_text(path));
  return frame;
}

std::vector<Fact> Comparison::facts() const {
  std::vector<Fact> all = difference_facts(difference);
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
  std::future<Difference> difference = std::async([&] { return compare(frames); });
  Comparison result{.changes = recorded_changes(a, b)};
  const std::optional<Provenance>& record = b.provenance ? b.provenance : a.provenance;
  const std::optional<Panel> shown = panel != nullptr ? *panel : record ? record->panel() : std::nullopt;
  if (shown) result.confinements = find_confinements(frames, *shown, record ? record->view : View::light);
  result.difference = difference.get();
  return result;
}

std::string facts_text(std::span<const Fact> facts) {
  std::string text;
  for (const Fact& fact : facts) text += fmt::format("  {:<18} {}\n", fact.label, fact.value);
  return text;
}

}  // namespace panelscope

// panelscope diff
#include <future>

#include "engine/analysis/file_pairs.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/difference_output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope::cli {
namespace {

struct DiffOptions {
  std::string a;
  std::string b;
  double tolerance = 0;
  std::int64_t max_pixels = 0;
  std::string heat_map;
  PanelOptions panel;
  bool json = false;
};

struct DiffOutcome {
  Difference total;
  /// Of the pair with the most differing pixels.
  std::optional<Comparison> worst;
  std::vector<std::string> findings;
  /// The findings with their figures.
  std::string text;

  void add_finding(const std::string& finding, std::span<const Fact> facts = {}) {
    findings.push_back(finding);
    text += finding + '\n' + facts_text(facts);
  }
};

void diff_pair(const DiffOptions& options, const std::optional<Panel>& panel, const FilePair& files,
               std::size_t index, DiffOutcome& outcome) {
  const std::string name_a = files.a.string();
  const std::string name_b = files.b.string();
  if (files.a.empty() || files.b.empty()) {
    outcome.add_finding(fmt::format("{} has no counterpart", files.a.empty() ? name_b : name_a));
    return;
  }
  std::future<RecordedFrame> second = std::async(RecordedFrame::read, files.b);
  const RecordedFrame a = RecordedFrame::read(files.a);
  const RecordedFrame b = second.get();
  const Region size_a = extent(a.image);
  const Region size_b = extent(b.image);
  if (size_a != size_b) {
    outcome.add_finding(fmt::format("{} is {}x{} but {} is {}x{}", name_a, size_a.width, size_a.height,
                                    name_b, size_b.width, size_b.height),
                        Comparison{.changes = recorded_changes(a, b)}.facts());
    const std::int64_t pixels = std::max(size_a.width * size_a.height, size_b.width * size_b.height);
    outcome.total += {pixels, 255, 3 * 255.0 * 255 * pixels, pixels};
    return;
  }
  if (panel && !shows_panel(size_a, *panel)) {
    throw Error("{}: at {}x{} it is no frame of {}, which has {}x{} pixels", name_a, size_a.width,
                size_a.height, panel->name, panel->glass.columns, panel->glass.rows);
  }

  Comparison comparison = compare_frames(a, b, options.tolerance, {}, panel ? &*panel : nullptr);
  const Difference& difference = comparison.difference;
  outcome.total += difference;
  if (difference.differing_pixels > options.max_pixels) {
    outcome.add_finding(fmt::format("{} and {}: {} pixels differ, by up to {:.4g}", name_a, name_b,
                                    difference.differing_pixels, difference.max_difference),
                        comparison.facts());
  }
  const bool worst =
      !outcome.worst || difference.differing_pixels > outcome.worst->difference.differing_pixels;
  const std::optional<NumberedName> numbered = NumberedName::parse(options.heat_map);
  if (!options.heat_map.empty() && (numbered || worst)) {
    write_file(numbered ? numbered->at(index) : options.heat_map,
               encode_png(heat_map({a.image, b.image, options.tolerance})));
  }
  if (worst) outcome.worst = std::move(comparison);
}

Status run_diff(const DiffOptions& options) {
  if (!options.heat_map.empty() && !lower_case(options.heat_map).ends_with(".png"))
    throw Error("{}: a heat map's name must end in .png", options.heat_map);
  std::optional<Panel> panel;
  if (options.panel.named || !options.panel.settings.empty()) panel = options.panel.load();
  const std::vector<FilePair> pairs = pair_files(options.a, options.b);
  DiffOutcome outcome;
  for (std::size_t i = 0; i < pairs.size(); ++i) diff_pair(options, panel, pairs[i], i, outcome);

  Comparison summary = outcome.worst.value_or(Comparison{});
  summary.difference = outcome.total;
  if (options.json) {
    Json document = comparison_json(summary);
    document["frames"] = pairs.size();
    document["findings"] = outcome.findings;
    print_json(document);
  } else if (outcome.findings.empty()) {
    const double largest = outcome.total.max_difference;
    fmt::print(
        "{}\n{}",
        largest == 0 ? "equal" : fmt::format("within the limits: the largest difference is {:.4g}", largest),
        facts_text(Comparison{.changes = summary.changes}.facts()));
  } else {
    fmt::print("{}", outcome.text);
  }
  return outcome.findings.empty() ? Status::success : Status::found_something;
}

}  // namespace

Action define_diff(CLI::App& command) {
  const auto options = std::make_shared<DiffOptions>();
  command.add_option("A", options->a, "A file, a numbered sequence or a folder")->required();
  command.add_option("B", options->b, "The same")->required();
  command
      .add_option("--tolerance", options->tolerance,
                  "How far a channel may differ, in 8-bit steps (default 0)")
      ->type_name("N")
      ->check(CLI::Range(0.0, 255.0).description(""));
  command
      .add_option("--max-pixels", options->max_pixels,
                  "How many pixels of a frame may differ by more (default 0)")
      ->type_name("N")
      ->transform(whole_number(0, max_picture_pixels));
  command.add_option("-o,--output", options->heat_map, "A PNG heat map of the worst frame; with %d, of each")
      ->type_name("HEATMAP");
  options->panel.add_to(command);
  command.get_option("--panel")->default_str("")->description(
      "The panel that the frames show; by default the one that they record");
  add_json_flag(command, options->json);
  return [options] { return run_diff(*options); };
}

}  // namespace panelscope::cli

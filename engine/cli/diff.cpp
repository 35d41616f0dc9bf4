// panelscope diff
#include "engine/analysis/diff/file_diff.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output/difference_output.hpp"
#include "engine/cli/output/frame_files.hpp"
#include "engine/cli/panel_options.hpp"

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

FrameFiles heat_map_files(const DiffOptions& options, const Pairing& pairing) {
  FileGuard guard = options.panel.guard_for({});
  for (const FilePair& pair : pairing.pairs) guard.reads(std::array{pair.a, pair.b});
  const bool one_picture = pairing.pairs.size() == 1 && has_picture_name(pairing.pairs[0].a);
  // How many frames a video has is not known yet.
  return {options.heat_map, one_picture ? 1 : std::numeric_limits<std::int64_t>::max(), std::move(guard)};
}

void print_diff(const FileDiff& diff) {
  for (const FileDiff::Finding& finding : diff.findings)
    fmt::print("{}\n{}", finding.text, facts_text(finding.comparison.facts()));
  if (!diff.findings.empty()) return;
  const double largest = diff.summary.difference.max_difference;
  fmt::print(
      "{}\n{}",
      largest == 0 ? "equal" : fmt::format("within the limits: the largest difference is {:.4g}", largest),
      facts_text(Comparison{.changes = diff.summary.changes}.facts()));
}

Status run_diff(const DiffOptions& options) {
  if (!options.heat_map.empty() && !lower_case(options.heat_map).ends_with(".png"))
    throw Error("{}: a heat map's name must end in .png", options.heat_map);
  std::optional<Panel> panel;
  if (options.panel.named || !options.panel.settings.empty()) panel = options.panel.load();
  const Pairing pairing = pair_files(options.a, options.b);
  DiffSettings settings{options.tolerance, options.max_pixels, panel ? &*panel : nullptr,
                        std::filesystem::is_directory(options.a) && std::filesystem::is_directory(options.b)};
  if (!options.heat_map.empty()) {
    settings.watch = [files = heat_map_files(options, pairing)](std::int64_t frame, const FramePair& frames,
                                                                bool worst) {
      if (files.numbered() || worst) write_file(files.at(frame), encode_png(heat_map(frames)));
    };
  }
  const FileDiff diff = diff_files(pairing, settings);

  if (options.json) {
    Json document = comparison_json(diff.summary);
    document["frames"] = diff.frames;
    document["findings"] = Json::array();
    for (const FileDiff::Finding& finding : diff.findings) document["findings"].push_back(finding.text);
    document["notes"] = diff.notes;
    print_json(document);
  } else {
    print_diff(diff);
    flush_output();
  }
  for (const std::string& note : diff.notes) print_note(note);
  return diff.findings.empty() ? Status::success : Status::found_something;
}

}  // namespace

Action define_diff(CLI::App& command) {
  const auto options = std::make_shared<DiffOptions>();
  command.add_option("A", options->a, "A picture, video, a numbered sequence or a folder")->required();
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

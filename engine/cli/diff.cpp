// panelscope diff
#include "engine/analysis/diff.hpp"

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/media/image_file.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope::cli {
namespace {

struct DiffOptions {
  std::string a;
  std::string b;
  double tolerance = 0;
  std::int64_t max_pixels = 0;
  std::string heat_map;
  bool json = false;
};

Status run_diff(const DiffOptions& options) {
  if (!options.heat_map.empty() && !lower_case(options.heat_map).ends_with(".png"))
    throw Error("{}: a heat map's name must end in .png", options.heat_map);
  const std::vector<FilePair> pairs = pair_files(options.a, options.b);
  const std::optional<NumberedName> numbered = NumberedName::parse(options.heat_map);
  Difference total;
  std::vector<std::string> findings;
  std::int64_t worst = -1;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto& [file_a, file_b] = pairs[i];
    if (file_a.empty() || file_b.empty()) {
      findings.push_back(fmt::format("{} has no counterpart", (file_a.empty() ? file_b : file_a).string()));
      continue;
    }
    const FloatImage a = read_encoded(file_a);
    const FloatImage b = read_encoded(file_b);
    if (a.width != b.width || a.height != b.height) {
      findings.push_back(fmt::format("{} is {}x{} but {} is {}x{}", file_a.string(), a.width, a.height,
                                     file_b.string(), b.width, b.height));
      const std::int64_t pixels = std::max(a.rgb.size(), b.rgb.size()) / 3;
      total += {pixels, 255, 3 * 255.0 * 255 * pixels, pixels};
      continue;
    }
    const Difference difference = compare(a, b, options.tolerance);
    total += difference;
    if (difference.differing_pixels > options.max_pixels) {
      findings.push_back(fmt::format("{} and {}: {} pixels differ, by up to {:.4g}; PSNR {:.2f} dB",
                                     file_a.string(), file_b.string(), difference.differing_pixels,
                                     difference.max_difference, *difference.psnr_db()));
    }
    if (!options.heat_map.empty() && (numbered || difference.differing_pixels > worst)) {
      write_file(numbered ? numbered->at(i) : options.heat_map,
                 encode_png(heat_map(a, b, options.tolerance)));
      worst = difference.differing_pixels;
    }
  }

  if (options.json) {
    const auto whole = static_cast<std::int64_t>(total.max_difference);
    print_json({{"differing_pixels", total.differing_pixels},
                {"max_difference", whole == total.max_difference ? Json(whole) : Json(total.max_difference)},
                {"psnr_db", or_null(total.psnr_db())},
                {"frames", pairs.size()},
                {"findings", findings}});
  } else if (findings.empty()) {
    fmt::print("{}\n", total.max_difference == 0
                           ? "equal"
                           : fmt::format("within the limits: the largest difference is {:.4g}",
                                         total.max_difference));
  } else {
    for (const std::string& finding : findings) fmt::print("{}\n", finding);
  }
  return findings.empty() ? Status::success : Status::found_something;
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
  add_json_flag(command, options->json);
  return [options] { return run_diff(*options); };
}

}  // namespace panelscope::cli

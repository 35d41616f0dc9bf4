// For each case of the gallery, a figure from its light that shows the artifact and goes with the cure.
#include "engine/emulator/gallery.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "engine/analysis/meters/color_meter.hpp"
#include "engine/analysis/meters/crosstalk_meter.hpp"
#include "engine/analysis/meters/gamma_meter.hpp"
#include "engine/analysis/tuners/tuning.hpp"
#include "engine/base/color.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/patterns/patterns.hpp"
#include "engine/modules/limits.hpp"
#include "tests/support/rig.hpp"
#include "tests/support/scenes.hpp"

namespace panelscope::test {
namespace {

/// A case as it runs, just after its first frame.
struct Shown {
  Simulator& simulator;
  Input& input;

  [[nodiscard]] FloatImage see(View view = View::light) const {
    return simulator.glass().values(view, Viewport::whole(simulator.panel()));
  }
  [[nodiscard]] int columns() const { return simulator.panel().glass.columns; }
  [[nodiscard]] int rows() const { return simulator.panel().glass.rows; }
  /// A patch of 8 x 8 pixels about a place given in twelfths of the glass.
  [[nodiscard]] Area patch(int x, int y) const { return {columns() * x / 12 - 4, rows() * y / 12 - 4, 8, 8}; }
};

double percent_apart(double a, double b) { return 200 * std::abs(a - b) / (a + b); }

double lightness_error(const Shown& s) { return measure_gamma(s.simulator).mean_lightness_error; }
double black_percent(const Shown& s) { return 100 / measure_gamma(s.simulator).contrast; }
double backward_steps(const Shown& s) {
  return static_cast<double>(measure_gamma(s.simulator).backward_steps.size());
}
double vertical_crosstalk(const Shown& s) { return measure_crosstalk(s.simulator).vertical_percent(); }
double patch_flicker(const Shown& s) { return mean_of(s.see(View::flicker), s.patch(6, 6)); }

double largest_lightness_step(const Shown& s) {
  const GammaReading reading = measure_gamma(s.simulator);
  double largest = 0;
  for (std::size_t i = 1; i < reading.levels.size(); ++i) {
    largest = std::max(largest,
                       lightness(reading.levels[i].luminance) - lightness(reading.levels[i - 1].luminance));
  }
  return largest;
}

/// Signed: even rows less odd ones.
double rows_apart_percent(const FloatImage& light, Area area) {
  std::array<double, 2> sums{};
  for (int y = area.top; y < area.top + area.height; ++y)
    sums[y % 2] += mean_of(light, {area.left, y, area.width, 1});
  return 200 * (sums[0] - sums[1]) / (sums[0] + sums[1]);
}

double crawl_percent(const Shown& s) { return std::abs(rows_apart_percent(s.see(), s.patch(6, 6))); }

/// Between two squares of the old chequerboard, one above the other so that they share their columns.
double ghost_percent(const Shown& s) {
  const FloatImage light = s.see();
  return std::abs(rows_apart_percent(light, s.patch(5, 5)) - rows_apart_percent(light, s.patch(5, 7)));
}

double green_percent(const Shown& s) {
  const FloatImage light = s.see(View::mean);
  const auto green_over_red = [&](Area area) { return mean_of(light, area, 1) / mean_of(light, area, 0); };
  return percent_apart(green_over_red(s.patch(6, 6)), green_over_red(s.patch(6, 2)));
}

double dc_spread_mv(const Shown& s) {
  const auto levels = measure_gamma(s.simulator).levels;
  return 1000 * std::abs(levels[8].dc_v - levels[31].dc_v);
}

double seam_percent(const Shown& s) {
  // The first chip's last output is the blue of pixel 102.
  const FloatImage light = s.see(View::mean);
  return percent_apart(mean_of(light, {102, 100, 1, 16}, 2), mean_of(light, {96, 100, 6, 16}, 2));
}

double streak_percent(const Shown& s) {
  // Every second pixel, so that all have one polarity.
  const FloatImage light = s.see();
  double squares = 0;
  for (int x = 2; x < 66; x += 2)
    squares +=
        std::pow(percent_apart(mean_of(light, {x, 100, 1, 16}), mean_of(light, {x + 2, 100, 1, 16})), 2);
  return std::sqrt(squares / 32);
}

double dark_columns(const Shown& s) {
  const FloatImage light = s.see();
  int dark = 0;
  for (int x = 0; x < s.columns(); ++x) dark += mean_of(light, {x, 0, 1, s.rows()}) < 0.01 ? 1 : 0;
  return dark;
}

/// The light that is out of place along the box's path, in pixels of white.
double smear_pixels(const Shown& s) {
  const FloatImage light = s.see();
  const FloatImage written = s.see(View::latched);
  double sum = 0;
  for (int x = 0; x < s.columns(); ++x)
    sum += std::abs(light.at(x, s.rows() / 2, 1) - written.at(x, s.rows() / 2, 1) / 255);
  return sum;
}

double shadow_percent(const Shown& s) {
  const FloatImage light = s.see(View::mean);
  return percent_apart(mean_of(light, s.patch(6, 2)),
                       (mean_of(light, s.patch(2, 2)) + mean_of(light, s.patch(10, 2))) / 2);
}

double grey_drift(const Shown& s) { return grey_drift_uv(measure_gamma(s.simulator)); }

/// The lightness of the moving box in the 16 pixels that it has just reached, less that of a whole field of
/// its level.
double leading_edge_lightness(const Shown& s, int level) {
  const FloatImage written = s.see(View::latched);
  const int y = s.rows() / 2;
  int front = s.columns() - 1;
  while (std::abs(written.at(front, y, 1) - written.at(front, 8, 1)) < 10) --front;
  const double edge = lightness(mean_of(s.see(), {front - 11, y, 8, 8}));
  s.simulator.settle(flat(s.simulator.panel(), level));
  return edge - lightness(mean_of(s.see(View::mean), s.patch(6, 6)));
}

double bright_rim(const Shown& s) { return leading_edge_lightness(s, 160); }
double dark_front(const Shown& s) { return -leading_edge_lightness(s, 96); }

/// Of the dots that do not hold their code of the test card.
double misplaced_percent(const Shown& s) {
  const FloatImage held = s.see(View::latched);
  const Picture sent = open_pattern("pattern:testcard", {s.columns(), s.rows()})->picture(0);
  double wrong = 0;
  for (std::size_t dot = 0; dot < sent.rgb.size(); ++dot)
    wrong += std::abs(held.rgb[dot] - sent.rgb[dot]) > 16 ? 1 : 0;
  return 100 * wrong / static_cast<double>(sent.rgb.size());
}

/// Of the frames to come in which the last row's upright bars do not stand under the first row's.
double torn_percent(const Shown& s) {
  constexpr int kFrames = 10;
  double torn = 0;
  for (int frame = 0; frame < kFrames; ++frame, s.input.advance(s.simulator)) {
    const FloatImage held = s.see(View::latched);
    const std::size_t row = std::size_t{3} * s.columns();
    torn += std::ranges::equal(std::span(held.rgb).first(row), std::span(held.rgb).last(row)) ? 0 : 1;
  }
  return 100 * torn / kFrames;
}

/// Between the greens of two columns side by side, which have opposite polarities.
double stripes_percent(const Shown& s) {
  const FloatImage light = s.see();
  return percent_apart(mean_of(light, {8, 100, 1, 16}, 1), mean_of(light, {9, 100, 1, 16}, 1));
}

struct Proof {
  std::string name;
  double (*figure)(const Shown&);
  /// The faulty case is above this, and the cured one below a third of what the faulty one has.
  double visible;
  int columns = 72;
};

std::ostream& operator<<(std::ostream& out, const Proof& proof) { return out << proof.name; }

std::vector<Proof> proofs() {
  return {{"wrong-gamma", lightness_error, 5},
          {"open-reference", black_percent, 0.8},
          {"banding", largest_lightness_step, 1.5},
          {"frame-flicker", patch_flicker, 10},
          {"line-crawl", crawl_percent, 10},
          {"dot-pattern", patch_flicker, 10},
          {"green-tint", green_percent, 10},
          {"pol-inversion", dc_spread_mv, 150},
          {"rev2-seam", seam_percent, 5, 128},
          {"streaks", streak_percent, 3},
          {"broken-cascade", dark_columns, 383, 1024},
          {"ghosting", smear_pixels, 30, 640},
          {"sticking", ghost_percent, 10},
          {"stn-shadowing", shadow_percent, 5, 320},
          {"cold", smear_pixels, 30, 640},
          {"vertical-crosstalk", vertical_crosstalk, 5},
          {"grey-inversion", backward_steps, 20},
          {"blue-greys", grey_drift, 0.03},
          {"overshoot", bright_rim, 5, 640},
          {"va-smear", dark_front, 20, 640},
          {"va-washout", lightness_error, 8},
          {"tearing", torn_percent, 40, 240},
          {"missing-invon", lightness_error, 30},
          {"swapped-colors", misplaced_percent, 5, 240},
          {"wrong-offset", misplaced_percent, 30, 135},
          {"column-shimmer", stripes_percent, 10}};
}

class Gallery : public testing::TestWithParam<Proof> {};

TEST_P(Gallery, ShowsItsArtifactAndTheCureRemovesIt) {
  const Proof& proof = GetParam();
  const auto panel_of = [&](const std::string& name) {
    return gallery_choice(name).panel(
        set_options(std::vector{fmt::format("glass.columns={}", proof.columns)}));
  };
  const std::string name = "gallery:" + proof.name;
  const auto figure = [&](const Panel& panel) {
    Simulator simulator(backend(), panel);
    const std::unique_ptr<Input> input = open_input(name, panel);
    input->settle(simulator, {});
    input->advance(simulator);
    return proof.figure({simulator, *input});
  };
  const double faulty = figure(panel_of(name));
  const double cured = figure(panel_of(name + ":cured"));
  fmt::print("faulty {:.3g}, cured {:.3g}\n", faulty, cured);
  EXPECT_GT(faulty, proof.visible);
  EXPECT_LT(cured, faulty / 3);

  const std::string& tuner = gallery_choice(name).shown->tuner;
  if (tuner.empty()) return;
  ASSERT_THAT(tuner, testing::AnyOf("vcom", "gamma", "color"));
  Simulator simulator(backend(), panel_of(name));
  const Panel tuned = tuner == "vcom" ? balance_vcom(simulator).panel
                                      : (tuner == "gamma" ? tune_gamma : tune_color)(simulator, {}).panel;
  EXPECT_LT(figure(tuned), faulty / 3) << "the tuner that the window offers";
}

INSTANTIATE_TEST_SUITE_P(, Gallery, testing::ValuesIn(proofs()),
                         [](const testing::TestParamInfo<Proof>& test) {
                           std::string name = test.param.name;
                           std::ranges::replace(name, '-', '_');
                           return name;
                         });

TEST(GalleryList, EveryCaseHasAProofAndItsCureIsWithinTheDatasheets) {
  for (const GalleryCase& shown : gallery()) {
    EXPECT_EQ(std::ranges::count(proofs(), shown.name, &Proof::name), 1) << shown.name;
    EXPECT_THAT(check_panel(GalleryChoice{&shown, true}.panel()), testing::IsEmpty()) << shown.name;
  }
}

}  // namespace
}  // namespace panelscope::test

#include "engine/analysis/diff/confinement.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "engine/drive/controller.hpp"
#include "engine/modules/module_kind.hpp"

namespace panelscope {
namespace {

constexpr double kConfinedShare = 0.95;
/// The crystal remembers the frame before, when each subpixel had the other polarity.
constexpr double kOnePolarityShare = 0.8;
/// A colour filter passes some light of the other primaries. A channel whose light changes by less than
/// this share of the pixel's largest change is taken to show that, and not a dot of its own.
constexpr double kFilterLeak = 0.4;
/// Of the glass, and of the light on it. A part that covers more than this share would hold most of any
/// difference, so that proves nothing.
constexpr double kMostOfTheGlass = 0.6;
constexpr double kMostOfTheLight = 0.9;
/// A part is blamed only if the difference covers this share of its area. A small spot always lies within
/// some chip's part, without being that chip's fault.
constexpr double kLeastSpread = 0.25;
constexpr std::array kPrimaryNames{"red", "green", "blue"};

/// The squared difference, summed by output, by row, by colour and by polarity.
struct Tally {
  std::vector<double> outputs;  ///< Those of a dual scan's lower half follow the upper one's.
  std::vector<double> rows;
  std::array<double, 3> colors{};
  std::array<double, 2> polarities{};
};

/// What decides the output and the polarity behind each channel of a row.
struct RowKind {
  RowKind(const Panel& panel, int row)
      : half(row / panel.scanned_rows()),
        colors{panel.color_of(0, row), panel.color_of(1, row), panel.color_of(2, row)},
        positive(scheme_polarity(panel.timing, 0, row % panel.scanned_rows())) {}
  auto operator<=>(const RowKind&) const = default;

  int half;
  std::array<int, 3> colors;  ///< Of a pixel's dots.
  bool positive;
};

/// Each channel's squared difference, or 0 where that is only its filter's leak.
template <class A, class B>
std::array<double, 3> own_squares(const A* a, const B* b) {
  const auto change = [&](int i) { return std::abs(linear_light(a[i]) - linear_light(b[i])); };
  const std::array light{change(0), change(1), change(2)};
  const double least = kFilterLeak * std::max(light[0], std::max(light[1], light[2]));
  // It multiplies by the condition, since a branch here would often be mispredicted.
  const auto square = [&](int i) -> double { return (light[i] >= least) * (a[i] - b[i]) * (a[i] - b[i]); };
  return {square(0), square(1), square(2)};
}

Tally tally_dots(const FramePair& frames, const Panel& panel, View view) {
  const int dots = panel.dots();
  const Region whole = extent(frames.a);
  const int scale_y = whole.height / panel.glass.rows;
  const bool color = panel.color();
  // A map's colour stands for all of a pixel's dots.
  const bool channels_are_dots = color && !map_scale(view, panel);
  const OutputStage stage = kind_of(panel).output_stage(panel);
  std::vector<int> columns(whole.width);
  for (int x = 0; x < whole.width; ++x)
    columns[x] = static_cast<int>((x + 0.5) * panel.glass.columns / whole.width);

  Tally tally{std::vector<double>(dots * panel.halves()), std::vector<double>(panel.glass.rows)};
  // Rows of one kind are summed by channel first, which keeps the work for each pixel small.
  std::map<RowKind, std::vector<double>> by_kind;
  double* channels = nullptr;
  double* row_sum = nullptr;
  int open_y = -1;
  frames.for_each_change([&](int x, int y, const auto* a, const auto* b, double apart) {
    if (apart <= frames.tolerance) return;
    if (std::exchange(open_y, y) != y) {
      channels =
          by_kind.try_emplace(RowKind(panel, y / scale_y), 3 * panel.glass.columns).first->second.data();
      row_sum = &tally.rows[y / scale_y];
    }
    const std::array<double, 3> amounts =
        channels_are_dots ? own_squares(a, b) : std::array{apart * apart, apart * apart, apart * apart};
    double* pixel = channels + 3 * columns[x];
    pixel[0] += amounts[0];
    pixel[1] += amounts[1];
    pixel[2] += amounts[2];
    *row_sum += amounts[0] + amounts[1] + amounts[2];
  });
  for (const auto& [kind, amounts] : by_kind) {
    for (int i = 0; i < 3 * panel.glass.columns; ++i) {
      const int dot = color ? i : i / 3;
      const int channel = kind.colors[i % 3];
      const double amount = amounts[i / 3 * 3 + channel];
      tally.outputs[kind.half * dots + dot] += amount;
      tally.colors[channel] += amount;
      tally.polarities[kind.positive != stage.outputs[dot].inverted ? 1 : 0] += amount;
    }
  }
  return tally;
}

/// Sums `amounts` over chips of `per_chip` outputs. Each half of a dual scan has `chips_a_half` of its own.
std::vector<double> by_chip(std::span<const double> amounts, int halves, int per_chip, int chips_a_half) {
  std::vector<double> chips(halves * chips_a_half);
  const std::size_t half = amounts.size() / halves;
  for (std::size_t i = 0; i < amounts.size(); ++i)
    chips[i / half * chips_a_half + i % half / per_chip] += amounts[i];
  return chips;
}

/// A tally by the parts of one kind.
std::vector<double> by_part(const Tally& tally, Confinement::Kind kind, const Panel& panel) {
  using enum Confinement::Kind;
  switch (kind) {
    case source_chip:
      return by_chip(tally.outputs, panel.halves(), panel.outputs_per_chip(), panel.source.count);
    case source_output: return tally.outputs;
    case gate_driver:
      return by_chip(tally.rows, panel.halves(), panel.gate.chip->outputs, panel.gate.count / panel.halves());
    case row: return tally.rows;
    case color: return {tally.colors.begin(), tally.colors.end()};
    case polarity: break;
  }
  return {tally.polarities.begin(), tally.polarities.end()};
}

double share_of(std::span<const double> parts, std::size_t index) {
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  return total == 0 ? 0 : parts[index] / total;
}

/// The light that both frames have, in whole steps. A sample of the rows tells where it lies, so the others
/// are left black; an odd step meets every phase of inversion.
Picture common_light(const FramePair& frames) {
  constexpr int kLitRows = 64;
  const auto least = [](const auto& a, const auto& b) {
    Picture both(a.width, a.height);
    for (int y = 0; y < a.height; y += a.height / kLitRows | 1) {
      std::ranges::transform(a.row(y), b.row(y), both.row(y).begin(), [](float first, float second) {
        return static_cast<std::uint8_t>(std::clamp(std::min(first, second), 0.0F, 255.0F));
      });
    }
    return both;
  };
  return std::visit(least, frames.a, frames.b);
}

/// Compares each part's share of the difference with its share of the glass and of the light.
class PartFinder {
 public:
  PartFinder(const FramePair& frames, const Panel& panel, View view, bool fault_known)
      : frames_(frames),
        panel_(panel),
        view_(view),
        fault_known_(fault_known),
        difference_(tally_dots(frames, panel, view)),
        area_{std::vector<double>(difference_.outputs.size(), 1),
              std::vector<double>(panel.glass.rows, 1),
              {1, 1, 1},
              {1, 1}},
        touched_(area_) {
    const std::size_t dots_a_pixel = panel.color() ? 3 : 1;
    for (std::size_t i = 0; i < touched_.outputs.size(); ++i) {
      const auto pixel = std::span(difference_.outputs).subspan(i - i % dots_a_pixel, dots_a_pixel);
      touched_.outputs[i] = std::ranges::max(pixel) > 0 ? 1 : 0;
    }
    for (std::size_t y = 0; y < touched_.rows.size(); ++y) touched_.rows[y] = difference_.rows[y] > 0 ? 1 : 0;
  }

  /// The part of this kind that the difference is confined to, but for its text. `narrowed` says that it is
  /// already known to fill another part.
  std::optional<Confinement> find(Confinement::Kind kind, bool narrowed = false) {
    const std::vector<double> parts = by_part(difference_, kind, panel_);
    const std::size_t index = std::ranges::max_element(parts) - parts.begin();
    const double share = share_of(parts, index);
    const double size = share_of(by_part(area_, kind, panel_), index);
    // The less glass there is outside a part, the less of the difference may lie there.
    const double outside = (1 - (kind == Confinement::Kind::polarity ? kOnePolarityShare : kConfinedShare)) *
                           std::min(1.0, 2 * (1 - size));
    if (size == 1 || share < 1 - outside) return std::nullopt;
    if (!fault_known_ && (size > kMostOfTheGlass || (!narrowed && spread(kind, index) < kLeastSpread)))
      return std::nullopt;
    // A part that has most of the light is no clue: on a red picture, any fault shows in red alone.
    if ((!fault_known_ || kind == Confinement::Kind::color) &&
        share_of(by_part(light(), kind, panel_), index) > kMostOfTheLight)
      return std::nullopt;
    return Confinement{kind, static_cast<int>(index) + 1, {}, share};
  }

 private:
  /// The share of a part's columns that differ somewhere, times that of its rows.
  [[nodiscard]] double spread(Confinement::Kind kind, std::size_t index) const {
    using enum Confinement::Kind;
    const auto mean = [](const std::vector<double>& marks) {
      return std::accumulate(marks.begin(), marks.end(), 0.0) / static_cast<double>(marks.size());
    };
    const double own = by_part(touched_, kind, panel_)[index] / by_part(area_, kind, panel_)[index];
    if (kind == source_chip || kind == source_output) return own * mean(touched_.rows) * panel_.halves();
    if (kind == gate_driver || kind == row) return own * mean(touched_.outputs) * panel_.halves();
    return mean(touched_.rows) * mean(touched_.outputs);
  }

  const Tally& light() {
    if (!light_) {
      const StepImage lit = common_light(frames_);
      const StepImage black = Picture(extent(lit).width, extent(lit).height);
      light_ = tally_dots({lit, black, 0, frames_.ignored}, panel_, view_);
    }
    return *light_;
  }

  const FramePair& frames_;
  const Panel& panel_;
  View view_;
  bool fault_known_;
  Tally difference_;
  /// 1 for everything, and 1 for each column and row that differs.
  Tally area_;
  Tally touched_;
  std::optional<Tally> light_;
};

}  // namespace

bool shows_panel(const Region& frame, const Panel& panel) {
  const Viewport whole = Viewport::whole(panel, std::max(1, frame.height / panel.glass.rows));
  return frame.width == whole.width && frame.height == whole.height;
}

std::vector<Confinement> find_confinements(const FramePair& frames, const Panel& panel, View view,
                                           bool fault_known) {
  if (!shows_panel(extent(frames.a), panel)) return {};
  PartFinder finder(frames, panel, view, fault_known);
  using enum Confinement::Kind;
  std::vector<Confinement> found;
  const auto confined = [&](Confinement::Kind kind, const auto& name) {
    std::optional<Confinement> part =
        finder.find(kind, !found.empty() && (kind == color || kind == polarity));
    if (!part) return false;
    part->text = name(*part->number - 1);
    if (kind == polarity) part->number.reset();
    found.push_back(*part);
    return true;
  };
  const auto half_name = [&](int half) {
    return !panel.glass.dual_scan ? "" : half == 0 ? "upper " : "lower ";
  };
  const int dots = panel.dots();
  const int dots_a_pixel = dots / panel.glass.columns;
  const int per_source = panel.outputs_per_chip();
  const int per_gate = panel.gate.chip->outputs;
  const int gates_a_half = panel.gate.count / panel.halves();

  const bool one_output = confined(source_output, [&](int index) {
    const int dot = index % dots;
    return fmt::format("{}source output {} (chip {}, x {})", half_name(index / dots), dot + 1,
                       dot / per_source + 1, dot / dots_a_pixel);
  });
  if (!one_output) {
    confined(source_chip, [&](int index) {
      const int chip = index % panel.source.count;
      return fmt::format("{}source chip {} (x {} to {})", half_name(index / panel.source.count), chip + 1,
                         chip * per_source / dots_a_pixel,
                         (std::min((chip + 1) * per_source, dots) - 1) / dots_a_pixel);
    });
  }
  const bool one_row = confined(row, [](int y) { return fmt::format("row {} (y {})", y + 1, y); });
  if (!one_row) {
    confined(gate_driver, [&](int index) {
      const int top = index / gates_a_half * panel.scanned_rows();
      const int first = index % gates_a_half * per_gate;
      return fmt::format("the rows of {} driver {} (y {} to {})", traits_of(panel).row_driver, index + 1,
                         top + first, top + std::min(first + per_gate, panel.scanned_rows()) - 1);
    });
  }
  if (one_output) return found;
  confined(color, [](int channel) { return fmt::format("the {} subpixels", kPrimaryNames[channel]); });

  // Under the other schemes a frame has one polarity throughout, or bands that move from frame to frame.
  const Inversion scheme = panel.timing.inversion;
  if (!one_row && scheme != Inversion::none && scheme != Inversion::frame && scheme != Inversion::n_line) {
    confined(polarity,
             [&](int) { return fmt::format("one polarity of the {} inversion", kInversionNames[scheme]); });
  }
  return found;
}

Fact confinement_fact(const Confinement& confinement) {
  const double percent = std::floor(1000 * confinement.share + 1e-6) / 10;
  return {"confined to", percent >= 100
                             ? confinement.text
                             : fmt::format("{}, with {} % of the difference", confinement.text, percent)};
}

}  // namespace panelscope

#include "engine/cell/response/lag_table.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>

#include "engine/base/workers.hpp"
#include "engine/cell/response/voltage_step.hpp"

namespace panelscope::cell {
namespace {

constexpr int kKnots = LagTable::kKnots;
using Knots = std::array<double, kKnots>;
using Lags = Eigen::Matrix<double, kKnots, 1>;

/// The full equation's steps are coarse here, which costs up to about 1 % of a time.
constexpr double kPace = 0.15;

/// Rising voltages that share out evenly what changes: the voltage, the state, and the logarithms of the
/// state and of the light's distance from black and from full. Small steps happen where those are steep.
Knots knot_volts(const Cell& cell, const std::vector<double>& light) {
  constexpr int kSteps = 1200;
  const auto measures_at = [&](int step) {
    const double state = cell.static_state(kMaxCellVolts * step / kSteps);
    const double passed = table_place(state).of(light);
    return Eigen::Vector<double, 5>(0.7 * step / kSteps, state, 0.1 * std::log(state + 0.01),
                                    0.1 * std::log(passed + kLeastTransmittanceStep),
                                    0.05 * std::log(1.002 - passed));
  };
  std::vector<double> way{0};
  for (int i = 1; i <= kSteps; ++i) {
    const double length = (measures_at(i) - measures_at(i - 1)).lpNorm<1>();
    // A fold is a jump, which must not draw several knots to one voltage.
    way.push_back(way.back() + std::min(length, 0.05));
  }
  Knots volts{};
  for (int knot = 1; knot < kKnots; ++knot) {
    const auto above = std::ranges::lower_bound(way, way.back() * (knot / (kKnots - 1.0)));
    volts[knot] =
        std::max(kMaxCellVolts * static_cast<double>(above - way.begin()) / kSteps, volts[knot - 1] + 1e-3);
  }
  return volts;
}

}  // namespace

LagTable::Axis::Axis(const Knots& knots) : knots_(knots) {
  for (int i = 0; i <= kTableSteps; ++i) {
    const auto above = std::ranges::upper_bound(knots, knots.back() * i / kTableSteps) - knots.begin();
    below_.push_back(static_cast<std::uint8_t>(std::clamp<int>(above - 1, 0, kKnots - 2)));
  }
}

double LagTable::Axis::place(double value) const {
  int below = below_[table_place(value / knots_.back()).index];
  while (below < kKnots - 2 && value > knots_[below + 1]) ++below;
  return below + std::clamp((value - knots_[below]) / (knots_[below + 1] - knots_[below]), 0.0, 1.0);
}

/// The lags under one voltage, from the steps that lead to it.
class LagTable::RowFit {
 public:
  RowFit(const Cell& cell, const Axis& states, const std::vector<double>& light)
      : cell_(cell), states_(states), light_(light) {}

  void add(VoltageStep step) {
    const double start = cell_.static_state(step.from);
    const double rest = cell_.static_state(step.to);
    if (std::abs(table_place(start).of(light_) - table_place(rest).of(light_)) < kLeastTransmittanceStep)
      step.gauge = Gauge::capacitance;
    const std::optional<StepTimes> full = full_equation_times(cell_, step, kPace);
    const auto own = full ? times_by_knot(step, start, rest) : std::nullopt;
    if (!own) return;
    // The time from 10 to 90 % counts most. The other two keep the delay and the shape.
    const double weight = step.gauge == Gauge::light ? 1 : 0.05;
    rows_.push_back({(own->back() - own->front()) / full->ten_to_ninety_ms(), 1, weight});
    for (const std::size_t mark : {0, 1})
      rows_.push_back({(*own)[mark] / full->ms.back(), full->ms[mark] / full->ms.back(), 0.1 * weight});
  }

  /// Gauss-Newton on the logarithms, which keeps each lag positive.
  [[nodiscard]] Knots solve() const {
    constexpr double kSmoothness = 0.03;
    constexpr double kNearness = 0.005;
    using Matrix = Eigen::Matrix<double, kKnots, kKnots>;
    Matrix prior = kNearness * kNearness * Matrix::Identity();
    for (int i = 0; i + 1 < kKnots; ++i)
      prior.block<2, 2>(i, i) += kSmoothness * kSmoothness * Eigen::Matrix2d{{1, -1}, {-1, 1}};
    Lags logs = Lags::Zero();
    for (int round = 0; round < 12; ++round) {
      Matrix normal = prior;
      Lags gradient = prior * logs;
      for (const Row& row : rows_) {
        const Lags slopes = row.weight * row.by_knot.cwiseProduct(logs.array().exp().matrix());
        normal += slopes * slopes.transpose();
        gradient += slopes * (slopes.sum() - row.weight * row.wanted);
      }
      const Lags change = normal.ldlt().solve(gradient);
      logs -= change * std::min(1.0, 0.5 / change.cwiseAbs().maxCoeff());
    }
    Knots lags{};
    for (int i = 0; i < kKnots; ++i) lags[i] = std::exp(logs[i]);
    return lags;
  }

 private:
  /// `by_knot` times the lags should be `wanted`.
  struct Row {
    Lags by_knot;
    double wanted;
    double weight;
  };

  /// For each mark, the one-state model's time to it, shared out among the knots that it passes.
  [[nodiscard]] std::optional<std::array<Lags, kStepMarks.size()>> times_by_knot(const VoltageStep& step,
                                                                                 double start,
                                                                                 double rest) const {
    const auto reading = [&](double state) {
      return step.gauge == Gauge::light ? table_place(state).of(light_) : cell_.capacitance(state);
    };
    const auto share_at = [&](double state) {
      return (reading(state) - reading(start)) / (reading(rest) - reading(start));
    };
    std::array<Lags, kStepMarks.size()> times;
    std::size_t mark = 0;
    Lags sum = Lags::Zero();
    walk_states(start, rest, [&](double from, double to) {
      const double middle = (from + to) / 2;
      const double ms = 1000 * (to - from) / cell_.rate(middle, step.to * step.to);
      if (!(ms > 0)) return false;
      const double place = states_.place(middle);
      const int below = std::min(static_cast<int>(place), kKnots - 2);
      Lags more = Lags::Zero();
      more.segment<2>(below) << ms * (below + 1 - place), ms * (place - below);
      for (const double share = share_at(to); mark < times.size() && share >= kStepMarks[mark]; ++mark)
        times[mark] = sum + more * ((kStepMarks[mark] - share_at(from)) / (share - share_at(from)));
      sum += more;
      return mark < times.size();
    });
    return mark == times.size() ? std::optional(times) : std::nullopt;
  }

  const Cell& cell_;
  const Axis& states_;
  const std::vector<double>& light_;
  std::vector<Row> rows_;
};

LagTable::LagTable(const Cell& cell) {
  const Workers workers;
  std::vector<double> light(kTableSteps + 1);
  workers.for_each(kTableSteps + 1,
                   [&](int i) { light[i] = cell.transmittance(1.0 * i / kTableSteps, 550); });
  const Knots volts = knot_volts(cell, light);
  Knots states{};
  for (int i = 1; i < kKnots; ++i) states[i] = std::max(cell.static_state(volts[i]), states[i - 1] + 1e-9);
  volts_ = Axis(volts);
  states_ = Axis(states);
  workers.for_each(kKnots, [&](int to) {
    RowFit fit(cell, states_, light);
    for (int from = 0; from < kKnots; ++from) {
      // Far steps differ little from their neighbours, and the smallest set the lag at rest.
      const int apart = std::abs(from - to);
      if (apart > 0 && (apart < 6 || from % 2 == 0)) fit.add({volts[from], volts[to]});
      if (apart == 1) fit.add({std::lerp(volts[to], volts[from], 0.35), volts[to]});
    }
    lags_[to] = fit.solve();
  });
}

double LagTable::at(double state, Volts volts) const {
  const double across = states_.place(state);
  const double down = volts_.place(volts);
  const int x = std::min(static_cast<int>(across), kKnots - 2);
  const int y = std::min(static_cast<int>(down), kKnots - 2);
  const TablePlace within{x, across - x};
  return TablePlace{y, down - y}.blend(within.of(lags_[y]), within.of(lags_[y + 1]));
}

}  // namespace panelscope::cell

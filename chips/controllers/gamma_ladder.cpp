#include "chips/controllers/gamma_ladder.hpp"

#include <algorithm>
#include <cmath>

namespace panelscope::chips {
namespace {

/// Each node's share of its ladder's span.
struct LadderShares {
  std::array<double, kControllerLevels> at{};

  /// A share of 1 puts the node at `top`, and 0 at `bottom`.
  void place(int node, double share, int top, int bottom) {
    at[node] = std::lerp(at[bottom], at[top], share);
  }
  /// The nodes between two, by their shares in `whole`ths.
  void fill(int top, std::initializer_list<int> shares, double whole) {
    const int bottom = top + static_cast<int>(shares.size()) + 1;
    for (int node = top; const int share : shares) place(++node, share / whole, top, bottom);
  }
  void fill_evenly(int top, int bottom) {
    for (int node = top + 1; node < bottom; ++node)
      place(node, 1.0 * (bottom - node) / (bottom - top), top, bottom);
  }
};

/// By level; 0 where there is no field.
std::array<int, kControllerLevels> tap_codes(const Registers& registers, std::uint8_t command) {
  std::array<int, kControllerLevels> codes{};
  const std::span<const std::uint8_t> parameters = registers.parameters(command);
  for (const Field& field : fields_of(registers.model())) {
    if (field.command == command && field.level >= 0) codes[field.level] = field.read(parameters);
  }
  return codes;
}

LadderShares st7789v_shares(const Registers& registers, bool positive) {
  const auto x = tap_codes(registers, positive ? dcs::PGAMMA : dcs::NGAMMA);
  LadderShares f;
  for (const auto& [level, top] :
       {std::pair{0, 129}, {1, 128}, {2, 128}, {20, 128}, {43, 128}, {61, 64}, {62, 64}, {63, 23}})
    f.at[level] = (top - x[level]) / 129.0;
  for (const auto& [level, top] : {std::pair{4, 57}, {6, 47}, {13, 21}})
    f.place(level, (top - x[level]) / 60.0, 2, 20);
  for (const auto& [level, top] : {std::pair{27, 20}, {36, 11}})
    f.place(level, (top - x[level]) / 25.0, 20, 43);
  for (const auto& [level, top] : {std::pair{50, 54}, {57, 44}, {59, 34}})
    f.place(level, (top - x[level]) / 60.0, 43, 61);
  for (const auto& [top, bottom] : {std::pair{13, 20}, {20, 27}, {27, 36}, {36, 43}, {43, 50}})
    f.fill_evenly(top, bottom);

  // In per cent, by J0 and by J1.
  struct Between {
    int first;
    int second;
    std::array<int, 6> run;
  };
  constexpr std::array<Between, 4> kLevels3And5And7To12{{{50, 50, {86, 71, 57, 43, 29, 14}},
                                                         {56, 44, {71, 57, 40, 29, 17, 6}},
                                                         {50, 50, {80, 63, 49, 34, 20, 9}},
                                                         {60, 42, {66, 49, 34, 23, 14, 6}}}};
  constexpr std::array<Between, 4> kLevels58And60And51To56{{{50, 50, {86, 71, 57, 43, 29, 14}},
                                                            {56, 50, {86, 71, 60, 46, 34, 17}},
                                                            {47, 50, {86, 77, 63, 46, 31, 14}},
                                                            {47, 53, {89, 80, 69, 51, 37, 20}}}};
  const auto fill = [&](const Between& shares, int first, int second, int run) {
    f.fill(first - 1, {shares.first}, 100);
    f.fill(second - 1, {shares.second}, 100);
    for (int i = 0; i < 6; ++i) f.place(run + i, shares.run[i] / 100.0, run - 1, run + 6);
  };
  fill(kLevels3And5And7To12[registers[positive ? "JP0" : "JN0"]], 3, 5, 7);
  fill(kLevels58And60And51To56[registers[positive ? "JP1" : "JN1"]], 58, 60, 51);
  return f;
}

/// Both registers set a ladder with node 0 at its top. The negative levels count its nodes from the bottom.
LadderShares ili9341_shares(const Registers& registers, bool positive) {
  auto x = tap_codes(registers, positive ? dcs::PGAMMA : dcs::NGAMMA);
  if (!positive) std::ranges::reverse(x);
  LadderShares h;
  for (const auto& [node, top] : {std::pair{0, 130}, {1, 130}, {2, 130}, {61, 65}, {62, 65}, {63, 23}})
    h.at[node] = (top - x[node]) / 130.0;
  for (const int node : {20, 43}) h.at[node] = ((x[node] < 64 ? 130 : 129) - x[node]) / 130.0;
  for (const auto& [node, top] : {std::pair{4, 40}, {6, 45}, {13, 17}})
    h.place(node, (top - x[node]) / 47.0, 2, 20);
  for (const auto& [node, top] : {std::pair{27, 32}, {36, 16}}) h.place(node, (top - x[node]) / 39.0, 20, 43);
  for (const auto& [node, top] : {std::pair{50, 40}, {57, 31}, {59, 21}})
    h.place(node, (top - x[node]) / 47.0, 43, 61);
  for (const auto& [top, bottom] :
       {std::pair{2, 4}, {4, 6}, {20, 27}, {27, 36}, {36, 43}, {57, 59}, {59, 61}})
    h.fill_evenly(top, bottom);
  h.fill(6, {58, 46, 36, 26, 16, 8}, 70);
  h.fill(13, {70, 56, 44, 32, 20, 10}, 84);
  h.fill(43, {74, 64, 52, 40, 28, 14}, 84);
  h.fill(50, {62, 54, 44, 34, 24, 12}, 70);
  if (!positive) std::ranges::reverse(h.at);
  return h;
}

/// Assumed, and the same whatever E0 and E1 hold, since the sheet does not say which points their fields
/// reach. It is the shape that gives a gamma near 2.2 on typical TN glass.
LadderShares st7735s_shares() {
  constexpr std::array kLevels{0, 2, 4, 6, 9, 13, 20, 27, 36, 43, 50, 57, 59, 61, 62, 63};
  constexpr std::array kShares{1.0,  0.96,  0.91,  0.865, 0.795, 0.735, 0.667, 0.616,
                               0.56, 0.523, 0.482, 0.435, 0.416, 0.391, 0.368, 0.16};
  LadderShares shares;
  for (std::size_t knot = 0; knot < kLevels.size(); ++knot) {
    shares.at[kLevels[knot]] = kShares[knot];
    if (knot > 0) shares.fill_evenly(kLevels[knot - 1], kLevels[knot]);
  }
  return shares;
}

}  // namespace

LevelVolts ladder_levels(const Registers& registers, const PowerLevels& power, Polarity polarity) {
  const bool positive = polarity == Polarity::positive;
  const LadderShares shares =
      registers.model() == ControllerModel::st7789v   ? st7789v_shares(registers, positive)
      : registers.model() == ControllerModel::ili9341 ? ili9341_shares(registers, positive)
                                                      : st7735s_shares();
  const auto [foot_v, head_v] = power.ladders[positive ? 1 : 0];
  LevelVolts volts;
  std::ranges::transform(shares.at, volts.begin(), [foot = foot_v, span = head_v - foot_v](double share) {
    return foot + share * span;
  });
  return volts;
}

}  // namespace panelscope::chips

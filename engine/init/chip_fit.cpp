#include "engine/init/chip_fit.hpp"

#include <algorithm>

#include "engine/base/text.hpp"
#include "engine/init/init_file.hpp"

namespace panelscope {
namespace init {
namespace {

/// So many more misfits than a rival has rule a sequence out. Real ones often have one or two.
constexpr int kClearMargin = 3;

bool step_fits(const chips::Step& step, chips::ControllerModel model) {
  const chips::CommandSpec* spec = chips::find_command(model, *step.command);
  return spec != nullptr && spec->takes(std::ssize(step.parameters));
}

}  // namespace

bool is_command(int code) { return most_parameters(code) >= 0; }

int most_parameters(int code) {
  int most = -1;
  for (const chips::ControllerModel model : kModels) {
    const chips::CommandSpec* spec = chips::find_command(model, static_cast<std::uint8_t>(code));
    if (spec != nullptr && spec->kind != chips::CommandKind::read) most = std::max(most, spec->parameters());
  }
  return most;
}

bool sets_voltages(int code) {
  return (code >= 0xC0 && code <= 0xC5) || code == 0xB7 || code == 0xBB || code == 0xC7 || code == 0xD0 ||
         code == chips::dcs::PGAMMA || code == chips::dcs::NGAMMA;
}

int count_commands(const chips::Sequence& sequence) {
  return static_cast<int>(
      std::ranges::count_if(sequence, [](const chips::Step& step) { return step.command.has_value(); }));
}

bool sends(const chips::Sequence& sequence, int code) {
  return std::ranges::any_of(sequence, [&](const chips::Step& step) { return step.command == code; });
}

bool sets_voltages(const chips::Sequence& sequence) {
  return std::ranges::any_of(sequence,
                             [](const chips::Step& step) { return sets_voltages(step.command.value_or(0)); });
}

int misfits(const chips::Sequence& sequence, chips::ControllerModel model) {
  return static_cast<int>(std::ranges::count_if(
      sequence, [&](const chips::Step& step) { return step.command && !step_fits(step, model); }));
}

int misfits(const chips::Sequence& sequence) {
  return std::min(
      {misfits(sequence, kModels[0]), misfits(sequence, kModels[1]), misfits(sequence, kModels[2])});
}

bool is_for_another_chip(const chips::Sequence& sequence) {
  const int faults = misfits(sequence);
  return faults > 3 && 2 * faults > count_commands(sequence);
}

std::vector<std::size_t> fitting(const std::vector<chips::Sequence>& sequences,
                                 std::optional<chips::ControllerModel> model) {
  std::vector<std::optional<chips::ControllerModel>> chips;
  std::vector<int> faults;
  std::ranges::transform(sequences, std::back_inserter(chips), model_of);
  // A chip that none of them is for says nothing about which is meant.
  const chips::ControllerModel wanted = model.value_or(kModels[0]);
  const bool decides =
      model && std::ranges::any_of(chips, [&](const auto& chip) { return !chip || chip == wanted; });
  faults.reserve(sequences.size());
  for (const chips::Sequence& sequence : sequences)
    faults.push_back(decides ? misfits(sequence, wanted) : misfits(sequence));
  const auto beats = [&](std::size_t a, std::size_t b) {
    if (sequences[a] == sequences[b]) return a < b;
    if (decides && (chips[a] == wanted) != (chips[b] == wanted))
      return chips[a] == wanted && (chips[b] || faults[b] > 0);
    return (decides || chips[a] == chips[b] || !chips[b]) && faults[a] + kClearMargin <= faults[b];
  };
  std::vector<std::size_t> left;
  for (std::size_t b = 0; b < sequences.size(); ++b) {
    bool beaten = false;
    for (std::size_t a = 0; a < sequences.size() && !beaten; ++a) beaten = beats(a, b);
    if (!beaten) left.push_back(b);
  }
  if (left.empty() && !sequences.empty()) left.push_back(0);
  return left;
}

std::optional<std::size_t> named_for_chip(const std::vector<chips::Sequence>& sequences,
                                          const std::vector<std::size_t>& indices,
                                          const std::vector<std::string>& names) {
  const auto model = model_of(sequences[indices[0]]);
  std::optional<std::size_t> found;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    if (!model || model_of(sequences[indices[i]]) != model) return std::nullopt;
    std::string name = upper_case(names[i]);
    if (name.ends_with("_DRIVER")) name.resize(name.size() - 7);
    const std::string_view chip = chips::model_name(*model);
    if (!name.ends_with(chip) && !name.ends_with(chip.substr(0, chip.find_last_of("0123456789") + 1)))
      continue;
    if (found) return std::nullopt;
    found = i;
  }
  return found;
}

}  // namespace init

std::optional<chips::ControllerModel> model_of(const chips::Sequence& sequence) {
  // Drivers carry over stray commands from other chips, but get the length of their gamma tables right.
  constexpr int kGammaWeight = 6;
  std::array<int, init::kModels.size()> scores{};
  for (const chips::Step& step : sequence) {
    if (step.command.value_or(0) < 0xB0) continue;
    const bool gamma = step.command == chips::dcs::PGAMMA || step.command == chips::dcs::NGAMMA;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const bool fits = init::step_fits(step, init::kModels[i]);
      // No start-up programs the ILI9341's backlight or its factory memory, where the ST7789V has its
      // voltages.
      const bool idle = init::kModels[i] == chips::ControllerModel::ili9341 &&
                        (step.command == 0xBB || step.command == 0xD0);
      scores[i] += (fits && !idle ? 1 : -1) * (gamma ? kGammaWeight : 1);
    }
  }
  const auto* const best = std::ranges::max_element(scores);
  if (*best <= 0 || std::ranges::count(scores, *best) > 1) return std::nullopt;
  const chips::ControllerModel model = init::kModels[best - scores.data()];
  if (2 * init::misfits(sequence, model) >= init::count_commands(sequence)) return std::nullopt;
  return model;
}

}  // namespace panelscope

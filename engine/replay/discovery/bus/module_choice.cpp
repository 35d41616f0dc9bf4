#include "engine/replay/discovery/bus/module_choice.hpp"

#include <fmt/format.h>

#include "chips/controllers/sequence_edits.hpp"
#include "engine/base/error.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/loader/start_up.hpp"
#include "engine/panel/sequence_text.hpp"

namespace panelscope {
namespace {

struct ModuleCandidate {
  std::string name;
  std::vector<std::string> settings = {};
};

/// For each chip, the one that shows most of its memory comes first.
std::vector<ModuleCandidate> module_candidates() {
  return {{"st7789-240x320"},
          {"st7789-240x240"},
          {"st7789-135x240"},
          {"st7789-170x320"},
          {"ili9341-240x320"},
          {"st7735-128x160"},
          {"st7735-128x128"},
          {"st7735-128x160",
           {"controller.memory=132x162", "controller.first_column=2", "controller.first_row=1"}},
          {"st7735-128x160", {"controller.memory=132x162", "glass.columns=132", "glass.rows=162"}}};
}

}  // namespace

BusOpening::BusOpening(std::vector<BusCommand> commands, chips::BusType bus)
    : commands_(std::move(commands)), bus_(bus) {
  namespace dcs = chips::dcs;
  bool drawn = false;
  for (const BusCommand& command : commands_) {
    drawn = drawn || chips::brings_pixels(command.code);
    const bool resets = !command.code || command.code == dcs::SWRESET;
    const bool starts = command.code == dcs::SLPOUT || command.code == dcs::DISPON;
    if (!resets && !starts && command.code != dcs::SLPIN && command.code != dcs::DISPOFF) continue;
    running_ = resets ? drawn : !starts;
    break;
  }
}

bool BusOpening::has(std::uint8_t code) const {
  return std::ranges::count(commands_, code, &BusCommand::code) > 0;
}

bool BusOpening::inverts_codes() const {
  chips::Registers registers(chips::ControllerModel::st7789v);
  for (const BusCommand& command : commands_) registers.run({{command.code, command.parameters}});
  return registers.inverts_codes();
}

int BusOpening::misfits(chips::ControllerModel model, const chips::Sequence& more) const {
  std::array<bool, 256> wrong{};
  const auto judge = [&](std::optional<std::uint8_t> code, std::int64_t words) {
    const chips::CommandSpec* spec = code ? chips::find_command(model, *code) : nullptr;
    const bool counts =
        spec != nullptr && spec->kind != chips::CommandKind::pixels && spec->kind != chips::CommandKind::read;
    if (code && (spec == nullptr || (counts && !spec->takes(words)))) wrong[*code] = true;
  };
  for (const BusCommand& command : commands_) judge(command.code, command.words);
  for (const chips::Step& step : more) judge(step.command, std::ssize(step.parameters));
  return static_cast<int>(std::ranges::count(wrong, true));
}

BusOpening::Cover BusOpening::cover(const Panel& panel, const chips::Sequence& before) const {
  const int columns = panel.glass.columns;
  const int rows = panel.glass.rows;
  const chips::Registers fresh(controller_of(panel).model, memory_of(panel));
  chips::Registers registers = fresh;
  registers.run(before);
  Cover found;
  std::vector<std::uint8_t> covered(static_cast<std::size_t>(columns) * rows);
  std::optional<PixelBox> last;
  const auto add_window = [&] {
    const PixelBox box = bus_kind_of(panel)->window_on_glass(panel, registers);
    if (std::exchange(last, box) == box) return;
    if (box.left < 0 || box.top < 0 || box.right >= columns || box.bottom >= rows) {
      found.spills = true;
      return;
    }
    for (int row = box.top; row <= box.bottom; ++row)
      std::fill_n(&covered[row * columns + box.left], box.right - box.left + 1, 1);
  };
  // The window of a reset fits any chip, so it tells nothing.
  bool has_window = false;
  for (const BusCommand& command : commands_) {
    if (!command.code) registers = fresh;
    registers.run({{command.code, command.parameters}});
    has_window = has_window || command.code == chips::dcs::CASET || command.code == chips::dcs::RASET;
    if (has_window && chips::brings_pixels(command.code)) add_window();
  }
  if (has_window && !last) add_window();
  found.whole = !found.spills && std::ranges::count(covered, 0) == 0;
  return found;
}

BusOpening::Cover BusOpening::cover(const Panel& panel) const {
  std::vector<std::string> ignored;
  return cover(panel, earlier(panel, ignored).value_or(chips::Sequence{}));
}

std::optional<std::uint8_t> BusOpening::counted_format() const {
  chips::Registers registers(chips::ControllerModel::st7789v);
  const bool wide = bus_ == chips::BusType::parallel_16;
  for (const BusCommand& command : commands_) {
    registers.run({{command.code, command.parameters}});
    const std::int64_t area =
        std::int64_t{registers["XE"] - registers["XS"] + 1} * (registers["YE"] - registers["YS"] + 1);
    if (command.code != chips::dcs::RAMWR || area < 4) continue;
    for (const auto& [bits, code] : {std::pair{16, 0x55}, {24, 0x66}, {12, 0x53}}) {
      if (command.words * (wide ? 16 : 8) == area * bits) return code;
    }
  }
  return std::nullopt;
}

std::optional<chips::Sequence> BusOpening::earlier(const Panel& panel,
                                                   std::vector<std::string>& notes) const {
  namespace dcs = chips::dcs;
  if (!running_) return std::nullopt;
  chips::Sequence before = bus_kind_of(panel)->start_up(panel);
  std::string guesses;
  if (!chips::leaves_set(before, dcs::COLMOD) && !has(dcs::COLMOD)) {
    const std::optional<std::uint8_t> counted = counted_format();
    before.push_back({dcs::COLMOD, {counted.value_or(0x55)}});
    guesses += fmt::format(", with COLMOD {:02X}, {}", counted.value_or(0x55),
                           counted ? "which fills its windows" : "the commonest");
  }
  if (!has(dcs::MADCTL) && cover(panel, before).spills) {
    const std::uint8_t upright = registers_of(panel).parameters(dcs::MADCTL)[0];
    for (const int turn : {0x60, 0xA0, 0xC0}) {
      before.push_back({dcs::MADCTL, {static_cast<std::uint8_t>(upright ^ turn)}});
      if (!cover(panel, before).spills) {
        guesses += fmt::format(", and turned by MADCTL {:02X} so that its windows fit", upright ^ turn);
        break;
      }
      before.pop_back();
    }
  }
  notes.push_back(fmt::format(
      "the trace has no start-up, so the chip is taken to be running as controller.init leaves it{}; "
      "--init gives the real set-up",
      guesses));
  return before;
}

Panel BusOpening::choose_module(std::span<const Entry> settings, std::vector<std::string>& notes) const {
  using enum chips::ControllerModel;
  struct Trial {
    ModuleCandidate candidate;
    chips::ControllerModel model;
    int misfits;
    Cover cover;
  };
  const auto given = std::ranges::find(settings, kInitKey, &Entry::key);
  const chips::Sequence init = given != settings.end() ? parse_sequence(given->value) : chips::Sequence{};
  std::vector<Trial> trials;
  for (const ModuleCandidate& candidate : module_candidates()) {
    std::vector<Entry> own = set_options(candidate.settings);
    if (given != settings.end()) own.push_back(*given);
    const Panel panel = load_panel(candidate.name, own);
    const chips::ControllerModel model = controller_of(panel).model;
    trials.push_back({candidate, model, misfits(model, init), cover(panel)});
  }

  // Glass of the ST7735S's sizes is often sent another chip's commands, so there a whole picture outweighs
  // them.
  const int fewest = std::ranges::min(trials, {}, &Trial::misfits).misfits;
  std::erase_if(trials, [&](const Trial& trial) {
    return trial.misfits > fewest && (fewest == 0 || trial.model != st7735s || !trial.cover.whole);
  });
  const auto narrow = [&](const auto& keeps) {
    if (std::ranges::any_of(trials, keeps))
      std::erase_if(trials, [&](const Trial& trial) { return !keeps(trial); });
  };
  narrow([](const Trial& trial) { return trial.cover.whole; });
  narrow([](const Trial& trial) { return !trial.cover.spills; });
  // IPS glass needs INVON, and the ILI9341's modules need BGR.
  const bool swaps = std::ranges::any_of(commands_, [](const BusCommand& command) {
    return command.code == chips::dcs::MADCTL && !command.parameters.empty() &&
           (command.parameters[0] & 0x08) != 0;
  });
  if (has(chips::dcs::INVON) || swaps)
    narrow([wanted = has(chips::dcs::INVON) ? st7789v : ili9341](const Trial& trial) {
      return trial.model == wanted;
    });

  const Trial& best = trials.front();
  std::vector<std::string> others;
  for (const Trial& trial : trials) {
    if (trial.candidate.settings.empty() && &trial != &best) others.push_back(trial.candidate.name);
  }
  if (best.misfits > 0 && best.cover.spills) {
    throw OpenChoice(
        "neither its commands nor its windows suit an ST7789V, ILI9341 or ST7735S, and other controllers are "
        "not emulated. To take it for the nearest all the same, run",
        "-p " + best.candidate.name);
  }
  if (best.misfits > 2) {
    notes.push_back(
        fmt::format("{} of its commands do not suit the {}, so it may be meant for another controller",
                    best.misfits, chips::model_name(best.model)));
  }
  if (std::ranges::count(trials, best.model, &Trial::model) < std::ssize(trials)) {
    throw OpenChoice(fmt::format("its commands do not tell the module: it could be {}, {}. Choose one, as in",
                                 best.candidate.name, spoken_list(others)),
                     "-p " + best.candidate.name);
  }
  // Without a window of its own the host writes to the whole memory.
  if ((!best.cover.whole && (has(chips::dcs::CASET) || has(chips::dcs::RASET))) || !others.empty()) {
    notes.push_back(fmt::format(
        "its windows {}, so {} is a guess{}",
        best.cover.whole ? "fit more than one glass" : "fill no built-in glass exactly", best.candidate.name,
        others.empty() ? "" : "; they would also suit " + spoken_list(others)));
  }
  if (!best.candidate.settings.empty())
    notes.push_back(fmt::format("to suit its windows the panel has --set {}",
                                fmt::join(best.candidate.settings, " --set ")));
  std::vector<Entry> all = set_options(best.candidate.settings);
  all.insert(all.end(), settings.begin(), settings.end());
  if (best.candidate.name != "st7789-240x320" || running_ || inverts_codes())
    return load_panel(best.candidate.name, all);
  notes.emplace_back(kWhyTn);
  return load_panel(std::string(kSt7789vWithTn), all);
}

}  // namespace panelscope

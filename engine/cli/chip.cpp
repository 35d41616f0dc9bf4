// panelscope chip
#include <fmt/core.h>

#include "chips/digital_source.hpp"
#include "engine/base/error.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {
namespace {

using chips::Part;
using chips::Polarity;

struct ChipOptions {
  std::string name;
  std::vector<std::string> references;
  std::vector<std::string> pins;
  bool json = false;
};

const Part& part_named(const std::string& name) {
  if (const Part* part = chips::find_part(name)) return *part;
  std::vector<std::string> names;
  for (const Part& part : chips::all_parts()) names.emplace_back(part.name);
  throw Error("{}: no such chip; did you mean {}? See panelscope list chips", name, nearest(name, names));
}

/// The pin of an argument, which must be one of `known`.
Assignment pin_assignment(const Part& part, const char* option, const std::string& argument, const char* form,
                          const std::vector<std::string>& known) {
  Assignment assignment = split_assignment(option, argument, form);
  assignment.name = upper_case(assignment.name) == "R/L" ? "RL" : upper_case(assignment.name);
  if (known.empty()) throw Error("{} {}: {} has no such pins", option, argument, part.name);
  if (std::ranges::count(known, assignment.name) == 0) {
    throw Error("{} {}: {} has no such pin; it takes {}", option, argument, part.name, spoken_list(known));
  }
  return assignment;
}

chips::References given_references(const Part& part, const std::vector<std::string>& arguments) {
  chips::References references;
  const std::vector<std::string> known =
      part.ladder != nullptr ? part.ladder->pins() : std::vector<std::string>{};
  for (const std::string& argument : arguments) {
    const auto [pin, text] = pin_assignment(part, "--ref", argument, "PIN=VOLTS", known);
    const std::optional<double> volts = parse_number(text);
    if (!volts || *volts < 0 || *volts > 20)
      throw Error("--ref {}: a reference takes a number of volts from 0 to 20", argument);
    references[pin] = *volts;
  }
  return references;
}

/// The straps, and the control pins that bear on levels and polarity. POL stands for both ports' pins.
chips::Straps given_pins(const Part& part, const std::vector<std::string>& arguments) {
  chips::Straps pins = part.straps;
  if (part.ladder != nullptr) pins.insert({{"POLA", false}, {"POLB", false}});
  if (part.alternates_columns()) pins.emplace("REV", true);
  std::vector<std::string> known;
  for (const auto& pin : pins) known.push_back(pin.first);
  if (part.ladder != nullptr) known.emplace_back("POL");
  for (const std::string& argument : arguments) {
    const auto [pin, text] = pin_assignment(part, "--pin", argument, "PIN=H|L", known);
    const bool high = upper_case(text) == "H" || text == "1";
    if (!high && upper_case(text) != "L" && text != "0") throw Error("--pin {}: a pin is H or L", argument);
    if (pin == "POL") {
      pins["POLA"] = pins["POLB"] = high;
    } else {
      pins[pin] = high;
    }
  }
  return pins;
}

/// Volts by the code on port A, read through the chip's own data path.
Json level_table(const Part& part, const chips::Straps& pins, const chips::References& references) {
  Json table = Json::object();
  if (part.ladder == nullptr) return table;
  chips::DigitalSource chip(part, pins, 1);
  for (const Polarity polarity : {Polarity::positive, Polarity::negative}) {
    const std::vector<Volts> ladder = part.ladder->levels(references, polarity);
    std::vector<Volts> levels;
    for (int code = 0; code < part.ladder->codes(); ++code) {
      chip.load(std::vector<std::uint8_t>(chip.memory().outputs(), code), pins.at("POLA"), pins.at("POLA"));
      chip.latch();
      levels.push_back(ladder[chip.memory().hold()[0]]);
    }
    if (!part.ladder->dual) return {{"output", levels}};
    table[polarity == Polarity::positive ? "positive" : "negative"] = levels;
  }
  return table;
}

Json output_list(const Part& part, const chips::Straps& pins) {
  std::optional<chips::DigitalSource> chip;
  if (part.alternates_columns()) chip.emplace(part, pins, 1).take_rev(pins.at("REV"));
  Json list = Json::array();
  for (int output = 0; output < part.outputs; ++output) {
    const std::optional<int> active = part.active_index(pins, output);
    const char* polarity = !active                                                 ? "off"
                           : chip && chip->polarity(*active) == Polarity::negative ? "-"
                                                                                   : "+";
    list.push_back({{"pin", part.output_name(output)}, {"polarity", polarity}});
  }
  return list;
}

void print_chip(const Part& part, const chips::Straps& pins, const Json& levels, const Json& outputs) {
  fmt::print("{}: {} driver, {} of {} outputs in use{}\n", part.name, chips::family_name(part.family),
             part.active_outputs(pins), part.outputs, part.inferred ? " (inferred from an outline)" : "");
  for (const auto& [pin, high] : pins)
    fmt::print("{}={}{}", pin, high ? 'H' : 'L', pin == pins.rbegin()->first ? '\n' : ' ');
  constexpr std::size_t kOutputsInRow = 48;
  for (std::size_t first = 0;
       first < outputs.size() && (part.alternates_columns() || part.active_outputs(pins) < part.outputs);
       first += kOutputsInRow) {
    std::string signs;
    for (std::size_t i = first; i < std::min(first + kOutputsInRow, outputs.size()); ++i) {
      signs += outputs[i]["polarity"] == "off" ? "." : outputs[i]["polarity"].get<std::string>();
    }
    fmt::print("{:<6} {}\n", outputs[first]["pin"].get<std::string>(), signs);
  }
  if (levels.empty()) return;
  std::vector<std::vector<std::string>> table(part.ladder->codes() + 1, {"code"});
  for (const auto& [name, volts] : levels.items()) {
    table[0].push_back(name + " (V)");
    for (std::size_t code = 0; code < volts.size(); ++code) {
      table[code + 1][0] = std::to_string(code);
      table[code + 1].push_back(fmt::format("{:.4f}", volts[code].get<double>()));
    }
  }
  print_table(table);
}

Status run_chip(const ChipOptions& options) {
  const Part& part = part_named(options.name);
  const chips::References references = given_references(part, options.references);
  const chips::Straps pins = given_pins(part, options.pins);
  const Json levels = level_table(part, pins, references);
  const Json outputs = output_list(part, pins);
  if (options.json) {
    print_json({{"name", part.name}, {"inferred", part.inferred}, {"levels", levels}, {"outputs", outputs}});
  } else if (references.empty() && part.ladder != nullptr) {
    print_chip(part, pins, {}, outputs);
    fmt::print("For its levels, give --ref PIN=VOLTS for some of {}.\n",
               spoken_list(part.ladder->pins(), "and"));
  } else {
    print_chip(part, pins, levels, outputs);
  }
  return Status::success;
}

}  // namespace

Action define_chip(CLI::App& command) {
  const auto options = std::make_shared<ChipOptions>();
  command.add_option("NAME", options->name, "See `panelscope list chips`")->required();
  add_repeated(command, "--ref", options->references, "Drive a reference; the others are left open")
      ->type_name("PIN=VOLTS");
  add_repeated(command, "--pin", options->pins, "Set a strap, REV or POL")->type_name("PIN=H|L");
  add_json_flag(command, options->json);
  return [options] { return run_chip(*options); };
}

}  // namespace panelscope::cli

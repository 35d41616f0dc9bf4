// panelscope chip
#include <fmt/core.h>

#include "chips/analog_source.hpp"
#include "chips/bias.hpp"
#include "chips/digital_source.hpp"
#include "chips/pin_names.hpp"
#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/cli/chip_controller.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {
namespace {

using chips::Part;
using chips::Polarity;

struct ChipOptions {
  std::string name;
  std::vector<std::string> references;
  std::vector<std::string> pins;
  InitOption init;
  bool json = false;
};

const Part& part_named(const std::string& name) {
  if (const Part* part = chips::find_part(name)) return *part;
  std::vector<std::string> names;
  for (const Part* part : chips::nameable_parts()) names.emplace_back(part->name);
  throw Error("{}: no such chip; {}", name, suggestion(name, names));
}

/// The pin of an argument under the models' name, which must be one of `known`.
Assignment pin_assignment(const Part& part, const char* option, const std::string& argument, const char* form,
                          std::vector<std::string> known) {
  Assignment assignment = split_assignment(option, argument, form);
  assignment.name = chips::model_pin_name(part, assignment.name);
  if (std::ranges::count(known, assignment.name) > 0) return assignment;
  if (known.empty())
    throw Error("{} {}: {} has no pins that {} can set", option, argument, part.name, option);
  for (std::string& pin : known) pin = chips::sheet_pin_name(part, pin);
  const bool exists =
      std::ranges::count(chips::logic_pins(part), assignment.name, &chips::SheetPin::model_name) > 0;
  throw Error("{} {}: {} {}; {} takes {}", option, argument, part.name,
              exists ? "has that pin, but it cannot be set here" : "has no such pin", option,
              spoken_list(known));
}

/// A ladder's taps, or the bias levels of an STN driver.
std::vector<std::string> reference_pins(const Part& part) {
  if (part.family == chips::Family::segment) return {"V0", "V2", "V3", "V5"};
  if (part.family == chips::Family::common) return {"V0", "V1", "V4", "V5"};
  return part.ladder != nullptr ? part.ladder->pins() : std::vector<std::string>{};
}

bool takes_bias(const Part& part) {
  return part.family == chips::Family::segment || part.family == chips::Family::common;
}

chips::References given_references(const Part& part, const std::vector<std::string>& arguments) {
  chips::References references;
  const double highest_v = takes_bias(part) ? 50 : 20;
  for (std::string argument : arguments) {
    // A bias level has a pin at each end of the chip, such as V0L and V0R, and the board joins them.
    const std::string side = upper_case(argument.substr(0, 4));
    if (takes_bias(part) && side.starts_with('V') && (side.ends_with("L=") || side.ends_with("R=")))
      argument.erase(2, 1);
    const auto [pin, text] = pin_assignment(part, "--ref", argument, "PIN=VOLTS", reference_pins(part));
    const std::optional<double> volts = parse_number(text);
    if (!volts || *volts < 0 || *volts > highest_v)
      throw Error("--ref {}: a reference takes a number of volts from 0 to {}", argument, highest_v);
    references[pin] = *volts;
  }
  return references;
}

/// The straps, and the control pins that bear on the outputs. POL stands for both ports' pins.
chips::Straps given_pins(const Part& part, const std::vector<std::string>& arguments) {
  chips::Straps pins = part.straps;
  if (part.ladder != nullptr) pins.insert({{"POLA", false}, {"POLB", false}});
  if (part.alternates_columns()) pins.emplace("REV", true);
  if (part.family == chips::Family::analog_source) pins.insert({{"Q1H", false}, {"Q2H", false}});
  if (takes_bias(part)) pins.insert({{"FR", false}, {"DISPOFF", true}});
  const chips::Straps test_pins = chips::test_pins(part);
  std::vector<std::string> known;
  for (const auto& pin : pins) known.push_back(pin.first);
  for (const auto& pin : test_pins) known.push_back(pin.first);
  if (part.ladder != nullptr) known.emplace_back("POL");
  for (const std::string& argument : arguments) {
    const auto [pin, text] = pin_assignment(part, "--pin", argument, "PIN=H|L", known);
    const bool high = upper_case(text) == "H" || text == "1";
    if (!high && upper_case(text) != "L" && text != "0") throw Error("--pin {}: a pin is H or L", argument);
    if (pin == "POL") {
      pins["POLA"] = pins["POLB"] = high;
    } else if (!test_pins.contains(pin)) {
      pins[pin] = high;
    } else if (test_pins.at(pin) != high) {
      throw Error("--pin {}: {} must be {}; the test mode of {} is not modelled", argument, pin,
                  high ? 'L' : 'H', part.name);
    }
  }
  return pins;
}

/// The pin whose level an STN driver puts out for a clear or a set bit. A set bit selects a row.
std::string bias_pin(const Part& part, const chips::Straps& pins, bool bit) {
  const auto level = part.drives_columns() ? chips::segment_level : chips::common_level;
  return fmt::format("V{}", static_cast<int>(level(bit, {pins.at("FR"), pins.at("DISPOFF")})));
}

/// Volts by bit; null for a level that was not given.
Json bias_table(const Part& part, const chips::Straps& pins, const chips::References& references) {
  if (references.empty()) return Json::object();
  Json levels = Json::array();
  for (const bool bit : {false, true}) {
    const auto given = references.find(bias_pin(part, pins, bit));
    levels.push_back(given == references.end() ? Json() : Json(given->second));
  }
  return {{"output", levels}};
}

std::string video_pin(const chips::Straps& pins, int output) {
  return {'V', "ABC"[chips::video_input(output % 3, pins.at("Q1H"), pins.at("Q2H"))]};
}

/// Volts by the code on port A, read through the chip's own data path.
Json level_table(const Part& part, const chips::Straps& pins, const chips::References& references) {
  if (takes_bias(part)) return bias_table(part, pins, references);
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
    if (active && part.family == chips::Family::analog_source) list.back()["input"] = video_pin(pins, output);
  }
  return list;
}

void print_chip(const Part& part, const chips::Straps& pins, const Json& levels, const Json& outputs) {
  fmt::print("{}: {} driver, {} of {} outputs in use{}\n", part.name, chips::family_name(part.family),
             part.active_outputs(pins), part.outputs, part.inferred ? " (inferred from an outline)" : "");
  for (const auto& [pin, high] : pins)
    fmt::print("{}={}{}", chips::sheet_pin_name(part, pin), high ? 'H' : 'L',
               pin == pins.rbegin()->first ? '\n' : ' ');
  if (takes_bias(part))
    fmt::print("A clear bit gives {}, a set bit {}\n", bias_pin(part, pins, false),
               bias_pin(part, pins, true));
  if (part.family == chips::Family::analog_source)
    fmt::print("QA, QB and QC take {}, {} and {}\n", video_pin(pins, 0), video_pin(pins, 1),
               video_pin(pins, 2));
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
  std::vector<std::vector<std::string>> table(levels.front().size() + 1, {"code"});
  for (const auto& [name, volts] : levels.items()) {
    table[0].push_back(name + " (V)");
    for (std::size_t code = 0; code < volts.size(); ++code) {
      table[code + 1][0] = std::to_string(code);
      table[code + 1].push_back(volts[code].is_null() ? "open"
                                                      : fmt::format("{:.4f}", volts[code].get<double>()));
    }
  }
  print_table(table);
}

Status run_chip(const ChipOptions& options) {
  const Part& part = part_named(options.name);
  const chips::References references = given_references(part, options.references);
  const chips::Straps pins = given_pins(part, options.pins);
  if (const chips::ControllerPart* controller = chips::controller_of(part)) {
    print_controller(*controller, options.init, options.json);
    return Status::success;
  }
  if (options.init.given())
    throw Error("--init {}: the {} has no registers; only controllers take it", options.init.file, part.name);
  const Json levels = level_table(part, pins, references);
  const Json outputs = output_list(part, pins);
  if (part.ladder != nullptr && part.mode(pins).outputs_per_clock == 6 && pins.at("POLA") != pins.at("POLB"))
    print_note("the levels are those of port A; the codes of port B run the other way");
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
  add_repeated(command, "--pin", options->pins, "Set a strap or a control pin, by its datasheet name")
      ->type_name("PIN=H|L");
  options->init.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_chip(*options); };
}

}  // namespace panelscope::cli

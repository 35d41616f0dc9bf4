#include "chips/part.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

#include "chips/controllers/parts.hpp"

namespace panelscope::chips {

std::size_t Limits::grade_at(Volts supply_v) const {
  std::size_t grade = 0;
  while (grade + 1 < grades.size() && supply_v >= grades[grade + 1].from_logic_v) ++grade;
  return grade;
}

bool Part::strap(const Straps& board, std::string_view pin) const {
  const auto own = straps.find(pin);
  if (own == straps.end()) return false;
  const auto tied = board.find(pin);
  return tied == board.end() ? own->second : tied->second;
}

const Mode& Part::mode(const Straps& board) const {
  for (const Mode& candidate : modes) {
    const auto holds = [&](const auto& condition) {
      return strap(board, condition.first) == condition.second;
    };
    if (std::ranges::all_of(candidate.when, holds)) return candidate;
  }
  throw std::logic_error(std::string(name) + " has no mode for these straps");
}

int Part::active_outputs(const Straps& board) const {
  return drives_columns() ? outputs - mode(board).unused : outputs;
}

std::string Part::output_name(int output) const {
  const std::string triple = std::to_string(output / 3 + 1);
  switch (family) {
    case Family::digital_source: return std::string{"XYZ"[output % 3], 'O'} + triple;
    case Family::analog_source: return std::string{'Q', "ABC"[output % 3]} + triple;
    case Family::gate: return std::string("OG") + std::to_string(output + 1);
    case Family::controller: return std::string("S") + std::to_string(output + 1);
    case Family::controller_gates: return std::string("G") + std::to_string(output + 1);
    case Family::segment:
    case Family::common: break;
  }
  return std::string("Y") + std::to_string(output + 1);
}

std::optional<int> Part::active_index(const Straps& board, int output) const {
  if (!drives_columns()) return output;
  const Mode& chosen = mode(board);
  if (output < chosen.first_unused) return output;
  if (output < chosen.first_unused + chosen.unused) return std::nullopt;
  return output - chosen.unused;
}

const Part* find_part(std::string_view name) {
  const auto same_letter = [](char ours, char given) {
    return ours == std::toupper(static_cast<unsigned char>(given));
  };
  for (const Part* part : nameable_parts()) {
    if (std::ranges::equal(part->name, name, same_letter)) return part;
  }
  return nullptr;
}

std::string_view family_name(Family family) {
  switch (family) {
    case Family::digital_source: return "digital source";
    case Family::analog_source: return "analog source";
    case Family::segment: return "segment";
    case Family::controller: return "controller";
    case Family::controller_gates:
    case Family::gate: return "gate";
    case Family::common: break;
  }
  return "common";
}

}  // namespace panelscope::chips

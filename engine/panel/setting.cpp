#include "engine/panel/setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "engine/base/error.hpp"
#include "engine/panel/sequence_text.hpp"

namespace panelscope {
namespace {

template <class... Handlers>
struct Overloaded : Handlers... {
  using Handlers::operator()...;
};
template <class... Handlers>
Overloaded(Handlers...) -> Overloaded<Handlers...>;

double number_for(const Setting& setting, std::string_view text) {
  const auto value = parse_number(text);
  if (!value) throw Error("{} must be a number ({}), not \"{}\"", setting.key, setting.allowed(), text);
  if (!setting.range.contains(*value)) {
    throw Error("{} = {} is out of range: it takes {}", setting.key, text, setting.allowed());
  }
  return *value;
}

int integer_for(const Setting& setting, std::string_view text) {
  const double value = number_for(setting, text);
  if (value != static_cast<int>(value)) throw Error("{} must be a whole number, not {}", setting.key, text);
  return static_cast<int>(value);
}

bool flag_for(const Setting& setting, std::string_view text) {
  const std::string word = lower_case(text);
  if (word == "true" || word == "on" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "off" || word == "no" || word == "0") return false;
  throw Error("{} must be true or false, not \"{}\"", setting.key, text);
}

/// Datasheets give such values in hexadecimal, and single bits as on or off.
int derived_for(const Setting& setting, std::string_view text) {
  if (setting.range.max == 1 && !parse_number(text)) return flag_for(setting, text) ? 1 : 0;
  int value = 0;
  const char* const end = text.data() + text.size();
  const bool hexadecimal = text.size() > 2 && lower_case(text).starts_with("0x") &&
                           std::from_chars(text.data() + 2, end, value, 16).ptr == end;
  return integer_for(setting, hexadecimal ? std::to_string(value) : text);
}

/// "[1, 2]", "1,2" and "1 2" are the same.
std::vector<double> list_for(const Setting& setting, std::string_view text) {
  constexpr std::string_view kBetween = "[], \t\r\n";
  std::vector<double> numbers;
  if (lower_case(text) == "none") return numbers;
  for (std::size_t start = text.find_first_not_of(kBetween); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(kBetween, start);
    numbers.push_back(number_for(setting, text.substr(start, end - start)));
    start = text.find_first_not_of(kBetween, end);
  }
  return numbers;
}

std::size_t index_in(const std::vector<std::string>& words, const Setting& setting, std::string_view text) {
  const auto found = std::ranges::find(words, lower_case(text), lower_case);
  if (found == words.end())
    throw Error("{} cannot be \"{}\": it takes {}", setting.key, text, setting.allowed());
  return found - words.begin();
}

}  // namespace

std::string Setting::text() const {
  return std::visit(
      Overloaded{
          [](const auto* value) -> std::string { return fmt::format("{}", *value); },
          [](const chips::Part** part) { return std::string((*part)->name); },
          [](chips::Sequence* sequence) { return sequence_text(*sequence); },
          [&](const Derived& derived) {
            return choices.empty() ? std::to_string(derived.value) : choices[derived.value];
          },
          [](const Enum& choice) { return choice.names[*choice.value]; },
          [](List list) { return list->empty() ? "none" : fmt::format("[{}]", fmt::join(*list, ", ")); },
          [](const Reference& reference) {
            const auto driven = reference.references->find(reference.pin);
            return driven == reference.references->end() ? "open" : fmt::format("{}", driven->second);
          },
          [](const Strap& strap) {
            return std::string(strap.source->chip->strap(strap.source->pins, strap.pin) ? "H" : "L");
          },
      },
      field);
}

bool Setting::is_word() const {
  if (std::holds_alternative<Reference>(field)) return text() == "open";
  if (const List* list = std::get_if<List>(&field)) return (*list)->empty();
  return !choices.empty() || std::holds_alternative<std::string*>(field) ||
         std::holds_alternative<chips::Sequence*>(field);
}

std::string Setting::allowed() const {
  constexpr std::size_t kLongestList = 20;
  if (choices.size() > kLongestList)
    return fmt::format("{} or {} to {}", choices[0], choices[1], choices.back());
  if (!choices.empty()) return spoken_list(choices);
  if (std::holds_alternative<bool*>(field)) return "true or false";
  if (std::holds_alternative<std::string*>(field)) return "text";
  if (std::holds_alternative<chips::Sequence*>(field)) return "steps such as 3A 55 and delay 120";
  if (std::holds_alternative<List>(field))
    return fmt::format("a list of {} to {}, or none", range.min, range.max);
  return fmt::format("{} to {}{}{}{}", range.min, range.max, unit.empty() ? "" : " ", unit,
                     std::holds_alternative<Reference>(field) ? ", or open" : "");
}

void Setting::assign(std::string_view text) const {
  const auto choice = [&] { return index_in(choices, *this, text); };
  std::visit(
      Overloaded{
          [&](double* value) { *value = number_for(*this, text); },
          [&](int* value) { *value = integer_for(*this, text); },
          [&](List list) { *list = list_for(*this, text); },
          [&](chips::Sequence* sequence) {
            try {
              *sequence = parse_sequence(text);
            } catch (const Error& cause) {
              throw Error("{}: {}", key, cause.what());
            }
          },
          [&](const Derived& derived) {
            derived.set(choices.empty() ? derived_for(*this, text) : static_cast<int>(choice()));
          },
          [&](bool* value) { *value = flag_for(*this, text); },
          [&](std::string* value) { *value = choices.empty() ? std::string(text) : choices[choice()]; },
          [&](const chips::Part** part) { *part = chips::find_part(choices[choice()]); },
          [&](const Enum& value) {
            *value.value = static_cast<std::uint8_t>(index_in(value.names, *this, text));
          },
          [&](const Reference& reference) {
            if (lower_case(text) == "open") {
              reference.references->erase(reference.pin);
            } else {
              const Volts volts = number_for(*this, text);
              (*reference.references)[reference.pin] = volts;
            }
          },
          [&](const Strap& strap) {
            const bool high = choice() == 0;
            strap.source->pins[strap.pin] = high;
          },
      },
      field);
}

const Setting* find_setting(const std::vector<Setting>& settings, std::string_view key) {
  const auto found = std::ranges::find(settings, key, &Setting::key);
  return found == settings.end() ? nullptr : &*found;
}

}  // namespace panelscope

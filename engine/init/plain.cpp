// Sequences as lines of text, and as panel-mipi-dbi's firmware.
#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/forms.hpp"

namespace panelscope::init {
namespace {

/// Takes the text up to the first of `marks` off the front.
std::string_view cut_at(std::string_view& text, std::string_view marks) {
  const std::string_view first = text.substr(0, text.find_first_of(marks));
  text.remove_prefix(std::min(first.size() + 1, text.size()));
  return first;
}

std::string_view next_word(std::string_view& text) { return cut_at(text = trimmed(text), " \t"); }

std::optional<std::uint8_t> byte_in(std::string_view word, bool hexadecimal) {
  const std::string digits = lower_case(word.substr(0, 20));
  if (digits.empty() || digits.find_first_not_of("0123456789abcdefx") != std::string::npos)
    return std::nullopt;
  const bool bare = hexadecimal && !digits.starts_with("0x");
  if (bare ? digits.size() > 2 : digits.size() > 1 && digits[0] == '0' && digits[1] <= '9')
    return std::nullopt;
  const auto number = number_of(bare ? "0x" + digits : digits);
  return number && *number <= 255 ? std::optional(static_cast<std::uint8_t>(*number)) : std::nullopt;
}

/// Sets `fault` where the statement is no step.
chips::Step step_in(std::string_view text, std::string& fault) {
  std::string_view word = next_word(text);
  const std::string keyword = lower_case(word.substr(0, 20));
  if (keyword == "delay") {
    text = trimmed(text);
    if (text.ends_with("ms")) text.remove_suffix(2);
    const auto ms = text.starts_with("0x") ? number_of(text) : parse_number(text);
    if (!ms || *ms < 0 || *ms > kMaxWaitMs) fault = "a delay takes one number of milliseconds";
    return {.command = std::nullopt, .wait_ms = std::abs(ms.value_or(0))};
  }
  const bool hexadecimal = keyword != "command";
  if (!hexadecimal) word = next_word(text);
  chips::Step step;
  for (; !step.command || !word.empty(); word = next_word(text)) {
    const auto byte = byte_in(word, hexadecimal);
    if (!byte) {
      fault = fmt::format("`{}` is not a byte in {}", excerpt(word),
                          hexadecimal ? "hexadecimal" : "decimal, or in hexadecimal after 0x");
      break;
    }
    if (step.command) step.parameters.push_back(*byte);
    if (!step.command) step.command = byte;
  }
  return step;
}

}  // namespace

std::optional<InitFile> read_plain(std::string_view text, const std::string& file) {
  InitFile init{file, "its list of commands", {}, {}, {}, {}, {}};
  std::optional<Refusal> refusal;
  std::size_t faults = 0;
  for (int line = 1; !text.empty() && init.sequence.size() <= kMaxInitSteps && faults < 100; ++line) {
    std::string_view rest = cut_at(text, "\n");
    rest = rest.substr(0, std::min(rest.find('#'), rest.find("//")));
    while (!rest.empty() && init.sequence.size() <= kMaxInitSteps && faults < 100) {
      const std::string_view statement = trimmed(cut_at(rest, ";"));
      if (statement.empty()) continue;
      std::string fault;
      chips::Step step = step_in(statement, fault);
      if (fault.empty()) {
        init.sequence.push_back(std::move(step));
        init.lines.push_back(line);
        continue;
      }
      // Brackets and quotes show that this is code.
      if (statement.find_first_of("(){}=\"") != std::string_view::npos && init.sequence.size() < 3)
        return std::nullopt;
      ++faults;
      if (!refusal) refusal = {line, fault};
    }
  }
  if (init.sequence.empty() || faults > init.sequence.size()) return std::nullopt;
  if (refusal) refusal->raise(file);
  return init;
}

std::optional<InitFile> read_firmware(std::string_view bytes, const std::string& file) {
  constexpr std::string_view kMagic{"MIPI DBI\0\0\0\0\0\0\0", 15};
  if (!bytes.starts_with(kMagic)) return std::nullopt;
  if (bytes.substr(kMagic.size(), 1) != "\1")
    throw Error("{}: only version 1 of panel-mipi-dbi's format is known", file);
  InitFile init{file, "its panel-mipi-dbi firmware", {}, {}, {}, {}, {}};
  for (std::size_t at = kMagic.size() + 1; at < bytes.size() && init.sequence.size() <= kMaxInitSteps;) {
    const std::size_t count = at + 1 < bytes.size() ? static_cast<std::uint8_t>(bytes[at + 1]) : 1;
    if (at + 2 + count > bytes.size())
      throw Error("{}: the command at byte {} runs past the end of the file", file, at);
    const std::string_view parameters = bytes.substr(at + 2, count);
    chips::Step step{static_cast<std::uint8_t>(bytes[at]), {parameters.begin(), parameters.end()}};
    if (step.command == 0 && count == 1)
      step = {.command = std::nullopt, .wait_ms = static_cast<double>(step.parameters[0])};
    init.sequence.push_back(std::move(step));
    init.lines.push_back(0);
    at += 2 + count;
  }
  if (init.sequence.empty()) throw Error("{}: the firmware has no commands", file);
  return init;
}

chips::Sequence gamma_in(std::span<const Token> strings) {
  std::string text;
  for (const Token& token : strings) {
    if (token.kind != Token::Kind::string || text.size() > 200) return {};
    text += bytes_of(token.text);
  }
  chips::Sequence curves;
  for (std::string_view rest = trimmed(text); !rest.empty() && curves.size() < 3;) {
    std::string line = fmt::format("E{} {}", curves.size(), cut_at(rest, "\n;"));
    std::ranges::replace(line, ',', ' ');
    std::string fault;
    curves.push_back(step_in(line, fault));
    if (!fault.empty() || curves.back().parameters.size() < 14 || curves.back().parameters.size() > 16)
      return {};
  }
  return curves.size() == 2 ? curves : chips::Sequence();
}

}  // namespace panelscope::init

#include "engine/panel/sequence_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <charconv>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"

namespace panelscope {
namespace {

chips::Step parse_step(std::string_view text) {
  constexpr std::string_view kWaitWord = "delay";
  constexpr double kLongestWaitMs = 60'000;
  constexpr std::size_t kMostQuoted = 60;
  if (lower_case(text).starts_with(kWaitWord)) {
    const double ms = parse_number(trimmed(text.substr(kWaitWord.size()))).value_or(-1);
    if (ms < 0 || ms > kLongestWaitMs)
      throw Error("\"{}\": a delay takes 0 to {} ms", text.substr(0, kMostQuoted), kLongestWaitMs);
    return {std::nullopt, {}, ms};
  }
  chips::Bytes bytes;
  for (std::string_view rest = text; !rest.empty();) {
    std::string_view word = rest.substr(0, rest.find_first_of(" \t"));
    rest = trimmed(rest.substr(word.size()));
    if (lower_case(word).starts_with("0x")) word.remove_prefix(2);
    const char* const end = word.data() + word.size();
    if (word.empty() || word.size() > 2 ||
        std::from_chars(word.data(), end, bytes.emplace_back(), 16).ptr != end) {
      throw Error(R"("{}" is no step: write bytes in hexadecimal, as in "3A 55", or "delay 120")",
                  text.substr(0, kMostQuoted));
    }
  }
  return {bytes.front(), {bytes.begin() + 1, bytes.end()}};
}

}  // namespace

std::string step_text(const chips::Step& step) {
  if (!step.command) return fmt::format("delay {}", step.wait_ms);
  return fmt::format("{:02X}{}{:02X}", *step.command, step.parameters.empty() ? "" : " ",
                     fmt::join(step.parameters, " "));
}

std::string sequence_text(const chips::Sequence& sequence, std::string_view between) {
  std::vector<std::string> steps(sequence.size());
  std::ranges::transform(sequence, steps.begin(), step_text);
  return fmt::format("{}", fmt::join(steps, between));
}

chips::Sequence parse_sequence(std::string_view text) {
  chips::Sequence sequence;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find_first_of(";\n"), text.size());
    if (const std::string_view step = trimmed(text.substr(0, end)); !step.empty())
      sequence.push_back(parse_step(step));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return sequence;
}

}  // namespace panelscope

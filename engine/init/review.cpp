#include "engine/init/review.hpp"

#include <algorithm>

#include "engine/base/error.hpp"
#include "engine/init/chip_fit.hpp"

namespace panelscope::init {
namespace {

/// Some drivers send their start-up twice, or until it works. Returns whether it found such a repeat.
bool drop_repeat(InitFile& init) {
  constexpr std::ptrdiff_t kShortest = 8;
  const std::ptrdiff_t size = std::ssize(init.sequence);
  for (std::ptrdiff_t start = 0; start < std::min(size, kShortest); ++start) {
    const auto steps = init.sequence.begin() + start;
    const auto lines = init.lines.begin() + start;
    for (std::ptrdiff_t n = kShortest; start + 2 * n <= size; ++n) {
      if (std::count(lines + 1, lines + n, lines[0]) > 1 || !std::equal(lines, lines + n, lines + n) ||
          !std::equal(steps, steps + n, steps + n))
        continue;
      init.sequence.erase(steps, steps + n);
      init.lines.erase(lines, lines + n);
      return true;
    }
  }
  return false;
}

std::optional<Refusal> doubt_about(const InitFile& init) {
  auto bare = std::ranges::count_if(init.skipped,
                                    [](const SkippedLine& line) { return line.why.ends_with(kNoParameter); });
  for (std::size_t i = 0; i < init.sequence.size(); ++i) {
    const int code = init.sequence[i].command.value_or(0);
    const bool needs_some = sets_voltages(code) || code == chips::dcs::GAMSET || code == chips::dcs::RASET;
    if (needs_some && init.sequence[i].parameters.empty() && ++bare >= 2)
      return Refusal{init.lines[i],
                     fmt::format("the parameters of command {:02X}, and of others, were not found", code)};
  }
  const int commands = count_commands(init.sequence);
  const auto is_nameless = [](const SkippedLine& line) { return line.why.starts_with(kUnknownCommand); };
  if (const auto nameless = std::ranges::count_if(init.skipped, is_nameless);
      nameless > 2 && 4 * nameless > commands) {
    const auto first = std::ranges::find_if(init.skipped, is_nameless);
    return Refusal{
        first->line,
        fmt::format("{}, and so it is with {} more. Put the header that names them beside the file",
                    first->why, nameless - 1)};
  }
  if (is_for_another_chip(init.sequence)) {
    return Refusal{
        init.lines[0],
        fmt::format(
            "{} is not for an ST7789V, ILI9341 or ST7735S: at least {} of its {} commands do not fit each",
            init.origin, misfits(init.sequence), commands)};
  }
  return std::nullopt;
}

}  // namespace

void review(Reading& reading) {
  InitFile& init = reading.init;
  if (reading.refusal || init.sequence.size() > kMaxInitSteps) return;
  bool repeated = false;
  while (drop_repeat(init)) repeated = true;
  if (repeated) init.notes.emplace_back("the start-up is sent again straight after, and is read once");
  reading.refusal = doubt_about(init);
}

}  // namespace panelscope::init

#include "engine/ui/model/line_breaks.hpp"

#include <algorithm>

namespace panelscope::ui {

std::string broken_at_blanks(std::string_view words, const std::function<bool(std::string_view)>& fits) {
  const auto next_gap = [&](std::size_t from) {
    return std::min(words.find_first_of(" \n", from), words.size());
  };
  std::string lines(words);
  for (std::size_t line = 0, gap = next_gap(0); gap < words.size();) {
    const std::size_t word_end = next_gap(gap + 1);
    if (words[gap] == '\n' || !fits(words.substr(line, word_end - line))) {
      lines[gap] = '\n';
      line = gap + 1;
    }
    gap = word_end;
  }
  return lines;
}

}  // namespace panelscope::ui

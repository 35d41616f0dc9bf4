// Words and lines that lie across the end of the stream's buffer come out as if there were no buffer.
#include <algorithm>

#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void text_stream(std::string_view bytes) {
  const std::size_t buffer_bytes = text_in(std::string(1 << 17, ' ')).start().size();
  const std::string text =
      std::string(buffer_bytes - std::min(bytes.size() / 2, buffer_bytes - 4), 'a') + std::string(bytes);

  const auto is_space = [](unsigned char letter) { return letter <= ' '; };
  trace::TextStream words = text_in(text);
  for (auto first = text.begin(); first != text.end();) {
    const auto last = std::find_if(first, text.end(), is_space);
    require(words.word() == std::string_view(first, last), "each word comes whole");
    require(words.ran_out() == (last == text.end()), "only the last word runs out");
    first = std::find_if_not(last, text.end(), is_space);
  }
  require(words.word().empty(), "no word is made up");

  trace::TextStream lines = text_in(text);
  for (std::string_view rest = text; !rest.empty();) {
    const std::string_view line = rest.substr(0, std::min(rest.find('\r'), rest.find('\n')));
    require(lines.line() == line, "each line comes whole");
    rest.remove_prefix(line.size());
    rest.remove_prefix(rest.starts_with("\r\n") ? 2 : rest.empty() ? 0 : 1);
  }
  require(!lines.line(), "no line is made up");
}

}  // namespace panelscope::fuzz

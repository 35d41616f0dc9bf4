// A sound zip archive, with a member for each part of the input. A part's first line is its name.
#include "tests/fuzz/support.hpp"
#include "tests/trace/zip_file.hpp"

namespace panelscope::fuzz {

void sigrok(std::string_view bytes) {
  test::ZipMembers members;
  for (const std::string_view part : parts_of(bytes)) {
    const std::size_t end = part.find('\n');
    if (end != std::string_view::npos) members.emplace_back(part.substr(0, end), part.substr(end + 1));
  }
  const test::Scratch scratch;
  test::write_zip(scratch.path("input.sr"), members);
  drain(*trace::open_sigrok(scratch.path("input.sr")));
}

}  // namespace panelscope::fuzz

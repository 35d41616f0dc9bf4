// A file of unknown format: telling formats apart, gzip, UTF-16 and zip.
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void any_trace(std::string_view bytes) {
  const test::Scratch scratch;
  const std::string path = scratch.write("input", bytes);
  static_cast<void>(trace::is_trace(path));
  drain(*trace::open_trace(path));
}

}  // namespace panelscope::fuzz

// A value change dump.
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void vcd(std::string_view bytes) { drain(*trace::open_vcd(text_in(bytes))); }

}  // namespace panelscope::fuzz

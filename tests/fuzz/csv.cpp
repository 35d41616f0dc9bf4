// A CSV export.
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void csv(std::string_view bytes) { drain(*trace::open_csv(text_in(bytes))); }

}  // namespace panelscope::fuzz

// A binary export's folder, with a channel for each part of the input.
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void saleae(std::string_view bytes) {
  const test::Scratch scratch;
  int channel = 0;
  for (const std::string_view part : parts_of(bytes))
    scratch.write(fmt::format("digital_{}.bin", channel++), "<SALEAE>" + std::string(part));
  drain(*trace::open_saleae_folder(scratch.path()));
}

}  // namespace panelscope::fuzz

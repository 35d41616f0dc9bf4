// A driver's source, in any of the languages and forms that hold a start-up sequence.
#include "engine/init/init_file.hpp"

#include "engine/base/error.hpp"
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

void init_file(std::string_view bytes) {
  const InitFile read = parse_init(bytes, "driver");
  require(!read.sequence.empty() && read.sequence.size() <= kMaxInitSteps, "the count is within its limits");
  require(read.lines.size() == read.sequence.size(), "each step has a line");
  for (const InitForm form : {InitForm::plain, InitForm::c, InitForm::python}) {
    const std::string text = init_text(read.sequence, chips::ControllerModel::st7789v, form);
    try {
      require(parse_init(text, "written").sequence == read.sequence, "what is written is read back exactly");
    } catch (const Error&) {
      require(false, "what is written is not refused");
    }
  }
}

}  // namespace panelscope::fuzz

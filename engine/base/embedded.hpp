// A file that the build has compiled into the program.
#pragma once

#include <string_view>

namespace panelscope {

struct EmbeddedFile {
  std::string_view name;  ///< Without folder and last extension.
  std::string_view bytes;
};

}  // namespace panelscope

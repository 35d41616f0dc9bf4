// The table of module families.

#include <stdexcept>

#include "engine/modules/module_kind.hpp"

// A family NAME defines `const ModuleKind& NAME::kind()` in its folder.
// clang-format off
#define PANELSCOPE_FAMILIES(FAMILY) \
  FAMILY(digital)                   \
  FAMILY(analog)                    \
  FAMILY(passive)                   \
  FAMILY(spi)
// clang-format on

namespace panelscope {

#define PANELSCOPE_DECLARE_KIND(name) \
  namespace name {                    \
  const ModuleKind& kind();           \
  }
PANELSCOPE_FAMILIES(PANELSCOPE_DECLARE_KIND)

std::span<const ModuleKind* const> all_kinds() {
#define PANELSCOPE_LIST_KIND(name) &name::kind(),  // NOLINT(bugprone-macro-parentheses): it is a namespace.
  static const std::vector<const ModuleKind*> kinds{PANELSCOPE_FAMILIES(PANELSCOPE_LIST_KIND)};
  return kinds;
}

const ModuleKind& kind_of(const chips::Part& column_driver) {
  for (const ModuleKind* kind : all_kinds()) {
    if (kind->traits.column_drivers == column_driver.family) return *kind;
  }
  throw std::logic_error(std::string(column_driver.name) + " belongs to no family of modules");
}

}  // namespace panelscope

// panelscope show
#include <fmt/core.h>

#include "engine/cli/panel_options.hpp"

namespace panelscope::cli {

Action define_show(CLI::App& command) {
  const auto panel = std::make_shared<PanelOptions>();
  panel->add_to(command);
  return [panel] {
    fmt::print("{}", panel_text(panel->load()));
    return Status::success;
  };
}

}  // namespace panelscope::cli

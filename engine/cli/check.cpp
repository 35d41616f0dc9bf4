// panelscope check
#include <fmt/core.h>

#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/panel/limits.hpp"

namespace panelscope::cli {
namespace {

struct CheckOptions {
  PanelOptions panel;
  bool json = false;
};

Json violation_json(const Violation& v) {
  return {{"rule", v.rule},         {"pin", v.pin},
          {"count", v.count},       {"first_time_s", or_null(v.first_time_s)},
          {"measured", v.measured}, {"limit", v.limit},
          {"unit", v.unit},         {"description", v.description}};
}

Status run_check(const CheckOptions& options) {
  const GlassModel model(options.panel.load());
  const std::vector<Violation> violations = check_panel(model.panel);
  if (options.json) {
    Json list = Json::array();
    for (const Violation& violation : violations) list.push_back(violation_json(violation));
    print_json({{"frames", 0}, {"violations", list}});
  } else {
    for (const Violation& violation : violations) fmt::print("{}\n", describe(violation));
    if (violations.empty()) fmt::print("{} is within the limits of its chips\n", model.panel.name);
  }
  return violations.empty() ? Status::success : Status::found_something;
}

}  // namespace

Action define_check(CLI::App& command) {
  const auto options = std::make_shared<CheckOptions>();
  options->panel.add_to(command);
  add_json_flag(command, options->json);
  return [options] { return run_check(*options); };
}

}  // namespace panelscope::cli

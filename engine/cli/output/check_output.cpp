#include "engine/cli/output/check_output.hpp"

namespace panelscope::cli {

Json violations_json(const check::Report& report) {
  Json list = Json::array();
  for (const Violation& v : report.violations) {
    list.push_back({{"rule", v.rule},
                    {"pin", v.pin},
                    {"count", v.count},
                    {"first_time_s", or_null(v.first_time_s)},
                    {"measured", v.measured},
                    {"limit", v.limit},
                    {"unit", v.unit},
                    {"description", v.description}});
  }
  return list;
}

Json not_judged_json(const check::Report& report) {
  Json list = Json::array();
  for (const check::Unjudged& open : report.not_judged)
    list.push_back(
        {{"rule", open.rule}, {"pin", open.pin.empty() ? Json() : Json(open.pin)}, {"reason", open.reason}});
  return list;
}

}  // namespace panelscope::cli

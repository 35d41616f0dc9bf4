#include "chips/controllers/parts.hpp"

namespace panelscope::chips {
namespace {

constexpr BusLimits kSitronixSerial{66, 15, 15, 10, 10, 10, 10, 15, 15, 40};
constexpr BusLimits kSitronixParallel{66, 15, 15, 10, 10, 0, 10, 15, 10, 0};
constexpr BusLimits kIlitekParallel{66, 15, 15, 10, 10, 0, 0, 15, 10, 0};
/// The ST7789V's sources settle to 99 % within 20 us: 20 / ln(100). The others are assumed to.
constexpr Amplifier kControllerAmplifier{0, 0.035, 4.343};

ControllerPart controller(ControllerModel model, std::vector<MemorySize> sizes, Range supply_v,
                          const std::array<BusLimits, 4>& bus_limits) {
  const Limits limits{.logic_v = supply_v, .drive_v = {}, .grades = {}};
  const MemorySize whole = sizes.front();
  return {model,
          {.name = model_name(model),
           .family = Family::controller,
           .outputs = 3 * whole.columns,
           .modes = {{}},
           .amplifier = kControllerAmplifier,
           .limits = limits},
          {.name = model_name(model),
           .family = Family::controller_gates,
           .outputs = whole.rows,
           .limits = limits},
          std::move(sizes),
          bus_limits};
}

std::vector<ControllerPart> all_controllers() {
  ControllerPart st7789v =
      controller(ControllerModel::st7789v, {{240, 320}}, {2.4, 3.3},
                 {kSitronixSerial, kSitronixSerial, kSitronixParallel, kSitronixParallel});
  ControllerPart ili9341 = controller(ControllerModel::ili9341, {{240, 320}}, {2.5, 3.3},
                                      {BusLimits{100, 40, 40, 30, 30, 10, 10, 40, 40, 0},
                                       {100, 40, 40, 30, 30, 0, 0, 60, 65, 40},
                                       kIlitekParallel,
                                       kIlitekParallel});
  ili9341.bipolar = false;
  ControllerPart st7735s =
      controller(ControllerModel::st7735s, {{132, 162}, {132, 132}, {128, 160}}, {2.5, 4.8},
                 {BusLimits{66, 15, 15, 10, 10, 10, 10, 45, 45, 40}, kSitronixSerial, kSitronixParallel,
                  kSitronixParallel});
  st7735s.command_wait = kLongWait;
  st7735s.sources.inferred = true;
  return {st7789v, ili9341, st7735s};
}

}  // namespace

std::span<const ControllerPart> controller_parts() {
  static const std::vector<ControllerPart> parts = all_controllers();
  return parts;
}

const ControllerPart* controller_of(const Part& sources) {
  for (const ControllerPart& part : controller_parts()) {
    if (&part.sources == &sources) return &part;
  }
  return nullptr;
}

std::vector<const Part*> nameable_parts() {
  std::vector<const Part*> parts;
  for (const Part& part : all_parts()) parts.push_back(&part);
  for (const ControllerPart& part : controller_parts()) parts.push_back(&part.sources);
  return parts;
}

}  // namespace panelscope::chips

#include "engine/ui/job.hpp"

#include "engine/analysis/tuning.hpp"
#include "engine/base/error.hpp"

namespace panelscope::ui {
namespace {

Chart::Series error_series(const char* name, std::uint32_t color, const GammaReading& reading) {
  Chart::Series series{name, color};
  for (const GammaReading::Level& level : reading.levels) {
    series.x.push_back(level.code);
    series.y.push_back(level.lightness_error);
  }
  return series;
}

Finding find_vcom(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const VcomTuning t = tune_vcom(simulator, progress);
  return {given,
          {"Vcom tuned",
           {{"", "Vcom before", given.vcom_v(), "V"},
            {"", "Vcom after", t.panel.vcom_v(), "V"},
            {"", "flicker before", t.flicker_before_percent, "%"},
            {"", "flicker after", t.flicker_after_percent, "%"}},
           {},
           {}},
          t.panel,
          fmt::format("Vcom is now {:.3f} V\nFlicker {:.2f} % before, {:.2f} after", t.panel.vcom_v(),
                      t.flicker_before_percent, t.flicker_after_percent)};
}

Finding find_references(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const GammaTuning t = tune_gamma(simulator, progress);
  Measurement m{"Gamma tuned",
                {{"", "gamma before", t.before.gamma},
                 {"", "gamma after", t.after.gamma},
                 {"", "contrast", t.after.contrast}},
                {},
                {{"code",
                  "lightness error, L*",
                  {error_series("before", 0xD9A020, t.before), error_series("after", 0x7AD08C, t.after)}}}};
  for (const std::string& pin : t.panel.ladder()->pins())
    m.figures.push_back({"", pin, t.panel.source.references.at(pin), "V"});
  return {given, m, t.panel,
          fmt::format("Mean lightness error:\n{:.2f} L* before, {:.2f} after", t.before.mean_lightness_error,
                      t.after.mean_lightness_error)};
}

}  // namespace

Task meter_task(Meter meter) {
  return {fmt::format("measuring {}", kMeterNames[meter]),
          [meter](Simulator& simulator, const Progress& progress) {
            const Panel given = simulator.panel();
            return Finding{given, measure(meter, simulator, nullptr, progress)};
          }};
}

Task vcom_task() { return {"tuning Vcom", find_vcom}; }

Task gamma_task() { return {"tuning gamma", find_references}; }

Job::Job(const Task& task, const Panel& panel, DrivePath path, std::optional<int> device)
    : name_(task.name), result_(std::async(std::launch::async, [this, task, panel, path, device] {
        const gpu::Device own({device});
        Simulator simulator(own, panel, path);
        const auto stop_if_cancelled = [this] {
          if (cancelled_) throw Error("{} was cancelled", name_);
        };
        // Progress may be seconds apart; frames are not.
        simulator.watch([&](const DriveFrame&) { stop_if_cancelled(); });
        return task.run(simulator, [&](double share) {
          stop_if_cancelled();
          progress_ = share;
        });
      })) {}

bool Job::done() const { return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }

}  // namespace panelscope::ui

#include "engine/ui/model/job.hpp"

#include "engine/analysis/tuners/tuning.hpp"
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

/// A tuner's result is offered only if it reached its target.
Finding finding_of(const Panel& given, const Tuning& tuning, Measurement shown, const std::string& summary) {
  shown.notes = tuning.notes;
  if (tuning.reached()) {
    shown.title += " tuned";
    return {given, shown, tuning.panel, summary};
  }
  shown.title += " not tuned";
  shown.notes.insert(shown.notes.begin(), tuning.why_not);
  return {given, shown, std::nullopt, fmt::format("{}: {}", shown.title, tuning.why_not), true};
}

/// One of a meter's figures under another label.
Measurement::Figure relabelled(const std::vector<Measurement::Figure>& figures, const std::string& key,
                               std::string label) {
  Measurement::Figure figure = *std::ranges::find(figures, key, &Measurement::Figure::key);
  figure.label = std::move(label);
  return figure;
}

Finding find_vcom(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const VcomTuning t = tune_vcom(simulator, progress);
  Measurement m{"Vcom", {{"", "Vcom before", given.vcom_v(), "V"}}, {}, {}};
  if (!t.after) return finding_of(given, t, m, "");
  m.figures.push_back({"", "Vcom after", t.panel.vcom_v(), "V"});
  for (const auto& [key, label] :
       {std::pair("even_odd_percent", "even against odd"), {"contrast_percent", "contrast flicker"}}) {
    m.figures.push_back(relabelled(flicker_figures(t.before), key, fmt::format("{}, before", label)));
    m.figures.push_back(relabelled(flicker_figures(*t.after), key, fmt::format("{}, after", label)));
  }
  return finding_of(given, t, m,
                    fmt::format("Vcom is now {:.3f} V\nContrast flicker is {:.2f} %", t.panel.vcom_v(),
                                t.after->contrast_percent));
}

Finding find_references(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const GammaTuning t = tune_gamma(simulator, progress);
  Measurement m{"Gamma",
                {relabelled(gamma_figures(t.before), "gamma", "gamma before"),
                 relabelled(gamma_figures(t.after), "gamma", t.reached() ? "gamma after" : "gamma at best"),
                 relabelled(gamma_figures(t.after), "contrast", "contrast")},
                {},
                {{"code",
                  "lightness error, L*",
                  {error_series("before", 0xD9A020, t.before), error_series("after", 0x7AD08C, t.after)}}}};
  for (const std::string& pin : ladder_of(t.panel)->pins())
    m.figures.push_back({"", pin, t.panel.source.references.at(pin), "V"});
  return finding_of(given, t, m,
                    fmt::format("Mean lightness error:\n{:.2f} L* before, {:.2f} after",
                                t.before.mean_lightness_error, t.after.mean_lightness_error));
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

Job::Job(const Task& task, const Panel& panel, DrivePath path, const DeviceChoice& device)
    : name_(task.name), result_(std::async(std::launch::async, [this, task, panel, path, device] {
        const std::unique_ptr<Backend> own = open_backend(device);
        Simulator simulator(*own, panel, path);
        const auto stop_if_cancelled = [this] {
          if (cancelled_) throw Error("{} was cancelled", name_);
        };
        // Progress may be seconds apart; frames are not.
        const Simulator::Watch watch = simulator.watch([&](const Simulator::Step&) { stop_if_cancelled(); });
        return task.run(simulator, [&](double share) {
          stop_if_cancelled();
          progress_ = share;
        });
      })) {}

bool Job::done() const { return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready; }

}  // namespace panelscope::ui

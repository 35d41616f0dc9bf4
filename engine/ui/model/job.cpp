#include "engine/ui/model/job.hpp"

#include "engine/analysis/meters/color_meter.hpp"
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
  Measurement::Figure figure = figure_of(figures, key);
  figure.label = std::move(label);
  return figure;
}

Finding find_vcom(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const VcomTuning t = tune_vcom(simulator, progress);
  Measurement m{"Vcom", {{"", "Vcom before", vcom_setting_v(given), "V"}}, {}, {}};
  if (!t.after) return finding_of(given, t, m, "");
  m.figures.push_back({"", "Vcom after", vcom_setting_v(t.panel), "V"});
  for (const auto& [key, label] :
       {std::pair("even_odd_percent", "even against odd"), {"contrast_percent", "contrast flicker"}}) {
    m.figures.push_back(relabelled(flicker_figures(t.before), key, fmt::format("{}, before", label)));
    m.figures.push_back(relabelled(flicker_figures(*t.after), key, fmt::format("{}, after", label)));
  }
  return finding_of(given, t, m,
                    fmt::format("Vcom is now {:.3f} V\nContrast flicker is {:.2f} %", vcom_setting_v(t.panel),
                                t.after->contrast_percent));
}

Finding find_references(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const GammaTuning t = tune_gamma(simulator, progress);
  Measurement m{
      "Gamma",
      {relabelled(gamma_figures(t.before), "gamma", "gamma before"),
       relabelled(gamma_figures(t.after), "gamma", t.reached() ? "gamma after" : "gamma at best"),
       relabelled(gamma_figures(t.after), "contrast", "contrast")},
      {},
      {{"code",
        "lightness error, L*",
        {error_series("before", Chart::kAmber, t.before), error_series("after", 0x7AD08C, t.after)}}}};
  if (const chips::Ladder* ladder = ladder_of(t.panel)) {
    for (const std::string& pin : ladder->pins())
      m.figures.push_back({"", pin, t.panel.source.references.at(pin), "V"});
  }
  return finding_of(given, t, m,
                    fmt::format("Mean lightness error:\n{:.2f} L* before, {:.2f} after",
                                t.before.mean_lightness_error, t.after.mean_lightness_error));
}

/// One figure of a tuner's two readings.
Finding before_and_after(const Panel& given, const Tuning& tuning, std::string title,
                         Measurement::Figure before, Measurement::Figure after,
                         std::vector<Chart> charts = {}) {
  const std::string summary =
      fmt::format("{}:\n{} before, {} after", before.label, before.text(), after.text());
  before.label += ", before";
  after.label += ", after";
  return finding_of(given, tuning, {std::move(title), {before, after}, {}, std::move(charts)}, summary);
}

Finding find_color_tables(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const GammaTuning t = tune_color(simulator, progress);
  Chart chart{"level", "level sent", {}};
  for (int channel = 0; channel < 3; ++channel) {
    chart.series.push_back(
        {kChannelNames[channel], std::array{Chart::kRed, Chart::kGreen, Chart::kBlue}[channel]});
    for (int level = 0; level < 256; ++level)
      chart.series.back().add(level, t.panel.color_table.sent(channel, level));
  }
  return before_and_after(given, t, "Colour", drift_figure(t.before), drift_figure(t.after), {chart});
}

Finding find_overdrive(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const OverdriveTuning t = tune_overdrive(simulator, progress);
  return before_and_after(given, t, "Overdrive",
                          figure_of(response_figures(t.before), "mean_gray_to_gray_ms"),
                          figure_of(response_figures(t.after), "mean_gray_to_gray_ms"));
}

Finding find_bias(Simulator& simulator, const Progress& progress) {
  const Panel given = simulator.panel();
  const GammaTuning t = tune_contrast(simulator, progress);
  Finding found = before_and_after(given, t, "Contrast", figure_of(gamma_figures(t.before), "contrast"),
                                   figure_of(gamma_figures(t.after), "contrast"));
  found.measurement.figures.push_back({"", "V0", t.panel.bias.v0_v, "V"});
  found.measurement.figures.push_back({"", "bias ratio", t.panel.bias.ratio});
  return found;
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

Task color_task() { return {"tuning colour", find_color_tables}; }

Task overdrive_task() { return {"tuning overdrive", find_overdrive}; }

Task contrast_task() { return {"tuning contrast", find_bias}; }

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

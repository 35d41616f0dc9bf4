// panelscope view
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/emulator/gallery.hpp"
#include "engine/live/live_input.hpp"
#include "engine/loader/panel_text.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/ui/platform/live.hpp"

namespace panelscope::cli {
namespace {

struct ViewOptions {
  PanelOptions panel;
  std::string input;
  std::optional<View> view;
  std::optional<std::size_t> tab;
  std::optional<ui::Comparison::Against> compare;
  std::string compare_init;
  std::optional<std::int64_t> exit_after;
  std::string screenshot;
  bool live = false;
  bool json = false;
};

Json view_report(const ui::LiveWindow& window, const live::Feed* feed) {
  const ui::FrameTimes& times = window.bench().times;
  const ui::FrameTimes::Means means = times.overall();
  Json stages;
  for (std::size_t i = 0; i < ui::kStageNames.size(); ++i)
    stages[std::string(ui::kStageNames[i])] = means.stage_ms[i];
  Json report{{"frames", times.frames()},
              {"simulated_hz", means.hz},
              {"frame_ms_p50", times.frame_ms(0.5)},
              {"frame_ms_p99", times.frame_ms(0.99)},
              {"frame_ms_max", times.frame_ms(1)},
              {"device", window.device_name()},
              {"stage_ms", stages}};
  if (feed != nullptr)
    report["pictures"] = {{"received", feed->state().received}, {"shown", feed->state().shown}};
  return report;
}

ui::PanelOrigin origin_of(Panel panel, const PanelOptions& options, const std::string& input) {
  std::vector<Entry> settings = options.overrides();
  if (options.init.given()) settings.erase(settings.begin());
  if (is_gallery_input(input) && !options.files().empty()) {
    const GalleryChoice choice = gallery_choice(input);
    const std::vector<Entry>& own = choice.cured ? choice.shown->cured : choice.shown->faulty;
    settings.insert(settings.begin(), own.begin(), own.end());
  }
  return {std::move(panel),
          options.files().empty() ? "" : options.name,
          settings,
          options.init.file,
          options.init.options(),
          options.named};
}

/// Neither is a reason for another status than the run's own.
void keep_for_next_time(const ui::LiveWindow& window) {
  try {
    if (const ui::PanelEditor& editor = window.bench().editor; window.was_stopped() && editor.unsaved()) {
      const std::filesystem::path rescue = ui::state_folder() / "unsaved.toml";
      write_file(rescue, panel_text(editor.latest()));
      print_note("the panel had unsaved changes, which are now in " + rescue.string());
    }
    window.memory().store();
  } catch (const Error& error) {
    print_note(fmt::format("the window's size and recent files are not remembered: {}", error.what()));
  }
}

/// Nobody may have watched a window that closed by itself, so a live input that went wrong is an Error then.
void tell_of_feed(const live::FeedState& state, bool unattended) {
  if (!state.fault.empty() && unattended) throw Error("{}", state.fault);
  if (!state.fault.empty()) print_note(state.fault);
  if (state.received == 0 && !state.waits_for.empty())
    print_note("the glass stayed black, waiting for " + state.waits_for);
}

Status run_view(ViewOptions options) {
  const ui::FileWatch::Time started = ui::FileWatch::Time::clock::now();
  if (options.input.empty()) {
    options.input = kDemoInput;
    if (!options.panel.named) options.panel.name = kDemoPanel;
  }
  if (!options.screenshot.empty() && !lower_case(options.screenshot).ends_with(".png"))
    throw Error("--screenshot {}: the name must end in .png", options.screenshot);
  if (options.compare == ui::Comparison::Against::cured && !is_gallery_input(options.input))
    throw Error("--compare cured: {} is no gallery case, so it has no cure", options.input);

  options.panel.guard_for(options.input).will_write(options.screenshot);
  const View usual =
      is_gallery_input(options.input) ? gallery_choice(options.input).shown->view : View::light;
  options.panel.trace.excerpt.last_frames = Excerpt::kAll;
  // To tell pictures from a trace would mean to wait for the pipe's first bytes.
  const bool is_live = names_screen(options.input) || (options.live && names_pipe(options.input));
  const Panel panel = is_live ? options.panel.load() : options.panel.load_for(options.input);
  const std::shared_ptr<live::Feed> feed = is_live ? live::open_feed(options.input, panel) : nullptr;
  if (options.live && !is_live) print_note(options.input + " is no pipe, so --live changes nothing");
  std::optional<Panel> other;
  if (!options.compare_init.empty()) {
    const Entry init = init_entry(
        options.panel.init.read_other(options.compare_init, model_for_init(panel, options.compare_init)));
    other = changed(panel, std::span(&init, 1));
    other->name = options.compare_init;
  }
  ui::LiveWindow window(
      {origin_of(panel, options.panel, options.input), options.input, options.view.value_or(usual),
       options.panel.drive, options.panel.device.choice(), options.panel.trace, options.tab, options.compare,
       other, feed, options.exit_after ? ui::Memory{} : ui::Memory::recall(), started},
      print_note);
  window.run(options.exit_after);
  if (const std::optional<ui::Message> clip = window.end_clip()) print_note(clip->text);
  if (!options.exit_after) keep_for_next_time(window);
  if (!options.screenshot.empty()) write_file(options.screenshot, encode_png(window.screenshot()));
  for (const std::string& note : window.bench().playback.notes()) print_note(note);
  if (feed) tell_of_feed(feed->state(), options.exit_after.has_value());
  if (options.json) print_json(view_report(window, feed.get()));
  return Status::success;
}

}  // namespace

Action define_view(CLI::App& command) {
  const auto options = std::make_shared<ViewOptions>();
  command.add_option("INPUT", options->input,
                     "What to show, as for capture, or window:TITLE or screen:[WxH+X+Y] (default "
                     "pattern:testcard, on xga-monitor)");
  command.add_flag("--live", options->live,
                   "Run the panel by its own clock, on the newest picture of a pipe");
  add_choice(
      command, "--view", kViewNames.all(),
      [options](std::size_t index) { options->view = static_cast<View>(index); },
      "The view to start in (default light, or a gallery case's own)");
  add_choice(
      command, "--tab", ui::tab_names(), [options](std::size_t index) { options->tab = index; },
      "The tab to start on");
  add_choice(
      command, "--compare", {"kept", "cured", "ideal"},
      [options](std::size_t index) { options->compare = static_cast<ui::Comparison::Against>(index); },
      "Start in A/B, against these settings, a gallery case's cure, or the ideal picture");
  command
      .add_option("--compare-init", options->compare_init,
                  "Start in A/B, against this other start-up sequence")
      ->type_name("FILE")
      ->excludes("--compare");
  add_from_option(command, options->panel.trace.excerpt);
  add_waive_option(command, options->panel.trace.waived);
  command.add_option("--exit-after", options->exit_after, "Close the window after so many simulated frames")
      ->type_name("FRAMES")
      ->transform(whole_number(1, 1'000'000'000));
  command.add_option("--screenshot", options->screenshot, "On closing, write the whole window as a PNG")
      ->type_name("FILE");
  add_json_flag(command, options->json);
  options->panel.add_to(command);
  return [options] { return run_view(*options); };
}

}  // namespace panelscope::cli

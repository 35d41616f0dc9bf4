// panelscope capture
#include "engine/emulator/capture.hpp"

#include <unistd.h>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/workers.hpp"
#include "engine/cli/output/frame_files.hpp"
#include "engine/cli/output/frame_writer.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/emulator/input.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope::cli {
namespace {

struct CaptureOptions {
  PanelOptions panel;
  std::string input;
  std::string output;
  FrameSpec frame;
  Settling settle;
  int frames = 1;
  int depth = 8;
};

bool names_y4m(const std::string& output) { return output == "-" || lower_case(output).ends_with(".y4m"); }

void check_output_name(const CaptureOptions& options) {
  if (options.output == "-" && isatty(STDOUT_FILENO) != 0)
    throw Error("-o -: standard output is a terminal; pipe the video into a program, or name a .y4m file");
  if (names_y4m(options.output)) return;
  const std::string name = lower_case(options.output);
  if (!name.ends_with(".png") && !name.ends_with(".pfm"))
    throw Error("{}: the name must end in .png, .pfm or .y4m", options.output);
  if (options.frames > 1 && !NumberedName::parse_output(options.output, options.frames)) {
    throw Error("{}: for {} frames the name must hold %d or %04d, as in frame%04d.png, or end in .y4m",
                options.output, options.frames);
  }
}

Settling parse_settling(const std::string& text) {
  constexpr long long kMostFrames = 1'000'000;
  if (lower_case(text) == "all") return Settling::loop();
  const long long frames = parse_integer(text).value_or(-1);
  if (frames < 0 || frames > kMostFrames)
    throw Error("--settle {}: it takes all, or a whole number from 0 to {}", text, kMostFrames);
  return static_cast<int>(frames);
}

/// The next frame of a pipe may be long in coming, so no file waits for that.
std::size_t frames_that_may_wait(const CaptureOptions& options, const Panel& panel) {
  constexpr std::size_t kMostWaitingPixels = 8'000'000;
  if (options.frames == 1 || names_pipe(options.input)) return 0;
  const Viewport viewport = Viewport::whole(panel, options.frame.scale);
  return std::min<std::size_t>(Workers::usual_count(), kMostWaitingPixels / viewport.width / viewport.height);
}

Status run_capture(CaptureOptions options) {
  check_output_name(options);
  if (!names_y4m(options.output)) options.frame.format = frame_format(options.output, options.depth);
  options.panel.trace.excerpt.last_frames = options.frames;
  const Panel panel = options.panel.load_for(options.input);
  check_frame_size(panel, options.frame);
  const std::unique_ptr<Input> input =
      open_input(options.input, panel, {.trace = options.panel.trace, .hashed = true});
  const FrameFiles files(options.output, names_y4m(options.output) ? 0 : options.frames,
                         options.panel.guard_for(options.input));
  const std::unique_ptr<Backend> backend = options.panel.device.open();
  Simulator simulator(*backend, panel, options.panel.drive);

  std::optional<VideoFile> video;
  if (names_y4m(options.output)) video.emplace(options.output, options.frame, options.depth);
  std::optional<ProgressLine> progress("capturing");
  input->settle(simulator, options.settle);
  FrameWriter writer(frames_that_may_wait(options, panel));
  try {
    for (int frame = 0; frame < options.frames; ++frame) {
      input->advance(simulator);
      if (video) {
        video->add_frame(simulator);
      } else {
        writer.add(files.at(frame), take_frame(simulator.glass(), options.frame, input->hash()));
      }
      progress->show((frame + 1.0) / options.frames);
    }
  } catch (const Error&) {
    writer.flush();  // The frames before a damaged one are good.
    throw;
  }
  writer.flush();
  if (video) video->commit();
  progress.reset();
  input->read_on();
  for (const std::string& note : input->notes()) print_note(note);
  for (const std::string& note : simulator.notes()) print_note(note);
  for (const std::string& note : files.notes()) print_note(note);
  if (options.frame.view == View::mean && options.settle.kind == Settling::Kind::rest && input->has_end() &&
      !input->is_trace())
    print_note("the glass was settled on the first picture alone; --settle all runs them all in a loop");
  return Status::success;
}

}  // namespace

Action define_capture(CLI::App& command) {
  const auto options = std::make_shared<CaptureOptions>();
  command
      .add_option("INPUT", options->input,
                  "A picture, a numbered sequence, video, a trace, -, rgb:[WxH[@RATE]:]FILE, "
                  "pattern:NAME[:ARG] or gallery:NAME")
      ->required();
  command
      .add_option("-o,--output", options->output,
                  ".png or .pfm, with %d or %04d for several frames; .y4m, or - for Y4M on standard output")
      ->type_name("FILE")
      ->required();
  add_choice(command, "--view", options->frame.view, kViewNames, "What to show (default light)");
  command
      .add_option_function<std::string>(
          "--settle", [&settle = options->settle](const std::string& text) { settle = parse_settling(text); },
          "Frames of the first picture to run first, by default until the crystal rests; all runs the whole "
          "input in a loop until then")
      ->type_name("N|all");
  command
      .add_option("--frames", options->frames,
                  "Consecutive frames to write (default 1); of a controller's bus, the last")
      ->type_name("N")
      ->transform(whole_number(1, 100'000'000));
  command
      .add_option("--scale", options->frame.scale, "Image pixels for each row; above 1 the subpixels show")
      ->type_name("N")
      ->transform(whole_number(1, 64));
  add_choice(
      command, "--depth", {"8", "16"}, [&depth = options->depth](std::size_t index) { depth = 8 << index; },
      "Bits in a channel of PNG or Y4M (default 8)");
  add_from_option(command, options->panel.trace.excerpt);
  options->panel.add_to(command);
  return [options] { return run_capture(*options); };
}

}  // namespace panelscope::cli

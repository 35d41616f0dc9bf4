// panelscope capture
#include "engine/emulator/capture.hpp"

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/cli/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/emulator/input.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope::cli {
namespace {

struct CaptureOptions {
  PanelOptions panel;
  std::string input;
  std::string output;
  FrameSpec frame;
  std::optional<int> settle;
  int frames = 1;
  int depth = 8;
};

Status run_capture(CaptureOptions options) {
  const std::optional<NumberedName> numbered = NumberedName::parse(options.output);
  options.frame.format = frame_format(options.output, options.depth);
  if (options.frames > 1 && !numbered) {
    throw Error("{}: for {} frames the name must hold %d or %04d, as in frame%04d.png", options.output,
                options.frames);
  }
  const Panel panel = options.panel.load_for(options.input);
  check_frame_size(panel, options.frame);
  const std::unique_ptr<Input> input = open_input(options.input, panel, {options.panel.trace});
  const gpu::Device device({options.panel.device});
  Simulator simulator(device, panel, options.panel.drive);

  std::optional<ProgressLine> progress("capturing");
  input->settle(simulator, options.settle);
  for (int frame = 0; frame < options.frames; ++frame) {
    input->advance(simulator);
    write_file(numbered ? numbered->at(frame) : options.output,
               encode_frame(simulator.glass(), options.frame));
    progress->show((frame + 1.0) / options.frames);
  }
  progress.reset();
  for (const std::string& note : input->notes()) print_note(note);
  return Status::success;
}

}  // namespace

Action define_capture(CLI::App& command) {
  const auto options = std::make_shared<CaptureOptions>();
  command
      .add_option("INPUT", options->input,
                  "A picture, a numbered sequence, a trace, -, pattern:NAME[:ARG] or gallery:NAME")
      ->required();
  command.add_option("-o,--output", options->output, ".png or .pfm; with %d or %04d for several frames")
      ->type_name("FILE")
      ->required();
  add_choice(command, "--view", options->frame.view, kViewNames, "What to show (default light)");
  command
      .add_option(
          "--settle", options->settle,
          "Frames of the first picture to run first; by default until the crystal rests, 0 for a trace")
      ->type_name("N")
      ->transform(whole_number(0, 1'000'000));
  command.add_option("--frames", options->frames, "Consecutive frames to write (default 1)")
      ->type_name("N")
      ->transform(whole_number(1, 100'000'000));
  command
      .add_option("--scale", options->frame.scale, "Image pixels for each row; above 1 the subpixels show")
      ->type_name("N")
      ->transform(whole_number(1, 64));
  add_choice(
      command, "--depth", {"8", "16"}, [&depth = options->depth](std::size_t index) { depth = 8 << index; },
      "Bits in a PNG's channel (default 8)");
  options->panel.add_to(command);
  return [options] { return run_capture(*options); };
}

}  // namespace panelscope::cli

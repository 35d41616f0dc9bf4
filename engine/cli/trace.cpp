// panelscope trace
#include "engine/base/error.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/cli/panel_options.hpp"
#include "engine/emulator/input.hpp"
#include "engine/media/open_pictures.hpp"
#include "engine/replay/waveform.hpp"

namespace panelscope::cli {
namespace {

struct TraceCommandOptions {
  PanelOptions panel;
  std::string input;
  std::string output;
  int frames = 1;
};

Status run_trace(const TraceCommandOptions& options) {
  const std::string extension = lower_case(std::filesystem::path(options.output).extension().string());
  if (!extension.empty() && extension != ".vcd")
    throw Error("{}: trace writes plain VCD, so the name must end in .vcd", options.output);
  const Panel panel = options.panel.load();
  if (names_trace(options.input))
    throw Error("{}: this is a trace already; give a picture or a pattern, or replay it with capture",
                options.input);
  const std::unique_ptr<PictureSource> pictures = open_pictures(options.input, picture_format(panel));
  options.panel.guard_for(options.input).will_write(options.output);

  WaveformFile file(options.output == "-" ? "/dev/stdout" : options.output, panel);
  ProgressLine progress("tracing");
  for (int frame = 0; frame < options.frames; ++frame) {
    file.add_frame(pictures->picture(frame));
    progress.show((frame + 1.0) / options.frames);
  }
  file.commit();
  for (const std::string& note : pictures->notes()) print_note(note);
  return Status::success;
}

}  // namespace

Action define_trace(CLI::App& command) {
  const auto options = std::make_shared<TraceCommandOptions>();
  command.add_option("INPUT", options->input, "A picture, a numbered sequence or pattern:NAME[:ARG]")
      ->required();
  command.add_option("-o,--output", options->output, "The VCD to write; - for standard output")
      ->type_name("FILE.vcd")
      ->required();
  command.add_option("--frames", options->frames, "Consecutive frames to write (default 1)")
      ->type_name("N")
      ->transform(whole_number(1, 1'000'000));
  options->panel.add_to(command);
  return [options] { return run_trace(*options); };
}

}  // namespace panelscope::cli

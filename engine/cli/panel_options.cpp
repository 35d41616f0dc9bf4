#include "engine/cli/panel_options.hpp"

#include <fmt/format.h>

#include "engine/base/error.hpp"
#include "engine/base/suggestions.hpp"
#include "engine/cli/output/output.hpp"
#include "engine/emulator/input.hpp"
#include "engine/replay/opened_trace.hpp"

namespace panelscope::cli {
namespace {

void refuse_source_code(const std::string& input) {
  if (names_source_code(input) && !names_trace(input))
    throw Error("{}: is source code; to read a start-up sequence from it, give --init {}", input,
                shell_quoted(input));
}

}  // namespace

std::string PanelOptions::chosen_name() const {
  return named || !init.given() ? name : module_for(read_init());
}

const InitFile& PanelOptions::read_init() const {
  if (!named) return init.read(std::nullopt);
  std::vector<Entry> chip = set_options(settings);
  std::erase_if(chip, [](const Entry& entry) { return lower_case(entry.key) != "source.chip"; });
  return init.read(model_for_init(
      is_gallery_input(name) ? gallery_choice(name).panel(chip) : load_panel(name, chip), init.file));
}

Panel PanelOptions::load() const {
  Panel panel = load(chosen_name());
  if (!named && init.given()) print_note(fmt::format("taken to be for {}; -p overrides", panel.name));
  if (!named && panel.name == kSt7789vWithTn) print_note(std::string(kWhyTn));
  return panel;
}

Panel PanelOptions::load(const std::string& other) const {
  return is_gallery_input(other) ? gallery_choice(other).panel(overrides()) : load_panel(other, overrides());
}

Panel PanelOptions::load_for(const std::string& input) {
  refuse_source_code(input);
  if (is_gallery_input(input)) return gallery_choice(input).panel(overrides(), named ? name : "");
  return !named && !input.empty() && names_trace(input) ? load_for_trace(input) : load();
}

Panel PanelOptions::load_for_trace(const std::string& path) {
  refuse_source_code(path);
  return named ? load() : choose_panel(path, overrides(), trace);
}

PanelRequest PanelOptions::request() const {
  return named ? PanelRequest{load()} : PanelRequest{std::nullopt, overrides()};
}

std::vector<Entry> PanelOptions::overrides() const {
  std::vector<Entry> entries = set_options(settings);
  if (init.given()) entries.insert(entries.begin(), init_entry(read_init()));
  for (const std::string& text : trace.maps) {
    const Assignment given = split_assignment("--map", text, "PIN=SIGNAL");
    entries.push_back({"map." + given.name, given.value, "--map " + text});
  }
  return entries;
}

std::vector<std::filesystem::path> PanelOptions::files() const {
  return is_gallery_input(name) ? std::vector<std::filesystem::path>{} : panel_files(name);
}

FileGuard PanelOptions::guard_for(const std::string& input) const {
  FileGuard guard;
  guard.reads(files());
  guard.reads(input_files(input));
  guard.reads(init.file);
  return guard;
}

FileGuard PanelOptions::guard_for_saving(const std::string& output) const {
  const std::vector<std::filesystem::path> read = files();
  FileGuard guard;
  guard.reads(std::span(read).subspan(read.empty() ? 0 : 1));
  guard.reads(init.file);
  guard.will_write(output);
  return guard;
}

PanelBase PanelOptions::base() const {
  return base_of(is_gallery_input(name) ? gallery_choice(name).shown->panel : chosen_name());
}

void PanelOptions::add_to(CLI::App& command) {
  command
      .add_option("-p,--panel", name,
                  "A built-in panel, a size such as tft-800x480, or a panel file; by default a trace chooses "
                  "its own, and else " +
                      name)
      ->type_name("NAME|FILE")
      ->each([this](const std::string&) { named = true; });
  add_repeated(command, "--set", settings, "Change a setting; `panelscope show` lists them")
      ->type_name("KEY=VALUE");
  add_choice(command, "--drive", drive, kDrivePathNames,
             "Feed the chips whole lines (default) or every clock edge");
  init.add_to(command);
  command.get_option("--init")->each([this](const std::string&) { trace.has_own_init = true; });
  device.add_to(command);
  add_repeated(command, "--map", trace.maps,
               "Give a pin a trace's signal: D=lcd_d, D0=ch0, XCK=!clk, DISPOFF=1")
      ->type_name("PIN=SIGNAL");
  add_repeated(command, "--min-pulse", trace.min_pulses,
               "Drop a trace's shorter pulses as glitches: 50ns, LP=1us")
      ->type_name("[PIN=]TIME");
  command
      .add_option_function<std::string>(
          "--back-porch", [this](const std::string& text) { trace.back_porch = parse_back_porch(text); },
          "Where the picture starts after the syncs, in parallel RGB without DE")
      ->type_name("CLOCKS,LINES");
  CLI::Option* const tick =
      command
          .add_option_function<std::string>(
              "--tick",
              [this](const std::string& text) { trace.tick_s = parse_tick(text, "--tick " + text); },
              "The real length of a trace's unit of time, or of a sample: 1ns")
          ->type_name("TIME");
  command
      .add_option_function<std::string>(
          "--pixel-clock",
          [this](const std::string& text) {
            trace.pixel_clock_hz = parse_pixel_clock(text, "--pixel-clock " + text);
          },
          "The real rate of a trace's pixel or shift clock: 25.175MHz")
      ->type_name("RATE")
      ->excludes(tick);
}

void add_from_option(CLI::App& command, Excerpt& excerpt) {
  command
      .add_option_function<std::string>(
          "--from",
          [&excerpt](const std::string& text) { excerpt.from = parse_time(text, "--from " + text); },
          "Start a trace at this time; in capture, only that of a controller's bus")
      ->type_name("TIME");
}

void add_waive_option(CLI::App& command, std::vector<std::string>& waived) {
  add_repeated(command, "--waive", waived, "Let a rule pass: its name, clock for a fast bus, or bus-timing")
      ->type_name("RULE")
      ->delimiter(',');
}

void DeviceOption::add_to(CLI::App& command) {
  command
      .add_option_function<std::string>(
          "--device", [this](const std::string& text) { given = DeviceChoice::parse(text, "--device"); },
          "What runs the glass; by default a GPU, or else cpu. See `list devices`")
      ->type_name("cpu|vulkan|N");
}

std::unique_ptr<Backend> DeviceOption::open() const { return open_backend(choice(), print_note); }

CLI::Option* add_repeated(CLI::App& command, const std::string& name, std::vector<std::string>& values,
                          const std::string& help) {
  return command.add_option(name, values, help)->allow_extra_args(false);
}

CLI::Option* add_choice(CLI::App& command, const std::string& name, const std::vector<std::string>& words,
                        const std::function<void(std::size_t)>& chosen, const std::string& help) {
  const auto choose = [=,
                       place = name.starts_with('-') ? name : command.get_name()](const std::string& word) {
    const auto found = std::ranges::find(words, lower_case(word));
    if (found == words.end()) {
      const std::optional<std::string> meant = likely_meant(word, words);
      throw Error("{} {}: it takes {}{}", place, word, spoken_list(words),
                  meant ? "; did you mean " + *meant + '?' : "");
    }
    chosen(found - words.begin());
  };
  return command.add_option_function<std::string>(name, choose, help)
      ->type_name(fmt::format("{}", fmt::join(words, "|")));
}

CLI::Validator whole_number(long long least, long long most) {
  const auto check = [=](std::string& text) {
    const std::optional<long long> number = parse_integer(text);
    if (!number || *number < least || *number > most)
      return fmt::format("{} is not a whole number from {} to {}", text, least, most);
    // CLI11 would read a leading zero as octal.
    text = std::to_string(*number);
    return std::string();
  };
  return {check, ""};
}

}  // namespace panelscope::cli

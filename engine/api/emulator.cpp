#include <algorithm>
#include <panelscope/emulator.hpp>
#include <set>

#include "engine/api/bus_session.hpp"
#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/check/checker.hpp"
#include "engine/emulator/backends.hpp"
#include "engine/emulator/capture.hpp"
#include "engine/loader/panel_file.hpp"
#include "engine/media/source/fit.hpp"
#include "engine/modules/limits.hpp"
#include "engine/modules/waivers.hpp"
#include "engine/replay/pin_drive.hpp"

namespace panelscope {
namespace {

constexpr int kLargestScale = 64;

/// The public enum is a promise, so it is not tied to the order of the engine's.
View engine_view(Emulator::View view) {
  constexpr std::array kViews{View::light,   View::mean, View::flicker, View::polarity,
                              View::voltage, View::dc,   View::error,   View::latched};
  const auto index = static_cast<std::size_t>(view);
  if (index >= kViews.size()) throw Error("there is no view number {}", static_cast<int>(view));
  return kViews[index];
}

FrameSpec checked_spec(const Panel& panel, Emulator::View view, int scale) {
  if (scale < 1 || scale > kLargestScale) throw Error("scale {}: it must be 1 to {}", scale, kLargestScale);
  const FrameSpec spec{engine_view(view), scale};
  check_frame_size(panel, spec);
  return spec;
}

[[noreturn, gnu::noinline]] void refuse_level(Pin pin, std::uint32_t level, std::uint32_t count) {
  if (count == 0) throw Error("set {}: the pin is not connected to this emulator", pin_name(pin));
  if (pin == pin::TE) throw Error("set TE: it is an output");
  throw Error("set {}: it takes 0 to {}, not {}", pin_name(pin), count - 1, level);
}

std::vector<Pin> connector_pins(const Panel& panel) {
  if (has_controller(panel))
    return {pin::SCK, pin::MOSI, pin::WR, pin::DB, pin::DC, pin::CS, pin::RES, pin::TE};
  std::vector<Pin> pins = module_pins(panel);
  pins.insert(pins.end(), kSupplyPins.begin(), kSupplyPins.end());
  pins.insert(pins.end(), kRgbPins.begin(), kRgbPins.end());
  return pins;
}

}  // namespace

struct Emulator::State {
  State(const Panel& panel, std::optional<int> device_index)
      : backend(open_backend(device_index ? DeviceChoice{DeviceChoice::Kind::vulkan, device_index}
                                          : DeviceChoice::usual())),
        simulator(*backend, panel) {}

  std::unique_ptr<Backend> backend;
  Simulator simulator;
  PinSet connected;
  std::set<panelscope::Pin> video;
  /// By pin: one more than its highest level, or 0 if it is not connected.
  std::array<std::uint32_t, kPinCount> level_count{};
  PinLevels levels;
  /// These two exist from the first `push_pins`.
  std::unique_ptr<PinDrive> drive;
  std::optional<check::Checker> checker;
  Picoseconds time{};
  bool finished = false;
  /// In place of those, for a controller.
  std::optional<BusSession> bus;
  std::vector<std::string> waived;

  /// It starts with its first use. `call` is for messages.
  BusSession& session(std::string_view call) {
    if (bus) return *bus;
    const Panel& panel = simulator.panel();
    if (!has_controller(panel)) throw Error("{}: {} has no controller that takes commands", call, panel.name);
    return bus.emplace(simulator, connected, levels);
  }

  /// Apart from `push_pins`, which a fast bus calls 80 million times a second.
  [[gnu::noinline]] bool push_first_or_drivers_pins(Picoseconds now) {
    if (finished) throw Error("push_pins: finish_pins has ended the waveform");
    if (!drive) {
      const Panel& panel = simulator.panel();
      if (has_controller(panel)) return session("push_pins").push_pins(now, levels);
      drive = make_pin_drive(panel, connected, [this](const DriveFrame& frame) { simulator.step(frame); });
      checker.emplace(panel, check::Probe{connected});
    } else if (now <= time) {
      throw Error("push_pins: {} ps is not later than the last time, {} ps", now.count(), time.count());
    }
    time = now;
    const std::int64_t frames = simulator.frames();
    for (const auto pin : video) checker->set_volts(time, pin, 0, levels[pin] / 1000.0);
    checker->set_pins(time, levels);
    drive->set_pins(time, levels);
    return simulator.frames() > frames;
  }

  [[nodiscard]] check::Report report() {
    check::Report all = whole_report();
    check::waive(all, waived);
    return all;
  }

  [[nodiscard]] check::Report whole_report() {
    if (bus) return bus->report();
    if (checker) return checker->report(finished ? std::optional(time) : std::nullopt);
    // Pins that were connected and ended without ever being pushed are a waveform with no frame.
    if (finished && std::ranges::any_of(level_count, [](std::uint32_t count) { return count > 0; }))
      return check::Checker(simulator.panel(), {connected}).report(time);
    return {0, check_panel(simulator.panel()), {}};
  }
};

Emulator::Emulator(const std::string& panel, const std::vector<std::string>& settings,
                   std::optional<int> device)
    : state_(std::make_unique<State>(load_panel(panel, set_options(settings)), device)) {}
Emulator::Emulator(Emulator&& other) noexcept = default;
Emulator& Emulator::operator=(Emulator&& other) noexcept = default;
Emulator::~Emulator() = default;

int Emulator::width() const { return state_->simulator.panel().glass.columns; }
int Emulator::height() const { return state_->simulator.panel().glass.rows; }
std::int64_t Emulator::frame_count() const { return state_->simulator.frames(); }

void Emulator::push_picture(const Image<std::uint8_t>& picture) {
  if (picture.width < 1 || picture.height < 1 ||
      picture.rgb.size() != std::size_t{3} * picture.width * picture.height) {
    throw Error("push_picture: {} bytes are not an RGB picture of {}x{}", picture.rgb.size(), picture.width,
                picture.height);
  }
  Picture copy(picture.width, picture.height);
  copy.rgb = picture.rgb;
  state_->simulator.step(fit_picture(copy, picture_format(state_->simulator.panel())));
}

Emulator::Pin Emulator::connect(std::string_view name) {
  const Panel& panel = state_->simulator.panel();
  if (state_->drive || state_->bus)
    throw Error("connect {}: pins must be connected before the first push_pins", name);
  const std::vector<panelscope::Pin> pins = connector_pins(panel);
  const auto pin = std::ranges::find_if(pins, [&](auto known) { return is_sheet_name_of(known, name); });
  if (pin == pins.end()) throw Error("{}: has no pin {}; it has {}", panel.name, name, spoken_pins(pins));
  const int bits = pin_bits(panel, *pin);
  state_->connected.add(*pin);
  if (pin_spec(*pin).traits.video) state_->video.insert(*pin);
  state_->level_count[static_cast<std::size_t>(*pin)] = 1U << (bits == 0 ? 16 : bits);
  return Pin(static_cast<int>(*pin));
}

void Emulator::set(Pin pin, std::uint32_t level) {
  const auto own = static_cast<panelscope::Pin>(pin.index_);
  const std::uint32_t count = state_->level_count[pin.index_];
  if (level >= count || own == pin::TE) refuse_level(own, level, count);
  state_->levels[own] = static_cast<std::uint16_t>(level);
}

bool Emulator::push_pins(Time time) {
  return state_->bus ? state_->bus->push_pins(time, state_->levels)
                     : state_->push_first_or_drivers_pins(time);
}

bool Emulator::finish_pins() {
  if (has_controller(state_->simulator.panel())) return state_->session("finish_pins").finish();
  const std::int64_t frames = frame_count();
  if (!std::exchange(state_->finished, true) && state_->drive) state_->drive->finish(state_->time);
  return frame_count() > frames;
}

void Emulator::command(std::uint8_t code, const std::vector<std::uint8_t>& parameters) {
  state_->session("command").command(code);
  write_data(parameters.data(), parameters.size());
}

void Emulator::write_data(const std::uint8_t* bytes, std::size_t count) {
  state_->session("write_data").write(std::vector<std::uint16_t>(bytes, bytes + count));
}

void Emulator::write_pixels(const std::uint16_t* pixels, std::size_t count) {
  state_->session("write_pixels").write_pixels({pixels, count});
}

void Emulator::wait(Time duration) { state_->session("wait").wait(duration); }

Emulator::Time Emulator::now() const { return state_->bus ? state_->bus->now() : state_->time; }

std::uint32_t Emulator::get(Pin pin) const {
  const auto own = static_cast<panelscope::Pin>(pin.index_);
  if (state_->level_count[pin.index_] == 0)
    throw Error("get {}: the pin is not connected to this emulator", pin_name(own));
  if (own != pin::TE) return state_->levels[own];
  return state_->bus && state_->bus->tearing_signal() ? 1 : 0;
}

void Emulator::waive(std::string_view rule) { state_->waived.emplace_back(rule); }

Emulator::Image<std::uint8_t> Emulator::frame(View view, int scale) {
  const Panel& panel = state_->simulator.panel();
  const FrameSpec spec = checked_spec(panel, view, scale);
  Picture picture = state_->simulator.glass().picture(spec.view, Viewport::whole(panel, scale));
  return {picture.width, picture.height, std::move(picture.rgb)};
}

Emulator::Image<float> Emulator::linear_frame(View view, int scale) {
  const Panel& panel = state_->simulator.panel();
  const FrameSpec spec = checked_spec(panel, view, scale);
  FloatImage image = state_->simulator.glass().values(spec.view, Viewport::whole(panel, scale));
  if (view == View::latched) {
    for (float& code : image.rgb) code /= 255;
  }
  return {image.width, image.height, std::move(image.rgb)};
}

void Emulator::save_frame(const std::string& path, View view, int scale) {
  FrameSpec spec = checked_spec(state_->simulator.panel(), view, scale);
  spec.format = frame_format(path, 8);
  write_file(path, encode_frame(state_->simulator.glass(), spec));
}

std::vector<Emulator::Violation> Emulator::violations() const {
  std::vector<Violation> list;
  const check::Report report = state_->report();
  list.reserve(report.violations.size());
  for (const panelscope::Violation& v : report.violations) {
    list.push_back({v.rule, v.pin, v.count, v.first_time_s, v.measured, v.limit, v.unit, describe(v)});
  }
  return list;
}

std::vector<Emulator::NotJudged> Emulator::not_judged() const {
  std::vector<NotJudged> list;
  const check::Report report = state_->report();
  list.reserve(report.not_judged.size());
  for (const check::Unjudged& open : report.not_judged) list.push_back({open.rule, open.pin, open.reason});
  return list;
}

}  // namespace panelscope

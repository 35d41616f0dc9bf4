#include "engine/init/events.hpp"

#include <algorithm>
#include <cmath>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/init/chip_fit.hpp"

namespace panelscope::init {
namespace {

std::string not_known(const Value& value) {
  if (value.is_number() && !value.is_guessed()) return fmt::format("{} is not a byte", value.number);
  if (value.name.empty()) return "a value is not known";
  return fmt::format("the file does not give the value of {}", value.name);
}

class Assembler {
 public:
  Assembler(std::span<const Event> events, const Program& program, bool verbatim)
      : events_(events), program_(program), verbatim_(verbatim) {}

  Reading run() {
    survey();
    for (const Event& event : events_) take(event);
    close();
    std::vector<SkippedLine>& skipped = reading_.init.skipped;
    std::ranges::stable_sort(skipped, {}, &SkippedLine::line);
    skipped.erase(std::ranges::unique(skipped, {}, &SkippedLine::line).begin(), skipped.end());
    return std::move(reading_);
  }

 private:
  /// Finds what only the whole shows: a bus of 16 bits, and functions that talk to another device.
  void survey() {
    int narrow_words = 0;
    for (const Event& event : events_) {
      if (event.kind == Event::Kind::command) last_command_ = &event;
      const bool code = event.kind == Event::Kind::command && event.value.within(255);
      if (code) senders_[event.detail] += is_command(static_cast<int>(event.value.whole())) ? 1 : -1;
      if (code) narrow_words = event.value.is(chips::dcs::PGAMMA) ? 0 : -1000;
      if (event.kind == Event::Kind::word && event.value.within(255) && ++narrow_words == 14 &&
          !senders_.empty())
        wide_bus_ = true;
    }
    if (wide_bus_) note("the bus is taken to be 16 bits wide, so that each word is one parameter");
  }

  void take(const Event& event) {
    const Value& value = event.value;
    if (event.is_data()) return add_data(event);
    switch (event.kind) {
      case Event::Kind::command:
      case Event::Kind::dropped:
        close();
        command_ = &event;
        reading_.places.insert(value.at);
        break;
      case Event::Kind::wait:
        if (command_ == nullptr && !verbatim_) break;
        if (!value.is_number() || value.number < 0 || value.number > kMaxWaitMs || value.is_guessed()) {
          skip(value.at, "the length of the wait is not known");
        } else if (value.number > 0 || verbatim_) {
          waits_.push_back(&value);
        }
        break;
      case Event::Kind::doubt:
        if (doubt_ == nullptr && waits_.empty()) doubt_ = &event;
        if (!event.minor || &event < last_command_) skip(value.at, event.text);
        break;
      case Event::Kind::aside:
        if (doubt_ == nullptr && data_.empty()) doubt_ = &event;
        if (command_ != nullptr && (!event.minor || &event < last_command_)) skip(value.at, event.text);
        break;
      case Event::Kind::note: note(event.text); break;
      default: refuse(value.at, event.text, event.detail);
    }
  }

  void add_data(const Event& event) {
    const Value& value = event.value;
    sure_data_ = sure_data_ || event.kind != Event::Kind::likely_data;
    const int code =
        command_ != nullptr && command_->value.within(255) ? static_cast<int>(command_->value.whole()) : -1;
    const bool full = code < 0 || (sure_data_ && fits_a_chip(code)) ||
                      (is_command(code) && static_cast<int>(data_.size()) >= most_parameters(code));
    if (event.kind == Event::Kind::likely_data && full && code != chips::dcs::RAMWR) {
      if (command_ != nullptr) skip(value.at, "it is not known to send a command or a parameter");
    } else if (command_ == nullptr) {
      skip(value.at, "no command comes before this data");
    } else if (event.kind == Event::Kind::pad && code >= 0 && most_parameters(code) == 0 && !verbatim_) {
      note("dropped the zero byte that pads commands without parameters");
    } else if (event.kind == Event::Kind::word && value.within(0xFFFF) && !wide_bus_) {
      for (const int byte : {static_cast<int>(value.whole() >> 8), static_cast<int>(value.whole() & 255)})
        data_.push_back(Value::of(byte));
    } else {
      data_.push_back(value);
      // In C, `~0x20` is passed as its low byte.
      if (program_.language == Language::c && value.number < 0 && value.number >= -256)
        data_.back().number += 256;
    }
  }

  void close() {
    if (command_ != nullptr) {
      const std::string why = obstacle();
      if (why.empty()) {
        chips::Step step{static_cast<std::uint8_t>(command_->value.whole())};
        for (const Value& byte : data_) step.parameters.push_back(static_cast<std::uint8_t>(byte.whole()));
        add(std::move(step), command_->value.at);
      } else {
        skip(command_->value.at, why);
        ++reading_.dropped;
      }
    }
    for (const Value* wait : waits_)
      add({.command = std::nullopt, .wait_ms = std::abs(wait->number)}, wait->at);
    data_.clear();
    waits_.clear();
    doubt_ = nullptr;
    sure_data_ = false;
  }

  /// Why the open command cannot be part of the sequence, or nothing.
  std::string obstacle() {
    const Value& command = command_->value;
    if (command_->kind == Event::Kind::dropped) return command_->text;
    if (!command.within(255) || command.sort == Value::Sort::flag) {
      if (data_.size() >= 14 && data_.size() <= 16)
        refuse(
            command.at,
            fmt::format("this seems to set gamma, but {}, and no header beside it does", not_known(command)),
            remedy(command));
      return fmt::format("{}: {}", kUnknownCommand, not_known(command));
    }
    const int code = static_cast<int>(command.whole());
    if (senders_[command_->detail] < 0 &&
        std::ranges::any_of(senders_, [](const auto& s) { return s.second > 3; }))
      return fmt::format("{} seems to talk to another device", command_->detail);
    if (chips::brings_pixels(code) && !data_.empty() && !verbatim_)
      return "pixels are not part of the start-up";
    // Drivers pass a whole coordinate for its low byte.
    const bool window = (code == chips::dcs::CASET || code == chips::dcs::RASET) && data_.size() == 4;
    const auto bad = std::ranges::find_if(data_, [&](const Value& value) {
      return !value.within(window ? 0xFFFF : 255) || value.is_guessed();
    });
    std::string why;
    if (bad != data_.end()) {
      why = not_known(*bad);
    } else if (doubt_ != nullptr && static_cast<int>(data_.size()) < most_parameters(code) &&
               !fits_a_chip(code)) {
      why = fmt::format("line {} may send some of its parameters", program_.line_of(doubt_->value.at));
    }
    if (data_.empty() && !verbatim_ && (code == chips::dcs::MADCTL || code == chips::dcs::COLMOD) &&
        why.empty())
      why = kNoParameter;
    if (why.empty()) return why;
    if (sets_voltages(code)) {
      refuse(command.at, fmt::format("command {:02X} sets gamma, power or Vcom, but {}", code, why),
             bad == data_.end() ? "" : remedy(*bad));
    }
    return fmt::format("command {:02X}: {}", code, why);
  }

  [[nodiscard]] bool fits_a_chip(int code) const {
    return data_.size() <= 128 &&
           misfits({{static_cast<std::uint8_t>(code), chips::Bytes(data_.size())}}) == 0;
  }

  static std::string remedy(const Value& value) {
    const bool definable = !value.name.empty() && value.name.find(' ') == std::string_view::npos;
    return definable && (!value.is_known() || value.is_guessed())
               ? fmt::format("--define {}=VALUE", value.name)
               : "";
  }

  void add(chips::Step step, int at) {
    reading_.init.sequence.push_back(std::move(step));
    reading_.init.lines.push_back(program_.line_of(at));
  }
  void skip(int at, std::string why) {
    reading_.init.skipped.push_back({program_.line_of(at), "", std::move(why)});
  }
  void note(const std::string& text) {
    std::vector<std::string>& notes = reading_.init.notes;
    if (notes.size() < 100 && std::ranges::count(notes, text) == 0) notes.push_back(text);
  }
  void refuse(int at, const std::string& why, const std::string& options) {
    if (!reading_.refusal) reading_.refusal = {program_.line_of(at), why, options};
  }

  std::span<const Event> events_;
  const Program& program_;
  bool verbatim_;
  bool wide_bus_ = false;
  const Event* last_command_ = events_.data();
  /// For each function, its commands that a chip has, less those that none has.
  std::map<std::string_view, int> senders_;
  Reading reading_;
  /// The open command, and what has followed it.
  const Event* command_ = nullptr;
  const Event* doubt_ = nullptr;
  std::vector<Value> data_;
  bool sure_data_ = false;
  std::vector<const Value*> waits_;
};

}  // namespace

void Refusal::raise(const std::string& file) const {
  const std::string place = line > 0 ? fmt::format("{}:{}", file, line) : file;
  if (options.empty()) throw Error("{}: {}", place, why);
  throw OpenChoice(fmt::format("{}: {}. Settle it, as in:", place, why), options);
}

Reading assemble(std::span<const Event> events, const Program& program, bool verbatim) {
  return Assembler(events, program, verbatim).run();
}

void check_size(const InitFile& init) {
  std::size_t parameters = 0;
  for (std::size_t i = 0; i < init.sequence.size(); ++i) {
    parameters += init.sequence[i].parameters.size();
    if (i < kMaxInitSteps && parameters <= kMaxParametersInAll &&
        init.sequence[i].parameters.size() <= kMaxParameters)
      continue;
    Refusal{
        init.lines[i],
        fmt::format("too long: a sequence may have {} commands and waits, and {} parameters, {} to a command",
                    kMaxInitSteps, kMaxParametersInAll, kMaxParameters)}
        .raise(init.file);
  }
}

}  // namespace panelscope::init

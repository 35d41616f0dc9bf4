#include "engine/replay/pin_stream.hpp"

#include <set>

#include "engine/replay/opened_trace.hpp"
#include "engine/replay/pin_decoder.hpp"

namespace panelscope {

PinStream::PinStream(const std::string& path, const Panel& panel, const TraceOptions& options)
    : opened_(options.opened) {
  std::unique_ptr<trace::Reader> reader = opened_ ? opened_->take_reader(path, panel) : nullptr;
  if (!reader) {
    opened_ = std::make_shared<OpenedTrace>(path, PanelRequest{panel}, options);
    reader = opened_->take_reader(path, panel);
  }
  decoder_ = std::make_unique<PinDecoder>(std::move(reader), survey().binding, panel, options.min_pulses,
                                          survey().made_clock);
}

const Survey& PinStream::survey() const { return opened_->survey(); }

PinStream::~PinStream() = default;

bool PinStream::push(PinSink& sink) {
  if (auto* const full = dynamic_cast<TraceSink*>(&sink)) return decoder_->push(*full);
  LevelsOnly levels(sink);
  return decoder_->push(levels);
}

bool PinStream::push_all(PinSink& sink, const std::stop_token& stop) {
  while (push(sink)) {
    if (stop.stop_requested()) return false;
  }
  return true;
}

PinSet PinStream::traced() const { return survey().binding.traced; }
PinSet PinStream::connected() const { return survey().binding.connected; }

std::vector<std::string> PinStream::unused_reals() const {
  std::set<std::uint32_t> nets;
  for (const Wire& wire : survey().binding.wires) nets.insert(wire.from.net);
  std::vector<std::string> names;
  for (const trace::Signal& signal : decoder_->header().signals) {
    if (signal.real && nets.insert(signal.net).second) names.push_back(signal.name);
  }
  return names;
}

std::optional<Picoseconds> PinStream::sample_period() const { return decoder_->sample_period(); }

std::vector<std::string> PinStream::notes() const {
  std::vector<std::string> notes = survey().notes;
  std::ranges::copy(decoder_->notes(), std::back_inserter(notes));
  return notes;
}

Picoseconds PinStream::end_time() const { return decoder_->end_time(); }

}  // namespace panelscope

#include "engine/live/live_input.hpp"

#include "engine/live/sources.hpp"
#include "engine/media/open_pictures.hpp"

namespace panelscope::live {
namespace {

class LiveInput final : public Input {
 public:
  explicit LiveInput(std::shared_ptr<Feed> feed) : feed_(std::move(feed)) {}

  void settle(Simulator& simulator, Settling settling) override {
    const bool counted = settling.kind == Settling::Kind::frames;
    simulator.settle(newest_for(simulator), counted ? std::optional(settling.frames) : std::nullopt);
  }
  void advance(Simulator& simulator) override { simulator.step(newest_for(simulator)); }
  [[nodiscard]] bool has_end() const override { return false; }
  bool beyond_end() override { return false; }
  [[nodiscard]] std::string hash() const override { return {}; }
  [[nodiscard]] const Picture* picture() const override { return picture_.get(); }
  [[nodiscard]] std::vector<std::string> notes() const override {
    const std::string note = feed_->state().note;
    return note.empty() ? std::vector<std::string>{} : std::vector{note};
  }

 private:
  const Picture& newest_for(const Simulator& simulator) {
    picture_ = feed_->newest(picture_format(simulator.panel()));
    return *picture_;
  }

  std::shared_ptr<Feed> feed_;
  std::shared_ptr<const Picture> picture_;
};

}  // namespace

std::shared_ptr<Feed> open_feed(const std::string& input, const Panel& panel) {
  if (names_screen(input)) return feed_of_screen(input, picture_format(panel));
  return names_pipe(input) ? feed_of_pipe(input, picture_format(panel)) : nullptr;
}

std::unique_ptr<Input> input_of(std::shared_ptr<Feed> feed) {
  return std::make_unique<LiveInput>(std::move(feed));
}

}  // namespace panelscope::live

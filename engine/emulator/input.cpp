#include "engine/emulator/input.hpp"

namespace panelscope {
namespace {

class PictureInput final : public Input {
 public:
  PictureInput(std::string name, const Panel& panel)
      : name_(std::move(name)), format_(picture_format(panel)), source_(open_pictures(name_, format_)) {}

  void settle(Simulator& simulator, std::optional<int> frames) override {
    simulator.settle(picture_for(simulator.panel()), frames);
  }

  void advance(Simulator& simulator) override {
    simulator.step(picture_for(simulator.panel()));
    ++frame_;
  }

 private:
  const Picture& picture_for(const Panel& panel) {
    if (const PictureFormat format = picture_format(panel); format != format_) {
      source_ = open_pictures(name_, format);
      format_ = format;
    }
    return source_->picture(frame_);
  }

  std::string name_;
  PictureFormat format_;
  std::unique_ptr<PictureSource> source_;
  std::int64_t frame_ = 0;
};

}  // namespace

std::unique_ptr<Input> open_input(const std::string& name, const Panel& panel) {
  return std::make_unique<PictureInput>(name, panel);
}

}  // namespace panelscope

// Through giflib. stb_image would hold all pictures at once, and gets their disposal wrong.
#include "engine/media/codecs/gif.hpp"

#include <gif_lib.h>

#include <algorithm>
#include <array>

#include "engine/base/error.hpp"

namespace panelscope {
namespace {

/// The blocks of a file, in order.
class GifBlocks {
 public:
  explicit GifBlocks(std::string_view bytes) : rest_(bytes) {
    int error = 0;
    file_.reset(DGifOpen(this, supply, &error));
    if (!file_) fail(error);
    check_video_size(file_->SWidth, file_->SHeight);
  }
  GifBlocks(const GifBlocks&) = delete;
  GifBlocks& operator=(const GifBlocks&) = delete;

  [[nodiscard]] const GifFileType& file() const { return *file_; }

  /// Goes to the pixels of the next picture, and gives its timing. Nothing at the end.
  std::optional<GraphicsControlBlock> next_picture() {
    GraphicsControlBlock control{DISPOSAL_UNSPECIFIED, false, 0, NO_TRANSPARENT_COLOR};
    while (true) {
      GifRecordType type = UNDEFINED_RECORD_TYPE;
      check(DGifGetRecordType(file_.get(), &type));
      if (type == TERMINATE_RECORD_TYPE) return std::nullopt;
      if (type == IMAGE_DESC_RECORD_TYPE) break;
      int code = 0;
      GifByteType* block = nullptr;
      check(DGifGetExtension(file_.get(), &code, &block));
      if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr)
        DGifExtensionToGCB(block[0], block + 1, &control);
      while (block != nullptr) check(DGifGetExtensionNext(file_.get(), &block));
    }
    check(DGifGetImageHeader(file_.get()));
    check_video_size(file_->Image.Width, file_->Image.Height);
    return control;
  }

  void read_row(std::span<GifPixelType> row) {
    check(DGifGetLine(file_.get(), row.data(), static_cast<int>(row.size())));
  }

  void skip_pixels() {
    int code_size = 0;
    GifByteType* block = nullptr;
    check(DGifGetCode(file_.get(), &code_size, &block));
    while (block != nullptr) check(DGifGetCodeNext(file_.get(), &block));
  }

 private:
  struct Closer {
    void operator()(GifFileType* file) const { DGifCloseFile(file, nullptr); }
  };

  static int supply(GifFileType* file, GifByteType* out, int count) {
    GifBlocks& self = *static_cast<GifBlocks*>(file->UserData);
    const std::size_t copied = self.rest_.copy(reinterpret_cast<char*>(out), count);
    self.rest_.remove_prefix(copied);
    self.cut_off_ = static_cast<int>(copied) < count;
    return static_cast<int>(copied);
  }

  void check(int status) const {
    if (status != GIF_OK) fail(file_->Error);
  }

  [[noreturn]] void fail(int error) const {
    if (cut_off_) throw Error("the GIF is cut off");
    const char* cause = GifErrorString(error);
    throw Error("broken GIF: {}", cause != nullptr ? cause : "a block is damaged");
  }

  std::string_view rest_;
  bool cut_off_ = false;
  std::unique_ptr<GifFileType, Closer> file_;
};

class GifReader final : public VideoReader {
 public:
  explicit GifReader(std::string_view bytes) : blocks_(bytes) {
    for (GifBlocks all(bytes); all.next_picture();) all.skip_pixels();
    canvas_ = Picture(blocks_.file().SWidth, blocks_.file().SHeight);
  }

  std::optional<VideoFrame> next() override {
    const std::optional<GraphicsControlBlock> control = blocks_.next_picture();
    if (!control) return std::nullopt;
    // As in browsers, no delay or one of 10 ms stands for 100 ms.
    VideoFrame frame{canvas_, (control->DelayTime < 2 ? 10 : control->DelayTime) / 100.0};
    draw(frame.picture, control->TransparentColor);
    if (control->DisposalMode != DISPOSE_PREVIOUS) canvas_ = frame.picture;
    if (control->DisposalMode == DISPOSE_BACKGROUND) clear(blocks_.file().Image);
    return frame;
  }

 private:
  void draw(Picture& picture, int transparent) {
    const GifImageDesc& area = blocks_.file().Image;
    const ColorMapObject* palette = area.ColorMap != nullptr ? area.ColorMap : blocks_.file().SColorMap;
    if (palette == nullptr) throw Error("broken GIF: it has no palette");
    std::vector<GifPixelType> row(area.Width);
    const auto draw_rows = [&](int first, int step) {
      for (int y = area.Top + first; y < area.Top + area.Height; y += step) {
        blocks_.read_row(row);
        for (int x = 0; y < picture.height && x < std::min(area.Width, picture.width - area.Left); ++x) {
          if (row[x] == transparent || row[x] >= palette->ColorCount) continue;
          const GifColorType& color = palette->Colors[row[x]];
          std::ranges::copy(std::array{color.Red, color.Green, color.Blue}, &picture.at(area.Left + x, y, 0));
        }
      }
    };
    draw_rows(0, area.Interlace ? 8 : 1);
    for (int step = 8; area.Interlace && step > 1; step /= 2) draw_rows(step / 2, step);
  }

  void clear(const GifImageDesc& area) {
    const int width = std::min(area.Width, canvas_.width - area.Left);
    for (int y = area.Top; width > 0 && y < std::min(area.Top + area.Height, canvas_.height); ++y)
      std::fill_n(&canvas_.at(area.Left, y, 0), 3 * width, 0);
  }

  GifBlocks blocks_;
  /// What the next picture is drawn on.
  Picture canvas_;
};

}  // namespace

std::unique_ptr<VideoReader> read_gif(std::string_view bytes) { return std::make_unique<GifReader>(bytes); }

bool gif_is_animated(std::string_view bytes) {
  GifBlocks blocks(bytes);
  if (!blocks.next_picture()) return false;
  blocks.skip_pixels();
  return blocks.next_picture().has_value();
}

}  // namespace panelscope

// TIFF, through libtiff. Its own conversion to RGB keeps 8 bits and follows alpha only in some layouts, so it
// serves only for YCbCr.
#include "engine/media/codecs/tiff.hpp"

#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <glm/vec3.hpp>
#include <utility>

#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"

namespace panelscope {
namespace {

/// For the strips or tiles that are in memory at once.
constexpr std::int64_t max_tiff_block_bytes = std::int64_t{1} << 30;

/// Owns libtiff's state and turns its errors into exceptions.
class TiffFile {
 public:
  explicit TiffFile(std::string_view bytes) : bytes_(bytes) {
    const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(TIFFOpenOptionsAlloc(),
                                                                                   TIFFOpenOptionsFree);
    if (!options) throw std::bad_alloc();
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), max_tiff_block_bytes);
    TIFFOpenOptionsSetErrorHandlerExtR(options.get(), note_error, this);
    TIFFOpenOptionsSetWarningHandlerExtR(options.get(), note_lost_pixels, this);
    tiff_.reset(TIFFClientOpenExt(
        "TIFF", "r", this, read, [](thandle_t, void*, tmsize_t) { return tmsize_t{-1}; }, seek,
        [](thandle_t) { return 0; }, [](thandle_t self) { return toff_t{of(self).bytes_.size()}; }, nullptr,
        nullptr, options.get()));
    require(tiff_ != nullptr);
  }
  TiffFile(const TiffFile&) = delete;
  TiffFile& operator=(const TiffFile&) = delete;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }

  template <class Number>
  [[nodiscard]] Number field(std::uint32_t tag, Number otherwise = 0) const {
    TIFFGetFieldDefaulted(get(), tag, &otherwise);
    return otherwise;
  }

  /// False at the end.
  bool next_page() {
    while (TIFFLastDirectory(get()) == 0) {
      require(TIFFReadDirectory(get()) != 0);
      if ((field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & (FILETYPE_REDUCEDIMAGE | FILETYPE_MASK)) == 0)
        return true;
    }
    return false;
  }

  /// Takes the outcome of a call into libtiff.
  void require(bool succeeded) {
    if (succeeded && !pixels_lost_) {
      cut_off_ = false;
      cause_[0] = '\0';
      return;
    }
    if (cut_off_) throw Error("the TIFF is cut off");
    throw Error("broken TIFF: {}", cause_[0] != '\0' ? cause_.data() : "it is damaged");
  }

 private:
  static TiffFile& of(void* self) { return *static_cast<TiffFile*>(self); }

  static tmsize_t read(thandle_t handle, void* out, tmsize_t count) {
    TiffFile& self = of(handle);
    const auto copied = static_cast<tmsize_t>(
        self.bytes_.copy(static_cast<char*>(out), count, std::min<toff_t>(self.at_, self.bytes_.size())));
    self.at_ += copied;
    self.cut_off_ = self.cut_off_ || copied < count;
    return copied;
  }

  static toff_t seek(thandle_t handle, toff_t offset, int whence) {
    TiffFile& self = of(handle);
    self.at_ = offset + (whence == SEEK_SET ? 0 : whence == SEEK_CUR ? self.at_ : self.bytes_.size());
    return self.at_;
  }

  static int note_error(TIFF* /*tiff*/, void* self, const char* /*module*/, const char* format,
                        va_list values) {
    std::array<char, 200>& cause = of(self).cause_;
    if (cause[0] == '\0') std::vsnprintf(cause.data(), cause.size(), format, values);
    return 1;
  }

  /// libjpeg only warns of damaged pixels and makes them up. Other warnings are about tags.
  static int note_lost_pixels(TIFF* tiff, void* self, const char* module, const char* format,
                              va_list values) {
    if (module == nullptr || std::string_view(module) != "JPEGLib") return 1;
    of(self).pixels_lost_ = true;
    return note_error(tiff, self, module, format, values);
  }

  std::string_view bytes_;
  toff_t at_ = 0;
  bool cut_off_ = false;
  bool pixels_lost_ = false;
  std::array<char, 200> cause_{};
  std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff_{nullptr, TIFFClose};
};

double from_half_float(std::uint16_t bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  const double size = exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
  return bits >> 15 != 0 ? -size : size;
}

template <class Number>
Number number_at(const std::uint8_t* row, std::size_t index) {
  Number number{};
  std::memcpy(&number, row + index * sizeof number, sizeof number);
  return number;
}

/// The current page of a file.
class TiffPage {
 public:
  explicit TiffPage(TiffFile& file)
      : file_(file),
        width_(file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH)),
        height_(file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH)),
        bits_(file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE)),
        samples_(file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)),
        format_(file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT)),
        space_(file.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC,
                                         samples_ < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB)),
        orientation_(std::clamp<int>(file.field<std::uint16_t>(TIFFTAG_ORIENTATION), 1, 8)),
        colors_(space_ == PHOTOMETRIC_SEPARATED ? 4
                : space_ == PHOTOMETRIC_RGB     ? 3
                                                : 1),
        per_code_(1 / (std::ldexp(1, std::min(bits_, 64)) - 1)) {
    decoders::check_size(width_, height_);
    std::uint16_t extras = 0;
    const std::uint16_t* meanings = nullptr;
    TIFFGetField(file.get(), TIFFTAG_EXTRASAMPLES, &extras, &meanings);
    // Associated alpha is in the colours already, so they lie over black as they are. Some programs write
    // alpha without saying what it is.
    has_alpha_ = samples_ > colors_ && (extras == 0 || meanings[0] == EXTRASAMPLE_UNASSALPHA);
  }

  decoders::Decoded read() {
    if (space_ == PHOTOMETRIC_YCBCR) return decoders::upright(converted_by_libtiff(), orientation_);
    check_samples();
    if (bits_ <= 8 && !has_alpha_) return decoders::upright(scaled<std::uint8_t>(), orientation_);
    return decoders::upright(scaled<float>(), orientation_);
  }

 private:
  void check_samples() {
    if (space_ > PHOTOMETRIC_PALETTE && space_ != PHOTOMETRIC_SEPARATED)
      throw Error("a TIFF in colour space {} is not read, only grey, palette, RGB, YCbCr and CMYK", space_);
    const bool whole = (format_ == SAMPLEFORMAT_UINT || format_ == SAMPLEFORMAT_VOID) && bits_ >= 1 &&
                       (bits_ <= 16 || bits_ == 32);
    const bool real = format_ == SAMPLEFORMAT_IEEEFP && (bits_ == 16 || bits_ == 32 || bits_ == 64);
    if ((!whole && !real) || samples_ < colors_) {
      throw Error("a TIFF with {} samples of {} bits in sample format {} is not read", samples_, bits_,
                  format_);
    }
    if (space_ == PHOTOMETRIC_PALETTE &&
        (real || bits_ > 16 ||
         TIFFGetField(file_.get(), TIFFTAG_COLORMAP, palette_.data(), &palette_[1], &palette_[2]) == 0)) {
      throw Error("broken TIFF: it has no palette");
    }
  }

  Picture converted_by_libtiff() {
    std::array<char, 1024> cause{};
    if (TIFFRGBAImageOK(file_.get(), cause.data()) == 0)
      throw Error("this TIFF is not read: {}", cause.data());
    std::vector<std::uint32_t> pixels(width_ * height_);
    // libtiff is asked for the file's own orientation, so that it leaves the rows as they are stored.
    file_.require(TIFFReadRGBAImageOriented(file_.get(), width_, height_, pixels.data(), orientation_, 1) !=
                  0);
    Picture picture(width_, height_);
    for (std::size_t i = 0; i < picture.rgb.size(); ++i) picture.rgb[i] = pixels[i / 3] >> 8 * (i % 3) & 255;
    return picture;
  }

  /// libtiff leaves numbers of 16 bits and more in this machine's order, and others packed from the left.
  [[nodiscard]] std::uint32_t code(const std::uint8_t* row, std::size_t index) const {
    if (bits_ == 8) return row[index];
    if (bits_ == 16) return number_at<std::uint16_t>(row, index);
    if (bits_ == 32) return number_at<std::uint32_t>(row, index);
    std::uint32_t value = 0;
    for (std::size_t bit = index * bits_; bit < (index + 1) * bits_; ++bit)
      value = value << 1 | (row[bit / 8] >> (7 - bit % 8) & 1);
    return value;
  }

  /// From 0 to 1.
  [[nodiscard]] double share(const std::uint8_t* row, std::size_t index) const {
    if (format_ != SAMPLEFORMAT_IEEEFP) return code(row, index) * per_code_;
    const double value = bits_ == 16   ? from_half_float(number_at<std::uint16_t>(row, index))
                         : bits_ == 32 ? number_at<float>(row, index)
                                       : number_at<double>(row, index);
    return value > 0 ? std::min(value, 1.0) : 0;
  }

  /// In 8-bit steps. `row` lies in the first plane, and any other `plane_bytes` beyond the one before.
  [[nodiscard]] glm::dvec3 color(const std::uint8_t* row, std::size_t x, std::size_t plane_bytes) const {
    const std::size_t first = plane_bytes == 0 ? x * samples_ : x;
    const auto sample = [&](int n) {
      return share(row + n * plane_bytes, first + (plane_bytes == 0 ? n : 0));
    };
    const double white = has_alpha_ ? 255 * sample(colors_) : 255;
    glm::dvec3 rgb(0);
    for (int i = 0; i < 3; ++i) {
      switch (space_) {
        case PHOTOMETRIC_MINISWHITE: rgb[i] = white * (1 - sample(0)); break;
        case PHOTOMETRIC_RGB: rgb[i] = white * sample(i); break;
        // Programs widen a byte by 256 or by 257, and its upper half is right for both.
        case PHOTOMETRIC_PALETTE: rgb[i] = white * (palette_[i][code(row, first)] >> 8) / 255; break;
        case PHOTOMETRIC_SEPARATED: rgb[i] = white * (1 - sample(i)) * (1 - sample(3)); break;
        default: rgb[i] = white * sample(0);
      }
    }
    return rgb;
  }

  /// A strip is read like a tile that is as wide as the page.
  template <class Channel>
  Image<Channel> scaled() {
    TIFF* const tiff = file_.get();
    const bool tiled = TIFFIsTiled(tiff) != 0;
    const bool planar = file_.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const int planes = planar ? colors_ + (has_alpha_ ? 1 : 0) : 1;
    const std::int64_t across = tiled ? file_.field<std::uint32_t>(TIFFTAG_TILEWIDTH) : width_;
    const std::int64_t down = file_.field<std::uint32_t>(tiled ? TIFFTAG_TILELENGTH : TIFFTAG_ROWSPERSTRIP);
    const tmsize_t row_bytes = tiled ? TIFFTileRowSize(tiff) : TIFFScanlineSize(tiff);
    const tmsize_t block_bytes = tiled ? TIFFTileSize(tiff) : TIFFStripSize(tiff);
    file_.require(across > 0 && down > 0 && row_bytes > 0 && block_bytes > 0);
    if (block_bytes > max_tiff_block_bytes / planes)
      throw Error("too large: a strip or tile of a TIFF may have {} MiB at most", max_tiff_block_bytes >> 20);

    std::vector<std::uint8_t> block(block_bytes * planes);
    Image<Channel> image(width_, height_);
    for (std::int64_t top = 0; top < height_; top += down) {
      const std::int64_t rows = std::min(down, height_ - top);
      for (std::int64_t left = 0; left < width_; left += across) {
        for (int plane = 0; plane < planes; ++plane) {
          void* const out = &block[plane * block_bytes];
          const tmsize_t got = tiled
                                   ? TIFFReadTile(tiff, out, left, top, 0, plane)
                                   : TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, plane), out, -1);
          file_.require(got >= rows * row_bytes);
        }
        for (std::int64_t y = 0; y < rows; ++y) {
          for (std::int64_t x = 0; x < std::min(across, width_ - left); ++x) {
            const glm::dvec3 rgb = color(&block[y * row_bytes], x, planar ? block_bytes : 0);
            constexpr double rounding = std::is_integral_v<Channel> ? 0.5 : 0;
            for (int i = 0; i < 3; ++i)
              image.at(left + x, top + y, i) = static_cast<Channel>(rgb[i] + rounding);
          }
        }
      }
    }
    return image;
  }

  TiffFile& file_;
  std::int64_t width_;
  std::int64_t height_;
  int bits_;
  int samples_;
  int format_;
  int space_;
  int orientation_;
  /// The samples of a pixel that come before its alpha.
  int colors_;
  double per_code_;
  bool has_alpha_ = false;
  std::array<const std::uint16_t*, 3> palette_{};
};

class TiffPages final : public VideoReader {
 public:
  explicit TiffPages(std::string_view bytes) : file_(bytes) {}

  std::optional<VideoFrame> next() override {
    if (std::exchange(begun_, true) && !file_.next_page()) return std::nullopt;
    return VideoFrame{decoders::in_whole_steps(TiffPage(file_).read()), std::nullopt};
  }

 private:
  TiffFile file_;
  bool begun_ = false;
};

}  // namespace

decoders::Decoded decoders::tiff(std::string_view bytes) {
  TiffFile file(bytes);
  return TiffPage(file).read();
}

std::unique_ptr<VideoReader> read_tiff_pages(std::string_view bytes) {
  if (!TiffFile(bytes).next_page()) return nullptr;
  return std::make_unique<TiffPages>(bytes);
}

}  // namespace panelscope

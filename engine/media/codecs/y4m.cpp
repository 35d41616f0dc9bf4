// A line of tagged fields, then for each picture a line that starts with FRAME and the planes Y, Cb, Cr.
#include "engine/media/codecs/y4m.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/decoders.hpp"

namespace panelscope {
namespace {

constexpr std::string_view y4m_frame_line = "FRAME\n";
constexpr std::size_t max_y4m_line_bytes = 1024;

// BT.601.
constexpr float luma_red = 0.299F;
constexpr float luma_blue = 0.114F;
constexpr float luma_green = 1 - luma_red - luma_blue;

/// Where the codes of a depth and range lie, and how many make one 8-bit step of RGB.
struct CodeScale {
  CodeScale(int depth, bool full_range) {
    const auto unit = static_cast<float>(1 << (depth - 8));
    const auto top = static_cast<float>((1 << depth) - 1);
    black = full_range ? 0 : 16 * unit;
    neutral = 128 * unit;
    luma = (full_range ? top : 219 * unit) / 255;
    chroma = (full_range ? top : 224 * unit) / 255;
  }

  float black, neutral, luma, chroma;
};

struct ChromaAxis {
  int step = 1;
  /// Whether a sample lies amid its pixels, and not on the first.
  bool centred = false;

  struct Between {
    int first, second;
    float share;
  };

  [[nodiscard]] int samples(int pixels) const { return (pixels + step - 1) / step; }
  [[nodiscard]] Between at(int pixel, int pixels) const {
    const double place = std::max(0.0, (pixel - (centred ? (step - 1) / 2.0 : 0)) / step);
    const int first = static_cast<int>(place);
    return {first, std::min(first + 1, samples(pixels) - 1), static_cast<float>(place - first)};
  }
};

struct ChromaLayout {
  std::string_view name;
  int planes;
  ChromaAxis across, down;
};

constexpr std::array<ChromaLayout, 9> chroma_layouts{{
    {"420jpeg", 3, {2, true}, {2, true}},
    {"420mpeg2", 3, {2, false}, {2, true}},
    {"420paldv", 3, {2, false}, {2, false}},
    {"420", 3, {2, true}, {2, true}},
    {"411", 3, {4, false}, {}},
    {"422", 3, {2, false}, {}},
    {"444alpha", 4, {}, {}},
    {"444", 3, {}, {}},
    {"mono", 1, {}, {}},
}};

struct Y4mHeader {
  int width = 0;
  int height = 0;
  std::optional<double> rate_hz;
  std::optional<double> pixel_aspect;
  ChromaLayout layout = chroma_layouts[0];
  int depth = 8;
  bool full_range = false;

  [[nodiscard]] std::size_t row_bytes(int plane) const {
    const int samples = plane == 1 || plane == 2 ? layout.across.samples(width) : width;
    return std::size_t{depth > 8 ? 2U : 1U} * samples;
  }
  [[nodiscard]] std::size_t bytes_before(int plane) const {
    std::size_t bytes = 0;
    for (int i = 0; i < plane; ++i)
      bytes += row_bytes(i) * (i == 1 || i == 2 ? layout.down.samples(height) : height);
    return bytes;
  }
};

[[noreturn]] void refuse_y4m_field(std::string_view field, std::string_view expected) {
  std::string shown(field.substr(0, 40));
  std::ranges::replace_if(
      shown, [](char letter) { return letter < ' ' || letter > '~'; }, '?');
  throw Error("Y4M header field {}: expected {}", shown, expected);
}

/// Nothing for a ratio with a zero, which stands for unknown.
std::optional<double> y4m_ratio(std::string_view field, double limit) {
  const std::size_t colon = std::min(field.find(':'), field.size());
  const long long over = parse_integer(field.substr(1, colon - 1)).value_or(-1);
  const long long under = colon == field.size() ? 1 : parse_integer(field.substr(colon + 1)).value_or(-1);
  if (over == 0 || under == 0) return std::nullopt;
  const double ratio = static_cast<double>(over) / static_cast<double>(under);
  if (over < 0 || ratio < 1 / limit || ratio > limit)
    refuse_y4m_field(field, fmt::format("a ratio from 1:{0} to {0}:1", limit));
  return ratio;
}

void read_y4m_layout(std::string_view field, Y4mHeader& header) {
  for (const ChromaLayout& layout : chroma_layouts) {
    if (!field.substr(1).starts_with(layout.name)) continue;
    std::string_view bits = field.substr(1 + layout.name.size());
    if (bits.starts_with('p')) bits.remove_prefix(1);
    const long long depth = bits.empty() ? 8 : parse_integer(bits).value_or(0);
    if (depth < 8 || depth > 16) break;
    header.layout = layout;
    header.depth = static_cast<int>(depth);
    return;
  }
  refuse_y4m_field(field,
                   "420, 420jpeg, 420mpeg2, 420paldv, 411, 422, 444, 444alpha or mono, of 8 to 16 bits");
}

Y4mHeader read_y4m_header(std::string_view line, Y4mPlanes planes) {
  if (!line.starts_with(y4m_signature)) throw Error("not Y4M video: it does not start with YUV4MPEG2");
  if (line.size() == max_y4m_line_bytes)
    throw Error("a Y4M header must be under {} bytes", max_y4m_line_bytes);
  if (!line.ends_with('\n')) throw Error("the Y4M is cut off in its header");
  Y4mHeader header;
  std::optional<long long> width;
  std::optional<long long> height;
  for (line.remove_prefix(y4m_signature.size()); !line.empty();) {
    const std::string_view field = line.substr(0, line.find_first_of(" \r\n"));
    line.remove_prefix(field.size() + 1);
    if (field.starts_with('W')) width = parse_integer(field.substr(1));
    if (field.starts_with('H')) height = parse_integer(field.substr(1));
    // For a picture that has no rate, such as an icon, ffmpeg gives its default clock.
    if (planes != Y4mPlanes::ycbcr && field == "F90000:1") continue;
    if (field.starts_with('F')) header.rate_hz = y4m_ratio(field, 10'000);
    if (field.starts_with('A')) header.pixel_aspect = y4m_ratio(field, 100);
    if (field.starts_with('C')) read_y4m_layout(field, header);
    if (field == "XCOLORRANGE=FULL") header.full_range = true;
  }
  if (!width || !height) throw Error("broken Y4M header: expected a width and a height, as in W640 H480");
  if (planes != Y4mPlanes::ycbcr && (header.layout.planes != 4 || header.depth != 8))
    throw Error("ffmpeg did not send the four planes that it was asked for");
  check_video_size(*width, *height);
  header.width = static_cast<int>(*width);
  header.height = static_cast<int>(*height);
  return header;
}

[[noreturn]] void cut_off(std::int64_t picture) { throw Error("the Y4M is cut off in picture {}", picture); }

std::size_t frame_line_bytes(std::string_view bytes, std::int64_t picture) {
  const std::size_t end = bytes.find('\n');
  if (end == std::string_view::npos && bytes.size() < max_y4m_line_bytes) cut_off(picture);
  if (end == std::string_view::npos || !bytes.starts_with("FRAME"))
    throw Error("broken Y4M: picture {} does not start with a FRAME line", picture);
  return end + 1;
}

/// The bytes of picture `number`; nothing at the end. They hold until the stream is read again.
std::optional<std::string_view> next_planes(ByteStream& stream, const Y4mHeader& header,
                                            std::int64_t number) {
  const std::string_view line = stream.line(max_y4m_line_bytes);
  if (line.empty()) return std::nullopt;
  frame_line_bytes(line, number);
  const std::size_t size = header.bytes_before(header.layout.planes);
  const std::string_view planes = stream.take(size);
  if (planes.size() < size) cut_off(number);
  return planes;
}

/// Turns one picture's planes into RGB.
class Y4mPicture {
 public:
  Y4mPicture(const Y4mHeader& header, Y4mPlanes meaning, std::string_view planes)
      : meaning_(meaning), header_(header), planes_(planes) {
    for (int x = 0; x < header_.width; ++x) columns_.push_back(header_.layout.across.at(x, header_.width));
  }

  VideoFrame decode() {
    VideoFrame frame{meaning_ == Y4mPlanes::ycbcr ? to_rgb() : from_gbra(), std::nullopt,
                     header_.pixel_aspect.value_or(1)};
    if (header_.rate_hz) frame.duration_s = 1 / *header_.rate_hz;
    return frame;
  }

 private:
  void read_row(int plane, int y, std::vector<float>& codes) const {
    const std::size_t size = header_.row_bytes(plane);
    const auto* bytes =
        reinterpret_cast<const std::uint8_t*>(&planes_[header_.bytes_before(plane) + y * size]);
    codes.resize(header_.depth > 8 ? size / 2 : size);
    if (header_.depth == 8) std::copy_n(bytes, size, codes.begin());
    for (std::size_t i = 0; header_.depth > 8 && i < codes.size(); ++i)
      codes[i] = bytes[2 * i] + 256 * bytes[2 * i + 1];
  }

  /// One code for each pixel, interpolated linearly.
  void read_chroma_row(int plane, int y, std::vector<float>& codes) {
    if (header_.layout.across.step == 1) return read_row(plane, y, codes);
    const ChromaAxis::Between rows = header_.layout.down.at(y, header_.height);
    read_row(plane, rows.first, upper_);
    read_row(plane, rows.second, lower_);
    for (std::size_t i = 0; i < upper_.size(); ++i) upper_[i] += rows.share * (lower_[i] - upper_[i]);
    std::ranges::transform(columns_, codes.begin(), [&](const ChromaAxis::Between& column) {
      return upper_[column.first] + column.share * (upper_[column.second] - upper_[column.first]);
    });
  }

  Picture to_rgb() {
    const CodeScale scale(header_.depth, header_.full_range);
    const CodeScale alpha_scale(header_.depth, true);
    const float per_luma = 1 / scale.luma;
    const float per_cb = 2 * (1 - luma_blue) / scale.chroma;
    const float per_cr = 2 * (1 - luma_red) / scale.chroma;
    std::vector<float> luma;
    std::vector<float> cb(header_.width, scale.neutral);
    std::vector<float> cr = cb;
    std::vector<float> alpha;
    Picture picture(header_.width, header_.height);
    for (int y = 0; y < picture.height; ++y) {
      read_row(0, y, luma);
      if (header_.layout.planes > 1) {
        read_chroma_row(1, y, cb);
        read_chroma_row(2, y, cr);
      }
      const std::span<std::uint8_t> rgb = picture.row(y);
      for (std::size_t x = 0; x < luma.size(); ++x) {
        const float grey = (luma[x] - scale.black) * per_luma;
        const float blue = (cb[x] - scale.neutral) * per_cb;
        const float red = (cr[x] - scale.neutral) * per_cr;
        rgb[3 * x] = decoders::nearest_step(grey + red);
        rgb[3 * x + 1] =
            decoders::nearest_step(grey - luma_red / luma_green * red - luma_blue / luma_green * blue);
        rgb[3 * x + 2] = decoders::nearest_step(grey + blue);
      }
      if (header_.layout.planes < 4) continue;
      read_row(3, y, alpha);
      for (std::size_t i = 0; i < rgb.size(); ++i)
        rgb[i] = decoders::nearest_step(rgb[i] * alpha[i / 3] / (255 * alpha_scale.luma));
    }
    return picture;
  }

  [[nodiscard]] Picture from_gbra() const {
    Picture picture(header_.width, header_.height);
    const std::size_t pixels = picture.rgb.size() / 3;
    const auto* green = reinterpret_cast<const std::uint8_t*>(planes_.data());
    const std::array colors{green + 2 * pixels, green, green + pixels};
    const std::uint8_t least_alpha = meaning_ == Y4mPlanes::gbra_premultiplied ? 255 : 0;
    std::uint8_t* rgb = picture.rgb.data();
    for (std::size_t i = 0; i < pixels; ++i) {
      const unsigned alpha = std::max(green[3 * pixels + i], least_alpha);
      for (const std::uint8_t* plane : colors) *rgb++ = (plane[i] * alpha + 127) / 255;
    }
    return picture;
  }

  Y4mPlanes meaning_;
  Y4mHeader header_;
  std::string_view planes_;
  std::vector<ChromaAxis::Between> columns_;
  std::vector<float> upper_, lower_;
};

class Y4mReader final : public VideoReader {
 public:
  Y4mReader(ByteStream stream, Y4mPlanes meaning)
      : stream_(std::move(stream)),
        meaning_(meaning),
        header_(read_y4m_header(stream_.line(max_y4m_line_bytes), meaning)),
        frame_bytes_(header_.bytes_before(header_.layout.planes)) {
    check_length();
  }

  std::optional<VideoFrame> next() override {
    const std::optional<std::string_view> planes = next_planes(stream_, header_, pictures_++);
    return planes ? std::optional(Y4mPicture(header_, meaning_, *planes).decode()) : std::nullopt;
  }

 private:
  void check_length() const {
    const std::size_t size = stream_.bytes_left().value_or(0);
    const std::size_t plain_bytes = y4m_frame_line.size() + frame_bytes_;
    // Only a file whose FRAME lines have fields needs a walk through all of it.
    const bool plain = size >= plain_bytes && stream_.look_ahead((size / plain_bytes - 1) * plain_bytes,
                                                                 y4m_frame_line.size()) == y4m_frame_line;
    std::size_t picture = plain ? size / plain_bytes : 0;
    for (std::size_t at = picture * plain_bytes; at < size; ++picture) {
      at += frame_line_bytes(stream_.look_ahead(at, max_y4m_line_bytes), picture) + frame_bytes_;
      if (at > size) cut_off(picture);
    }
  }

  ByteStream stream_;
  Y4mPlanes meaning_;
  Y4mHeader header_;
  std::size_t frame_bytes_;
  std::int64_t pictures_ = 0;
};

}  // namespace

std::unique_ptr<VideoReader> read_y4m(ByteStream stream) {
  return read_y4m_planes(std::move(stream), Y4mPlanes::ycbcr);
}

std::unique_ptr<VideoReader> read_y4m_planes(ByteStream stream, Y4mPlanes planes) {
  return std::make_unique<Y4mReader>(std::move(stream), planes);
}

void read_y4m_lazily(ByteStream& stream, const std::function<void(LazyFrame)>& take) {
  const Y4mHeader header = read_y4m_header(stream.line(max_y4m_line_bytes), Y4mPlanes::ycbcr);
  for (std::int64_t number = 0;
       stream.peek(1) != y4m_signature.substr(0, 1) && next_planes(stream, header, number); ++number)
    take([header, planes = stream.keep()] { return Y4mPicture(header, Y4mPlanes::ycbcr, *planes).decode(); });
}

std::string encode_y4m_header(const PictureFormat& format, int depth) {
  const auto ratio = [](double value) {
    const long thousandths = std::lround(1000 * value);
    const long common = std::gcd(thousandths, 1000L);
    return fmt::format("{}:{}", thousandths / common, 1000 / common);
  };
  return fmt::format("{}W{} H{} F{} Ip A{} C444{} XCOLORRANGE=LIMITED\n", y4m_signature, format.width,
                     format.height, ratio(format.refresh_hz), ratio(format.pixel_aspect),
                     depth > 8 ? "p16" : "");
}

std::string encode_y4m_frame(const Picture& picture, int depth) {
  const CodeScale scale(depth, false);
  const std::size_t pixels = picture.rgb.size() / 3;
  const std::size_t sample_bytes = depth / 8;
  std::string frame(y4m_frame_line);
  frame.resize(frame.size() + 3 * pixels * sample_bytes);
  const auto put = [&](std::size_t index, float value) {
    const auto code = static_cast<unsigned>(std::lrint(value));
    char* out = &frame[y4m_frame_line.size() + index * sample_bytes];
    for (std::size_t i = 0; i < sample_bytes; ++i) out[i] = static_cast<char>(code >> 8 * i);
  };
  for (std::size_t i = 0; i < pixels; ++i) {
    const std::uint8_t* rgb = &picture.rgb[3 * i];
    const float grey = luma_red * rgb[0] + luma_green * rgb[1] + luma_blue * rgb[2];
    put(i, scale.black + scale.luma * grey);
    put(pixels + i, scale.neutral + scale.chroma / (2 * (1 - luma_blue)) * (rgb[2] - grey));
    put(2 * pixels + i, scale.neutral + scale.chroma / (2 * (1 - luma_red)) * (rgb[0] - grey));
  }
  return frame;
}

}  // namespace panelscope

// JPEG in, through libjpeg, turned upright by its EXIF orientation.
#include <array>
#include <csetjmp>
#include <cstdio>

// jpeglib.h needs <cstdio> before it.
#include <jpeglib.h>

// jerror.h must follow jpeglib.h, whose configuration decides the numbers of its messages.
#include <jerror.h>

#include "engine/base/error.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/orientation.hpp"

namespace panelscope {
namespace {

/// Each scan of a progressive file is a pass over the whole picture. Encoders write about ten.
constexpr int max_jpeg_scans = 200;
constexpr int exif_marker = JPEG_APP0 + 1;

/// Owns libjpeg's state and turns its errors into exceptions.
class JpegDecoder {
 public:
  JpegDecoder() {
    info.err = jpeg_std_error(&errors_);
    info.client_data = this;
    errors_.error_exit = leave;
    errors_.emit_message = leave_if_pixels_are_lost;
    run([this] { jpeg_create_decompress(&info); });
    progress_.progress_monitor = leave_if_endless;
    info.progress = &progress_;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&info); }

  /// An error leaves `calls` by longjmp, so it must own nothing.
  template <class Calls>
  void run(const Calls& calls) {
    if (setjmp(exit_) != 0) fail();
    calls();
  }

  jpeg_decompress_struct info{};

 private:
  static JpegDecoder& of(j_common_ptr common) { return *static_cast<JpegDecoder*>(common->client_data); }
  static void leave(j_common_ptr common) { std::longjmp(of(common).exit_, 1); }

  /// libjpeg only warns of these and makes up the rest. Its other warnings are about harmless quirks.
  static void leave_if_pixels_are_lost(j_common_ptr common, int /*level*/) {
    const int code = common->err->msg_code;
    if (code == JWRN_JPEG_EOF || code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE ||
        code == JWRN_MUST_RESYNC)
      leave(common);
  }

  static void leave_if_endless(j_common_ptr common) {
    if (of(common).info.input_scan_number > max_jpeg_scans) leave(common);
  }

  [[noreturn]] void fail() {
    if (info.input_scan_number > max_jpeg_scans)
      throw Error("a JPEG may have {} scans at most", max_jpeg_scans);
    if (errors_.msg_code == JWRN_JPEG_EOF) throw Error("the JPEG is cut off");
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info), message.data());
    throw Error("broken JPEG: {}", message.data());
  }

  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf exit_{};
};

int jpeg_orientation(const jpeg_decompress_struct& info) {
  for (const jpeg_marker_struct* marker = info.marker_list; marker != nullptr; marker = marker->next) {
    const std::string_view data(reinterpret_cast<const char*>(marker->data), marker->data_length);
    if (data.starts_with(decoders::exif_signature)) return decoders::exif_orientation(data);
  }
  return 1;
}

/// Each ink passes its share of the light. Files with Adobe's marker store that share, others the ink.
void rgb_from_cmyk(std::span<const std::uint8_t> cmyk, bool adobe, std::span<std::uint8_t> rgb) {
  const auto passed = [&](std::size_t index) { return adobe ? cmyk[index] : 255 - cmyk[index]; };
  for (std::size_t i = 0; i < rgb.size(); ++i)
    rgb[i] = (passed(i / 3 * 4 + i % 3) * passed(i / 3 * 4 + 3) + 127) / 255;
}

}  // namespace

Picture decoders::jpeg(std::string_view bytes) {
  JpegDecoder decoder;
  jpeg_decompress_struct& info = decoder.info;
  decoder.run([&] {
    jpeg_mem_src(&info, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_save_markers(&info, exif_marker, 0xffff);
    jpeg_read_header(&info, TRUE);
  });
  check_size(info.image_width, info.image_height);
  const int orientation = jpeg_orientation(info);
  const bool inks = info.out_color_space == JCS_CMYK;
  if (!inks) info.out_color_space = JCS_RGB;

  Picture picture(static_cast<int>(info.image_width), static_cast<int>(info.image_height));
  std::vector<std::uint8_t> cmyk(std::size_t{4} * picture.width);
  decoder.run([&] {
    jpeg_start_decompress(&info);
    for (int y = 0; y < picture.height; ++y) {
      JSAMPROW row = inks ? cmyk.data() : picture.row(y).data();
      jpeg_read_scanlines(&info, &row, 1);
      if (inks) rgb_from_cmyk(cmyk, info.saw_Adobe_marker != 0, picture.row(y));
    }
    jpeg_finish_decompress(&info);
  });
  return upright(std::move(picture), orientation);
}

}  // namespace panelscope

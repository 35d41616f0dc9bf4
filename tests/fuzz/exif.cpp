// The EXIF block of a JPEG that is otherwise sound.
#include "engine/media/codecs/decoders.hpp"
#include "tests/fuzz/support.hpp"

namespace panelscope::fuzz {

namespace {

std::string jpeg_segment(char marker, const std::string& body) {
  const std::size_t size = body.size() + 2;
  return std::string{'\xFF', marker, static_cast<char>(size >> 8), static_cast<char>(size)} + body;
}

/// Flat grey, 3 by 2 pixels: each Huffman table has the one code 0, for "nothing".
std::string jpeg_with(std::string_view tiff) {
  using namespace std::string_literals;
  const std::string one_code = "\1" + std::string(16, '\0');
  return "\xFF\xD8" + jpeg_segment('\xE1', "Exif\0\0"s + std::string(tiff.substr(0, 60'000))) +
         jpeg_segment('\xDB', '\0' + std::string(64, '\1')) +
         jpeg_segment('\xC0', "\x08\0\2\0\3\1\1\x11\0"s) +
         jpeg_segment('\xC4', '\0' + one_code + '\x10' + one_code) + jpeg_segment('\xDA', "\1\1\0\0\x3F\0"s) +
         "\x3F\xFF\xD9";
}

}  // namespace

void exif(std::string_view bytes) {
  try {
    const Picture picture = decoders::jpeg(jpeg_with(bytes));
    require(picture.width * picture.height == 6, "turning keeps every pixel");
  } catch (const Error&) {
    require(false, "damaged EXIF data do not keep a picture from opening");
  }
}

}  // namespace panelscope::fuzz

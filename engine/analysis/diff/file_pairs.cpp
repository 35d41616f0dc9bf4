#include "engine/analysis/diff/file_pairs.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <map>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/frames.hpp"
#include "engine/media/codecs/webp.hpp"
#include "engine/media/codecs/y4m.hpp"
#include "engine/media/sequence.hpp"

namespace panelscope {
namespace {

namespace fs = std::filesystem;

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

/// By its name, or else by its first bytes.
bool holds_frames(const fs::path& file) {
  constexpr std::array kOthers{".y4m", ".apng", ".webp", ".tif",  ".tiff", ".avif", ".heic", ".jxl",  ".jp2",
                               ".exr", ".hdr",  ".qoi",  ".pam",  ".pcx",  ".ico",  ".xbm",  ".xpm",  ".dpx",
                               ".mp4", ".m4v",  ".mkv",  ".webm", ".mov",  ".avi",  ".mpg",  ".mpeg", ".ogv",
                               ".wmv", ".flv",  ".nut",  ".h264", ".rgb",  ".rgba", ".yuv",  ".raw"};
  std::error_code ignored;
  // A named pipe is not opened, since that would block.
  if (fs::is_other(file, ignored)) return false;
  if (has_picture_name(file) || std::ranges::count(kOthers, lower_case(file.extension().string())) > 0)
    return true;
  const File opened(std::fopen(file.c_str(), "rbe"));
  if (!opened) return false;
  std::string start(decoders::telling_bytes, '\0');
  start.resize(std::fread(start.data(), 1, start.size(), opened.get()));
  // The other formats have no signature that is long enough to go by.
  const std::optional<decoders::PictureKind> kind = decoders::kind_of(start);
  return start.starts_with(y4m_signature) || starts_like_webp(start) || kind == decoders::PictureKind::tiff ||
         kind == decoders::PictureKind::png || kind == decoders::PictureKind::jpeg ||
         kind == decoders::PictureKind::gif;
}

/// Asks ffmpeg, which knows formats that no list here does. That takes a while for each file.
bool decodes_as_video(const fs::path& file) {
  std::error_code ignored;
  try {
    const std::unique_ptr<VideoReader> frames =
        fs::is_regular_file(file, ignored) ? read_frames(file) : nullptr;
    return frames && frames->next();
  } catch (const Error&) {
    return false;
  }
}

/// One side of a comparison.
struct Side {
  std::vector<fs::path> files;
  /// Those of the files, if they are a sequence.
  std::vector<std::int64_t> numbers = {};
  /// The files of a folder that are not compared.
  std::vector<std::string> left_out = {};
};

/// A file of an unknown kind is not looked into if `other` is a folder that has its very bytes.
Side folder_side(const fs::path& folder, const fs::path& other) {
  const auto compared = [&](const fs::path& file) {
    if (file.filename().string().starts_with('.')) return false;
    return holds_frames(file) ||
           (!same_bytes(file, other / file.lexically_relative(folder)) && decodes_as_video(file));
  };
  Side side;
  std::error_code failure;
  for (fs::recursive_directory_iterator entry(folder, fs::directory_options::follow_directory_symlink,
                                              failure);
       !failure && entry != fs::recursive_directory_iterator(); entry.increment(failure)) {
    const fs::path& path = entry->path();
    if (is_folder(path)) {
      // A link to a folder that holds it is not followed, since that would lead in a circle.
      const fs::path below = fs::canonical(path.parent_path()).lexically_relative(fs::canonical(path));
      if (*below.begin() != "..") entry.disable_recursion_pending();
    } else if (!compared(path)) {
      side.left_out.push_back(path.string());
    } else {
      side.files.push_back(path);
    }
  }
  if (failure) throw Error("{}: cannot read all of it: {}", folder.string(), failure.message());
  if (side.files.empty()) throw Error("{}: the folder holds no pictures", folder.string());
  // f2 comes before f10.
  std::ranges::sort(
      side.files, [](const fs::path& x, const fs::path& y) { return strverscmp(x.c_str(), y.c_str()) < 0; });
  std::ranges::sort(side.left_out);
  return side;
}

Side side_named(const std::string& name, const std::string& other) {
  if (is_folder(name)) return folder_side(name, other);
  std::error_code ignored;
  if (fs::exists(name, ignored)) return {{name}};
  const std::optional<NumberedName> numbered = NumberedName::parse(name);
  if (!numbered) throw Error("{}: no such file or folder", name);
  Side side{{}, numbered->numbers()};
  if (side.numbers.empty())
    throw Error("{}: there is neither {} nor {}", name, numbered->at(0), numbered->at(1));
  for (const std::int64_t number : side.numbers) side.files.emplace_back(numbered->at(number));
  return side;
}

void add_notes(const std::string& name, const Side& side, std::vector<std::string>& notes) {
  const auto last =
      std::ranges::adjacent_find(side.numbers, [](std::int64_t x, std::int64_t y) { return y != x + 1; });
  if (last != side.numbers.end()) {
    notes.push_back(fmt::format("{} has a gap, since {} is missing; the files after it are compared too",
                                name, NumberedName::parse(name)->at(*last + 1)));
  }
  if (const std::size_t count = side.left_out.size(); count > 0) {
    notes.push_back(fmt::format("not compared, being hidden or no picture: {}{}", side.left_out.front(),
                                count == 1 ? "" : fmt::format(" and {} more in {}", count - 1, name)));
  }
}

/// The files of both sides, joined wherever they have the same key.
template <class KeyOfLeft, class KeyOfRight>
std::vector<FilePair> joined(const Side& left, const Side& right, KeyOfLeft left_key, KeyOfRight right_key) {
  std::map<decltype(left_key(0)), FilePair> by_key;
  for (std::size_t i = 0; i < left.files.size(); ++i) by_key[left_key(i)].a = left.files[i];
  for (std::size_t i = 0; i < right.files.size(); ++i) by_key[right_key(i)].b = right.files[i];
  std::vector<FilePair> pairs;
  pairs.reserve(by_key.size());
  for (const auto& keyed : by_key) pairs.push_back(keyed.second);
  return pairs;
}

}  // namespace

bool has_picture_name(const fs::path& file) {
  constexpr std::array kExtensions{".png", ".pfm", ".jpg", ".jpeg", ".bmp", ".ppm",
                                   ".pgm", ".pbm", ".pnm", ".tga",  ".gif"};
  return std::ranges::count(kExtensions, lower_case(file.extension().string())) > 0;
}

Pairing pair_files(const std::string& a, const std::string& b) {
  // As with diff(1), a file against a folder means the file of that name in it.
  const auto namesake = [](const std::string& file, const std::string& folder) {
    std::error_code ignored;
    const fs::path path = folder / fs::path(file).filename();
    return is_folder(folder) && fs::is_regular_file(file, ignored) && fs::exists(path, ignored) ? path
                                                                                                : fs::path();
  };
  if (const fs::path other = namesake(a, b); !other.empty()) return {{{a, other}}, {}};
  if (const fs::path other = namesake(b, a); !other.empty()) return {{{other, b}}, {}};

  const Side left = side_named(a, b);
  const Side right = side_named(b, a);
  Pairing pairing;
  add_notes(a, left, pairing.notes);
  add_notes(b, right, pairing.notes);
  if (is_folder(a) && is_folder(b)) {
    pairing.pairs = joined(
        left, right, [&](std::size_t i) { return left.files[i].lexically_relative(a); },
        [&](std::size_t i) { return right.files[i].lexically_relative(b); });
  } else if (!left.numbers.empty() && !right.numbers.empty()) {
    const std::int64_t ahead =
        left.numbers[0] + right.numbers[0] == 1 ? right.numbers[0] - left.numbers[0] : 0;
    pairing.pairs = joined(
        left, right, [&](std::size_t i) { return left.numbers[i] + ahead; },
        [&](std::size_t i) { return right.numbers[i]; });
  } else {
    const auto in_order = [](std::size_t i) { return i; };
    pairing.pairs = joined(left, right, in_order, in_order);
  }
  return pairing;
}

}  // namespace panelscope

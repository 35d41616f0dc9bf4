#include "engine/analysis/diff/file_diff.hpp"

#include <future>

#include "engine/base/error.hpp"
#include "engine/base/files.hpp"
#include "engine/media/codecs/byte_stream.hpp"
#include "engine/media/codecs/decoders.hpp"
#include "engine/media/codecs/frames.hpp"
#include "engine/media/codecs/y4m.hpp"

namespace panelscope {
namespace {

using Paths = std::vector<std::filesystem::path>;

/// Every frame of some files, in order.
class FrameStream {
 public:
  struct Frame {
    std::string name;
    RecordedFrame recorded;
    std::optional<double> duration_s = std::nullopt;
  };

  explicit FrameStream(Paths files) : files_(std::move(files)) {}

  std::optional<Frame> next() {
    while (video_ || opened_ < files_.size()) {
      if (!video_) {
        const std::filesystem::path& file = files_[opened_++];
        in_video_ = 0;
        if (std::filesystem::is_other(file)) {
          if (std::optional<Frame> still = open_pipe(file)) return still;
        } else if (video_ = read_frames(file); !video_) {
          return Frame{file.string(), RecordedFrame::read(file)};
        }
      }
      if (std::optional<Frame> frame = next_of_video()) return frame;
    }
    return std::nullopt;
  }

  /// Damage that the readers got past.
  [[nodiscard]] const std::vector<std::string>& complaints() const { return complaints_; }

 private:
  /// A pipe can be read only once, so it is read whole. Gives a still picture, or else opens `video_`.
  std::optional<Frame> open_pipe(const std::filesystem::path& file) {
    piped_ = read_file(file, max_picture_bytes, "a picture");
    try {
      if (piped_.starts_with(y4m_signature)) throw Error("video must be given as a file");
      video_ = read_animation(piped_);
      if (video_) return std::nullopt;
      return Frame{file.string(), {decoders::any(piped_), std::nullopt}};
    } catch (const Error& error) {
      throw Error("{}: {}", file.string(), error.what());
    }
  }

  std::optional<Frame> next_of_video() {
    const std::string name = files_[opened_ - 1].string();
    std::optional<VideoFrame> frame;
    try {
      frame = video_->next();
    } catch (const Error& error) {
      if (std::string_view(error.what()).starts_with(name)) throw;
      throw Error("{}: {}", name, error.what());
    }
    if (frame) {
      return Frame{in_video_++ == 0 ? name : fmt::format("{} (frame {})", name, in_video_ - 1),
                   {std::move(frame->picture), std::nullopt},
                   frame->duration_s};
    }
    if (in_video_ == 0) throw Error("{}: holds no picture", name);
    if (!video_->complaint().empty()) complaints_.push_back(fmt::format("{}: {}", name, video_->complaint()));
    video_.reset();
    return std::nullopt;
  }

  Paths files_;
  std::size_t opened_ = 0;
  std::string piped_;
  std::unique_ptr<VideoReader> video_;
  std::int64_t in_video_ = 0;
  std::vector<std::string> complaints_;
};

/// Whether both are Y4M with one header, so that any byte in which they differ is a sample.
bool same_y4m_header(const FilePair& files) {
  const auto header = [](const std::filesystem::path& file) {
    const std::string start = std::filesystem::is_regular_file(file) ? peek_stream(open_file(file), 256) : "";
    return start.substr(0, start.find('\n'));
  };
  const std::string first = header(files.a);
  return first.starts_with(y4m_signature) && first == header(files.b);
}

class Differ {
 public:
  Differ(const DiffSettings& settings, std::vector<std::string> notes) : settings_(settings) {
    result_.notes = std::move(notes);
  }

  void add_pair(const FilePair& files) {
    if (files.a.empty() || files.b.empty()) {
      ++result_.frames;
      return find(fmt::format("{} has no counterpart", (files.a.empty() ? files.b : files.a).string()));
    }
    const std::size_t findings = result_.findings.size();
    try {
      add_streams({files.a}, {files.b});
    } catch (const Error& error) {
      if (!settings_.from_folders || has_picture_name(files.a)) throw;
      return add_undecoded(files, error);
    }
    const bool exact = settings_.tolerance == 0 && settings_.max_pixels == 0;
    if (exact && result_.findings.size() == findings && same_y4m_header(files) &&
        !same_bytes(files.a, files.b)) {
      find(fmt::format("{} and {}: their samples differ, by less than 8-bit RGB shows", files.a.string(),
                       files.b.string()));
    }
  }

  void add_streams(const Paths& files_a, const Paths& files_b) {
    std::array streams{FrameStream(files_a), FrameStream(files_b)};
    std::optional<std::string> retimed;
    for (std::int64_t count = 0;; ++count, ++result_.frames) {
      auto later = std::async(std::launch::async, [&] { return streams[1].next(); });
      const std::optional<FrameStream::Frame> a = streams[0].next();
      const std::optional<FrameStream::Frame> b = later.get();
      if (a && b) {
        add_frames(*a, *b);
        if (!retimed) retimed = other_duration(*a, *b);
        continue;
      }
      if (a || b) {
        std::int64_t more = 1;
        while (streams[a ? 0 : 1].next()) ++more;
        result_.frames += more;
        find(fmt::format("{} has {} frames, but {} has {}", (a ? files_a : files_b).front().string(),
                         count + more, (a ? files_b : files_a).front().string(), count));
      }
      // Durations are not compared for a file with one picture, where they have no meaning.
      if (retimed && count > 1) find(*retimed);
      break;
    }
    for (const FrameStream& stream : streams)
      std::ranges::copy(stream.complaints(), std::back_inserter(result_.notes));
  }

  FileDiff finish() && {
    result_.summary.difference = total_;
    if (input_change_) {
      result_.summary.put_down_to_input(*input_change_);
      for (FileDiff::Finding& finding : result_.findings) {
        if (finding.comparison.cause == Cause::unknown) finding.comparison.drop_hardware();
      }
    }
    return std::move(result_);
  }

 private:
  void find(std::string text, Comparison comparison = {}) {
    result_.findings.push_back({std::move(text), std::move(comparison)});
  }

  static std::optional<std::string> other_duration(const FrameStream::Frame& a, const FrameStream::Frame& b) {
    // Some containers keep time in whole milliseconds.
    constexpr double kRoundingS = 1.01e-3;
    if (!a.duration_s || !b.duration_s || std::abs(*a.duration_s - *b.duration_s) < kRoundingS)
      return std::nullopt;
    return fmt::format("a picture of {} lasts {:.4g} ms, but that of {} lasts {:.4g} ms", a.name,
                       1000 * *a.duration_s, b.name, 1000 * *b.duration_s);
  }

  void add_undecoded(const FilePair& files, const Error& cause) {
    ++result_.frames;
    result_.notes.push_back(fmt::format("compared by its bytes: {}", cause.what()));
    if (!same_bytes(files.a, files.b))
      find(fmt::format("{} and {}: their bytes differ", files.a.string(), files.b.string()));
  }

  void add_frames(const FrameStream::Frame& a, const FrameStream::Frame& b) {
    const Region size_a = extent(a.recorded.image);
    const Region size_b = extent(b.recorded.image);
    if (size_a != size_b) {
      find(fmt::format("{} is {}x{} but {} is {}x{}", a.name, size_a.width, size_a.height, b.name,
                       size_b.width, size_b.height),
           {.changes = recorded_changes(a.recorded, b.recorded)});
      const std::int64_t pixels = std::max(size_a.width * size_a.height, size_b.width * size_b.height);
      total_ += {pixels, 255, 3 * 255.0 * 255 * pixels, pixels};
      return;
    }
    if (const Panel* panel = settings_.panel; panel != nullptr && !shows_panel(size_a, *panel)) {
      throw Error("{}: at {}x{} it is no frame of {}, which has {}x{} pixels", a.name, size_a.width,
                  size_a.height, panel->name, panel->glass.columns, panel->glass.rows);
    }

    const Comparison comparison =
        compare_frames(a.recorded, b.recorded, settings_.tolerance, {}, settings_.panel);
    const Difference& difference = comparison.difference;
    total_ += difference;
    if (difference.differing_pixels > settings_.max_pixels) {
      find(fmt::format("{} and {}: {} pixels differ, by up to {:.4g}", a.name, b.name,
                       difference.differing_pixels, difference.max_difference),
           comparison);
    }
    // The files of a folder need not come from one input.
    if (!input_change_ && !settings_.from_folders) input_change_ = comparison.input_change();
    const bool worst = std::exchange(first_, false) ||
                       difference.differing_pixels > result_.summary.difference.differing_pixels;
    if (settings_.watch)
      settings_.watch(result_.frames, {a.recorded.image, b.recorded.image, settings_.tolerance}, worst);
    if (worst) result_.summary = comparison;
  }

  const DiffSettings& settings_;
  FileDiff result_;
  Difference total_;
  bool first_ = true;
  std::optional<std::string> input_change_;
};

}  // namespace

FileDiff diff_files(const Pairing& pairing, const DiffSettings& settings) {
  std::array<Paths, 2> sides;
  for (const FilePair& pair : pairing.pairs) {
    if (!pair.a.empty()) sides[0].push_back(pair.a);
    if (!pair.b.empty()) sides[1].push_back(pair.b);
  }
  const auto lone_video = [&](int side) {
    return sides[side].size() == 1 && sides[1 - side].size() > 1 &&
           std::filesystem::is_regular_file(sides[side][0]) && read_frames(sides[side][0]);
  };
  Differ differ(settings, pairing.notes);
  if (!settings.from_folders && (lone_video(0) || lone_video(1))) {
    differ.add_streams(sides[0], sides[1]);
  } else {
    for (const FilePair& pair : pairing.pairs) differ.add_pair(pair);
  }
  return std::move(differ).finish();
}

}  // namespace panelscope

#include "engine/media/codecs/ffmpeg.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "engine/media/codecs/orientation.hpp"
#include "engine/media/codecs/y4m.hpp"

namespace panelscope {
namespace {

constexpr std::string_view own_descriptors = "/proc/self/fd/";
constexpr int passed_descriptor = 3;
constexpr std::string_view passed_name = "file:/dev/fd/3";

/// ffmpeg takes a name with one of these signs for a pattern of many pictures, so it gets such a file open.
/// The same goes for a name that means something only in this process.
bool is_passed_open(const std::filesystem::path& path) {
  return path.string().find_first_of("%*?{") != std::string::npos ||
         path.string().starts_with(own_descriptors);
}

std::vector<std::string> ffmpeg_arguments(const std::filesystem::path& path, const FfmpegHints& hints) {
  // ffmpeg knows the file's own matrix and range.
  const std::string convert = "scale=flags=bicubic+accurate_rnd+full_chroma_int,format=";
  // Alpha goes its own way, since the conversion to RGB planes would move it by a step. The choice of formats
  // lets opaque video get its alpha of 255 for the cost of a copy.
  const std::string alpha =
      convert + "yuv420p|rgba|gbrap,scale,format=yuva420p|rgba|gbrap,alphaextract,format=gray";
  // Y4M has no RGB format, so the planes of green, blue, red and alpha are labelled as YUV without being
  // converted.
  const std::string filters = "split[c][a];[c]" + convert + "gbrp[gbr];[a]" + alpha +
                              "[alpha];[gbr][alpha]mergeplanes=0x00010210:yuva444p";
  // With "file:" no name is an option or an address, and the list keeps a playlist off the network.
  std::vector<std::string> arguments{"ffmpeg", "-nostdin", "-v", "error", "-protocol_whitelist", "file"};
  if (hints.orientation) arguments.emplace_back("-noautorotate");
  if (!hints.decoder.empty()) arguments.insert(arguments.end(), {"-c:v", hints.decoder});
  arguments.insert(arguments.end(),
                   {"-i", is_passed_open(path) ? std::string(passed_name) : "file:" + path.string()});
  arguments.insert(arguments.end(),
                   {"-an", "-sn", "-vf", filters, "-strict", "-1", "-f", "yuv4mpegpipe", "pipe:1"});
  return arguments;
}

/// A running ffmpeg. It is ended and reaped with the object.
class FfmpegProcess {
 public:
  FfmpegProcess(const std::filesystem::path& path, const FfmpegHints& hints, const File& output)
      : messages_(fdopen(memfd_create("ffmpeg", MFD_CLOEXEC), "rb")) {
    if (!messages_) throw Error("cannot start ffmpeg: {}", last_system_error());
    std::vector<std::string> arguments = ffmpeg_arguments(path, hints);
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();

    const File passed = is_passed_open(path) ? open_file(path) : nullptr;
    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, fileno(output.get()), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&streams, fileno(messages_.get()), STDERR_FILENO);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    if (passed) posix_spawn_file_actions_adddup2(&streams, fileno(passed.get()), passed_descriptor);
    // It must not inherit the signals that this thread holds back.
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    errno = posix_spawnp(&id_, pointers[0], &streams, &attributes, pointers.data(), environ);
    const std::string cause = last_system_error();
    const int error = errno;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&streams);
    if (error == ENOENT) {
      throw Error(
          "not a picture, Y4M video or trace that panelscope reads itself. Other video needs ffmpeg, "
          "which is not installed");
    }
    if (error != 0) throw Error("cannot start ffmpeg: {}", cause);
  }
  FfmpegProcess(const FfmpegProcess&) = delete;
  FfmpegProcess& operator=(const FfmpegProcess&) = delete;
  ~FfmpegProcess() {
    if (!status_) kill(id_, SIGKILL);
    reap();
  }

  /// Waits for its end, and throws what it said if it failed.
  void expect_success() {
    reap();
    if (*status_ == 0) return;
    const std::string said = messages();
    if (!said.empty()) throw Error("ffmpeg cannot read it: {}", said);
    if (WIFSIGNALED(*status_)) throw Error("ffmpeg was ended by signal {}", WTERMSIG(*status_));
    throw Error("ffmpeg ended with status {}", WEXITSTATUS(*status_));
  }

  /// The start of its standard error, as one line.
  [[nodiscard]] std::string messages() const {
    std::string text(400, '\0');
    text.resize(std::max<ssize_t>(0, pread(fileno(messages_.get()), text.data(), text.size(), 0)));
    if (const std::size_t at = text.find(passed_name); at != std::string::npos)
      text.replace(at, passed_name.size(), "the file");
    std::string line;
    for (const char letter : trimmed(text)) {
      if (letter == '\n') line += ';';
      line += static_cast<unsigned char>(letter) < ' ' ? ' ' : letter;
    }
    return line;
  }

 private:
  void reap() {
    int status = 0;
    while (!status_ && waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    if (!status_) status_ = status;
  }

  File messages_;
  pid_t id_ = 0;
  std::optional<int> status_;
};

class FfmpegReader final : public VideoReader {
 public:
  FfmpegReader(const std::filesystem::path& path, const FfmpegHints& hints, std::stop_token stop, Pipe pipe)
      : process_(path, hints, pipe.writing),
        planes_(hints.premultiplied ? Y4mPlanes::gbra_premultiplied : Y4mPlanes::gbra),
        orientation_(hints.orientation.value_or(1)),
        stop_(std::move(stop)),
        output_(std::move(pipe.reading)) {}

  std::optional<VideoFrame> next() override {
    const int descriptor = fileno(output_.get());
    std::optional<VideoFrame> frame;
    try {
      if (!y4m_)
        y4m_ = read_y4m_planes(ByteStream(File(fdopen(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "rb")), stop_),
                               planes_);
      frame = y4m_->next();
    } catch (const Error&) {
      // If the output just ends, ffmpeg's own message gives the cause.
      if (!stop_.stop_requested() && ByteStream(std::move(output_), stop_).take(1).empty())
        process_.expect_success();
      throw;
    }
    if (frame) {
      frame->picture = decoders::upright(std::move(frame->picture), orientation_);
      if (decoders::swaps_axes(orientation_)) frame->pixel_aspect = 1 / frame->pixel_aspect;
    } else {
      process_.expect_success();
    }
    return frame;
  }

  [[nodiscard]] std::string complaint() const override {
    const std::string said = process_.messages();
    return said.empty() ? said : "ffmpeg says: " + said;
  }

 private:
  FfmpegProcess process_;
  Y4mPlanes planes_;
  int orientation_;
  std::stop_token stop_;
  File output_;
  std::unique_ptr<VideoReader> y4m_;
};

/// A still whose alpha ffmpeg reads as a grey picture, from an edited copy of the file in memory.
class MaskedStill final : public VideoReader {
 public:
  MaskedStill(const std::filesystem::path& path, const FfmpegHints& hints, const std::stop_token& stop)
      : copy_(edited_copy(path, *hints.alpha_edit)),
        colors_(path, hints, stop, make_pipe()),
        alpha_(fmt::format("{}{}", own_descriptors, fileno(copy_.get())), hints, stop, make_pipe()) {}

  std::optional<VideoFrame> next() override {
    std::optional<VideoFrame> frame = colors_.next();
    const std::optional<VideoFrame> mask = alpha_.next();
    if (!frame) return frame;
    std::vector<std::uint8_t>& rgb = frame->picture.rgb;
    if (!mask || mask->picture.rgb.size() != rgb.size())
      throw Error("its alpha does not have the size of its colours");
    for (std::size_t i = 0; i < rgb.size(); ++i) rgb[i] = (rgb[i] * mask->picture.rgb[i] + 127) / 255;
    return frame;
  }

  [[nodiscard]] std::string complaint() const override {
    const std::string said = colors_.complaint();
    return said.empty() ? alpha_.complaint() : said;
  }

 private:
  static File edited_copy(const std::filesystem::path& path, const FfmpegHints::Edit& edit) {
    std::string bytes = read_file(path, max_picture_bytes, "a picture");
    bytes.replace(std::min(edit.offset, bytes.size()), edit.bytes.size(), edit.bytes);
    File copy(fdopen(memfd_create("alpha", MFD_CLOEXEC), "wb"));
    if (!copy || std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) != bytes.size() ||
        std::fflush(copy.get()) != 0)
      throw Error("cannot start ffmpeg: {}", last_system_error());
    return copy;
  }

  File copy_;
  FfmpegReader colors_;
  FfmpegReader alpha_;
};

}  // namespace

std::unique_ptr<VideoReader> read_through_ffmpeg(const std::filesystem::path& path, const FfmpegHints& hints,
                                                 std::stop_token stop) {
  if (hints.alpha_edit) return std::make_unique<MaskedStill>(path, hints, stop);
  return std::make_unique<FfmpegReader>(path, hints, std::move(stop), make_pipe());
}

}  // namespace panelscope

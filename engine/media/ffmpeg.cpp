#include "engine/media/ffmpeg.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>

#include "engine/base/error.hpp"
#include "engine/base/text.hpp"
#include "engine/media/y4m.hpp"

namespace panelscope {
namespace {

std::vector<std::string> ffmpeg_arguments(const std::filesystem::path& path) {
  // ffmpeg knows the file's own matrix and range. From RGB, 16 bits carry each value here unchanged.
  const std::string filters =
      "scale=flags=bicubic+accurate_rnd+full_chroma_int,format=gbrp,"
      "scale=out_color_matrix=bt601:out_range=tv,format=yuv444p16le";
  // With "file:" no name is an option or an address, and the list keeps a playlist off the network.
  return {"ffmpeg",
          "-nostdin",
          "-v",
          "error",
          "-protocol_whitelist",
          "file",
          "-i",
          "file:" + path.string(),
          "-an",
          "-sn",
          "-vf",
          filters,
          "-strict",
          "-1",
          "-f",
          "yuv4mpegpipe",
          "pipe:1"};
}

/// A running ffmpeg. It is ended and reaped with the object.
class FfmpegProcess {
 public:
  FfmpegProcess(const std::filesystem::path& path, const File& output)
      : messages_(fdopen(memfd_create("ffmpeg", MFD_CLOEXEC), "rb")) {
    if (!messages_) throw Error("cannot start ffmpeg: {}", last_system_error());
    std::vector<std::string> arguments = ffmpeg_arguments(path);
    std::vector<char*> pointers(arguments.size() + 1);
    for (std::size_t i = 0; i < arguments.size(); ++i) pointers[i] = arguments[i].data();

    posix_spawn_file_actions_t streams;
    posix_spawn_file_actions_init(&streams);
    posix_spawn_file_actions_adddup2(&streams, fileno(output.get()), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&streams, fileno(messages_.get()), STDERR_FILENO);
    posix_spawn_file_actions_addopen(&streams, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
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
  FfmpegReader(const std::filesystem::path& path, std::stop_token stop, Pipe pipe)
      : process_(path, pipe.writing), stop_(std::move(stop)), output_(std::move(pipe.reading)) {}

  std::optional<VideoFrame> next() override {
    const int descriptor = fileno(output_.get());
    std::optional<VideoFrame> frame;
    try {
      if (!y4m_)
        y4m_ = read_y4m(ByteStream(File(fdopen(fcntl(descriptor, F_DUPFD_CLOEXEC, 0), "rb")), stop_));
      frame = y4m_->next();
    } catch (const Error&) {
      // Output that merely stops is ffmpeg's to explain.
      if (!stop_.stop_requested() && ByteStream(std::move(output_), stop_).take(1).empty())
        process_.expect_success();
      throw;
    }
    if (!frame) process_.expect_success();
    return frame;
  }

  [[nodiscard]] std::string complaint() const override {
    const std::string said = process_.messages();
    return said.empty() ? said : "ffmpeg says: " + said;
  }

 private:
  FfmpegProcess process_;
  std::stop_token stop_;
  File output_;
  std::unique_ptr<VideoReader> y4m_;
};

}  // namespace

std::unique_ptr<VideoReader> read_through_ffmpeg(const std::filesystem::path& path, std::stop_token stop) {
  return std::make_unique<FfmpegReader>(path, std::move(stop), make_pipe());
}

}  // namespace panelscope

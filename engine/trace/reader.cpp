// Tells the formats apart, by content before name, and says what to do with those that are not read.
#include "engine/trace/reader.hpp"

#include <algorithm>
#include <array>

#include "engine/base/text.hpp"
#include "engine/trace/formats/formats.hpp"
#include "engine/trace/formats/vcd_header.hpp"

namespace panelscope::trace {
namespace {

namespace fs = std::filesystem;
using namespace std::string_view_literals;

bool is_zip(std::string_view start) { return start.starts_with("PK\3\4") || start.starts_with("PK\5\6"); }
bool is_saleae_file(std::string_view start) { return start.starts_with("<SALEAE>"); }
bool is_ghw(std::string_view start) { return start.starts_with("GHDLwave"); }
/// Its header block, of type 0 and 329 bytes, or the block that wraps a file packed as a whole.
bool is_fst(std::string_view start) {
  return start.starts_with("\0\0\0\0\0\0\0\x01\x49"sv) || start.starts_with("\xFE\0\0\0"sv);
}

bool starts_like_picture(std::string_view start) {
  return start.starts_with("\x89PNG") || start.starts_with("\xFF\xD8\xFF");
}

bool starts_like_csv(std::string_view start) {
  const std::string lower = lower_case(start.substr(0, 8));
  return lower.starts_with("time [") || lower.starts_with("time[") || lower.starts_with("\"time [");
}

/// In lower case, and the one before ".gz" if there is that.
std::string inner_extension(const std::string& path) {
  const fs::path lower = lower_case(path);
  return (lower.extension() == ".gz" ? lower.stem() : lower).extension().string();
}

/// What to do with a file that is close to a trace. Nothing for any other.
std::optional<std::string> near_miss(const std::string& path, std::string_view start) {
  const std::string extension = inner_extension(path);
  const std::string file = path == "-" ? "FILE" : path;
  const auto pipe = [&](std::string_view kind, std::string_view converter) {
    return fmt::format("{} is not read directly. Pipe it in as a VCD: {} {} | panelscope view -", kind,
                       converter, file);
  };
  if (is_fst(start) || extension == ".fst") return pipe("FST", "fst2vcd");
  if (extension == ".lxt2" || extension == ".lx2") return pipe("LXT2", "lxt2vcd");
  if (extension == ".vzt") return pipe("VZT", "vzt2vcd");
  if (start.starts_with("\xFD"
                        "7zXZ"))
    return pipe("xz", "xz -dc");
  if (start.starts_with("\x28\xB5\x2F\xFD")) return pipe("Zstandard", "zstd -dc");
  if (start.starts_with("BZh")) return pipe("bzip2", "bzip2 -dc");
  if (is_ghw(start)) return "GHW is not read. Have GHDL write a VCD with --vcd=FILE";
  if (extension == ".wlf" || extension == ".fsdb" || extension == ".vpd" || extension == ".wdb")
    return "a simulator's own waveform format is not read. Have it write a VCD";
  if (extension == ".logicdata") return "Logic's own captures cannot be read. Export it there as VCD or CSV";
  if (is_saleae_file(start)) {
    const fs::path folder = fs::path(path).parent_path();
    return fmt::format("is one channel of a Logic 2 binary export. Give its folder: {}",
                       folder.empty() ? "." : folder.string());
  }
  if (start.starts_with("version https://git-lfs")) return "is a Git LFS pointer. Run git lfs pull";
  if (start.starts_with("YUV4MPEG2 "))
    return "is Y4M video, not a trace. A named pipe of video must end in .y4m";
  if (start.empty()) return "is empty";
  return std::nullopt;
}

bool has_trace_name(const std::string& path) {
  constexpr std::array extensions{".vcd"sv,       ".evcd"sv, ".sr"sv,   ".csv"sv, ".tsv"sv, ".sal"sv,
                                  ".logicdata"sv, ".fst"sv,  ".lxt2"sv, ".lx2"sv, ".vzt"sv, ".ghw"sv,
                                  ".wlf"sv,       ".fsdb"sv, ".vpd"sv,  ".wdb"sv};
  return std::ranges::find(extensions, inner_extension(path)) != extensions.end() ||
         inner_extension(fs::path(path).stem().string()) == ".vcd";
}

/// Logic 2 puts a CSV export in a folder too.
fs::path exported_csv(const fs::path& folder) { return folder / "digital.csv"; }

bool holds_binary_export(const fs::path& folder) {
  std::error_code unreadable;
  return std::ranges::any_of(fs::directory_iterator(folder, unreadable),
                             [](const fs::directory_entry& entry) {
                               return saleae_channel(entry.path().filename().string()).has_value();
                             });
}

}  // namespace

bool is_trace(const std::string& path) {
  try {
    if (fs::is_directory(path)) return holds_binary_export(path) || fs::exists(exported_csv(path));
    // Looking into a pipe would use it up.
    if (!fs::is_regular_file(path)) return has_trace_name(path);
    const TextStream text(open_file(path), path);
    const std::string_view start = text.start();
    if (starts_like_picture(start)) return false;
    return starts_like_vcd(start) || starts_like_csv(start) || is_zip(start) || is_saleae_file(start) ||
           is_fst(start) || is_ghw(start) || has_trace_name(path);
  } catch (const std::runtime_error&) {
    return has_trace_name(path);
  }
}

std::unique_ptr<Reader> open_trace(const std::string& path) {
  const bool piped = path == "-";
  std::error_code ignored;  // Opening the file reports whatever these calls run into.
  if (!piped && fs::is_directory(path, ignored)) {
    if (holds_binary_export(path) || !fs::exists(exported_csv(path), ignored))
      return open_saleae_folder(path);
    return open_csv(TextStream(open_file(exported_csv(path)), exported_csv(path).string()));
  }
  TextStream text(piped ? nullptr : open_file(path), piped ? "standard input" : path);
  const std::string_view start = text.start();
  if (is_zip(start)) {
    if (piped || !fs::is_regular_file(path, ignored))
      throw Error("{}: a sigrok session cannot be read from a pipe. Give its file name", text.name());
    return open_sigrok(path);
  }
  if (starts_like_vcd(start)) return open_vcd(std::move(text));
  if (const auto advice = near_miss(path, start)) throw Error("{}: {}", text.name(), *advice);
  if (start.substr(0, 256).find('\0') != std::string_view::npos)
    throw Error("{}: not a trace: expected a VCD, a sigrok session or an export of Logic 2{}", text.name(),
                piped ? ". Name raw RGB as rgb:-" : "");
  return open_csv(std::move(text));
}

}  // namespace panelscope::trace

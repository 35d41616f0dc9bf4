// A folder to work in, with small panels, and commands typed as in a shell there.
#pragma once

#include <functional>

#include "engine/media/codecs/image_file.hpp"
#include "tests/cli/commands.hpp"

namespace panelscope::test {

/// It holds tft.toml, 64x48 with 6 bits, and stn.toml, 32x240 in monochrome.
class Workbench : public Scratch {
 public:
  Workbench() {
    write("tft.toml",
          "extends = 'vga-6bit'\nglass = { columns = 64, rows = 48 }\nsource.count = 1\ngate.count = 1\n");
    write("stn.toml", "extends = 'stn-qvga'\nglass.columns = 32\nsource.count = 1\n");
  }

  /// A line for bash, in which `panelscope` is the built program.
  [[nodiscard]] Outcome run(const std::string& line) const {
    return run_shell("cd " + shell_word(path()) + " && panelscope() { " + shell_word(program_path()) +
                     " \"$@\"; } && " + line);
  }
  /// The same, which must succeed.
  void must(const std::string& line) const {
    const Outcome outcome = run(line);
    EXPECT_EQ(outcome.status, 0) << line << '\n' << outcome.out << outcome.err;
  }
  /// The answer of `panelscope ARGUMENTS --json`, which must end with this status.
  [[nodiscard]] nlohmann::json json(const std::string& arguments, int status = 0) const {
    const Outcome outcome = run("panelscope " + arguments + " --json");
    EXPECT_EQ(outcome.status, status) << arguments << '\n' << outcome.out << outcome.err;
    return nlohmann::json::parse(outcome.out);
  }

  /// Writes a grey PNG with this level at each place.
  void draw(const std::string& name, int width, int height,
            const std::function<int(int x, int y)>& level) const {
    Picture picture(width, height);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) std::fill_n(&picture.at(x, y, 0), 3, level(x, y));
    }
    write(name, encode_png(picture));
  }
  void fill(const std::string& name, int level) const {
    draw(name, 64, 48, [=](int, int) { return level; });
  }
  [[nodiscard]] Picture picture(const std::string& name) const { return read_picture(path(name)); }
};

}  // namespace panelscope::test

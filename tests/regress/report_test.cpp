// The reports, read by a browser and an XML parser, and the guide that leads to them.
#include <unistd.h>

#include <set>

#include "engine/base/files.hpp"
#include "engine/base/text.hpp"
#include "engine/loader/toml_entries.hpp"
#include "tests/regress/suites.hpp"
#include "tests/support/guide.hpp"

namespace panelscope::test {
namespace {

/// Opens a report in Chromium, offline, and gives the value of a script's expression once it has loaded.
/// Its sandbox does not start for root.
nlohmann::json in_browser(const std::string& page, const std::string& expression) {
  const Scratch scratch;
  const std::string file = scratch.write(
      "page.html", page +
                       "<script>onload = () => { const all = s => [...document.querySelectorAll(s)];"
                       "document.documentElement.textContent = JSON.stringify(" +
                       expression +
                       ").replace(/[<>&]/g, c => '\\\\u00' + c.charCodeAt(0).toString(16)); }</script>");
  const Outcome shown = run_shell(
      "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
      "--disable-component-update --disable-sync --no-proxy-server --host-resolver-rules='MAP * ~NOTFOUND' " +
      std::string(geteuid() == 0 ? "--no-sandbox " : "") + "--user-data-dir=" +
      shell_word(scratch.path("profile")) + " --dump-dom " + shell_word("file://" + file));
  EXPECT_EQ(shown.status, 0) << shown.err;
  const std::size_t start = shown.out.find('{');
  return nlohmann::json::parse(shown.out.substr(start, shown.out.rfind('}') + 1 - start));
}

TEST(Guide, EndsInStatus1AndAReportWhoseSliderWorksInABrowser) {
  const Scratch scratch;
  const Outcome guide = run_guide(scratch, "regression.md", "## Five-minute guide");
  EXPECT_EQ(guide.status, 1) << guide.err;
  EXPECT_THAT(guide.out, testing::ContainsRegex("3 updated\n.*3 passed\n.*2 failed, 1 passed"));

  const auto seen = in_browser(scratch.read("report/index.html"), R"((() => {
    const slider = all('input')[0], top = all('.baseline')[0];
    const clipAt = value => {
      slider.value = value;
      slider.dispatchEvent(new Event('input', {bubbles: true}));
      return getComputedStyle(top).clipPath;
    };
    return {order: all('details').map(d => d.className), widths: all('img').map(i => i.naturalWidth),
            outside: all('[src], [href]').filter(e => !e.src?.startsWith('data:')).length,
            same: top.src === all('.current')[0].src, clip: clipAt(25), text: all('details')[0].innerText};
  })())");
  EXPECT_EQ(seen["order"], nlohmann::json::array({"failed", "failed", "passed"}));
  EXPECT_EQ(seen["widths"], nlohmann::json(std::vector<int>(6, 1024)));
  EXPECT_EQ(seen["outside"], 0);
  EXPECT_EQ(seen["same"], false);
  EXPECT_THAT(seen["clip"].get<std::string>(), testing::HasSubstr("75%"));
  EXPECT_THAT(seen["text"].get<std::string>(), testing::AllOf(testing::HasSubstr("VH128: 8.806 -> 8.826"),
                                                              testing::HasSubstr("one polarity")));
}

TEST(Report, AnyNameStaysTextAndGetsAFileOfItsOwnAmongTheBaselines) {
  const std::vector<std::string> names{"<b>x</b> & </details>]]>",
                                       "\"it's\"",
                                       "../../up",
                                       "/abs",
                                       "..",
                                       "a b",
                                       "a-b",
                                       "A-B",
                                       "nul",
                                       "灰色 серый",
                                       "{0}%d",
                                       std::string(999, 'x'),
                                       std::string(998, 'x')};
  std::string text;
  for (const std::string& name : names) text += "[[case]]\nname = " + toml_string(name) + "\n";
  const Scratch scratch;
  const std::string xml = scratch.path("junit.xml");
  const std::string suite =
      scratch.write("in/<s>.toml", small_suite("input = 'pattern:ramp'\nframes = 1\n" + text));
  EXPECT_EQ(run_panelscope({"regress", suite, "--report", scratch.path(), "--junit", xml}).status, 1);
  EXPECT_EQ(in_browser(scratch.read("index.html"), "{names: all('h2').map(h => h.textContent)}")["names"],
            nlohmann::json(names));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string path = "string(//testcase[failure][" + std::to_string(i + 1) + "]/@name)";
    EXPECT_EQ(trimmed(run_shell("xmllint --xpath " + shell_word(path) + " " + shell_word(xml)).out),
              names[i]);
  }

  expect_success({"regress", suite, "--update"});
  std::set<std::string> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch.path())) {
    if (entry.path().extension() != ".png") continue;
    EXPECT_EQ(entry.path().parent_path(), scratch.path("in/<s>.baselines"));
    files.insert(lower_case(entry.path().filename().string()));
  }
  EXPECT_EQ(files.size(), names.size());
  EXPECT_TRUE(files.contains("a-b.0.png"));
  EXPECT_FALSE(files.contains("nul.0.png"));
}

}  // namespace
}  // namespace panelscope::test

// Which device a command runs on.
#include <gmock/gmock.h>

#include "engine/emulator/backends.hpp"
#include "engine/media/codecs/image_file.hpp"
#include "tests/regress/suites.hpp"

namespace panelscope::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kNoDriver = "VK_ICD_FILENAMES=none.json VK_DRIVER_FILES=none.json ";

Outcome run_with(const std::string& environment, const std::string& arguments) {
  return run_shell(environment + " " + shell_word(program_path()) + " " + arguments);
}

std::string vulkan_name() { return open_backend({DeviceChoice::Kind::vulkan})->name(); }

std::vector<std::string> devices_of(const nlohmann::json& run) {
  std::vector<std::string> names;
  for (const auto& one : run["cases"]) names.push_back(one["device"]);
  return names;
}

TEST(DeviceChoice, WithNoVulkanDriverCommandsRunOnTheCpuAndSaySo) {
  const Scratch scratch;
  const Outcome outcome = run_with(kNoDriver, "capture pattern:ramp -p stn-qvga -o " + scratch.path("a.png"));
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  EXPECT_THAT(read_leading_png_text(scratch.path("a.png")),
              testing::Contains(testing::Pair("panelscope.device", "cpu")));
  const auto listed = nlohmann::json::parse(run_with(kNoDriver, "list devices --json").out);
  ASSERT_EQ(listed.size(), 1);
  EXPECT_EQ(listed[0]["device"], "cpu");
  EXPECT_EQ(listed[0]["default"], true);
  EXPECT_THAT(run_with(kNoDriver, "bench --device 0").err, HasSubstr("no Vulkan 1.1 device"));
}

TEST(DeviceChoice, EachListedDeviceRunsUnderItsNameAndTheSoftwareOneIsNotTheDefault) {
  const auto listed = json_of({"list", "devices"});
  ASSERT_GE(listed.size(), 2);
  for (const auto& entry : listed) {
    if (entry["usable"] == false) continue;
    const Arguments bench{"bench", "-p", "stn-qvga", "--frames", "1"};
    Arguments named = bench;
    named.insert(named.end(), {"--device", entry["device"]});
    EXPECT_EQ(json_of(named)["device"], entry["name"]);
    if (entry["default"] == false) continue;
    EXPECT_EQ(json_of(bench)["device"], entry["name"]);
    EXPECT_NE(entry["kind"], "software");
  }
}

TEST(DeviceChoice, AWrongWordOrSettingIsNamedWithWhatWouldDo) {
  expect_refusal({"bench", "--device", "gpu"}, {"--device gpu", "cpu", "list devices"});
  for (const std::string name : {"PANELSCOPE_DEVICE", "PANELSCOPE_SIMD", "PANELSCOPE_THREADS"}) {
    const Outcome outcome =
        run_with(name + "=mmx", name == "PANELSCOPE_DEVICE" ? "bench" : "bench --device cpu");
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr(name), HasSubstr("mmx")));
  }
}

TEST(DeviceChoice, ARecordFindsItsOwnDeviceOrElseOneOfItsKind) {
  const auto vulkan = [](int index) { return DeviceChoice{DeviceChoice::Kind::vulkan, index}; };
  std::vector<DeviceEntry> present{{{DeviceChoice::Kind::cpu}, "cpu", "cpu", ""},
                                   {vulkan(0), "Card A", "discrete", ""},
                                   {vulkan(1), "Card B (driver 2)", "integrated", ""},
                                   {vulkan(2), "llvmpipe (LLVM 19.1.7, 256 bits)", "software", ""}};
  EXPECT_EQ(vulkan_device_like("llvmpipe (LLVM 15.0.6, 256 bits)", present), vulkan(2));
  EXPECT_EQ(vulkan_device_like("Card B (driver 1)", present), vulkan(1));
  EXPECT_EQ(vulkan_device_like("Card C", present), vulkan(0));
  present.pop_back();
  EXPECT_EQ(vulkan_device_like("llvmpipe (LLVM 15.0.6, 256 bits)", present), std::nullopt);
}

/// The environment in which the only device is that of posing_driver.cpp.
std::string with_posing_gpu(const Scratch& scratch) {
  const nlohmann::json manifest{
      {"file_format_version", "1.0.0"},
      {"ICD", {{"library_path", PANELSCOPE_POSING_DRIVER}, {"api_version", "1.1.0"}}}};
  const std::string path = shell_word(scratch.write("posing.json", manifest.dump()));
  return "VK_ICD_FILENAMES=" + path + " VK_DRIVER_FILES=" + path + " PANELSCOPE_VALIDATE=1 ";
}

// The validation layer holds each pipeline layout against the limits that the driver gives.
TEST(DeviceChoice, AGpuWithTheFewestDescriptorsIsTheDefaultAndRunsTheShaders) {
  const Scratch scratch;
  for (const std::string panel : {"av-delta", "stn-qvga"}) {
    const Outcome outcome = run_with(with_posing_gpu(scratch), "bench --frames 1 --json -p " + panel);
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(outcome.err, "");
    EXPECT_EQ(nlohmann::json::parse(outcome.out)["device"], "Posing GPU");
  }
}

TEST(DeviceChoice, AGpuThatCannotRunThemIsPassedOverWithANote) {
  const Scratch scratch;
  const std::string environment = with_posing_gpu(scratch) + "POSED_TEXELS=65536";
  const Outcome outcome = run_with(environment, "bench --frames 1 --json -p stn-qvga");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.err, testing::AllOf(HasSubstr("Posing GPU is not used"), HasSubstr("65536")));
  EXPECT_EQ(nlohmann::json::parse(outcome.out)["device"], "cpu");
  EXPECT_THAT(run_with(environment, "list devices").out,
              testing::ContainsRegex("Posing GPU +integrated +passed over"));
}

/// Two cases of a map view, in which the back ends round some pixels differently. One has baselines from
/// each.
class MixedSuite : public testing::Test {
 protected:
  MixedSuite() {
    expect_success({"regress", suite, "--update", "--filter", "old", "--device", "vulkan"});
    expect_success({"regress", suite, "--update", "--filter", "new", "--device", "cpu"});
  }

  Scratch scratch;
  std::string suite = scratch.write(
      "s.toml",
      small_suite(
          "input = 'pattern:testcard'\nview = 'voltage'\n[[case]]\nname = 'old'\n[[case]]\nname = 'new'\n"));
};

TEST_F(MixedSuite, EachCaseRunsOnTheDeviceThatItsBaselineRecordsUnlessOneIsGiven) {
  const auto run = json_of({"regress", suite});
  EXPECT_THAT(verdicts(run), ElementsAre("old passed", "new passed"));
  EXPECT_THAT(devices_of(run), ElementsAre(vulkan_name(), "cpu"));
  EXPECT_THAT(verdicts(json_of({"regress", suite, "--device", "cpu"}, 1)),
              ElementsAre("old failed", "new passed"));
}

TEST_F(MixedSuite, ACaseWhoseDeviceIsGoneRunsOnTheDefaultAndSaysSo) {
  const auto run = nlohmann::json::parse(run_with(kNoDriver, "regress --json " + suite).out);
  EXPECT_THAT(devices_of(run), ElementsAre("cpu", "cpu"));
  EXPECT_THAT(run["cases"][0]["notes"].dump(), HasSubstr("made on " + vulkan_name()));
  EXPECT_EQ(run["cases"][1]["notes"].size(), 0);
}

TEST_F(MixedSuite, BaselinesOfTheShadersThatLostTheirRecordsStillPass) {
  for (const char* name : {"s.baselines/old.0.png", "s.baselines/old.1.png"})
    scratch.write(name, encode_png(read_picture(scratch.path(name))));
  EXPECT_THAT(verdicts(json_of({"regress", suite})), ElementsAre("old passed", "new passed"));
}

TEST(SideBySide, AnyNumberOfJobsGivesTheSameReportAndBaselines) {
  std::string cases =
      grey_case("slow", 128, "settle = 400\n") + "[[case]]\nname = 'broken'\ninput = 'missing.png'\n";
  for (int level = 0; level < 256; level += 40) cases += grey_case("grey" + std::to_string(level), level);
  const Scratch scratch;
  const std::string suite = scratch.write("s.toml", small_suite(cases));
  const Outcome alone = run_panelscope({"regress", suite, "--update", "--jobs", "1"});
  ASSERT_THAT(alone.out, HasSubstr("8 updated"));
  std::filesystem::rename(scratch.path("s.baselines"), scratch.path("alone"));
  const Outcome together = run_panelscope({"regress", suite, "--update", "--jobs", "5"});
  EXPECT_EQ(together.status, alone.status);
  EXPECT_EQ(together.out, alone.out);
  EXPECT_EQ(run_shell("diff -r " + scratch.path("alone") + " " + scratch.path("s.baselines")).status, 0);
}

}  // namespace
}  // namespace panelscope::test

// Undo, saving and reloading, on the Workbench alone.
#include <gmock/gmock.h>

#include "engine/loader/panel_file.hpp"
#include "engine/loader/panel_text.hpp"
#include "tests/support/scratch.hpp"
#include "tests/ui/rigged_bench.hpp"

namespace panelscope::test {
namespace {

using testing::HasSubstr;

constexpr std::string_view kBase = "extends = \"vga-6bit\"\nglass.columns = 64\nglass.rows = 48\n";

class OwnPanel : public testing::Test, protected Scratch, protected RiggedBench {
 protected:
  OwnPanel()
      : RiggedBench(ui::LiveOptions{ui::PanelOrigin::open(
            (write("base.toml", kBase), write("mine.toml", "extends = \"base.toml\"\n")))}) {}

  void set(const std::string& key, const std::string& value) {
    bench.editor.change(key, value);
    catch_up();
    bench.editor.end_gesture();
  }
  [[nodiscard]] double offset_mv() const { return bench.playback.panel().vcom.offset_mv; }
};

TEST_F(OwnPanel, ADragIsOneStepAndARevertCanBeUndone) {
  for (const char* value : {"10", "20", "30"}) bench.editor.change("vcom.offset_mv", value);
  set("cell.gap_um", "4.5");
  bench.editor.revert();
  catch_up();
  EXPECT_FALSE(bench.editor.unsaved());
  const auto undo = [&] {
    bench.editor.undo();
    catch_up();
    return std::pair(offset_mv(), bench.playback.panel().cell.gap_um);
  };
  EXPECT_EQ(undo(), std::pair(30.0, 4.5));
  EXPECT_EQ(undo(), std::pair(30.0, 4.0));
  EXPECT_EQ(undo(), std::pair(0.0, 4.0));
  EXPECT_FALSE(bench.editor.can_undo());
  bench.editor.redo();
  set("vcom.offset_mv", "5");
  EXPECT_FALSE(bench.editor.can_redo());
  EXPECT_EQ(undo(), std::pair(30.0, 4.0));
}

TEST_F(OwnPanel, AChangeOfTheFileThatItExtendsArrivesUnderTheUnsavedOnes) {
  set("vcom.offset_mv", "70");
  write("base.toml", std::string(kBase) + "timing.inversion = \"frame\"\nvcom.offset_mv = 5\n");
  look_at_files();
  EXPECT_EQ(bench.playback.panel().timing.inversion, Inversion::frame);
  EXPECT_EQ(offset_mv(), 70);
  EXPECT_TRUE(bench.editor.unsaved());
  bench.dialogs.save();
  catch_up();
  EXPECT_EQ(read("mine.toml"), "extends = \"base.toml\"\nvcom.offset_mv = 70\n");
  EXPECT_FALSE(bench.editor.unsaved());
}

TEST_F(OwnPanel, AFileThatIsBrokenMeanwhileLeavesThePanelAndIsNotReplacedUnasked) {
  set("vcom.offset_mv", "70");
  write("mine.toml", "half typed = ");
  look_at_files();
  EXPECT_THAT(bench.requests.message().text, HasSubstr("mine.toml:1"));
  EXPECT_EQ(offset_mv(), 70);
  bench.dialogs.save();
  catch_up();
  EXPECT_THAT(bench.dialogs.question().value().text, HasSubstr("changed by another program"));
  EXPECT_EQ(read("mine.toml"), "half typed = ");
}

TEST_F(OwnPanel, ItIsNeverSavedOverTheFileThatItExtends) {
  bench.dialogs.save_to(path("base.toml"));
  catch_up();
  bench.dialogs.answer(0);
  catch_up();
  EXPECT_THAT(bench.requests.message().text, HasSubstr("extends that file"));
  EXPECT_EQ(read("base.toml"), kBase);
}

TEST_F(OwnPanel, ASaveThatFailsKeepsTheWindowOpenAndTheChangesUnsaved) {
  set("vcom.offset_mv", "70");
  std::filesystem::remove(path("mine.toml"));
  std::filesystem::create_directory(path("mine.toml"));
  bench.quit();
  for (int question = 0; question < 2; ++question) {
    catch_up();
    bench.dialogs.answer(0);
  }
  catch_up();
  EXPECT_TRUE(bench.requests.message().error);
  EXPECT_FALSE(bench.navigation.quit);
  EXPECT_TRUE(bench.editor.unsaved());
  bench.dialogs.browser().value().accept(path("other"));
  catch_up();
  EXPECT_TRUE(bench.navigation.quit);
  EXPECT_EQ(load_panel(path("other.toml")).vcom.offset_mv, 70);
}

TEST_F(OwnPanel, ADriversSourceIsReadAgainUnderAFieldThatWasChanged) {
  const auto driver = [&](const char* vcom) {
    return write("init.txt", std::string("11\ndelay 120\n21\nBB ") + vcom + "\n29\n");
  };
  bench.subject.open_panel(write("small.toml", "extends = \"st7789-135x240\"\nglass.rows = 16\n"));
  bench.subject.open_file(driver("20"));
  set("registers.VRH", "9");
  driver("1F ");
  look_at_files();
  Panel panel = bench.playback.panel();
  const std::vector<Setting> settings = editable_settings_of(panel);
  EXPECT_EQ(find_setting(settings, "registers.VCOMS")->text(), "31");
  EXPECT_EQ(find_setting(settings, "registers.VRH")->text(), "9");
}

TEST(Saving, EveryBuiltInPanelGivesAFileOfJustItsChange) {
  for (const std::string& name : builtin_panel_names()) {
    const ui::PanelOrigin origin = ui::PanelOrigin::open(name);
    const std::string text =
        ui::text_to_save(changed(origin.panel, set_options({{"temperature_c=31"}})), origin, "a.toml");
    std::vector<std::string> keys;
    for (const Entry& entry : read_toml(text, "a.toml")) keys.push_back(entry.key);
    EXPECT_THAT(keys, testing::ElementsAre("format", "extends", "temperature_c")) << name;
  }
}

TEST(Saving, AFileKeepsItsCommentsItsOrderAndItsLineEnds) {
  const Scratch folder;
  const auto saved = [&](const std::string& text, const std::vector<std::string>& settings) {
    const std::string file = folder.write("a.toml", text);
    return updated_panel_text(load_panel(file, set_options(settings)), file).value_or("nothing");
  };
  EXPECT_EQ(saved("# µ\r\nextends = \"vga-6bit\" # ours\r\n\r\n[Vcom] # trimmed\r\nOffset_mV = 20 # by eye",
                  {"vcom.offset_mv=-5", "vcom.coupling=0.2", "gate.high_v=17", "map.CK=clk"}),
            "# µ\r\nextends = \"vga-6bit\" # ours\r\ngate.high_v = 17\r\nmap.CK = \"clk\"\r\n\r\n[Vcom] # "
            "trimmed\r\ncoupling = 0.2\r\nOffset_mV = -5 # by eye\r\n");
  EXPECT_EQ(saved("extends = \"vga-6bit\"\n[source.references]\nV1 = 4.9\n",
                  {"source.supply_v=5.2", "source.references.V2=open"}),
            "extends = \"vga-6bit\"\nsource.supply_v = 5.2\n[source.references]\nV2 = \"open\"\nV1 = 4.9\n");
  EXPECT_EQ(saved("vcom = { offset_mv = 1 }\n", {"vcom.offset_mv=2"}), "vcom = { offset_mv = 2 }\n");
  EXPECT_EQ(saved("vcom = { offset_mv = 1 }\n", {"vcom.coupling=0.3"}), "nothing");
}

TEST(FileWatch, WaitsUntilTheWriterIsDoneAndSeesWhatChangedDuringTheStart) {
  const Scratch folder;
  const auto before = ui::FileWatch::Time::clock::now() - std::chrono::seconds(1);
  ui::FileWatch watch;
  watch.watch({folder.write("a", "1")});
  EXPECT_FALSE(watch.changed());
  for (const char* text : {"12", "123"}) {
    folder.write("a", text);
    EXPECT_FALSE(watch.changed());
  }
  EXPECT_TRUE(watch.changed());
  EXPECT_FALSE(watch.changed());
  watch.watch({folder.path("a")}, before);
  EXPECT_TRUE(watch.changed());
}

}  // namespace
}  // namespace panelscope::test

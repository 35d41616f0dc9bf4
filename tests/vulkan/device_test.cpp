#include <gmock/gmock.h>

#include <algorithm>
#include <cstdlib>
#include <iostream>

#include "engine/glass/vulkan/selection.hpp"
#include "engine/glass/vulkan/submission.hpp"
#include "tests/support/scratch.hpp"

namespace panelscope::gpu {
namespace {

/// Uploads some bytes to the device and reads them back.
std::vector<std::byte> round_trip(const std::vector<std::byte>& bytes, bool with_barrier) {
  const std::shared_ptr<const Device> opened = open_device();
  const Device& device = *opened;
  const Buffer on_device(device, bytes.size(), Memory::device);
  const Buffer readback(device, bytes.size(), Memory::readback);
  Submission submission(device, bytes.size());
  submission.begin();
  submission.upload(bytes, on_device);
  Commands& commands = submission.commands();
  if (with_barrier) commands.barrier();
  commands.copy(on_device, 0, readback, bytes.size());
  commands.submit();
  commands.wait();
  return {readback.mapped().begin(), readback.mapped().end()};
}

TEST(Device, BytesComeBackAsTheyWent) {
  std::vector<std::byte> bytes(1024);
  std::ranges::generate(bytes, [next = 0]() mutable { return static_cast<std::byte>(next += 7); });
  EXPECT_EQ(round_trip(bytes, true), bytes);
}

TEST(Device, UnknownNumberGetsTheListOfDevices) {
  const std::string message = test::error_of([] { open_device(Driver(), 99); });
  EXPECT_THAT(message, testing::StartsWith("--device 99"));
  EXPECT_THAT(message, testing::HasSubstr(open_device()->name()));
}

// The variable comes from CTest, so this fails if the other tests run unchecked.
TEST(DeviceDeathTest, MissingBarrierAbortsUnderCTest) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(round_trip(std::vector<std::byte>(64), false), "SYNC-HAZARD-READ-AFTER-WRITE")
      << "this test needs PANELSCOPE_VALIDATE=1, which CTest sets";
}

void open_without_a_driver() {
  for (const char* variable : {"VK_DRIVER_FILES", "VK_ICD_FILENAMES"}) setenv(variable, "no-driver.json", 1);
  std::cerr << test::error_of([] { open_device(); });
  std::_Exit(0);
}

TEST(DeviceDeathTest, NoDriverNamesThePackage) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(open_without_a_driver(), testing::ExitedWithCode(0), "Install the package mesa-vulkan-drivers");
}

}  // namespace
}  // namespace panelscope::gpu

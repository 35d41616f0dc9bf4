find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

set(PANELSCOPE_TEST_OPTIMISATION -O1 CACHE STRING "How far to optimise the tests' own code")

add_library(test_support STATIC support/program.cpp support/scratch.cpp)
target_link_libraries(test_support PUBLIC panelscope::base GTest::gmock GTest::gtest)
target_compile_definitions(test_support PRIVATE PANELSCOPE_PROGRAM="${PROJECT_BINARY_DIR}/panelscope")
add_library(test_rig STATIC support/rig.cpp)
target_link_libraries(test_rig PUBLIC panelscope::emulator GTest::gtest)
set_target_properties(test_support test_rig PROPERTIES UNITY_BUILD ON)

# panelscope_test(NAME SOURCES files... LIBRARIES targets...) makes the program NAME_tests.
function(panelscope_test name)
  cmake_parse_arguments(arg "" "" "SOURCES;LIBRARIES" ${ARGN})
  add_executable(${name}_tests ${arg_SOURCES})
  target_link_libraries(${name}_tests PRIVATE ${arg_LIBRARIES} test_support GTest::gtest_main)
  # One lightly optimised unit for each program keeps the build short.
  target_compile_options(${name}_tests PRIVATE ${PANELSCOPE_TEST_OPTIMISATION})
  set_target_properties(${name}_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES
    PROPERTIES TIMEOUT 600 ENVIRONMENT PANELSCOPE_VALIDATE=1)
endfunction()

add_subdirectory(chips)
add_subdirectory(media)
add_subdirectory(trace)
add_subdirectory(fuzz)
add_subdirectory(benchmarks)
add_subdirectory(cell)
add_subdirectory(panel)
add_subdirectory(drive)
add_subdirectory(gpu)
add_subdirectory(glass)
add_subdirectory(ui)
add_subdirectory(analysis)
add_subdirectory(cli)
add_subdirectory(replay)

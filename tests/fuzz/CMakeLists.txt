# A target NAME is the function panelscope::fuzz::NAME in NAME.cpp. It starts from the files in seeds/NAME,
# if there are any.
set(fuzz_targets
  any_trace
  csv
  discovery
  dslogic
  exif
  fst
  ila
  init_file
  media
  pfm
  readings_file
  saleae
  sigrok
  sigrok_csv
  text_stream
  vcd
)

find_package(ZLIB REQUIRED)

option(PANELSCOPE_FUZZERS "Link the fuzz targets with libFuzzer, which takes Clang" OFF)

# Every build of the tests compiles them, so that they keep up with the code.
list(TRANSFORM fuzz_targets APPEND .cpp OUTPUT_VARIABLE sources)
panelscope_library(fuzz SOURCES support.cpp ${sources}
  PRIVATE panelscope::init panelscope::media panelscope::readings panelscope::replay panelscope::trace test_support PkgConfig::libzip ZLIB::ZLIB)
target_compile_options(panelscope_fuzz PRIVATE ${PANELSCOPE_TEST_OPTIMISATION})

if(PANELSCOPE_FUZZERS)
  add_custom_target(fuzzers)
  foreach(name IN LISTS fuzz_targets)
    add_executable(fuzz_${name} entry.cpp)
    target_compile_definitions(fuzz_${name} PRIVATE FUZZ_TARGET=${name})
    target_link_libraries(fuzz_${name} PRIVATE panelscope_fuzz)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    add_dependencies(fuzzers fuzz_${name})
  endforeach()
endif()

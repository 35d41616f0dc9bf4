panelscope_library(emulator SOURCES capture.cpp gallery.cpp input.cpp provenance.cpp settler.cpp simulator.cpp trace_check.cpp
  PUBLIC panelscope::check panelscope::glass panelscope::media panelscope::replay)
target_compile_definitions(panelscope_emulator PRIVATE PANELSCOPE_VERSION="${PROJECT_VERSION}")

set(cases wrong-gamma open-reference banding frame-flicker line-crawl dot-pattern green-tint
          pol-inversion rev2-seam streaks broken-cascade ghosting sticking stn-shadowing cold
          vertical-crosstalk grey-inversion)
list(TRANSFORM cases REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/assets/gallery/\\1.toml")
panelscope_embed(panelscope_emulator embedded_gallery ${cases})

# The public library. Its users see engine/include and nothing else.
add_library(panelscope_api SHARED emulator.cpp)
add_library(panelscope::panelscope ALIAS panelscope_api)
target_compile_features(panelscope_api PUBLIC cxx_std_17)
target_include_directories(panelscope_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)
target_link_libraries(panelscope_api PRIVATE panelscope::check panelscope::emulator panelscope::replay)
set_target_properties(panelscope_api PROPERTIES
  UNITY_BUILD ON OUTPUT_NAME panelscope EXPORT_NAME panelscope VERSION ${PROJECT_VERSION} SOVERSION 1)
target_link_options(panelscope_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)

# The public library. Its users see engine/include and nothing else.
add_library(panelscope_api SHARED bus_session.cpp bus_session.hpp emulator.cpp ../include/panelscope/emulator.hpp)
add_library(panelscope::panelscope ALIAS panelscope_api)
target_compile_features(panelscope_api PUBLIC cxx_std_17)
target_include_directories(panelscope_api PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)
target_link_libraries(panelscope_api PRIVATE panelscope::emulator)
set_target_properties(panelscope_api PROPERTIES
  OUTPUT_NAME panelscope EXPORT_NAME panelscope VERSION ${PROJECT_VERSION} SOVERSION 1)
# Calls within the library need not allow for another program replacing their targets.
target_compile_options(panelscope_api PRIVATE -fno-semantic-interposition)
target_link_options(panelscope_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
panelscope_enter(panelscope_api)

# The engine's lowest layer has these too, so they are a layer of their own.
panelscope_headers(units units.hpp)

panelscope_folder_files(files)
list(FILTER files EXCLUDE REGEX "/units.hpp$")
panelscope_library(chips
  SOURCES ${files} ${PROJECT_SOURCE_DIR}/engine/include/panelscope/chips.hpp
  PUBLIC $<BUILD_INTERFACE:panelscope_units>)
target_include_directories(panelscope_chips INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)

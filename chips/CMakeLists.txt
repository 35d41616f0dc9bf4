panelscope_library(chips SOURCES
  ac_table.cpp analog_source.cpp catalog.cpp digital_source.cpp ladder.cpp part.cpp
  pin_names.cpp row_driver.cpp segment_driver.cpp)
target_include_directories(panelscope_chips INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/engine/include>)

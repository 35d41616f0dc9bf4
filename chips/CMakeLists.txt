panelscope_library(chips SOURCES
  ac_table.cpp analog_source.cpp catalog.cpp digital_source.cpp ladder.cpp part.cpp
  row_driver.cpp segment_driver.cpp)

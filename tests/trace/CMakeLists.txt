panelscope_test(trace
  SOURCES capture_test.cpp csv_test.cpp open_test.cpp outside_test.cpp vcd_test.cpp
  LIBRARIES panelscope::trace PkgConfig::libzip)

panelscope_test(check
  SOURCES ac_test.cpp coverage_test.cpp gap_test.cpp protocol_test.cpp voltage_test.cpp
  LIBRARIES panelscope::check panelscope::emulator panelscope::replay)

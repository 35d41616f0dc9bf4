panelscope_test(chips
  SOURCES analog_source_test.cpp catalog_test.cpp clock_run_test.cpp digital_source_test.cpp ladder_test.cpp
    row_driver_test.cpp segment_driver_test.cpp two_paths_test.cpp
    controllers/levels_test.cpp controllers/memory_test.cpp controllers/scan_test.cpp
  LIBRARIES panelscope::chips rapidcheck)

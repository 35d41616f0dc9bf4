panelscope_test(drive SOURCES bus_test.cpp controller_test.cpp left_shift_test.cpp own_trace_test.cpp paths_test.cpp LIBRARIES test_rig)

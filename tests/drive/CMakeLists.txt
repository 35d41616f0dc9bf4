panelscope_test(drive SOURCES controller_test.cpp paths_test.cpp LIBRARIES test_rig)

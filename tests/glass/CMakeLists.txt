panelscope_test(glass SOURCES reference_test.cpp LIBRARIES test_rig)

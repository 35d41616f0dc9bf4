panelscope_test(panel SOURCES builtin_test.cpp limits_test.cpp panel_file_test.cpp LIBRARIES test_rig)

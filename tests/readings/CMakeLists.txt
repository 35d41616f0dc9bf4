panelscope_test(readings SOURCES readings_test.cpp LIBRARIES panelscope::readings)

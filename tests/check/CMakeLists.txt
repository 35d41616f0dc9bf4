panelscope_test(check SOURCES ac_test.cpp protocol_test.cpp LIBRARIES panelscope::check)

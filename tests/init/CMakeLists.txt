panelscope_test(init SOURCES doubts_test.cpp forms_test.cpp spellings_test.cpp LIBRARIES panelscope::init)

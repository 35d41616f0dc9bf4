panelscope_library(emulator SOURCES capture.cpp input.cpp simulator.cpp PUBLIC panelscope::glass panelscope::media panelscope::replay)

panelscope_library(emulator SOURCES input.cpp simulator.cpp PUBLIC panelscope::glass panelscope::media)

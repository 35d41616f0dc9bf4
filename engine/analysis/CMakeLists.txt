panelscope_library(analysis PUBLIC panelscope::emulator)

panelscope_library(analysis
  SOURCES
    bench.cpp
    diff.cpp
  PUBLIC panelscope::emulator)

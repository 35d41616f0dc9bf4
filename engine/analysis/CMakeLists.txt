panelscope_library(analysis
  SOURCES
    bench.cpp
    diff.cpp
    gamma_meter.cpp
    gamma_tuning.cpp
    photometer.cpp
    vcom_tuning.cpp
  PUBLIC panelscope::emulator)

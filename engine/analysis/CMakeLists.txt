panelscope_library(analysis
  SOURCES
    bench.cpp
    crosstalk_meter.cpp
    diff.cpp
    flicker_meter.cpp
    gamma_meter.cpp
    gamma_tuning.cpp
    light_probe.cpp
    measurement.cpp
    photometer.cpp
    response_meter.cpp
    svg_plot.cpp
    vcom_tuning.cpp
  PUBLIC panelscope::emulator)

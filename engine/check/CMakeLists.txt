panelscope_library(check
  SOURCES ac_readings.cpp ac_rules.cpp checker.cpp frame_rules.cpp instant.cpp line_rules.cpp
          polarity_rules.cpp power_rules.cpp report.cpp rgb_rules.cpp
  PUBLIC panelscope::drive)

panelscope_library(check
  SOURCES ac_readings.cpp ac_rules.cpp checker.cpp coverage_rules.cpp frame_rules.cpp instant.cpp
          line_rules.cpp polarity_rules.cpp power_rules.cpp ratings.cpp report.cpp rgb_rules.cpp
          scan_watch.cpp step_rules.cpp supply_rules.cpp unknown_rules.cpp voltage_rules.cpp
  PUBLIC panelscope::drive)

panelscope_library(regress
  SOURCES baselines.cpp blindness.cpp frame_check.cpp html_report.cpp input_glob.cpp junit_report.cpp result.cpp
          runner.cpp suite.cpp
  PUBLIC panelscope::analysis)
panelscope_embed(panelscope_regress embedded_report_parts ${PROJECT_SOURCE_DIR}/assets/report/head.html)

panelscope_library(regress PUBLIC panelscope::analysis)
panelscope_embed(panelscope_regress embedded_report_parts ${PROJECT_SOURCE_DIR}/assets/report/head.html)

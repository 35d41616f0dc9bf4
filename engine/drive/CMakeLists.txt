panelscope_library(drive PUBLIC panelscope::panel)

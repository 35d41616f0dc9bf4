panelscope_library(check PUBLIC panelscope::drive)

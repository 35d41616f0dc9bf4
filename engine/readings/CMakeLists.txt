panelscope_library(readings PUBLIC panelscope::base)

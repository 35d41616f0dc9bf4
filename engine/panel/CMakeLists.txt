panelscope_library(panel PUBLIC panelscope::cell panelscope::chips)

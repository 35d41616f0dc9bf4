panelscope_library(check PUBLIC panelscope::modules)

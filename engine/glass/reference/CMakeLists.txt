panelscope_library(reference PUBLIC panelscope::glass_model)

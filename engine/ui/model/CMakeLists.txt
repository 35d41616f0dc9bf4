panelscope_library(ui_model PUBLIC panelscope::analysis panelscope::live)

panelscope_library(init
  PUBLIC panelscope::base panelscope::chips)

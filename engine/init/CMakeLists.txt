panelscope_library(init
  PUBLIC panelscope::base panelscope::chips)
# A driver is read in milliseconds either way, and light optimisation keeps the build short.
target_compile_options(panelscope_init PRIVATE $<$<CONFIG:Release>:-O1>)

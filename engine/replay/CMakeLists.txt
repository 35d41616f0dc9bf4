find_package(Threads REQUIRED)

panelscope_library(replay
  PUBLIC panelscope::loader panelscope::trace
  PRIVATE Threads::Threads)

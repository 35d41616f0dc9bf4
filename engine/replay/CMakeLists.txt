find_package(Threads REQUIRED)

panelscope_library(replay
  PUBLIC panelscope::drive panelscope::trace
  PRIVATE Threads::Threads)

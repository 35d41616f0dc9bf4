find_package(Threads REQUIRED)

panelscope_library(replay
  SOURCES binding.cpp glitches.cpp lead_in.cpp outlet.cpp pin_drive.cpp pin_stream.cpp player.cpp polarity.cpp
          rgb_decoder.cpp sample_grid.cpp scan_meter.cpp signal_index.cpp waveform.cpp
  PUBLIC panelscope::drive panelscope::trace
  PRIVATE Threads::Threads)

panelscope_library(drive
  SOURCES controller.cpp drive_frame.cpp module.cpp output_stage.cpp passive_controller.cpp
          picture_drive.cpp pins.cpp recorder.cpp tft_controller.cpp wiring.cpp
  PUBLIC panelscope::panel)

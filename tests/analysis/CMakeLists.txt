panelscope_test(analysis
  SOURCES
    diff_test.cpp
    flicker_test.cpp
    gallery_test.cpp
    gamma_test.cpp
    meters_test.cpp
    unmeasured_test.cpp
  LIBRARIES panelscope::analysis test_rig)

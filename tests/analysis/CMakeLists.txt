panelscope_test(analysis
  SOURCES
    color_test.cpp
    diff_test.cpp
    divider_test.cpp
    fit_test.cpp
    flicker_test.cpp
    gallery_test.cpp
    gamma_test.cpp
    meters_test.cpp
    tuners_test.cpp
    unmeasured_test.cpp
  LIBRARIES panelscope::analysis test_rig)

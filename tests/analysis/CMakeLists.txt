panelscope_test(analysis
  SOURCES
    diff_test.cpp
    gamma_test.cpp
  LIBRARIES panelscope::analysis test_rig)

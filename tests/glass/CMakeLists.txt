panelscope_test(glass
  SOURCES drawing_test.cpp active_test.cpp faults_test.cpp latched_test.cpp passes_test.cpp passive_test.cpp
    reference_test.cpp settling_test.cpp simulator_test.cpp spice_test.cpp views_test.cpp white_test.cpp
  LIBRARIES test_rig)

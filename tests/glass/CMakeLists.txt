panelscope_test(glass ON_EACH_DEVICE
  SOURCES drawing_test.cpp active_test.cpp faults_test.cpp latched_test.cpp passes_test.cpp passive_test.cpp
    physics_test.cpp quick_model_test.cpp reference_test.cpp settling_test.cpp simulator_test.cpp spice_test.cpp views_test.cpp white_test.cpp
    voltages_test.cpp
  LIBRARIES panelscope::reference panelscope::vulkan test_rig)

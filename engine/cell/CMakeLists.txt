find_package(Eigen3 3.4 REQUIRED NO_MODULE)

panelscope_library(cell
  SOURCES cell.cpp director.cpp frank_energy.cpp jones.cpp light_table.cpp material.cpp spectra.cpp
  PUBLIC panelscope::base
  PRIVATE Eigen3::Eigen)
# Eigen is slow to parse, so it is parsed once.
set_target_properties(panelscope_cell PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

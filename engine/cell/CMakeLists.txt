find_package(Eigen3 3.4 REQUIRED NO_MODULE)

panelscope_library(cell
  SOURCES cell.cpp director.cpp frank_energy.cpp jones.cpp light_table.cpp material.cpp spectra.cpp
  PUBLIC panelscope::base
  PRIVATE Eigen3::Eigen)

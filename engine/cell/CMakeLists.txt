find_package(Eigen3 3.4 REQUIRED NO_MODULE)

panelscope_library(cell
  PUBLIC panelscope::base
  PRIVATE Eigen3::Eigen)

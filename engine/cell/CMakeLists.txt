panelscope_library(cell
  PUBLIC panelscope::base
  PRIVATE Eigen3::Eigen)

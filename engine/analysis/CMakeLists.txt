panelscope_library(analysis PUBLIC panelscope::emulator panelscope::reference PRIVATE Eigen3::Eigen)

panelscope_library(analysis PUBLIC panelscope::emulator panelscope::readings panelscope::reference PRIVATE Eigen3::Eigen)

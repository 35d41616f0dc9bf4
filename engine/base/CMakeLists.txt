panelscope_library(base PUBLIC panelscope::units fmt::fmt glm::glm PRIVATE TBB::tbb)

pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

panelscope_library(picture_source PUBLIC panelscope::base PRIVATE PkgConfig::stb)

pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

panelscope_library(patterns PUBLIC panelscope::picture_source PRIVATE PkgConfig::stb)

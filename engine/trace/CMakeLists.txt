find_package(ZLIB REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)

panelscope_library(trace
  PUBLIC panelscope::base
  PRIVATE PkgConfig::libzip ZLIB::ZLIB)

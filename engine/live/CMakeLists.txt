pkg_check_modules(xcb REQUIRED IMPORTED_TARGET xcb xcb-composite)

panelscope_library(live PUBLIC panelscope::emulator PRIVATE PkgConfig::xcb)

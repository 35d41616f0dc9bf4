find_package(GIF 5 REQUIRED)
find_package(JPEG REQUIRED)
find_package(Threads REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(libdeflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(webpdemux REQUIRED IMPORTED_TARGET libwebpdemux)

panelscope_library(codecs
  PUBLIC panelscope::picture_source
  PRIVATE GIF::GIF JPEG::JPEG PkgConfig::libdeflate PkgConfig::spng PkgConfig::stb PkgConfig::webpdemux
          Threads::Threads TIFF::TIFF ZLIB::ZLIB)

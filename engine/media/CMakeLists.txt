find_package(JPEG REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

panelscope_library(media
  SOURCES canvas.cpp fit.cpp image_file.cpp jpeg.cpp lettering.cpp patterns.cpp pfm.cpp picture_source.cpp
          png.cpp sequence.cpp sunset.cpp test_card.cpp
  PUBLIC panelscope::base
  PRIVATE JPEG::JPEG PkgConfig::spng PkgConfig::stb)

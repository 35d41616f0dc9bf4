find_package(GIF 5 REQUIRED)
find_package(JPEG REQUIRED)
find_package(Threads REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

panelscope_library(media
  SOURCES bmp.cpp byte_stream.cpp canvas.cpp ffmpeg.cpp fit.cpp gif.cpp image_file.cpp jpeg.cpp lettering.cpp
          patterns.cpp pfm.cpp picture_source.cpp png.cpp pnm.cpp raw_rgb.cpp sequence.cpp sunset.cpp
          test_card.cpp tga.cpp video.cpp y4m.cpp
  PUBLIC panelscope::base
  PRIVATE GIF::GIF JPEG::JPEG PkgConfig::spng PkgConfig::stb Threads::Threads)

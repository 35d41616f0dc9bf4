find_package(GIF 5 REQUIRED)
find_package(JPEG REQUIRED)
find_package(Threads REQUIRED)
find_package(TIFF 4.5 REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(spng REQUIRED IMPORTED_TARGET spng)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)
pkg_check_modules(webpdemux REQUIRED IMPORTED_TARGET libwebpdemux)

panelscope_library(media
  SOURCES apng.cpp bmp.cpp byte_stream.cpp canvas.cpp ffmpeg.cpp ffmpeg_hints.cpp fit.cpp frames.cpp gif.cpp
          image_file.cpp jpeg.cpp lettering.cpp orientation.cpp patterns.cpp pfm.cpp picture_source.cpp png.cpp
          pnm.cpp raw_rgb.cpp sequence.cpp sunset.cpp test_card.cpp tga.cpp tiff.cpp video.cpp webp.cpp y4m.cpp
  PUBLIC panelscope::base
  PRIVATE GIF::GIF JPEG::JPEG PkgConfig::spng PkgConfig::stb PkgConfig::webpdemux Threads::Threads TIFF::TIFF
          ZLIB::ZLIB)

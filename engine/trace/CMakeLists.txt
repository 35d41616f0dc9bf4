find_package(ZLIB REQUIRED)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET GLOBAL libzip)

panelscope_library(trace
  SOURCES byte_source.cpp csv_reader.cpp notation.cpp reader.cpp saleae_reader.cpp sigrok_reader.cpp
          text_stream.cpp vcd_header.cpp vcd_reader.cpp vcd_writer.cpp
  PUBLIC panelscope::base
  PRIVATE PkgConfig::libzip ZLIB::ZLIB)

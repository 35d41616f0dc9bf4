find_package(ZLIB REQUIRED)

panelscope_test(media
  SOURCES fit_test.cpp frames_test.cpp image_file_test.cpp patterns_test.cpp sequence_test.cpp test_card_test.cpp
    video_test.cpp
  LIBRARIES panelscope::media ZLIB::ZLIB)

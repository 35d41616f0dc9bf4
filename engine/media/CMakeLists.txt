add_subdirectory(source)
add_subdirectory(codecs)
add_subdirectory(patterns)

panelscope_library(media PUBLIC panelscope::codecs panelscope::patterns)

panelscope_library(emulator SOURCES capture.cpp gallery.cpp input.cpp simulator.cpp PUBLIC panelscope::glass panelscope::media panelscope::replay)

set(cases wrong-gamma open-reference banding frame-flicker line-crawl dot-pattern green-tint
          pol-inversion rev2-seam streaks broken-cascade ghosting sticking stn-shadowing cold
          vertical-crosstalk grey-inversion)
list(TRANSFORM cases REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/assets/gallery/\\1.toml")
panelscope_embed(panelscope_emulator embedded_gallery ${cases})

panelscope_library(emulator
  PUBLIC panelscope::check panelscope::glass panelscope::media panelscope::replay
  PRIVATE panelscope::cpu panelscope::vulkan)
target_compile_definitions(panelscope_emulator PRIVATE PANELSCOPE_VERSION="${PROJECT_VERSION}")

set(cases wrong-gamma open-reference banding frame-flicker line-crawl dot-pattern green-tint
          pol-inversion rev2-seam streaks broken-cascade ghosting sticking stn-shadowing cold
          vertical-crosstalk grey-inversion blue-greys overshoot va-smear va-washout
          tearing missing-invon swapped-colors wrong-offset column-shimmer)
list(TRANSFORM cases REPLACE "(.+)" "${PROJECT_SOURCE_DIR}/assets/gallery/\\1.toml")
panelscope_embed(panelscope_emulator embedded_gallery ${cases})

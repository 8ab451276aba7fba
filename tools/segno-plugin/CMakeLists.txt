add_library(SegnoPlugin MODULE)
segno_configure_target(SegnoPlugin SegnoPlugin.cpp LINK SegnoPipeline)
set_target_properties(SegnoPlugin PROPERTIES PREFIX "" DEFINE_SYMBOL "")
set_source_files_properties(SegnoPlugin.cpp PROPERTIES
  COMPILE_DEFINITIONS SEGNO_VERSION="${PROJECT_VERSION}")

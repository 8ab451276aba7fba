segno_add_library(SegnoPipeline
  Registration.cpp
  UpstreamLowering.cpp
  LINK
  SegnoTransforms)

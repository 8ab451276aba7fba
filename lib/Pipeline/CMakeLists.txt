segno_add_library(SegnoPipeline
  Registration.cpp
  LINK
  SegnoTransforms)

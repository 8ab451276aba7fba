segno_add_library(SegnoUpstreamToLLVM
  UpstreamLowering.cpp
  LINK
  SegnoToLLVM)

segno_add_tool(segno-opt segno-opt.cpp LINK SegnoPipeline)

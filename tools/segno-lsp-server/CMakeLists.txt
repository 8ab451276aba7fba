segno_add_tool(segno-lsp-server segno-lsp-server.cpp LINK SegnoPipeline)

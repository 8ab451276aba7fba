set(LLVM_TARGET_DEFINITIONS Passes.td)
mlir_tablegen(Passes.h.inc -gen-pass-decls -name SegnoPipeline)
segno_add_tablegen_target(SegnoPipelineIncGen)

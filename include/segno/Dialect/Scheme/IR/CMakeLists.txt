set(LLVM_TARGET_DEFINITIONS Scheme.td)
mlir_tablegen(SchemeDialect.h.inc -gen-dialect-decls -dialect=scheme)
mlir_tablegen(SchemeDialect.cpp.inc -gen-dialect-defs -dialect=scheme)
mlir_tablegen(SchemeAttrs.h.inc -gen-attrdef-decls -attrdefs-dialect=scheme)
mlir_tablegen(SchemeAttrs.cpp.inc -gen-attrdef-defs -attrdefs-dialect=scheme)
mlir_tablegen(SchemeOps.h.inc -gen-op-decls)
mlir_tablegen(SchemeOps.cpp.inc -gen-op-defs)

set(LLVM_TARGET_DEFINITIONS SchemeEnums.td)
mlir_tablegen(SchemeEnums.h.inc -gen-enum-decls)
mlir_tablegen(SchemeEnums.cpp.inc -gen-enum-defs)

segno_add_tablegen_target(SegnoSchemeDialectIncGen)

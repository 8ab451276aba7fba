set(LLVM_TARGET_DEFINITIONS Segno.td)
mlir_tablegen(SegnoDialect.h.inc -gen-dialect-decls)
mlir_tablegen(SegnoDialect.cpp.inc -gen-dialect-defs)
mlir_tablegen(SegnoAttrs.h.inc -gen-attrdef-decls -attrdefs-dialect=segno)
mlir_tablegen(SegnoAttrs.cpp.inc -gen-attrdef-defs -attrdefs-dialect=segno)
mlir_tablegen(SegnoTypes.h.inc -gen-typedef-decls -typedefs-dialect=segno)
mlir_tablegen(SegnoTypes.cpp.inc -gen-typedef-defs -typedefs-dialect=segno)
mlir_tablegen(SegnoOps.h.inc -gen-op-decls)
mlir_tablegen(SegnoOps.cpp.inc -gen-op-defs)

set(LLVM_TARGET_DEFINITIONS SegnoEnums.td)
mlir_tablegen(SegnoEnums.h.inc -gen-enum-decls)
mlir_tablegen(SegnoEnums.cpp.inc -gen-enum-defs)

set(LLVM_TARGET_DEFINITIONS SegnoInterfaces.td)
mlir_tablegen(SegnoInterfaces.h.inc -gen-op-interface-decls)
mlir_tablegen(SegnoInterfaces.cpp.inc -gen-op-interface-defs)

segno_add_tablegen_target(SegnoDialectIncGen)

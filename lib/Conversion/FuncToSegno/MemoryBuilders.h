//===- MemoryBuilders.h - Sizes, addresses and runtime calls --------------===//

#ifndef SEGNO_LIB_CONVERSION_FUNCTOSEGNO_MEMORYBUILDERS_H
#define SEGNO_LIB_CONVERSION_FUNCTOSEGNO_MEMORYBUILDERS_H

#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace segno {

/// Calls a function of the runtime, which it declares on first use.
mlir::func::CallOp callRuntime(mlir::OpBuilder &builder, mlir::Location loc,
                               mlir::StringRef name, mlir::ValueRange args,
                               mlir::TypeRange results = {});

/// Returns the size in bytes of a memref's elements, and how many its block
/// holds, as an `i64`.
uint64_t getElementSize(mlir::MemRefType type, mlir::Operation *scope);
mlir::Value createElementCount(mlir::OpBuilder &builder, mlir::Value memref);

/// Returns the distance between elements of an LLVM type, as an `i64`. MLIR's
/// default layout is not the target's, so LLVM is left to fold it.
mlir::Value createSizeOf(mlir::OpBuilder &builder, mlir::Location loc,
                         mlir::Type type);

/// Returns the address of a memref's block, as an `i64`.
mlir::Value createAddress(mlir::OpBuilder &builder, mlir::Value memref);

/// Returns the `!llvm.ptr` that `malloc` gave for a memref.
mlir::Value createAllocatedPointer(mlir::OpBuilder &builder,
                                   mlir::Value memref);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_FUNCTOSEGNO_MEMORYBUILDERS_H

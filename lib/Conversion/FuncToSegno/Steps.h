//===- Steps.h - The steps of lifting, and what they share ----------------===//

#ifndef SEGNO_LIB_CONVERSION_FUNCTOSEGNO_STEPS_H
#define SEGNO_LIB_CONVERSION_FUNCTOSEGNO_STEPS_H

#include "Conversion/FuncToSegno/ControlGraph.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"

namespace segno {

/// Returns true for a collected type, and for one that mentions it, such as a
/// memref of continuations or a signature.
bool mentionsManaged(mlir::Type type);

/// Returns true if `op` or its regions hold a segno op or a collected value.
bool usesSegno(mlir::Operation *op);

/// Returns the nearest op between `op` and its function or delimiter whose
/// region cannot be turned into branches, or null.
mlir::Operation *getOpaqueParent(mlir::Operation *op);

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

/// Makes direct calls of the `func.call_indirect` ops that may capture. Returns
/// true if there was one.
bool dispatchIndirectCalls(mlir::ModuleOp module, const ControlGraph &graph);

/// Reports a function that may capture and is cast to an `!llvm.ptr`.
mlir::LogicalResult checkRawPointers(mlir::ModuleOp module,
                                     const ControlGraph &graph);

/// Makes the body of `function` copy what it is passed by `llvm.byval`.
mlir::LogicalResult copyByValArguments(mlir::func::FuncOp function);

/// Removes or reports the LLVM ops that assume one native frame.
mlir::LogicalResult detachFromFrame(LambdaOp lambda);

/// Reports control that stands in the region of an unknown op.
mlir::LogicalResult checkRegions(mlir::ModuleOp module,
                                 const ControlGraph &graph);

/// Turns the structured ops that hold control into branches.
mlir::LogicalResult flattenRegions(LambdaOp lambda);

/// Replaces S by λw. shift k. w k, which has a place for a check.
void expandShifter(ShifterOp shifter);

/// Returns true if the native frame may not outlast `op`.
bool endsFrame(mlir::Operation &op);

bool isStackAllocation(mlir::Operation *op);

/// Moves to the heap each stack allocation that is live across control.
mlir::LogicalResult moveStackAllocations(mlir::ModuleOp module);

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_FUNCTOSEGNO_STEPS_H

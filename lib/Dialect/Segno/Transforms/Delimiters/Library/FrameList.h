//===- FrameList.h - What the other passes ask of the frames --------------===//
//
// Operators that look past the nearest delimiter work on a list of frames at
// run time. That list is written in Scheme, so this folder is the one part of
// the middle-end that may use the scheme dialect.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_FRAMELIST_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_FRAMELIST_H

#include "Dialect/Segno/Transforms/Delimiters/Library/Boxes.h"

namespace segno {

/// Adds the dialects whose ops the functions below create.
void getFrameListDialects(mlir::DialectRegistry &registry);

/// Returns the control ops that must work on the list of frames, and the
/// exports that can run one.
llvm::DenseSet<mlir::Operation *> findFramedOps(mlir::ModuleOp module);

/// Makes a dynamically typed reset, shift, callcc or abort work on the list.
void lowerOnFrames(mlir::Operation *op);

/// Makes the entry point run its function on a new list.
void startFrames(ExportOp entry, Boxes &boxes);

/// Makes one value of the list of arguments that a continuation was given.
mlir::Value packArguments(mlir::ImplicitLocOpBuilder &builder,
                          mlir::Value list);

/// Lets a program tell `procedure` from an ordinary lambda.
void markAsContinuation(LambdaOp procedure);

/// Copies in the procedures of the library that the functions above have used.
mlir::LogicalResult linkControlLibrary(mlir::ModuleOp module);

/// Returns true if `op` gives back its one operand, with the promise that it is
/// a `segno.resumption`. The library says so of what it takes from a frame.
bool promisesResumption(mlir::Operation *op);

/// Removes the library's promises that a function is a captured continuation.
/// In direct style they do not hold, since (β.S) may make a lambda of one.
void dropResumptionPromises(mlir::ModuleOp module);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_FRAMELIST_H

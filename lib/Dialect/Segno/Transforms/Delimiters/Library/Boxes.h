//===- Boxes.h - Typed values through dynamic operators -------------------===//
//
// Which delimiter an operator meets is known only at run time, and frames hold
// one dynamic value. So typed values travel in a box that knows their types.
//
// A box is a closure over the values. Calling it stores them in global cells,
// and gives a number that stands for their types. So it can hold whatever a
// closure can, and a box that the optimiser sees opened costs no allocation.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_BOXES_H
#define SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_BOXES_H

#include "segno/Dialect/Segno/IR/Segno.h"
#include "llvm/ADT/MapVector.h"

namespace segno {

class Boxes {
public:
  explicit Boxes(mlir::ModuleOp module) : module(module) {}

  mlir::Value pack(mlir::OpBuilder &builder, mlir::Location loc,
                   mlir::ValueRange values);
  /// Fails at run time if the box holds other types.
  llvm::SmallVector<mlir::Value> unpack(mlir::OpBuilder &builder,
                                        mlir::Location loc, mlir::Value box,
                                        mlir::TypeRange types);

private:
  struct Shape {
    int64_t number;
    llvm::SmallVector<mlir::Value> cells;
  };
  const Shape &getShape(mlir::TypeRange types);

  mlir::ModuleOp module;
  llvm::DenseMap<mlir::TupleType, Shape> shapes;
};

/// If any control op in `module` is typed, makes each of them pass one box,
/// and returns true.
bool boxTypedControl(mlir::ModuleOp module, Boxes &boxes);

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_TRANSFORMS_DELIMITERS_LIBRARY_BOXES_H

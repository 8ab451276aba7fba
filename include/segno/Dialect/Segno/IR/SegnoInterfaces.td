//===- SegnoInterfaces.td - What control passes ask of other ops ----------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_SEGNOINTERFACES_TD
#define SEGNO_DIALECT_SEGNO_IR_SEGNOINTERFACES_TD

include "mlir/IR/OpBase.td"

def Segno_PrimitiveOpInterface : OpInterface<"PrimitiveOpInterface"> {
  let cppNamespace = "::segno";
  let description = [{
    An op of another dialect that works on Segno's values and never captures a
    continuation. Without this interface, a function that reaches such an op is
    assumed to go anywhere.
  }];
  let methods = [
    InterfaceMethod<"Says where functions held by the operands can end up.",
      "::segno::ValueFlow", "getValueFlow">,
    InterfaceMethod<"Returns true if control never reaches the next op.",
      "bool", "neverReturns">
  ];
}

#endif // SEGNO_DIALECT_SEGNO_IR_SEGNOINTERFACES_TD

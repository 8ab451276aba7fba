//===- ReferenceOps.td - Mutable cells ------------------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_REFERENCEOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_REFERENCEOPS_TD

include "mlir/Interfaces/InferTypeOpInterface.td"
include "segno/Dialect/Segno/IR/SegnoBase.td"

class Segno_IsContentOf<string ref, string value> : TypesMatchWith<
    "the value has the cell's element type", ref, value,
    "::llvm::cast<::segno::RefType>($_self).getElementType()">;

def Segno_RefOp : Segno_Op<"ref", [
    OptionalTypesMatchWith<"the value has the cell's element type", "result",
      "initial", "::llvm::cast<::segno::RefType>($_self).getElementType()">,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "new mutable cell";
  let description = [{
    Makes a cell. Directly in a module it is a global variable, and takes no
    initial value. Without one, a dynamic cell holds the undefined value, and
    any other must be set before it is read.

    ```mlir
    %count = segno.ref %zero : !segno.ref<i64>
    ```
  }];
  let arguments = (ins Optional<Segno_Value>:$initial);
  let results = (outs Res<Segno_RefType, "", [MemAlloc]>:$result);
  let assemblyFormat = "($initial^)? attr-dict `:` qualified(type($result))";
  let hasVerifier = 1;
}

def Segno_GetOp : Segno_Op<"get", [Segno_IsContentOf<"ref", "result">]> {
  let summary = "reads a cell";
  let description = [{
    ```mlir
    %n = segno.get %count : !segno.ref<i64>
    ```
  }];
  let arguments = (ins Arg<Segno_RefType, "", [MemRead]>:$ref);
  let results = (outs Segno_Value:$result);
  let assemblyFormat = "$ref attr-dict `:` qualified(type($ref))";
}

def Segno_SetOp : Segno_Op<"set", [Segno_IsContentOf<"ref", "value">]> {
  let summary = "writes a cell";
  let description = [{
    ```mlir
    segno.set %count, %n : !segno.ref<i64>
    ```
  }];
  let arguments = (ins Arg<Segno_RefType, "", [MemWrite]>:$ref,
                       Segno_Value:$value);
  let assemblyFormat = "$ref `,` $value attr-dict `:` qualified(type($ref))";
}

#endif // SEGNO_DIALECT_SEGNO_IR_REFERENCEOPS_TD

//===- SegnoEnums.td - Enumerations of the segno dialect ------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD
#define SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD

include "mlir/IR/EnumAttr.td"

def Segno_ShiftKind : I32EnumAttr<"ShiftKind", "capturing operator", [
    I32EnumAttrCase<"Shift", 0, "shift">,
    I32EnumAttrCase<"Shift0", 1, "shift0">,
    I32EnumAttrCase<"Control", 2, "control">,
    I32EnumAttrCase<"Control0", 3, "control0">,
    I32EnumAttrCase<"Segment", 4, "segment">]> {
  let cppNamespace = "::segno";
}

def Segno_ExportKind : I32EnumAttr<"ExportKind", "what an export is", [
    I32EnumAttrCase<"Function", 0, "function">,
    I32EnumAttrCase<"Program", 1, "program">,
    I32EnumAttrCase<"Term", 2, "term">]> {
  let cppNamespace = "::segno";
}

#endif // SEGNO_DIALECT_SEGNO_IR_SEGNOENUMS_TD

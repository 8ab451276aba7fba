//===- SchemeEnums.td - Enumerations of the scheme dialect ----------------===//

#ifndef SEGNO_DIALECT_SCHEME_IR_SCHEMEENUMS_TD
#define SEGNO_DIALECT_SCHEME_IR_SCHEMEENUMS_TD

include "mlir/IR/EnumAttr.td"

def Scheme_Flonums : I32Enum<"Flonums", "which operands are flonums", [
    I32EnumCase<"First", 1, "first">,
    I32EnumCase<"Second", 2, "second">,
    I32EnumCase<"Both", 3, "both">]> {
  let cppNamespace = "::segno::scheme";
}

def Scheme_ProcedureKind : I32Enum<"ProcedureKind", "kind of procedure", [
    I32EnumCase<"Parameter", 0, "parameter">,
    I32EnumCase<"Generator", 1, "generator">,
    I32EnumCase<"TakesKeywords", 2, "takes_keywords">,
    I32EnumCase<"Continuation", 3, "continuation">]> {
  let cppNamespace = "::segno::scheme";
}

#endif // SEGNO_DIALECT_SCHEME_IR_SCHEMEENUMS_TD

//===- Scheme.td - Scheme's data and primitives ---------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_IR_SCHEME_TD
#define SEGNO_DIALECT_SCHEME_IR_SCHEME_TD

include "mlir/Interfaces/InferTypeOpInterface.td"
include "segno/Dialect/Scheme/IR/SchemeEnums.td"
include "segno/Dialect/Segno/IR/SegnoBase.td"
include "segno/Dialect/Segno/IR/SegnoInterfaces.td"

def Scheme_Dialect : Dialect {
  let name = "scheme";
  let cppNamespace = "::segno::scheme";
  let summary = "Scheme's data and primitives, on `!segno.any`";
  let dependentDialects = ["::segno::SegnoDialect",
                           "::mlir::arith::ArithDialect"];
  let useDefaultAttributePrinterParser = 1;
  let hasConstantMaterializer = 1;
  let hasOperationAttrVerify = 1;
  let description = [{
    The dialect has these attributes for other ops:

    | Attribute | On | Says that |
    |---|---|---|
    | `scheme.flonums` | arithmetic | These operands are probably flonums. Without it, fixnums are expected. |
    | `scheme.tested` | a primitive | The first operand certainly has the type that the primitive needs. |
    | `scheme.arity` | a lambda | It accepts `n` arguments if bit `n` of this mask is set. Without it, any number will do. |
    | `scheme.kind` | a lambda | It is a parameter, a generator or a continuation, or takes keywords. |
  }];
  let discardableAttrs = (ins "::segno::scheme::FlonumsAttr":$flonums,
                              "::mlir::UnitAttr":$tested,
                              "::mlir::IntegerAttr":$arity,
                              "::segno::scheme::ProcedureKindAttr":$kind);
}

class Scheme_Attr<string name, string attrMnemonic>
    : AttrDef<Scheme_Dialect, name> {
  let mnemonic = attrMnemonic;
}

class Scheme_TextAttr<string name, string attrMnemonic, string what>
    : Scheme_Attr<name, attrMnemonic> {
  let summary = what;
  let parameters = (ins "::mlir::StringAttr":$text);
  let assemblyFormat = "`<` $text `>`";
}

class Scheme_UniqueAttr<string name, string attrMnemonic, string what>
    : Scheme_Attr<name, attrMnemonic> {
  let summary = what;
}

def Scheme_NullAttr : Scheme_UniqueAttr<"Null", "null", "the empty list">;
def Scheme_VoidAttr : Scheme_UniqueAttr<"Void", "void", "the void value">;
def Scheme_EofAttr : Scheme_UniqueAttr<"Eof", "eof", "the end of a file">;
def Scheme_UndefinedAttr : Scheme_UniqueAttr<"Undefined", "undefined",
    "what a variable holds before its definition">;
def Scheme_SymbolAttr : Scheme_TextAttr<"Symbol", "symbol", "a symbol">;
def Scheme_KeywordAttr : Scheme_TextAttr<"Keyword", "keyword",
    "a keyword, without its `#:`">;
def Scheme_NumberAttr : Scheme_TextAttr<"Number", "number",
    "a number as the run-time reader parses it, such as `1/3`">;

def Scheme_CharAttr : Scheme_Attr<"Char", "char"> {
  let summary = "a character, by its code point";
  let parameters = (ins "unsigned":$code);
  let assemblyFormat = "`<` $code `>`";
}

def Scheme_ListAttr : Scheme_Attr<"List", "list"> {
  let summary = "a chain of pairs, and what ends it";
  let parameters = (ins "::mlir::ArrayAttr":$elements,
                        "::mlir::Attribute":$tail);
  let assemblyFormat = "`<` $elements `,` $tail `>`";
}

def Scheme_FlonumsAttr : EnumAttr<Scheme_Dialect, Scheme_Flonums, "flonums"> {
  let assemblyFormat = "`<` $value `>`";
}

def Scheme_ProcedureKindAttr
    : EnumAttr<Scheme_Dialect, Scheme_ProcedureKind, "kind"> {
  let assemblyFormat = "`<` $value `>`";
}

class Scheme_Op<string mnemonic, list<Trait> traits = []>
    : Op<Scheme_Dialect, mnemonic, traits>;

def Scheme_ConstantOp : Scheme_Op<"constant", [ConstantLike, Pure]> {
  let summary = "literal";
  let description = [{
    The value is one of this dialect's attributes, an `i64` that fits in 63
    bits, an `f64`, a boolean, a string, or an array for a vector.

    Equal literals are one object. To keep one apart, wrap it in
    `distinct[N]<…>`.

    ```mlir
    %xs = scheme.constant #scheme.list<[1, "two"], #scheme.null>
    ```
  }];
  let arguments = (ins AnyAttr:$value);
  let results = (outs Segno_AnyType:$result);
  let assemblyFormat = "attr-dict $value";
  let hasFolder = 1;
  let hasVerifier = 1;
}

def Scheme_PrimitiveOp : Scheme_Op<"primitive", [
    DeclareOpInterfaceMethods<MemoryEffectsOpInterface>,
    DeclareOpInterfaceMethods<Segno_PrimitiveOpInterface>]> {
  let summary = "applies a primitive procedure";
  let description = [{
    A primitive checks its operands, and reports a fault at this op's location.

    ```mlir
    %sum = scheme.primitive "%+"(%a, %b)
    ```
  }];
  let arguments = (ins StrAttr:$name, Variadic<Segno_AnyType>:$args);
  let results = (outs Segno_AnyType:$result);
  let assemblyFormat = "$name `(` $args `)` attr-dict";
  let hasFolder = 1;
  let hasVerifier = 1;
}

def Scheme_TruthOp : Scheme_Op<"truth", [Pure]> {
  let summary = "tests that a value is not `#f`";
  let description = [{
    ```mlir
    %condition = scheme.truth %value
    ```
  }];
  let arguments = (ins Segno_AnyType:$value);
  let results = (outs I1:$result);
  let assemblyFormat = "$value attr-dict";
  let hasFolder = 1;
}

#endif // SEGNO_DIALECT_SCHEME_IR_SCHEME_TD

//===- SegnoBase.td - The segno dialect and its types ---------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_SEGNOBASE_TD
#define SEGNO_DIALECT_SEGNO_IR_SEGNOBASE_TD

include "mlir/IR/AttrTypeBase.td"
include "mlir/IR/BuiltinTypeInterfaces.td"
include "mlir/IR/OpAsmInterface.td"
include "mlir/IR/OpBase.td"
include "mlir/Interfaces/SideEffectInterfaces.td"

def Segno_Dialect : Dialect {
  let name = "segno";
  let cppNamespace = "::segno";
  let summary = "Delimited control, in direct style and in its CPS image";
  let description = [{
    Holds the two calculi of Biernacki, Pyzik and Sieczkowski, *A Reflection on
    Continuation-Composing Style*: λcS, which is direct style with shift and
    reset, and CCS, its image under the CPS translation.

    A module's body is one recursive scope. The `segno.lambda` and `segno.ref`
    ops that stand directly in it are the program's static functions and global
    variables, and may use one another in any order.

    The dialect has these attributes for other ops:

    | Attribute | On | Says that |
    |---|---|---|
    | `segno.control` | a `func.func`, `segno.free` or `segno.export` | The function may capture and perform across objects. |
    | `segno.open` | a module | It shares control with other objects. The value has the type of each effect that it declared. |
    | `segno.framed` | an open module | Its operators have become steps on the frames. |
    | `segno.traced` | a module | Its errors print the logical stack. |
    | `segno.thread_heap` | a module | Each thread that runs it has a heap of its own. |
    | `segno.per_heap` | a global `segno.ref` | Each heap has its own copy of the cell. |
    | `segno.contracted` | a module | Its shifts have been contracted. Continuations are first class, so the verifier does not enforce Δ. |
    | `segno.unchecked` | a module | `--segno-check-answers` has left its shifts for later. |
    | `segno.foreign` | a `func.call_indirect` | The callee is a C function, which cannot capture. |
    | `segno.program` | a module | Whether one of its exports, now lowered, was a `program`. |
    | `segno.preserve_none` | an `llvm.func` or `llvm.call` | It has this calling convention, which the LLVM dialect cannot name. |
    | `segno.srcloc` | an `llvm.inline_asm` | The assembler's errors in it carry this number. |
  }];
  let useDefaultTypePrinterParser = 1;
  let useDefaultAttributePrinterParser = 1;
  let hasOperationAttrVerify = 1;
  let hasConstantMaterializer = 1;
  let discardableAttrs = (ins "::mlir::UnitAttr":$control,
                              "::mlir::DictionaryAttr":$open,
                              "::mlir::UnitAttr":$unchecked,
                              "::mlir::UnitAttr":$foreign,
                              "::mlir::BoolAttr":$program,
                              "::mlir::UnitAttr":$preserve_none,
                              "::mlir::IntegerAttr":$srcloc);
  let extraClassDeclaration = [{
    static constexpr ::llvm::StringLiteral contractedAttrName =
        "segno.contracted";

    /// What `--segno-axioms=check` calls. `segno::registerDialects` sets it.
    TermJudge termJudge;

  private:
    void registerAttributes();
    void registerTypes();
    void registerInterfaces();
  }];
}

class Segno_Op<string mnemonic, list<Trait> traits = []>
    : Op<Segno_Dialect, mnemonic, traits>;

def Segno_LibraryAttr : AttrDef<Segno_Dialect, "Library"> {
  let mnemonic = "library";
  let summary = "marks the location of a front end's library code";
  let description = [{
    An op at `loc(fused<#segno.library>[unknown])` is not the user's. A fault in
    it is reported at the user's call that led there, and when it is inlined it
    takes that call's location.
  }];
}

def Segno_ScopeAttr : AttrDef<Segno_Dialect, "Scope"> {
  let mnemonic = "scope";
  let summary = "names the function or delimiter that a location is in";
  let description = [{
    With `-g`, an op that the user wrote in `walk` is at
    `loc(fused<#segno.scope<"walk">>["a.mlir":3:5])`, wherever the passes move
    it. A `callsite` around that adds the call that it was inlined at, or the
    handler or reset around it, as in `#segno.scope<"reset", delimiter = true>`.
  }];
  let parameters = (ins "::mlir::StringAttr":$name,
                        DefaultValuedParameter<"bool", "false">:$delimiter);
  let assemblyFormat = "`<` $name (`,` `delimiter` `=` $delimiter^)? `>`";
}

class Segno_Type<string name, string typeMnemonic, list<Trait> traits = []>
    : TypeDef<Segno_Dialect, name, traits> {
  let mnemonic = typeMnemonic;
}

def Segno_AnyType : Segno_Type<"Any", "any", [MemRefElementTypeInterface]> {
  let summary = "dynamically typed value";
  let description = [{
    One tagged word. Applying it checks at run time that it is a procedure, and
    that it takes so many arguments.
  }];
}

def Segno_FnType : Segno_Type<"Fn", "fn", [MemRefElementTypeInterface]> {
  let summary = "function";
  let description = [{
    A closure or a captured continuation, such as `!segno.fn<(i1) -> i64>`. The
    type is the same before and after the CPS translation.
  }];
  let parameters = (ins "::mlir::FunctionType":$signature);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::FunctionType":$signature), [{
      return $_get(signature.getContext(), signature);
    }]>
  ];
  let assemblyFormat = "`<` $signature `>`";
}

def Segno_ContType : Segno_Type<"Cont", "cont"> {
  let summary = "continuation";
  let description = [{
    A continuation of CCS and the values that it awaits, such as
    `!segno.cont<i64, f64>`. It is not a value: only CCS ops can use it.
  }];
  let parameters = (ins OptionalArrayRefParameter<"::mlir::Type">:$inputs);
  let assemblyFormat = "`<` (`>`) : ($inputs^ `>`)?";
}

def Segno_RefType : Segno_Type<"Ref", "ref"> {
  let summary = "mutable cell";
  let description = [{
    A collected cell, such as `!segno.ref<!segno.fn<() -> ()>>`. All resumptions
    of a continuation share the cells that it holds.
  }];
  let parameters = (ins "::mlir::Type":$elementType);
  let builders = [
    TypeBuilderWithInferredContext<(ins "::mlir::Type":$elementType), [{
      return $_get(elementType.getContext(), elementType);
    }]>
  ];
  let assemblyFormat = "`<` $elementType `>`";
}

def Segno_RecordType : Segno_Type<"Record", "record",
                                  [MemRefElementTypeInterface]> {
  let summary = "immutable record";
  let description = [{
    A collected tuple, such as `!segno.record<f64, !segno.fn<() -> ()>>`. It has
    no identity. A field that is to change is a `!segno.ref`.
  }];
  let parameters = (ins OptionalArrayRefParameter<"::mlir::Type">:$fields);
  let assemblyFormat = "`<` (`>`) : ($fields^ `>`)?";
}

def Segno_VariantType : Segno_Type<"Variant", "variant",
                                   [MemRefElementTypeInterface, MutableType]> {
  let summary = "one of several records";
  let description = [{
    A named type with *cases*, which are numbered from 0 and each have fields.
    The name alone stands for the type, so types can be recursive:

        !segno.variant<"list" = () | (i64, !segno.variant<"list">)>

    As with an identified `!llvm.struct`, a name has one definition in an
    `MLIRContext`. Further definitions may follow the first, after commas. A
    printed type brings along in this way all that it mentions.
  }];
  let parameters = (ins StringRefParameter<>:$name);
  let genStorageClass = 0;
  let hasCustomAssemblyFormat = 1;
  let extraClassDeclaration = [{
    /// Gives the type its cases. Fails if there are none, or it has others.
    ::mlir::LogicalResult define(::llvm::ArrayRef<RecordType> cases);
    /// Returns none until the type is defined.
    ::llvm::ArrayRef<RecordType> getCases() const;
  }];
}

def Segno_CodeType : Segno_Type<"Code", "code"> {
  let summary = "the name of a `segno.code`";
  let description = [{
    It is not a value: only `segno.closure` and `segno.enter` can use it.
  }];
}

def Segno_ClosureType : AnyTypeOf<[Segno_FnType, Segno_AnyType, Segno_ContType],
                                  "function or continuation type">;

def Segno_Callable : AnyTypeOf<[Segno_FnType, Segno_AnyType]>;

def Segno_Value : Type<Neg<Segno_ContType.predicate>, "non-continuation type">;

#endif // SEGNO_DIALECT_SEGNO_IR_SEGNOBASE_TD

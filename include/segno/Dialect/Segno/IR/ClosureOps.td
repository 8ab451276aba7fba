//===- ClosureOps.td - Code, closures and known calls ---------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_CLOSUREOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_CLOSUREOPS_TD

include "segno/Dialect/Segno/IR/ContinuationOps.td"

def Segno_CodeOp : Segno_Op<"code", [SingleBlock, AutomaticAllocationScope,
    HasParent<"::mlir::ModuleOp">,
    DeclareOpInterfaceMethods<OpAsmOpInterface,
      ["getAsmResultNames", "getAsmBlockArgumentNames"]>]> {
  let summary = "a function or continuation with no free variables";
  let description = [{
    One native function of closed CCS. It stands in the module, so all that its
    body needs from outside are its *captures*, in square brackets. Collected
    captures come first. The type is that of the function or continuation that
    the code stands for.

    ```mlir
    %add = segno.code direct "add" [%n: i64] (%x: i64)
        : !segno.fn<(i64) -> i64> {
      %sum = arith.addi %n, %x : i64
      %id = segno.identity : !segno.cont<i64>
      segno.throw %id(%sum) : i64
    }
    ```

    A caller that knows the code passes the captures one by one. If the code
    names its closure, as in `[%n: i64] in %self`, the caller passes that
    instead.

    A function takes its continuation last, unless it is `direct`: then it
    never captures, and returns by a throw to the identity. `rest` is as in
    `segno.lambda`. `known` promises that only `segno.enter` and `segno.export`
    run the code, so that it needs no entry for other callers.

    In the body, a `segno.cont` is a label. It can be thrown to, or wait for a
    delimiter or for `direct` code, but cannot be passed or stored. A
    `segno.delimit` holds a single call, throw or enter.
  }];
  let arguments = (ins TypeAttrOf<Segno_ClosureType>:$closure_type,
      ConfinedAttr<I32Attr, [IntNonNegative]>:$capture_count, UnitAttr:$boxed,
      OptionalAttr<StrAttr>:$name, UnitAttr:$rest, UnitAttr:$direct,
      UnitAttr:$known);
  let results = (outs Segno_CodeType:$result);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = [{
    oilist(`direct` $direct | `known` $known | `rest` $rest) ($name^)?
    custom<CodeBody>($region, $capture_count, $boxed, $closure_type) attr-dict
  }];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    bool isContinuation() { return ::llvm::isa<ContType>(getClosureType()); }

    // The body's arguments, in order. A single one may be null.
    ::mlir::Block::BlockArgListType getCaptures();
    ::mlir::BlockArgument getSelf();
    ::mlir::Block::BlockArgListType getParameters();
    ::mlir::BlockArgument getContinuation();

    /// Returns the arguments for what `segno.enter` has in square brackets.
    ::mlir::Block::BlockArgListType getEnvironment();
  }];
}

def Segno_ClosureOp : Segno_Op<"closure", [
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "pairs code with its captures";
  let description = [{
    Allocates a function or continuation. With no captures it is one static
    object, and may stand in the module. Closures that hold one another are the
    members of a `segno.letrec`.

    ```mlir
    %f = segno.closure %add [%n : i64] : !segno.fn<(i64) -> i64>
    ```
  }];
  let arguments = (ins Segno_CodeType:$code, Variadic<AnyType>:$captures);
  let results = (outs Res<Segno_ClosureType, "", [MemAlloc]>:$result);
  let assemblyFormat = [{
    $code (` ` `[` $captures^ `:` type($captures) `]`)? attr-dict `:`
    qualified(type($result))
  }];
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    CodeOp getTarget();
  }];
}

def Segno_EnterOp : Segno_TermOp<"enter", [AttrSizedOperandSegments]> {
  let summary = "a call or throw whose code is known";
  let description = [{
    Runs the code of a function, as `segno.call` would, or of a continuation,
    as `segno.throw` would. It needs no closure, unless the code asks for its
    own. For `direct` code it is a native call, or a tail call when the
    continuation is the identity.

    ```mlir
    segno.enter %add [%n : i64] (%x : i64) to %k : !segno.cont<i64>
    ```
  }];
  let arguments = (ins Segno_CodeType:$code, Variadic<AnyType>:$environment,
                       Variadic<Segno_Value>:$args,
                       Optional<Segno_ContType>:$continuation);
  let assemblyFormat = [{
    $code (` ` `[` $environment^ `:` type($environment) `]`)? ` `
    `(` ($args^ `:` type($args))? `)`
    (`to` $continuation^ `:` qualified(type($continuation)))? attr-dict
  }];
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    CodeOp getTarget();
  }];
}

def Segno_PackOp : Segno_Op<"pack"> {
  let summary = "keeps several values as one";
  let description = [{
    Allocates an immutable record, which only `segno.field` may read.

    ```mlir
    %record = segno.pack %a, %b
    ```
  }];
  let arguments = (ins Variadic<Segno_AnyType>:$fields);
  let results = (outs Res<Segno_AnyType, "", [MemAlloc]>:$result);
  let assemblyFormat = "$fields attr-dict";
}

def Segno_FieldOp : Segno_Op<"field", [NoMemoryEffect]> {
  let summary = "reads what `segno.pack` kept";
  let description = [{
    Nothing checks that the operand is a record with such a field.

    ```mlir
    %b = segno.field %record[1]
    ```
  }];
  let arguments = (ins Segno_AnyType:$record,
                       ConfinedAttr<I32Attr, [IntNonNegative]>:$index);
  let results = (outs Segno_AnyType:$result);
  let assemblyFormat = "$record `[` $index `]` attr-dict";
}

#endif // SEGNO_DIALECT_SEGNO_IR_CLOSUREOPS_TD

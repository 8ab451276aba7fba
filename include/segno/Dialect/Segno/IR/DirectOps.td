//===- DirectOps.td - Functions and binders -------------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_DIRECTOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_DIRECTOPS_TD

include "mlir/IR/RegionKindInterface.td"
include "mlir/Interfaces/ControlFlowInterfaces.td"
include "segno/Dialect/Segno/IR/SegnoBase.td"
include "segno/Dialect/Segno/IR/SegnoEnums.td"

def Segno_LambdaOp : Segno_Op<"lambda", [AutomaticAllocationScope,
    DeclareOpInterfaceMethods<OpAsmOpInterface,
      ["getAsmResultNames", "getAsmBlockArgumentNames"]>]> {
  let summary = "function: `λx. M` in λcS, `λx k. M` in CCS";
  let description = [{
    Makes a closure over the values that its body uses. In direct style the
    body may have several blocks, and ends in `segno.yield`. In CCS the last
    argument is the continuation, and the body is a CCS term.

    With the type `!segno.any`, the arguments and the one result are dynamic.
    Then `rest` makes the last argument a list of all the further ones.

    In CCS, `direct` promises that the body never captures its continuation, so
    that it can run as a native function.

    ```mlir
    %twice = segno.lambda "twice" (%x: i64) : !segno.fn<(i64) -> i64> {
      %y = arith.addi %x, %x : i64
      segno.yield %y : i64
    }
    ```
  }];
  let arguments = (ins OptionalAttr<StrAttr>:$name, UnitAttr:$rest,
                       UnitAttr:$direct);
  let results = (outs Res<Segno_Callable, "", [MemAlloc]>:$result);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    (`direct` $direct^)? (`rest` $rest^)? ($name^)?
    custom<TypedBody>($body, type($result)) attr-dict
  }];
  let skipDefaultBuilders = 1;
  let builders = [
    // Makes the entry block too, and leaves the insertion point alone.
    OpBuilder<(ins "::mlir::Type":$type, "::mlir::TypeRange":$argumentTypes,
                   CArg<"::mlir::StringAttr", "{}">:$name,
                   CArg<"bool", "false">:$rest)>
  ];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns the continuation argument, or null in direct style.
    ::mlir::BlockArgument getContinuation();
    /// Returns the arguments before the continuation.
    ::mlir::Block::BlockArgListType getParameters();
  }];
}

def Segno_LetRecOp : Segno_Op<"letrec", [SingleBlock, RegionKindInterface,
    HasOnlyGraphRegion,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "recursive functions or continuations";
  let description = [{
    Holds ops of one kind that may use one another in any order:
    `segno.lambda`, `segno.cont` or `segno.closure`. The results are the
    yielded ones. A loop is a recursive continuation.

    ```mlir
    %spin = segno.letrec : !segno.fn<() -> ()> {
      %self = segno.lambda () : !segno.fn<() -> ()> {
        segno.apply %self() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield %self : !segno.fn<() -> ()>
    }
    ```
  }];
  let results = (outs Res<Variadic<AnyType>, "", [MemAlloc]>:$results);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = "(`:` type($results)^)? attr-dict-with-keyword $region";
  let hasRegionVerifier = 1;
}

def Segno_ApplyOp : Segno_Op<"apply"> {
  let summary = "application: `V W`";
  let description = [{
    Calls a function, or resumes a captured continuation. The callee may
    capture. A call whose results are yielded at once is a proper tail call.

    With a dynamic callee, `spread` makes the last argument a list of all the
    further ones.

        (β.v)  (λx. M) V  →  M[x := V]

    ```mlir
    %n = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
    ```
  }];
  let arguments = (ins Segno_Callable:$callee, Variadic<Segno_Value>:$args,
                       UnitAttr:$spread);
  let results = (outs Variadic<Segno_Value>:$results);
  let assemblyFormat = [{
    (`spread` $spread^)? $callee `(` $args `)` attr-dict `:`
    custom<Callee>(type($callee), ref($args), type($args), type($results))
  }];
  let builders = [
    OpBuilder<(ins "::mlir::Value":$callee, "::mlir::ValueRange":$args,
                   CArg<"bool", "false">:$spread)>
  ];
  let hasVerifier = 1;
}

def Segno_LetOp : Segno_Op<"let", [RecursiveMemoryEffects,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "a term outside the kernel: `let x = M in …`";
  let description = [{
    Runs its body and binds what that yields. Plain SSA already says
    `let x = P in …` for an application or a reset, so front ends need this op
    only to keep a term's exact shape: a nested let, `let x = V in …`, and
    `let x = P in x`.

    With `operand`, the body is a non-value operand of the op that uses the
    result, as `P` is in `P N`, and has no name in the term.

        (β.let)  let x = V in M  →  M[x := V]

    ```mlir
    %x = segno.let -> !segno.any {
      segno.yield %v : !segno.any
    }
    ```
  }];
  let arguments = (ins UnitAttr:$operand);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    (`operand` $operand^)? (`->` type($results)^)? attr-dict-with-keyword $body
  }];
  let hasRegionVerifier = 1;
}

def Segno_YieldOp : Segno_Op<"yield", [Pure, ReturnLike, Terminator]> {
  let summary = "the values of a direct-style body";
  let description = [{
    Ends the body of a function, delimiter, shift, let or letrec.
  }];
  let arguments = (ins Variadic<AnyType>:$values);
  let assemblyFormat = "attr-dict ($values^ `:` type($values))?";
  let hasVerifier = 1;
}

def Segno_FreeOp : Segno_Op<"free", [Pure,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "free variable of an open term";
  let description = [{
    A value about which nothing is known. Passes accept it, but a module that
    has one cannot be compiled.

    ```mlir
    %f = segno.free "f" : !segno.any
    ```

    With `segno.control`, it does compile: it is the function of that name and
    type that another object exports.
  }];
  let arguments = (ins StrAttr:$name);
  let results = (outs Segno_Value:$result);
  let assemblyFormat = "$name attr-dict `:` type($result)";
}

def Segno_ExportOp : Segno_Op<"export", [HasParent<"::mlir::ModuleOp">]> {
  let summary = "entry point";
  let description = [{
    Gives a static function a symbol that C and `func.call` can call. With
    `local`, the symbol is not seen outside the object file. With
    `segno.control`, it is for the `segno.free` of other objects, and not for C.

    ```mlir
    segno.export "main" = %main : !segno.fn<() -> i32>
    ```

    `as` says what the function is to the passes:

    | Kind | The function is | So |
    |---|---|---|
    | `function`, the default | One of several that C may call. | Its shifts are checked against their resets. |
    | `program` | A whole dynamically typed program, `() -> ()`, that delimits its own shifts. | It has one answer type, and runs once. |
    | `term` | A term of a calculus, `() -> !segno.any`. | Its context has every delimiter that it needs, and cannot inspect a function. |
  }];
  let arguments = (ins StrAttr:$name, Segno_FnType:$function, UnitAttr:$local,
                       OptionalAttr<Segno_ExportKind>:$declared_kind);
  let assemblyFormat = [{
    (`local` $local^)? $name (`as` $declared_kind^)? `=` $function attr-dict `:`
    qualified(type($function))
  }];
  let builders = [
    OpBuilder<(ins "::llvm::StringRef":$name, "::mlir::Value":$function,
                   CArg<"bool", "false">:$local), [{
      build($_builder, $_state, name, function, local, ExportKindAttr());
    }]>,
    OpBuilder<(ins "::mlir::StringAttr":$name, "::mlir::Value":$function,
                   CArg<"::mlir::UnitAttr", "{}">:$local), [{
      build($_builder, $_state, name, function, local, ExportKindAttr());
    }]>,
    OpBuilder<(ins "::mlir::TypeRange":$results, "::llvm::StringRef":$name,
                   "::mlir::Value":$function, CArg<"bool", "false">:$local), [{
      build($_builder, $_state, results, name, function, local,
            ExportKindAttr());
    }]>,
    OpBuilder<(ins "::mlir::TypeRange":$results, "::mlir::StringAttr":$name,
                   "::mlir::Value":$function, "::mlir::UnitAttr":$local), [{
      build($_builder, $_state, results, name, function, local,
            ExportKindAttr());
    }]>,
    OpBuilder<(ins "::llvm::StringRef":$name, "::mlir::Value":$function,
                   "::segno::ExportKind":$kind), [{
      build($_builder, $_state, name, function, false,
            ExportKindAttr::get($_builder.getContext(), kind));
    }]>
  ];
  let useCustomPropertiesEncoding = 1;
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns the declared kind, or else the one that release 0.1 meant.
    ExportKind getKind();
    /// Returns true if release 0.1 took this name for a program or a term.
    bool hasTellingName();
  }];
}

#endif // SEGNO_DIALECT_SEGNO_IR_DIRECTOPS_TD

//===- ContinuationOps.td - The terms and continuations of CCS ------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_CONTINUATIONOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_CONTINUATIONOPS_TD

include "segno/Dialect/Segno/IR/SegnoBase.td"

// A CCS term is a block: values and primitives, then one of these.
class Segno_TermOp<string mnemonic, list<Trait> traits = []>
    : Segno_Op<mnemonic, traits # [Terminator,
        ParentOneOf<["LambdaOp", "CodeOp", "ContOp", "DelimitOp", "BranchOp"]>]>;

def Segno_ContOp : Segno_Op<"cont", [SingleBlock,
    DeclareOpInterfaceMethods<OpAsmOpInterface,
      ["getAsmResultNames", "getAsmBlockArgumentNames"]>]> {
  let summary = "continuation: `λx. M`";
  let description = [{
    Names the rest of a computation. One that has several uses is a join point.
    It can only be used under the function or delimiter that it stands in.

        (β.let)  (λx. M) V  →  M[x := V]

    ```mlir
    %next = segno.cont (%x: i64) {
      %y = arith.addi %x, %x : i64
      segno.throw %k(%y) : i64
    }
    ```
  }];
  let results = (outs Res<Segno_ContType, "", [MemAlloc]>:$result);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = "custom<ContBody>($region, type($result)) attr-dict";
  let skipDefaultBuilders = 1;
  let builders = [
    // Makes the block too, and leaves the insertion point alone.
    OpBuilder<(ins "::mlir::TypeRange":$inputs)>
  ];
  let hasRegionVerifier = 1;
}

def Segno_IdentityOp : Segno_Op<"identity", [Pure,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "the empty continuation: `λx. x`";
  let description = [{
    Returns to the nearest delimiter, and can only be used under one (Δ = •).

        (β.R)  (λx. x) V  →  V

    ```mlir
    %id = segno.identity : !segno.cont<i64>
    ```
  }];
  let results = (outs Segno_ContType:$result);
  let assemblyFormat = "attr-dict `:` qualified(type($result))";
}

def Segno_ResumptionOp : Segno_Op<"resumption", [Pure,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "a captured continuation: `λy k. k (J y)`";
  let description = [{
    The function that (β.S) makes of the continuation `J`. It costs nothing at
    run time, where a continuation is already a closure.

    ```mlir
    %resume = segno.resumption %j : !segno.cont<i1> -> !segno.fn<(i1) -> i64>
    ```
  }];
  let arguments = (ins Segno_ContType:$continuation);
  let results = (outs Segno_Callable:$result);
  let assemblyFormat = [{
    $continuation attr-dict `:` qualified(type($continuation)) `->`
    type($result)
  }];
  let hasVerifier = 1;
}

def Segno_ThrowOp : Segno_TermOp<"throw"> {
  let summary = "`K V`";
  let description = [{
    Passes values to a continuation.

    ```mlir
    segno.throw %k(%x) : i64
    ```
  }];
  let arguments = (ins Segno_ContType:$continuation,
                       Variadic<Segno_Value>:$args);
  let assemblyFormat = [{
    $continuation `(` $args `)` attr-dict ``
    custom<ThrownTypes>(type($continuation), type($args))
  }];
  let hasVerifier = 1;
}

def Segno_CallOp : Segno_TermOp<"call"> {
  let summary = "`V W K`";
  let description = [{
    Calls a function with a continuation. `spread` is as in `segno.apply`.

        (β.v)  (λx k. M) V K  →  M[x := V][k := K]

    ```mlir
    segno.call %f(%x) to %k : !segno.fn<(i64) -> i1>
    ```
  }];
  let arguments = (ins Segno_Callable:$callee, Variadic<Segno_Value>:$args,
                       Segno_ContType:$continuation, UnitAttr:$spread);
  let assemblyFormat = [{
    (`spread` $spread^)? $callee `(` $args `)` `to` $continuation attr-dict `:`
    custom<Callee>(type($callee), ref($args), type($args), type($continuation))
  }];
  let hasVerifier = 1;
}

def Segno_DelimitOp : Segno_TermOp<"delimit", [SingleBlock, NoRegionArguments]> {
  let summary = "`K M•`";
  let description = [{
    Runs its body to the end, then passes the answer to the continuation. In
    the body, every continuation from outside is out of reach. At run time this
    is a native call, or a tail call when the continuation is the identity.

    ```mlir
    segno.delimit %k : !segno.cont<i64> {
      %id = segno.identity : !segno.cont<i64>
      segno.call %search() to %id : !segno.fn<() -> i64>
    }
    ```
  }];
  let arguments = (ins Segno_ContType:$continuation);
  let regions = (region SizedRegion<1>:$region);
  let assemblyFormat = [{
    $continuation `:` qualified(type($continuation)) attr-dict-with-keyword
    $region
  }];
  let hasRegionVerifier = 1;
}

def Segno_BranchOp : Segno_TermOp<"branch", [NoRegionArguments]> {
  let summary = "`if V then M else N`";
  let description = [{
    Goes on with one of two terms. They meet again by sharing a continuation.

    ```mlir
    segno.branch %done {
      segno.throw %k(%sum) : i64
    } else {
      segno.throw %loop(%next) : i64
    }
    ```
  }];
  let arguments = (ins I1:$condition);
  let regions = (region SizedRegion<1>:$thenRegion, SizedRegion<1>:$elseRegion);
  let assemblyFormat = "$condition $thenRegion `else` $elseRegion attr-dict";
  let hasRegionVerifier = 1;
}

def Segno_UnreachableOp : Segno_TermOp<"unreachable"> {
  let summary = "a term that control never reaches";
  let description = [{
    Follows a primitive that never returns.
  }];
  let assemblyFormat = "attr-dict";
}

#endif // SEGNO_DIALECT_SEGNO_IR_CONTINUATIONOPS_TD

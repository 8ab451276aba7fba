//===- ControlOps.td - Delimiters and capturing operators -----------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_CONTROLOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_CONTROLOPS_TD

include "segno/Dialect/Segno/IR/SegnoBase.td"
include "segno/Dialect/Segno/IR/SegnoEnums.td"

defvar Segno_Level =
    DefaultValuedAttr<ConfinedAttr<I32Attr, [IntPositive]>, "1">;

def Segno_ResetOp : Segno_Op<"reset", [RecursiveMemoryEffects,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "delimiter: `⟨M⟩`";
  let description = [{
    Runs its body under a delimiter. The results are what the body yields, or
    what the body of a shift that reaches this delimiter yields.

        (β.R)  ⟨V⟩  →  V

    A reset stops every shift of its `level` or lower that has its `tag`. With
    `zero` it is `reset0`, which `shift0` and `control0` remove. Tags are
    compared with `eq?`, and no tag is the tag `#f`. With `form` it is the
    delimiter of a program's top-level form, which it is an error for
    `shift0`, `control0` or `segno.abort` to reach.

    ```mlir
    %n = segno.reset -> i64 {
      %m = func.call @search() : () -> i64
      segno.yield %m : i64
    }
    ```
  }];
  let arguments = (ins Optional<Segno_AnyType>:$tag, UnitAttr:$zero,
                       Segno_Level:$level, UnitAttr:$form);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    oilist(`form` $form | `zero` $zero | `level` $level | `at` $tag)
    (`->` type($results)^)? attr-dict-with-keyword $body
  }];
  let builders = [
    OpBuilder<(ins "::mlir::TypeRange":$types), [{
      build($_builder, $_state, types, ::mlir::Value(), false, 1);
    }]>,
    OpBuilder<(ins "::mlir::TypeRange":$types, "::mlir::Value":$tag,
                   "bool":$zero, "uint32_t":$level), [{
      build($_builder, $_state, types, tag, zero, level, false);
    }]>
  ];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns true for the reset of λcS.
    bool isPlain() { return !getTag() && !getZero() && getLevel() == 1; }
  }];
}

def Segno_ShiftOp : Segno_Op<"shift", [
    DeclareOpInterfaceMethods<OpAsmOpInterface,
      ["getAsmResultNames", "getAsmBlockArgumentNames"]>]> {
  let summary = "capture: `shift k. M`, which is `S (λk. M)`";
  let description = [{
    Removes the computation up to the nearest delimiter, and runs its body there
    with that computation as a function. The function takes this op's results
    and gives the delimiter's. It can be applied any number of times, at any
    later time. The body yields the delimiter's results.

        (β.S)  ⟨J[shift k. M]⟩  →  ⟨M[k := λy. ⟨J[y]⟩]⟩

    `as` chooses another operator. Below, `⟨⟩₀` is a `zero` reset. Under any
    other reset, the last two leave the delimiter around `M`.

        control   ⟨J[control k. M]⟩    →  ⟨M[k := λy. J[y]]⟩
        shift0    ⟨J[shift0 k. M]⟩₀    →  M[k := λy. ⟨J[y]⟩₀]
        control0  ⟨J[control0 k. M]⟩₀  →  M[k := λy. J[y]]

    Each reaches the nearest reset that has its `tag`, and its `level` or a
    higher one, so `J` may hold other resets. The delimiter that `k` puts back
    has the operator's own tag and level. Only `shift` has levels above 1.

    `as segment` is a plain shift that `--segno-lower-delimiters` leaves alone.
    Its body works on the list of frames, by `segno.frames`, so that it may act
    as any operator or delimiter.

    ```mlir
    %bit = segno.shift (%k: !segno.fn<(i1) -> i64>) : i1 {
      %n = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
      segno.yield %n : i64
    }
    ```
  }];
  let arguments = (ins Optional<Segno_AnyType>:$tag,
      DefaultValuedAttr<Segno_ShiftKind, "::segno::ShiftKind::Shift">:$kind,
      Segno_Level:$level);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    oilist(`as` $kind | `level` $level | `at` $tag)
    custom<TypedBody>($body, type($results)) attr-dict
  }];
  let builders = [
    OpBuilder<(ins "::mlir::TypeRange":$types), [{
      build($_builder, $_state, types, ::mlir::Value(), ShiftKind::Shift, 1);
    }]>
  ];
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns true for the shift of λcS.
    bool isPlain() {
      return !getTag() && getKind() == ShiftKind::Shift && getLevel() == 1;
    }
    ::mlir::BlockArgument getResumption() { return getBody().getArgument(0); }
  }];
}

def Segno_ShifterOp : Segno_Op<"shifter", [Pure,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "the combinator `S`";
  let description = [{
    Shift as a value, in both calculi. In CCS it stands for
    `λw j. w (λy k. k (j y)) (λx. x)`.

        (β.S)  ⟨J[S W]⟩  →  ⟨W (λy. ⟨J[y]⟩)⟩

    Its type is `!segno.any`, or `(((T…) -> A…) -> A…) -> T…` in `!segno.fn`s.

    ```mlir
    %S = segno.shifter : !segno.any
    ```
  }];
  let results = (outs Segno_Callable:$result);
  let assemblyFormat = "attr-dict `:` type($result)";
  let hasVerifier = 1;
}

def Segno_CallCCOp : Segno_Op<"callcc", [
    DeclareOpInterfaceMethods<OpAsmOpInterface,
      ["getAsmResultNames", "getAsmBlockArgumentNames"]>]> {
  let summary = "abortive capture: `callcc (λk. M)`";
  let description = [{
    Runs its body in place, with the computation up to the nearest delimiter as
    a function that never returns.

        ⟨J[callcc (λk. M)]⟩  →  ⟨J[M[k := λy. abort J[y]]]⟩

    With `escape` it is `call/ec`. Then `k` leaves through any delimiters, and
    it is an error to apply it where this op's body is not running.

        J[callcc escape (λk. E[k V])]  →  J[V]

    ```mlir
    %n = segno.callcc (%exit: !segno.fn<(i64) -> ()>) : i64 {
      segno.apply %exit(%one) : !segno.fn<(i64) -> ()>
      segno.yield %two : i64
    }
    ```
  }];
  let arguments = (ins UnitAttr:$escape);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    (`escape` $escape^)? custom<TypedBody>($body, type($results)) attr-dict
  }];
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns true for `call/cc`.
    bool isPlain() { return !getEscape(); }
  }];
}

def Segno_AbortOp : Segno_Op<"abort"> {
  let summary = "leaves the nearest delimiter: `abort V`";
  let description = [{
    Makes its operands the results of the nearest delimiter. Its own results
    never exist, and can have any types.

        ⟨J[abort V]⟩  →  ⟨V⟩

    ```mlir
    %never = segno.abort(%n) : (i64) -> f64
    ```
  }];
  let arguments = (ins Variadic<Segno_Value>:$values);
  let results = (outs Variadic<Segno_Value>:$results);
  let assemblyFormat = [{
    `(` $values `)` attr-dict `:` functional-type($values, $results)
  }];
}

def Segno_ContinuationOp : Segno_Op<"continuation", [Pure]> {
  let summary = "the continuation behind a resumption";
  let description = [{
    The inverse of `segno.resumption`, whose result the operand must be. Only
    `--segno-join-segments` makes it, just before the lowering to LLVM.

    ```mlir
    %j = segno.continuation %resume : !segno.cont<!segno.any>
    ```
  }];
  let arguments = (ins Segno_Callable:$function);
  let results = (outs Segno_ContType:$result);
  let assemblyFormat = [{
    $function attr-dict `:` custom<FromType>(type($function)) ``
    qualified(type($result))
  }];
  let extraClassDeclaration = [{
    /// The operand, which must be dynamic.
    ::mlir::TypedValue<AnyType> getResumption() {
      return ::llvm::cast<::mlir::TypedValue<AnyType>>(getFunction());
    }
    ::mlir::OpOperand &getResumptionMutable() { return getFunctionMutable(); }
  }];
}

#endif // SEGNO_DIALECT_SEGNO_IR_CONTROLOPS_TD

//===- HandlerOps.td - Effects, handlers and clean-ups --------------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_HANDLEROPS_TD
#define SEGNO_DIALECT_SEGNO_IR_HANDLEROPS_TD

include "mlir/IR/SymbolInterfaces.td"
include "segno/Dialect/Segno/IR/SegnoBase.td"

def Segno_EffectOp : Segno_Op<"effect", [Symbol,
                                         HasParent<"::mlir::ModuleOp">]> {
  let summary = "declares an operation";
  let description = [{
    Names an operation that `segno.perform` asks for and `segno.handle`
    answers. The type gives its arguments and its results.

    ```mlir
    segno.effect @put : (i64) -> ()
    ```
  }];
  let arguments = (ins SymbolNameAttr:$sym_name,
                       TypeAttrOf<FunctionType>:$function_type);
  let assemblyFormat = "$sym_name attr-dict `:` $function_type";
  let hasVerifier = 1;
}

def Segno_TagOp : Segno_Op<"tag", [
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "a fresh tag";
  let description = [{
    Makes a value that is no other. After `at`, it names a delimiter of its own
    for `segno.reset` and `segno.shift`, or an instance of an effect for
    `segno.handle` and `segno.perform`.

    ```mlir
    %fresh = segno.tag
    ```
  }];
  let results = (outs Res<Segno_AnyType, "", [MemAlloc]>:$result);
  let assemblyFormat = "attr-dict";
}

def Segno_PerformOp : Segno_Op<"perform", [
    DeclareOpInterfaceMethods<SymbolUserOpInterface>,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "asks the nearest handler for an operation";
  let description = [{
    Runs the clause of the nearest `segno.handle` for the effect, outside that
    handler. The results are what the clause resumes with. It passes resets and
    other handlers, but no C frame. It is an error if there is no handler.

    With `at`, only a handler with the same tag answers, and without it only
    one with none. In the generic form `instance` says that the first operand
    is that tag.

    ```mlir
    segno.effect @ask : () -> i64
    %n = segno.perform @ask() : () -> i64
    ```
  }];
  let arguments = (ins FlatSymbolRefAttr:$effect,
                       Variadic<Segno_Value>:$inputs, UnitAttr:$instance);
  let results = (outs Variadic<Segno_Value>:$results);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    /// Returns null if there is none.
    ::mlir::Value getTag() { return getInstance() ? getOperand(0) : nullptr; }
    ::mlir::OperandRange getArgs() {
      return getInputs().drop_front(getInstance());
    }
  }];
}

def Segno_HandleOp : Segno_Op<"handle", [
    DeclareOpInterfaceMethods<SymbolUserOpInterface>,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "answers the operations of its body";
  let description = [{
    Runs its body. A clause for each of `effects` follows, and last, if wanted,
    a return clause. Every clause runs outside the handler, and yields this
    op's results. Below, `E` is a context with no handler for `op`.

        handle V                →  R[x := V]           on_return(x) R
        handle E[perform op V]  →  C[x := V, k := K]   with op(x, k) C
                                   where K = λy. handle E[y]

    A clause takes the operation's arguments and then `k`, which resumes any
    number of times, even after the handler has returned. If the handler is
    `shallow`, `k` is `λy. E[y]`: it gives what the body does, and skips the
    return clause.

    A clause with no `k` *aborts*: the clean-ups in `E` run, innermost first,
    and then the clause. One that drops its `k` runs none.

    A clause *owns* its `k` if it only applies or discards it, and does so
    outside any lambda or other control op. If such a clause is itself aborted,
    or fails, before it has used `k`, then `k` is discarded. `owners` records
    that before any optimisation can change it.

    ```mlir
    segno.effect @ask : () -> i64
    %n = segno.handle -> i64 {
      %a = segno.perform @ask() : () -> i64
      segno.yield %a : i64
    } with @ask(%k: !segno.fn<(i64) -> i64>) {
      %r = segno.apply %k(%twenty) : !segno.fn<(i64) -> i64>
      segno.yield %r : i64
    } on_return(%x: i64) {
      %twice = arith.addi %x, %x : i64
      segno.yield %twice : i64
    }
    ```
  }];
  let arguments = (ins FlatSymbolRefArrayAttr:$effects, UnitAttr:$shallow,
                       Optional<Segno_AnyType>:$tag,
                       OptionalAttr<DenseBoolArrayAttr>:$owners);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body,
                        VariadicRegion<MinSizedRegion<1>>:$clauses);
  let hasCustomAssemblyFormat = 1;
  let hasVerifier = 1;
  let hasRegionVerifier = 1;
  let extraClassDeclaration = [{
    ::mlir::FlatSymbolRefAttr getEffect(unsigned index) {
      return ::llvm::cast<::mlir::FlatSymbolRefAttr>(getEffects()[index]);
    }
    /// Returns null if there is none.
    ::mlir::Region *getReturnClause() {
      return getClauses().size() > getEffects().size() ? &getClauses().back()
                                                       : nullptr;
    }
    /// Returns what the body yields.
    ::mlir::TypeRange getBodyTypes();
    /// Returns the `k` of a clause for `effect`, or null if it aborts.
    static ::mlir::BlockArgument getResumption(::mlir::Region &clause,
                                               EffectOp effect);
  }];
}

def Segno_FinallyOp : Segno_Op<"finally", [NoRegionArguments,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "runs a clean-up after its body";
  let description = [{
    The clean-up runs each time that the body returns, or that an aborting
    clause, a `segno.abort`, an escape or an error leaves it. A capture does not
    run it, but `segno.discard` of the continuation does.

    A clean-up sees the handlers outside this op. If it aborts or fails, the
    clean-ups further out still run.

    ```mlir
    %n = segno.finally -> i64 {
      %m = func.call @search() : () -> i64
      segno.yield %m : i64
    } cleanup {
      segno.set %count, %zero : !segno.ref<i64>
      segno.yield
    }
    ```
  }];
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body, MinSizedRegion<1>:$cleanup);
  let assemblyFormat = [{
    (`->` type($results)^)? attr-dict-with-keyword $body `cleanup` $cleanup
  }];
  let hasRegionVerifier = 1;
}

def Segno_WindOp : Segno_Op<"wind", [NoRegionArguments,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "runs code whenever control enters or leaves its body";
  let description = [{
    `before` runs each time that control enters the body, at first or by a
    continuation. `after` runs each time that it leaves, by a return, a capture,
    an abort or an error. Both run outside this op.

    ```mlir
    segno.wind {
      %m = func.call @search() : () -> i64
      segno.yield
    } before {
      segno.set %count, %one : !segno.ref<i64>
      segno.yield
    } after {
      segno.set %count, %zero : !segno.ref<i64>
      segno.yield
    }
    ```
  }];
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body, MinSizedRegion<1>:$before,
                        MinSizedRegion<1>:$after);
  let assemblyFormat = [{
    (`->` type($results)^)? attr-dict-with-keyword $body `before` $before
    `after` $after
  }];
  let hasRegionVerifier = 1;
}

def Segno_MarkOp : Segno_Op<"mark", [NoRegionArguments,
    DeclareOpInterfaceMethods<OpAsmOpInterface, ["getAsmResultNames"]>]> {
  let summary = "puts a key and a value on the continuation of its body";
  let description = [{
    A continuation that is captured in the body takes the mark along. A
    language's runtime reads the marks for a key, innermost first, with
    `segno_frames_find_mark`.

    `shadows` promises that only the innermost mark for the key is ever read. One
    in tail position of another may then replace it, so that a loop of them runs
    in constant space.

    ```mlir
    %n = segno.mark shadows %key, %value -> i64 {
      %m = func.call @search() : () -> i64
      segno.yield %m : i64
    }
    ```
  }];
  let arguments = (ins Segno_AnyType:$key, Segno_AnyType:$value,
                       UnitAttr:$shadows);
  let results = (outs Variadic<Segno_Value>:$results);
  let regions = (region MinSizedRegion<1>:$body);
  let assemblyFormat = [{
    (`shadows` $shadows^)? $key `,` $value (`->` type($results)^)?
    attr-dict-with-keyword $body
  }];
  let hasRegionVerifier = 1;
}

def Segno_DiscardOp : Segno_Op<"discard"> {
  let summary = "runs the clean-ups that a continuation holds";
  let description = [{
    Runs them innermost first, under the handlers that a resumption would give
    them, and does not resume. The continuation can still be resumed, or
    discarded again. On any other function this does nothing, so `λx. k x` is
    not `k` here.

    ```mlir
    segno.discard %k : !segno.fn<(i1) -> i64>
    ```
  }];
  let arguments = (ins Segno_Callable:$continuation);
  let assemblyFormat = "$continuation attr-dict `:` type($continuation)";
}

#endif // SEGNO_DIALECT_SEGNO_IR_HANDLEROPS_TD

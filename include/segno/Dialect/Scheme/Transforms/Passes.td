//===- Passes.td - Passes on the scheme dialect ---------------------------===//

#ifndef SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_TD
#define SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_TD

include "mlir/Pass/PassBase.td"

def SchemeFoldTags : Pass<"scheme-fold-tags", "::mlir::ModuleOp"> {
  let summary = "Remove the checks of values that are known to be prompt tags";
  let description = [{
    Follows a value back through cells, branches and calls by name. If it can
    only come from `%prompt-tag`, each `%prompt-tag?` of it is true, and a
    branch on that keeps its first arm. `--segno-erase-tags` then sees the tag
    itself at each operator.
  }];
}

def SchemeGuessNumbers : Pass<"scheme-guess-numbers", "::mlir::ModuleOp"> {
  let summary = "Mark the arithmetic that probably meets flonums";
  let description = [{
    Follows each inexact literal or conversion through arithmetic, cells and
    known calls, and sets `scheme.flonums` on the arithmetic that it reaches.
    All other arithmetic is expected to meet fixnums. A wrong guess costs time,
    and never changes a result.

    It takes CCS, and must run before closure conversion hides where a value
    comes from.
  }];
}

def SchemeRemoveChecks : Pass<"scheme-remove-checks", "::mlir::ModuleOp"> {
  let summary = "Mark the primitives whose type check cannot fail";
  let description = [{
    Sets `scheme.tested` on a primitive whose first operand has already passed
    the same check, or a branch on the same test. LLVM could not see that from
    inside another closure, so this too runs before closure conversion.
  }];
}

#endif // SEGNO_DIALECT_SCHEME_TRANSFORMS_PASSES_TD

//===- Passes.td - Passes on the segno dialect ----------------------------===//

#ifndef SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_TD
#define SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_TD

include "mlir/Pass/PassBase.td"

// Last among a pass's options, so that the others keep their positions.
def LiftOption : Option<"lift", "lift", "bool", /*default=*/"true",
    "Run --segno-lift-functions first; the pipeline turns this off">;

def SegnoLiftFunctions : Pass<"segno-lift-functions", "::mlir::ModuleOp"> {
  let summary = "Turn each `func.func` that uses control into a lambda";
  let description = [{
    Lifts the functions that may capture, or that hold a segno op or a collected
    value. In them, loops that hold control become branches, and stack
    allocations that are live across control move to the heap. Other functions
    are left as they are. A pass that needs this has the option `lift`, so that
    it also works alone.
  }];
}

def SegnoCheckAnswers : Pass<"segno-check-answers", "::mlir::ModuleOp"> {
  let summary = "Check that each shift meets a reset of its answer type";
  let description = [{
    Reports a shift that must meet a reset of another type, or none. Puts a
    `cf.assert` before one that only may, and leaves the others alone.

    A module with a further operator is only marked `segno.unchecked`, since
    `--segno-lower-delimiters` checks it. If a pass may remove those operators
    first, run this one again after it, with `deferred`.
  }];
  let options = [
    Option<"deferred", "deferred", "bool", "false",
           "Check only a marked module, and only at run time">,
    LiftOption
  ];
}

def SegnoCheckEffects : Pass<"segno-check-effects", "::mlir::ModuleOp"> {
  let summary = "Report operations that are sure to find no handler";
  let description = [{
    Reports an operation that `main` is sure to perform with no handler for it.
    Also gives each `segno.handle` its `owners`, unless it has them. Run it
    before any optimisation, so that all levels agree on both.
  }];
  let options = [LiftOption];
}

def SegnoRootMemRefs : Pass<"segno-root-memrefs", "::mlir::ModuleOp"> {
  let summary = "Show the collector the memrefs that hold its values";
  let description = [{
    Registers each memref of functions or dynamic values with the runtime, from
    its allocation to its deallocation. Rejects a C function that takes or gives
    a collected value.
  }];
  let options = [LiftOption];
}

def SegnoCopyHelpers : Pass<"segno-copy-helpers", "::mlir::ModuleOp"> {
  let summary = "Copy a shared helper for each callback that uses control";
  let description = [{
    A call that passes a function with control in it gets its own copy of a
    small static callee. The flow analysis then keeps that function apart from
    the helper's other callers. A module with no shift, or with only plain
    shifts and resets, is left as it is.
  }];
}

def SegnoEraseTags : Pass<"segno-erase-tags", "::mlir::ModuleOp"> {
  let summary = "Make plain shifts and resets of those whose tag is not needed";
  let description = [{
    Erases a tag where each operator with it certainly finds its reset before
    any other delimiter, and nothing else can cross that reset or look for it.
    Each tagged shift, erased or not, has a remark of the category `axioms`.
    `docs/axioms.md` has the side conditions. It takes a module whose functions
    have been lifted.
  }];
}

def SegnoAxioms : Pass<"segno-axioms", "::mlir::ModuleOp"> {
  let summary = "Optimise direct style by the papers' axioms";
  let description = [{
    Applies the axioms of Sabry and Felleisen, Kameyama, Pyzik, and Biernacki,
    Pyzik and Sieczkowski, and inlines where that lets a capture meet its
    delimiter. Each rewrite, and each capture that is left, is a remark of the
    category `axioms`. `docs/axioms.md` has the names and side conditions.
  }];
  let options = [
    ListOption<"disable", "disable", "std::string",
               "The axioms to switch off, or `all`">,
    ListOption<"enable", "enable", "std::string",
               "The axioms to switch on again">,
    Option<"check", "check", "bool", /*default=*/"false",
           "Check each rewrite of a term as `segno term equiv` would">,
    LiftOption
  ];
  let statistics = [
    Statistic<"rewriteCount", "rewrites", "Axioms applied">,
    Statistic<"captureCount", "captures-left", "Captures that are left">
  ];
}

def SegnoLowerDelimiters : Pass<"segno-lower-delimiters", "::mlir::ModuleOp"> {
  let summary = "Express every control operator by plain shift and reset";
  let description = [{
    Derives `call/cc` and `abort` from shift where only plain delimiters can
    meet them. The other operators, and the shifts and resets that can meet
    one, keep their delimiters in a list on the heap. A module that has only
    plain shifts and resets is left as it is.
  }];
  let options = [
    Option<"optimize", "optimize", "bool", /*default=*/"false",
           "Use the ways that need no frames, such as CPS once a level">,
    LiftOption
  ];
}

def SegnoJoinSegments : Pass<"segno-join-segments", "::mlir::ModuleOp"> {
  let summary = "Throw to captured continuations instead of calling them";
  let description = [{
    In contracted CCS, a call of what is known to be a captured continuation
    becomes a throw, and a continuation that only does that is replaced by the
    captured one. Loops of `call/cc` or `shift0` need this to run in constant
    space. No optimisation may follow it.
  }];
}

def SegnoCPS : Pass<"segno-cps", "::mlir::ModuleOp"> {
  let summary = "Translate λcS to continuation-composing style";
  let description = [{
    The one-pass translation of Figure 2, which makes no administrative redex.
    A branch that may capture binds the rest of its block once, as a join
    point, and a loop becomes a recursive continuation. Functions that have
    nothing to do with control are left as they are.
  }];
  let options = [LiftOption];
}

def SegnoDS : Pass<"segno-ds", "::mlir::ModuleOp"> {
  let summary = "Translate continuation-composing style back to λcS";
  let description = [{
    The map # of Figure 4, a right inverse of `--segno-cps` on terms. A
    continuation with one use becomes the rest of its user's block. Branches,
    join points and loops become a control-flow graph. In contracted CCS, a
    continuation that is captured, or used outside its scope, comes back as a
    shift.
  }];
}

def SegnoRestoreFunctions
    : Pass<"segno-restore-functions", "::mlir::ModuleOp"> {
  let summary = "Turn the CCS that needs no runtime back into `func.func`";
  let description = [{
    A static function that cannot capture, and needs neither the collector, the
    large stack nor the lock, goes through the translation of `--segno-ds` to a
    `func.func` with the symbol of its export. Its local cells become SSA
    values, and its callers use `func.call`. `docs/front-ends.md` has the
    conditions.
  }];
}

def SegnoDirect : Pass<"segno-direct", "::mlir::ModuleOp"> {
  let summary = "Make native calls of the CCS calls that cannot capture";
  let description = [{
    Marks each lambda that cannot capture `direct`, and puts each call that
    cannot capture under a delimiter of its own, unless it is a tail call.
  }];
}

def SegnoPrintControl : Pass<"segno-print-control", "::mlir::ModuleOp"> {
  let summary = "Annotate a module with what the control analysis finds";
  let description = [{
    Gives each lambda and call a `reach`, the operators that it can use. Gives
    each reset and operator a number, `answers`: two can meet only if their
    numbers are equal.
  }];
}

def SegnoKernel : Pass<"segno-kernel", "::mlir::ModuleOp"> {
  let summary = "Bring λcS into its kernel";
  let description = [{
    The map ▷ of Figure 7: names every non-value operand and flattens every
    nested let.
  }];
}

def SegnoUnlet : Pass<"segno-unlet", "::mlir::ModuleOp"> {
  let summary = "Delete inessential lets";
  let description = [{
    The map ◁ of Figure 10: a let whose variable is used once, before anything
    else is computed, is replaced by its term. It undoes ▷ on λS.
  }];
}

def SegnoDiamond : Pass<"segno-diamond", "::mlir::ModuleOp"> {
  let summary = "Translate λ*S to λS";
  let description = [{
    The map ⋄ of Figure 12: the direct-style translation, without lets, of CCS
    in which each intermediate result is used once, as an operand, in order.
    Other CCS is an error.
  }];
}

def SegnoContract : Pass<"segno-contract", "::mlir::ModuleOp"> {
  let summary = "Contract every `S` in CCS";
  let description = [{
    Applies (β.S) wherever `S` is called, and spells out the other uses of `S`
    as the function that it stands for. Continuations are then first class.
  }];
}

def SegnoSpecialize : Pass<"segno-specialize", "::mlir::ModuleOp"> {
  let summary = "Inline, contify and reduce contracted CCS";
  let description = [{
    Applies the reductions of Figure 3 and the ops' own folders, inlines under
    a size budget, turns functions that always return to one place into
    continuations, specialises recursive functions on their known function
    arguments, and uncurries functions that at once return a function.

    Each rewrite is a remark of the category `specialize`, which
    `segno-opt --remarks-filter=specialize` prints. `docs/specializer.md` has
    the rules' names and side conditions.
  }];
  let options = [
    ListOption<"only", "only", "std::string",
               "The rules to apply, instead of all">
  ];
}

def SegnoSplitFunctions : Pass<"segno-split-functions", "::mlir::ModuleOp"> {
  let summary = "Cut long functions into parts";
  let description = [{
    LLVM is slower than linear in the size of a function. This pass puts the
    rest of a long term of contracted CCS under a delimiter whose continuation
    is the identity. Closure conversion makes that a tail call of new code.

    What follows a loop is cut off before the loop itself, which is only cut at
    four times the size. A function that allocates on the stack stays whole.
  }];
  let options = [
    Option<"maxSize", "max-size", "unsigned", /*default=*/"600",
           "How many ops, apart from constants, a term may have before a cut">
  ];
}

def SegnoPackLiveValues : Pass<"segno-pack-live-values", "::mlir::ModuleOp"> {
  let summary = "Put values in records where too many are live";
  let description = [{
    Each frame of contracted CCS copies all the values that are live, so a
    function with `n` calls and `n` live values would make `n²` code. This pass
    bounds their number by `segno.pack`, and reads each back by `segno.field`.
    Values that are not dynamic get `segno.make` and `segno.extract` instead.
    No function or continuation captures a record with a field that it does not
    use, so a dead value is still freed.
  }];
  let options = [
    Option<"maxLive", "max-live", "unsigned", /*default=*/"24",
           "How many of a kind may be live; the default leaves hot code alone">
  ];
}

def SegnoConvertClosures : Pass<"segno-convert-closures", "::mlir::ModuleOp"> {
  let summary = "Make contracted CCS closed";
  let description = [{
    Turns each function, and each continuation that cannot be a label, into a
    `segno.code` with no free variables. A use that knows the code becomes a
    `segno.enter`, and any other gets a `segno.closure`.

    Up to eight captures are passed one by one, so that a continuation's closure
    is allocated only at the call that needs it. A function that escapes has one
    closure, made where it was defined.
  }];
}

def SegnoInlineCode : Pass<"segno-inline-code", "::mlir::ModuleOp"> {
  let summary = "Inline small closed code that calls the closure it is given";
  let description = [{
    The specialiser inlines no recursive function. But one that recurs only
    inside a closure that it makes is no longer recursive once that closure has
    code of its own. A deep handler is such a function: it installs a prompt,
    calls a thunk, and installs itself again to resume.

    This copies such code to a `segno.enter` that passes it a fresh closure. The
    call of that closure becomes an enter too, and is inlined in turn if its code
    is small, so the closure is never made. Code with no place in the source
    stays, since its faults are reported at its caller.
  }];
}

def SegnoMergeCode : Pass<"segno-merge-code", "::mlir::ModuleOp"> {
  let summary = "Keep one of each set of equal codes";
  let description = [{
    Inlining copies the continuations and functions inside what it inlines.
    Once they are closed, many copies differ only in what they capture. With one
    `segno.code` for them all there is less to compile, and a throw that met the
    copies in any order has one target, which the processor predicts.

    Locations must be equal too, since errors report them. A function with no
    captures stays if it is used as a value: it is one static object, which a
    program can tell from another.
  }];
}

#endif // SEGNO_DIALECT_SEGNO_TRANSFORMS_PASSES_TD

//===- FrameOps.td - What the further operators are lowered to ------------===//

#ifndef SEGNO_DIALECT_SEGNO_IR_FRAMEOPS_TD
#define SEGNO_DIALECT_SEGNO_IR_FRAMEOPS_TD

include "segno/Dialect/Segno/IR/SegnoBase.td"
include "segno/Dialect/Segno/IR/SegnoEnums.td"
include "segno/Dialect/Segno/IR/SegnoInterfaces.td"

def Segno_FramesOp : Segno_Op<"frames", [
    DeclareOpInterfaceMethods<Segno_PrimitiveOpInterface>]> {
  let summary = "one step on the run-time list of frames";
  let description = [{
    `--segno-lower-delimiters` makes these. A front end needs them only to
    build an operator of its own, inside a `segno.shift as segment`. Each is the
    runtime's function `segno_frames_STEP`, on one word for each operand.
    `docs/frames.md` says what they do.

    The result may have any type of one word, which nothing checks. An `i1`
    before it, or alone, says whether that word is not null. `enter` and `run`
    give what their thunk does.

    ```mlir
    %found, %clause = segno.frames find_clause(%selector, %key)
        : (i64, i64) -> (i1, !segno.fn<() -> i64>)
    ```
  }];
  let arguments = (ins Segno_FrameStep:$step, Variadic<Segno_Value>:$args);
  let results = (outs Variadic<Segno_Value>:$results);
  let assemblyFormat = [{
    $step `(` $args `)` attr-dict `:` functional-type($args, $results)
  }];
  let hasVerifier = 1;
  let extraClassDeclaration = [{
    bool runsThunk() {
      return getStep() == FrameStep::Enter || getStep() == FrameStep::Run;
    }
    /// Returns true if the first operand is a function to go on with later.
    bool takesSegment() {
      using enum FrameStep;
      return ::llvm::is_contained(
          {PushPrompt, PushHandler, Peek, Cut, Resume, Discard}, getStep());
    }
    /// Returns true if the result is a function that a plain shift bound.
    bool givesSegment() {
      using enum FrameStep;
      return ::llvm::is_contained({Remove, Resume, Jump, AddTailMark, Segment},
                                  getStep());
    }
  }];
}

#endif // SEGNO_DIALECT_SEGNO_IR_FRAMEOPS_TD

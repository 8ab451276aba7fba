// The control ops, as procedures on release 0.1's list of frames. Each takes
// the op's body first. A `segno.free` names a step in that release's
// lib/Frontend/Scheme/Library/control-{frames,lowering}.scm (commit 4d54b1c).
//
// Only that release can link the steps in. Its `segno-opt` made operators.mlir
// from this file, by `--segno-lower-delimiters`.

!any = !segno.any

%run = segno.lambda "run" (%body: !any) : !any {
  %run = segno.free "%run-frames" {library} : !any
  %r = segno.apply %run(%body) : !any
  segno.yield %r : !any
}

%reset = segno.lambda "reset" (%body: !any, %tag: !any, %mode: !any) : !any {
  %r = segno.shift as segment (%outside: !any) : !any {
    %push = segno.free "%push-prompt!" {library} : !any
    %0 = segno.apply %push(%outside, %tag, %mode) : !any
    %r = segno.apply %body() : !any
    segno.yield %r : !any
  }
  segno.yield %r : !any
}

// `%mode` is that of the prompt that resuming puts back, or #f for none.
%shift = segno.lambda "shift" (%body: !any, %tag: !any, %level: !any,
                               %who: !any, %mode: !any, %removes: !any) : !any {
  %r = segno.shift as segment (%segment: !any) : !any {
    %cut = segno.free "%cut-frames!" {library} : !any
    %frames = segno.apply %cut(%tag, %level, %who) : !any
    %delimits = scheme.truth %mode
    %k = scf.if %delimits -> !any {
      %k = segno.lambda rest (%values: !any) : !any {
        %pack = segno.free "%pack-list" {library} : !any
        %value = segno.apply %pack(%values) : !any
        %resume = segno.free "%resume-delimited" {library} : !any
        %r = segno.apply %resume(%segment, %frames, %tag, %mode, %value) : !any
        segno.yield %r : !any
      }
      scf.yield %k : !any
    } else {
      %k = segno.lambda rest "#continuation" (%values: !any) : !any {
        %pack = segno.free "%pack-list" {library} : !any
        %value = segno.apply %pack(%values) : !any
        %resume = segno.free "%resume-composable" {library} : !any
        %r = segno.apply %resume(%segment, %frames, %value) : !any
        segno.yield %r : !any
      }
      scf.yield %k : !any
    }
    %leaves = scheme.truth %removes
    %r = scf.if %leaves -> !any {
      %remove = segno.free "%remove-prompt!" {library} : !any
      %removed = segno.apply %remove() : !any
      %outside = scheme.primitive "%resumption"(%removed)
      %answer = segno.apply %body(%k) : !any
      %r = segno.apply %outside(%answer) : !any
      scf.yield %r : !any
    } else {
      %r = segno.apply %body(%k) : !any
      scf.yield %r : !any
    }
    segno.yield %r : !any
  }
  segno.yield %r : !any
}

%callcc = segno.lambda "callcc" (%body: !any) : !any {
  %r = segno.shift as segment (%segment: !any) : !any {
    %tag = scheme.constant false
    %who = scheme.constant "call/cc"
    %peek = segno.free "%peek-frames" {library} : !any
    %frames = segno.apply %peek(%tag, %who) : !any
    %k = segno.lambda rest "#continuation" (%values: !any) : !any {
      %pack = segno.free "%pack-list" {library} : !any
      %value = segno.apply %pack(%values) : !any
      %resume = segno.free "%resume-abortive" {library} : !any
      %r = segno.apply %resume(%segment, %frames, %tag, %value) : !any
      segno.yield %r : !any
    }
    %value = segno.apply %body(%k) : !any
    %r = segno.apply %segment(%value) : !any
    segno.yield %r : !any
  }
  segno.yield %r : !any
}

// An escape in tail position of another shares its frame, whose tag is a box.
// Release 0.1 ran a loop of local escapes in constant space.
%escape = segno.lambda "escape" (%body: !any) : !any {
  %r = segno.shift as segment (%outside: !any) : !any {
    %top = scheme.primitive "%frames"()
    %zero = scheme.constant 0 : i64
    %last = scheme.primitive "%slot"(%top, %zero)
    %box = scheme.primitive "box?"(%last)
    %isEscape = scheme.truth %box
    %empty = scf.if %isEscape -> !any {
      %empty = scheme.primitive "%identity?"(%outside)
      scf.yield %empty : !any
    } else {
      scf.yield %box : !any
    }
    %shares = scheme.truth %empty
    %tag = scf.if %shares -> !any {
      scf.yield %last : !any
    } else {
      %push = segno.free "%push-escape!" {library} : !any
      %tag = segno.apply %push(%outside) : !any
      scf.yield %tag : !any
    }
    %k = segno.lambda rest "#continuation" (%values: !any) : !any {
      %pack = segno.free "%pack-list" {library} : !any
      %value = segno.apply %pack(%values) : !any
      %resume = segno.free "%resume-escape" {library} : !any
      %r = segno.apply %resume(%tag, %value) : !any
      segno.yield %r : !any
    }
    %r = segno.apply %body(%k) : !any
    segno.yield %r : !any
  }
  segno.yield %r : !any
}

%abort = segno.lambda "abort" (%value: !any) : !any {
  %abort = segno.free "%abort-with" {library} : !any
  %r = segno.apply %abort(%value) : !any
  segno.yield %r : !any
}

// RUN: segno-opt %s --split-input-file --verify-diagnostics | FileCheck %s

// A segment pushes the library's frames, so the reset must go on that list.
// CHECK-LABEL: module @segment
// CHECK:         segno.lambda "run-frames"
// CHECK-NOT:     segno.reset
// CHECK-NOT:     as segment
// CHECK:         segno.export "segno_main" as program
module @segment {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    %r = segno.reset form -> !segno.any {
      %x = segno.shift as segment (%k: !segno.any) : !segno.any {
        segno.yield %k : !segno.any
      }
      segno.yield %x : !segno.any
    }
    segno.yield
  }
  segno.export "segno_main" = %main : !segno.fn<() -> ()>
}

// -----

// The library may look for this prompt.
// CHECK-LABEL: module @sought
// CHECK:         segno.lambda "run-frames"
module @sought {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    %tag = scheme.constant true
    %r = segno.reset at %tag -> !segno.any {
      %frames = scheme.primitive "%frames"()
      segno.yield %frames : !segno.any
    }
    segno.yield
  }
  segno.export "segno_main" = %main : !segno.fn<() -> ()>
}

// -----

// It never looks for one with no tag.
// CHECK-LABEL: module @untagged
// CHECK-NEXT:    segno.lambda
// CHECK-NEXT:      segno.reset zero
module @untagged {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    %r = segno.reset zero -> !segno.any {
      %frames = scheme.primitive "%frames"()
      segno.yield %frames : !segno.any
    }
    segno.yield
  }
  segno.export "segno_main" = %main : !segno.fn<() -> ()>
}

// -----

// CHECK-LABEL: module @unread
// CHECK-NEXT:    segno.lambda
// CHECK-NEXT:      scheme.constant
// CHECK-NEXT:      segno.reset at
module @unread {
  %main = segno.lambda () : !segno.fn<() -> ()> {
    %tag = scheme.constant true
    %r = segno.reset at %tag -> !segno.any {
      segno.yield %tag : !segno.any
    }
    segno.yield
  }
  segno.export "segno_main" = %main : !segno.fn<() -> ()>
}

// -----

%main = segno.lambda () : !segno.fn<() -> ()> {
  // expected-error @+1 {{cannot share the frames of a Scheme program that release 0.1 stored}}
  segno.abort() : () -> ()
  %x = segno.shift as segment (%k: !segno.any) : !segno.any {
    segno.yield %k : !segno.any
  }
  segno.yield
}
segno.export "segno_main" = %main : !segno.fn<() -> ()>

// RUN: %check-rewrite %s --segno-copy-helpers

// The callback that shifts gets a helper of its own.
// EXAMPLE: --segno-copy-helpers
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %g = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.reset at %t {
    segno.apply %each(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.apply %each(%g) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>
// BECOMES
%copy = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %g = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.reset at %t {
    segno.apply %copy(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.apply %each(%g) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// With only plain control, nothing is gained.
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %g = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.reset {
    segno.apply %each(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.apply %each(%g) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// Nor if the helper has no other caller.
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%other = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %g = segno.lambda () : !segno.fn<() -> ()> {
    segno.yield
  }
  segno.reset at %t {
    segno.apply %each(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.apply %other(%g) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

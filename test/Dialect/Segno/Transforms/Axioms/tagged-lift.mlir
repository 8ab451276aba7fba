// RUN: %check-rewrite %s "--segno-axioms=disable=all enable=S-lift-at"

// S-lift-at
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.reset at %t {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.set %c, %t : !segno.ref<!segno.any>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  %k = segno.lambda () : !segno.fn<() -> ()> {
    segno.reset at %t {
      segno.set %c, %t : !segno.ref<!segno.any>
      segno.yield
    }
    segno.yield
  }
  segno.reset at %t {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>

// -----

// A shift0 takes its delimiter away.
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.reset zero at %t {
    segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.set %c, %t : !segno.ref<!segno.any>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  %k = segno.lambda () : !segno.fn<() -> ()> {
    segno.reset zero at %t {
      segno.set %c, %t : !segno.ref<!segno.any>
      segno.yield
    }
    segno.yield
  }
  segno.apply %k() : !segno.fn<() -> ()>
  segno.apply %k() : !segno.fn<() -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>

// -----

// The tags may differ.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset at %t {
    segno.shift at %u (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// One of the two has none.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.reset {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

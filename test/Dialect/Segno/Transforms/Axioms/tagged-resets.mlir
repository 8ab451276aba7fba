// RUN: %check-rewrite %s \
// RUN:   "--segno-axioms=disable=all enable=reset-pure-at,reset-lift-at"

// reset-pure-at
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.reset at %t {
    segno.set %c, %t : !segno.ref<!segno.any>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.set %c, %t : !segno.ref<!segno.any>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.ref<!segno.any>) -> ()>

// -----

// reset-lift-at
%go = segno.lambda (%t: !segno.any, %u: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.reset at %t {
    segno.set %c, %t : !segno.ref<!segno.any>
    segno.shift at %u (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any, %u: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.set %c, %t : !segno.ref<!segno.any>
  segno.reset at %t {
    segno.shift at %u (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()>

// -----

// Neither moves code that may capture,
%go = segno.lambda (%t: !segno.any, %u: !segno.any, %c: !segno.ref<!segno.any>) : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()> {
  segno.reset at %t {
    segno.shift at %u (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.set %c, %t : !segno.ref<!segno.any>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any, !segno.ref<!segno.any>) -> ()>

// -----

// or look for the delimiter.
%look = segno.lambda () : !segno.fn<() -> ()> {
  %frames = scheme.primitive "%frames"()
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.apply %look() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

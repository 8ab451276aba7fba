// RUN: %check-rewrite %s --segno-erase-tags

// A fresh tag that is handed down. The shift0 becomes a shift.
// EXAMPLE: --segno-erase-tags
%ask = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
%go = segno.lambda () : !segno.fn<() -> ()> {
  %t = segno.tag
  segno.reset zero at %t {
    segno.apply %ask(%t) : !segno.fn<(!segno.any) -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>
// BECOMES
%ask = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
%go = segno.lambda () : !segno.fn<() -> ()> {
  %t = segno.tag
  segno.reset {
    segno.apply %ask(%t) : !segno.fn<(!segno.any) -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>

// -----

// Or in a closure that is only lent.
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda () : !segno.fn<() -> ()> {
  %t = segno.tag
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.reset at %t {
    segno.apply %each(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>
// BECOMES
%each = segno.lambda (%f: !segno.fn<() -> ()>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  segno.apply %f() : !segno.fn<() -> ()>
  segno.yield
}
%go = segno.lambda () : !segno.fn<() -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.reset {
    segno.apply %each(%f) : !segno.fn<(!segno.fn<() -> ()>) -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>

// -----

// A closure that is kept may have the tag of an earlier call.
%cell = segno.ref : !segno.ref<!segno.fn<() -> ()>>
%go = segno.lambda () : !segno.fn<() -> ()> {
  %t = segno.tag
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %old = segno.get %cell : !segno.ref<!segno.fn<() -> ()>>
  segno.set %cell, %f : !segno.ref<!segno.fn<() -> ()>>
  segno.reset at %t {
    segno.apply %old() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>

// -----

// A constant is the same in every call.
%cell = segno.ref : !segno.ref<!segno.fn<() -> ()>>
%go = segno.lambda () : !segno.fn<() -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    %t = scheme.constant #scheme.symbol<"t">
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %old = segno.get %cell : !segno.ref<!segno.fn<() -> ()>>
  segno.set %cell, %f : !segno.ref<!segno.fn<() -> ()>>
  %u = scheme.constant #scheme.symbol<"t">
  segno.reset at %u {
    segno.apply %old() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>
// BECOMES
%cell = segno.ref : !segno.ref<!segno.fn<() -> ()>>
%go = segno.lambda () : !segno.fn<() -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %old = segno.get %cell : !segno.ref<!segno.fn<() -> ()>>
  segno.set %cell, %f : !segno.ref<!segno.fn<() -> ()>>
  segno.reset {
    segno.apply %old() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>

// -----

// The reset has another tag.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset at %u {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// One of the calls has no reset.
%ask = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.shift at %t (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.apply %ask(%t) : !segno.fn<(!segno.any) -> ()>
    segno.yield
  }
  segno.apply %ask(%t) : !segno.fn<(!segno.any) -> ()>
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// C may call it with no reset.
%ask = segno.lambda () : !segno.fn<() -> ()> {
  %t = scheme.constant #scheme.symbol<"t">
  segno.shift at %t (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "ask" = %ask : !segno.fn<() -> ()>
%go = segno.lambda () : !segno.fn<() -> ()> {
  %t = scheme.constant #scheme.symbol<"t">
  segno.reset at %t {
    segno.apply %ask() : !segno.fn<() -> ()>
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<() -> ()>

// -----

// The shift crosses a reset.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.reset {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// A reset that it does not cross is no obstacle.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.reset {
      segno.shift (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset {
    segno.reset {
      segno.shift (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The shift crosses a handler.
segno.effect @e : () -> ()
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.handle {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    } with @e() {
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The shift crosses a clean-up.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.finally {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    } cleanup {
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The shift crosses a winder.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.wind {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    } before {
      segno.yield
    } after {
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// A plain shift crosses the reset.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.shift (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// So does a shift with another tag.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.shift at %u (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// And an abort.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.abort() : () -> ()
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// And call/cc.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.callcc (%j: !segno.fn<() -> ()>) {
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// And an operation.
segno.effect @e : () -> ()
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.perform @e() : () -> ()
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// And a continuation that holds a shift, but no delimiter.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset {
    segno.shift as control (%j: !segno.fn<() -> ()>) {
      segno.reset at %t {
        segno.shift at %t (%k: !segno.fn<() -> ()>) {
          segno.apply %k() : !segno.fn<() -> ()>
          segno.yield
        }
        segno.apply %j() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The program may look for the reset.
%go = segno.lambda (%t: !segno.any, %u: !segno.any) : !segno.fn<(!segno.any, !segno.any) -> ()> {
  segno.reset {
    segno.reset at %t {
      segno.shift at %t (%k: !segno.fn<() -> ()>) {
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      %frames = scheme.primitive "%frames"()
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any, !segno.any) -> ()>

// -----

// So may a handler of faults, from under it.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  %f = segno.lambda () : !segno.fn<() -> ()> {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  %h = builtin.unrealized_conversion_cast %f : !segno.fn<() -> ()> to !segno.any
  %set = scheme.primitive "%set-frames!"(%h)
  segno.reset at %t {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The answer has another type.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.shift at %t (%k: !segno.fn<() -> i1>) {
      %no = arith.constant false
      segno.yield %no : i1
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// Levels are left alone.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset level 2 at %t {
    segno.shift level 2 at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// A control that resumes last is a shift.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.shift as control at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset {
    segno.shift (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// One that resumes before that is not.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset at %t {
    segno.shift as control at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// A shift0 in the body of another counts the resets, so the kinds stay.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset zero at %t {
    segno.reset zero at %t {
      segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
        segno.shift as shift0 at %t (%j: !segno.fn<() -> ()>) {
          segno.apply %j() : !segno.fn<() -> ()>
          segno.yield
        }
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>
// BECOMES
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset zero {
    segno.reset zero {
      segno.shift as shift0 (%k: !segno.fn<() -> ()>) {
        segno.shift as shift0 (%j: !segno.fn<() -> ()>) {
          segno.apply %j() : !segno.fn<() -> ()>
          segno.yield
        }
        segno.apply %k() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// There are too few of them.
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset zero at %t {
    segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
      segno.shift as shift0 at %t (%j: !segno.fn<() -> ()>) {
        segno.apply %j() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

// -----

// The continuation may be resumed under others.
%cell = segno.ref : !segno.ref<!segno.fn<() -> ()>>
%go = segno.lambda (%t: !segno.any) : !segno.fn<(!segno.any) -> ()> {
  segno.reset zero at %t {
    segno.reset zero at %t {
      segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
        segno.shift as shift0 at %t (%j: !segno.fn<() -> ()>) {
          segno.apply %j() : !segno.fn<() -> ()>
          segno.yield
        }
        segno.set %cell, %k : !segno.ref<!segno.fn<() -> ()>>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  segno.yield
}
segno.export "go" = %go : !segno.fn<(!segno.any) -> ()>

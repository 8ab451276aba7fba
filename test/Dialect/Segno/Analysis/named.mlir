// A delimiter that certainly stops an operator hides it from its callers.

// RUN: segno-opt --segno-print-control --split-input-file %s | FileCheck %s

segno.effect @e : () -> ()
segno.effect @other : () -> ()

// CHECK: func.func private @handled({{.*}}reach = "frame"
func.func private @handled() {
  segno.handle {
    segno.perform @e() : () -> ()
    segno.yield
  } with @e(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// CHECK: func.func private @unhandled({{.*}}reach = "control, tagged, frame"
func.func private @unhandled() {
  segno.handle {
    segno.perform @other() : () -> ()
    segno.yield
  } with @e(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// CHECK: func.func private @forwarded({{.*}}reach = "control, tagged, frame"
func.func private @forwarded() {
  segno.handle {
    segno.perform @e() : () -> ()
    segno.yield
  } with @e(%k: !segno.fn<() -> ()>) {
    segno.perform @e() : () -> ()
    segno.yield
  }
  return
}

// CHECK: func.func private @shallow({{.*}}reach = "control, tagged, frame"
func.func private @shallow() {
  segno.handle shallow {
    segno.perform @e() : () -> ()
    segno.perform @e() : () -> ()
    segno.yield
  } with @e(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// CHECK: func.func private @dynamic_instance({{.*}}reach = "control, tagged, frame"
func.func private @dynamic_instance(%t: !segno.any) {
  segno.handle at %t {
    segno.perform @e() : () -> ()
    segno.yield
  } with @e(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// The body of the shift runs outside the handler.
// CHECK: func.func private @moved_out({{.*}}reach = "shift, control, tagged, frame"
func.func private @moved_out() {
  segno.reset {
    segno.handle {
      segno.shift (%k: !segno.fn<() -> ()>) {
        segno.perform @e() : () -> ()
        segno.yield
      }
      segno.yield
    } with @e(%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  return
}

// CHECK: func.func private @delimited({{.*}}reach = "frame"
func.func private @delimited() {
  %t = scheme.constant #scheme.symbol<"t">
  segno.reset zero at %t {
    segno.shift as shift0 at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  return
}

// CHECK: func.func private @removed({{.*}}reach = "control, tagged, frame"
func.func private @removed() {
  %u = scheme.constant #scheme.symbol<"u">
  segno.reset zero at %u {
    segno.shift as shift0 at %u (%k: !segno.fn<() -> ()>) {
      segno.shift at %u (%j: !segno.fn<() -> ()>) {
        segno.apply %j() : !segno.fn<() -> ()>
        segno.yield
      }
      segno.yield
    }
    segno.yield
  }
  return
}

// CHECK: func.func private @other_tag({{.*}}reach = "control, tagged, frame"
func.func private @other_tag() {
  %w = scheme.constant #scheme.symbol<"w">
  %u = scheme.constant #scheme.symbol<"v">
  segno.reset at %w {
    segno.shift at %u (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  return
}

// -----

// CHECK: func.func private @dynamic_tag({{.*}}reach = "control, tagged, frame"
func.func private @dynamic_tag(%t: !segno.any) {
  segno.reset at %t {
    segno.shift at %t (%k: !segno.fn<() -> ()>) {
      segno.apply %k() : !segno.fn<() -> ()>
      segno.yield
    }
    segno.yield
  }
  return
}

// RUN: segno-opt %s --segno-check-effects --split-input-file --verify-diagnostics

segno.effect @ask : () -> ()
func.func @main() {
  segno.handle {
    segno.perform @ask() : () -> ()
    segno.yield
  } with @ask() { segno.yield }
  // expected-error @+1 {{no handler for @ask}}
  segno.perform @ask() : () -> ()
  return
}

// -----

segno.effect @ask : () -> ()
segno.effect @tell : () -> ()
func.func private @work() {
  segno.perform @ask() : () -> ()
  // expected-error @+1 {{no handler for @tell}}
  segno.perform @tell() : () -> ()
  return
}
func.func @main() {
  segno.handle {
    // expected-note @+1 {{reached through this call}}
    func.call @work() : () -> ()
    segno.yield
  } with @ask(%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

// -----

// The handler of an instance does not answer the plain effect.
segno.effect @ask : () -> ()
func.func @main() {
  %tag = segno.tag
  segno.handle at %tag {
    // expected-error @+1 {{no handler for @ask}}
    segno.perform @ask() : () -> ()
    segno.yield
  } with @ask() { segno.yield }
  return
}

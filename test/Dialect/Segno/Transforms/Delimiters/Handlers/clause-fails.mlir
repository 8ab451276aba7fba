// RUN: %check-failure %s --implicit-check-not=wrong
// A clause fails before it resumes, so the error runs the clean-ups in its k.
// No abort cancels that, whether the clause has captured or runs in place.

segno.effect @ask : () -> ()
segno.effect @stop : () -> ()

// CHECK: inner
// CHECK: outer
// CHECK: error: refused
func.func @main() {
  %no = arith.constant false
  segno.handle {
    segno.finally {
      segno.handle {
        segno.finally {
          segno.perform @ask() : () -> ()
          segno.yield
        } cleanup {
          vector.print str "inner\n"
          segno.perform @stop() : () -> ()
          segno.yield
        }
        segno.yield
      } with @stop() {
        vector.print str "wrong\n"
        segno.yield
      }
      segno.yield
    } cleanup {
      vector.print str "outer\n"
      segno.yield
    }
    segno.yield
  } with @ask(%k: !segno.fn<() -> ()>) {
    cf.assert %no, "refused"
    segno.apply %k() : !segno.fn<() -> ()>
    segno.yield
  }
  return
}

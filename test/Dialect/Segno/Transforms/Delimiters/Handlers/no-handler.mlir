// RUN: %check-failure %s
// A shallow handler answers once, so the second operation finds none. Nor does
// the handler of an instance answer it. The error runs the clean-up.

segno.effect @ask : () -> i64

func.func private @asks() {
  %n = segno.perform @ask() : () -> i64
  vector.print %n : i64
  return
}

// CHECK:     {{^}}5{{$}}
// CHECK-NOT: {{^}}5{{$}}
// CHECK-DAG: released
// CHECK-DAG: no-handler.mlir:8:{{[0-9]+}}: error: {{.*}}ask
func.func @main() {
  %five = arith.constant 5 : i64
  %instance = segno.tag
  segno.handle at %instance {
    segno.handle shallow {
      segno.finally {
        func.call @asks() : () -> ()
        func.call @asks() : () -> ()
        segno.yield
      } cleanup {
        vector.print str "released\n"
        segno.yield
      }
      segno.yield
    } with @ask(%k: !segno.fn<(i64) -> ()>) {
      segno.apply %k(%five) : !segno.fn<(i64) -> ()>
      segno.yield
    }
    segno.yield
  } with @ask(%k: !segno.fn<(i64) -> ()>) {
    segno.apply %k(%five) : !segno.fn<(i64) -> ()>
    segno.yield
  }
  return
}

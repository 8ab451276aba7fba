!K = !segno.fn<(i64) -> ()>
segno.effect @ask : () -> i64
segno.effect @stop : () -> ()

func.func private @work(%instance: !segno.any) {
  segno.finally {
    segno.wind {
      segno.mark %instance, %instance {
        %n = segno.perform @ask() at %instance : () -> i64
        vector.print %n : i64
        segno.yield
      }
      segno.yield
    } before {
      vector.print str "in\n"
      segno.yield
    } after {
      vector.print str "out\n"
      segno.yield
    }
    segno.yield
  } cleanup {
    vector.print str "clean\n"
    segno.yield
  }
  return
}

func.func @main() {
  %one = arith.constant 1 : i64
  %two = arith.constant 2 : i64
  %instance = segno.tag
  segno.handle at %instance {
    func.call @work(%instance) : (!segno.any) -> ()
    segno.yield
  } with @ask(%k: !K) {
    segno.apply %k(%one) : !K
    segno.apply %k(%two) : !K
    segno.yield
  }
  segno.handle {
    segno.finally {
      segno.perform @stop() : () -> ()
      vector.print str "not reached\n"
      segno.yield
    } cleanup {
      vector.print str "left\n"
      segno.yield
    }
    segno.yield
  } with @stop() {
    vector.print str "stopped\n"
    segno.yield
  }
  return
}

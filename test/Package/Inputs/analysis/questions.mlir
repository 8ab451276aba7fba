module attributes {segno.contracted} {

// A front end's own functions and ops.

// CHECK: function that shifts: yes
func.func @pause() attributes {ask = "function that shifts"} {
  // CHECK-NEXT: shift: yes
  segno.shift (%k: !segno.fn<() -> ()>) {
    // CHECK-NEXT: resumption: no
    segno.apply %k() {ask = "resumption"} : !segno.fn<() -> ()>
    segno.yield
  } {ask = "shift"}
  return
}

// CHECK-NEXT: C function: no
func.func private @puts() attributes {ask = "C function"}

// CHECK-NEXT: function with a reset: no
func.func @run(%n: index) attributes {ask = "function with a reset"} {
  // CHECK-NEXT: reset: no
  segno.reset attributes {ask = "reset"} {
    // CHECK-NEXT: loop that pauses: yes
    scf.for %i = %n to %n step %n {
      // CHECK-NEXT: call: yes
      func.call @pause() {ask = "call"} : () -> ()
    } {ask = "loop that pauses"}
    // CHECK-NEXT: loop that calls C: no
    scf.for %i = %n to %n step %n {
      func.call @puts() : () -> ()
    } {ask = "loop that calls C"}
    segno.yield
  }
  return
}

// λcS.

// CHECK-NEXT: lambda that aborts: yes
%leave = segno.lambda () : !segno.fn<() -> ()> {
  segno.abort() : () -> ()
  segno.yield
} {ask = "lambda that aborts"}

// CCS.

// CHECK-NEXT: lambda that takes its continuation: yes
%grab = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
  // CHECK-NEXT: taking it: yes
  %resume = segno.resumption %k {ask = "taking it"} : !segno.cont<!segno.any> -> !segno.any
  // CHECK-NEXT: returning to it: no
  segno.throw %k(%resume) {ask = "returning to it"} : !segno.any
} {ask = "lambda that takes its continuation"}

// CHECK-NEXT: lambda that delimits it: no
%outer = segno.lambda (%k: !segno.cont<!segno.any>) : !segno.any {
  // CHECK-NEXT: delimiter: no
  segno.delimit %k : !segno.cont<!segno.any> attributes {ask = "delimiter"} {
    %id = segno.identity : !segno.cont<!segno.any>
    // CHECK-NEXT: call under it: yes
    segno.call %grab() to %id {ask = "call under it"} : !segno.any
  }
} {ask = "lambda that delimits it"}

}

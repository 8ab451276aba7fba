// RUN: segno-opt --split-input-file --verify-diagnostics %s

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{names no 'segno.effect': @f}}
  segno.perform @f() : () -> ()
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has arguments of types ('i1'), but needs ('i64')}}
  %r = segno.perform @e(%b) : (i1) -> i1
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has results of types (), but needs ('i1')}}
  segno.perform @e(%n) : (i64) -> ()
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{of an instance needs a tag as its first operand}}
  %r = "segno.perform"(%n) {effect = @e, instance} : (i64) -> i1
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has two clauses for @e}}
  segno.handle { segno.yield } with @e(%x: i64) { segno.yield } with @e(%x: i64) { segno.yield }
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{needs a clause for each of its 1 effects}}
  "segno.handle"() ({ segno.yield }) {effects = [@e]} : () -> ()
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has a clause for @e with arguments of types ('i1'), but needs ('i64')}}
  segno.handle { segno.yield } with @e(%x: i1) { segno.yield }
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{but needs ('i64', '!segno.fn<(i1) -> i64>')}}
  segno.handle shallow { segno.yield %n : i64 } with @e(%x: i64, %k: !segno.fn<(i1) -> ()>) { segno.yield } on_return(%x: i64) { segno.yield }
  return
}

// -----

segno.effect @e : (i64) -> i1
func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has values of types ('i64'), but needs ()}}
  segno.handle { segno.yield } with @e(%x: i64) { segno.yield %x : i64 }
  return
}

// -----

func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{has values of types ('i64'), but needs ()}}
  segno.finally { segno.yield } cleanup { segno.yield %n : i64 }
  return
}

// -----

func.func @f(%n: i64, %b: i1) {
  // expected-error @below {{takes only collected values and i64s}}
  segno.frames leave(%b) : (i1) -> ()
  return
}

// RUN: segno-opt --split-input-file --verify-diagnostics %s

%f = segno.lambda (%x: !segno.any) : !segno.any {
  %y = scheme.primitive "car"(%x) {scheme.tested}
  %z = scheme.primitive "add1"(%y) {scheme.flonums = #scheme.flonums<first>}
  segno.yield %z : !segno.any
} {scheme.arity = 2, scheme.kind = #scheme.kind<parameter>}

// -----

// expected-error @below {{needs a signless integer for 'scheme.arity'}}
%f = segno.lambda (%x: !segno.any) : !segno.any {
  segno.yield %x : !segno.any
} {scheme.arity = "one"}

// -----

// expected-error @below {{needs a #scheme.kind for 'scheme.kind'}}
%f = segno.lambda (%x: !segno.any) : !segno.any {
  segno.yield %x : !segno.any
} {scheme.kind = 3}

// -----

%x = scheme.constant 1
// expected-error @below {{needs a #scheme.flonums for 'scheme.flonums'}}
%y = scheme.primitive "add1"(%x) {scheme.flonums = 1}

// -----

%x = scheme.constant 1
// expected-error @below {{needs a unit for 'scheme.tested'}}
%y = scheme.primitive "car"(%x) {scheme.tested = false}

// -----

// expected-error @below {{is not a primitive, so cannot be marked 'scheme.tested'}}
%x = scheme.constant {scheme.tested} 1

// -----

// expected-error @below {{is not a lambda, so cannot be marked 'scheme.arity'}}
%x = scheme.constant {scheme.arity = 1} 1

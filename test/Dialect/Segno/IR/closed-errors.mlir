// RUN: segno-opt --split-input-file --verify-diagnostics %s

%f = segno.code (%g: !segno.fn<() -> ()>, %k: !segno.cont<>) : !segno.fn<(!segno.fn<() -> ()>) -> ()> {
  %j = segno.cont () {
    segno.throw %k()
  }
  // expected-error @below {{lets a label escape; it needs code of its own}}
  segno.call %g() to %j : !segno.fn<() -> ()>
}

// -----

%f = segno.code (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{cannot stand in closed CCS}}
  %g = segno.lambda (%j: !segno.cont<>) : !segno.fn<() -> ()> {
    segno.throw %j()
  }
  segno.throw %k()
}

// -----

%f = segno.code (%n: i64, %k: !segno.cont<i64>) : !segno.fn<(i64) -> i64> {
  // expected-error @below {{must hold a single throw, call, or enter}}
  segno.delimit %k : !segno.cont<i64> {
    %id = segno.identity : !segno.cont<i64>
    segno.throw %id(%n) : i64
  }
}

// -----

// expected-error @below {{must list its collected captures first}}
%j = segno.code [%n: i64, %k: !segno.cont<i64>] () : !segno.cont<> {
  segno.throw %k(%n) : i64
}

// -----

// expected-error @below {{has too few arguments}}
%f = segno.code () : !segno.fn<() -> ()> {
  segno.unreachable
}

// -----

%j = segno.code [%k: !segno.cont<>] () : !segno.cont<> {
  // expected-error @below {{has an environment of types (), but needs}}
  segno.enter %j ()
}

// -----

%f = segno.code (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{has a continuation of types (), but needs}}
  segno.enter %f ()
}

// -----

%j = segno.code [%n: i64] () : !segno.cont<> {
  // expected-error @below {{has captures of types (), but needs}}
  %again = segno.closure %j : !segno.cont<>
  segno.throw %again()
}

// -----

%j = segno.code [%n: i64] () : !segno.cont<> {
  segno.unreachable
}
%one = arith.constant 1 : i64
// expected-error @below {{is static, so cannot have captures}}
%static = segno.closure %j [%one : i64] : !segno.cont<>

// -----

%j = segno.code () : !segno.cont<> {
  // expected-error @below {{uses code as a value}}
  %cell = segno.ref %j : !segno.ref<!segno.code>
  segno.unreachable
}

// -----

%j = segno.code () : !segno.cont<> {
  segno.unreachable
}
%f = segno.lambda (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{can only stand in a 'segno.code'}}
  segno.enter %j ()
}

// -----

%g = segno.code known (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  segno.throw %k()
}
%closure = segno.closure %g : !segno.fn<() -> ()>
%f = segno.code (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{uses a closure of 'known' code}}
  segno.call %closure() to %k : !segno.fn<() -> ()>
}

// -----

%f = segno.code known [] in %self (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  // expected-error @below {{uses a closure of 'known' code}}
  %cell = segno.ref %self : !segno.ref<!segno.fn<() -> ()>>
  segno.enter %f [%self : !segno.fn<() -> ()>] () to %k : !segno.cont<>
}

// -----

%f = segno.code known [] in %self (%k: !segno.cont<>) : !segno.fn<() -> ()> {
  segno.enter %f [%self : !segno.fn<() -> ()>] () to %k : !segno.cont<>
}

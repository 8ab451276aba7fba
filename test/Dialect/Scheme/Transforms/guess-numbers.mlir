// RUN: segno-opt --split-input-file --scheme-guess-numbers %s | FileCheck %s

// A flonum flows through arithmetic, but not out of a comparison.
// CHECK-LABEL: "scale"
// CHECK: "%*"({{.*}}) {scheme.flonums = #scheme.flonums<second>}
// CHECK: "%+"({{.*}}) {scheme.flonums = #scheme.flonums<both>}
// CHECK: "%<"({{.*}}) {scheme.flonums = #scheme.flonums<first>}
// CHECK: "add1"({{[^ ]*}}){{$}}
// CHECK: "sub1"({{[^ ]*}}){{$}}
// EXAMPLE: --scheme-guess-numbers
%scale = segno.lambda "scale" (%x: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %half = scheme.constant 0.5 : f64
  %a = scheme.primitive "%*"(%x, %half)
  %b = scheme.primitive "%+"(%a, %a)
  %less = scheme.primitive "%<"(%b, %x)
  %c = scheme.primitive "add1"(%less)
  %d = scheme.primitive "sub1"(%x)
  segno.throw %k(%d) : !segno.any
}

// -----

// It flows into a known function and back, but not through an unknown one.
// CHECK-LABEL: "known"
// CHECK: "abs"({{.*}}) {scheme.flonums
// CHECK-LABEL: "caller"
// CHECK: "%negate"({{.*}}) {scheme.flonums
// CHECK: "add1"({{[^ ]*}}){{$}}
%known = segno.lambda "known" (%x: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %y = scheme.primitive "abs"(%x)
  segno.throw %k(%y) : !segno.any
}
%caller = segno.lambda "caller" (%f: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %first = segno.cont (%y: !segno.any) {
    %z = scheme.primitive "%negate"(%y)
    %second = segno.cont (%w: !segno.any) {
      %v = scheme.primitive "add1"(%w)
      segno.throw %k(%v) : !segno.any
    }
    segno.call %f(%z) to %second : !segno.any
  }
  %x = scheme.primitive "sin"(%f)
  segno.call %known(%x) to %first : !segno.any
}

// -----

// Fields that are combined only to meet a flonum are flonums too.
// CHECK-LABEL: "data"
// CHECK: "%*"({{.*}}) {scheme.flonums = #scheme.flonums<both>}
// CHECK: "%-"({{[^)]*}}){{$}}
%data = segno.lambda "data" (%p: !segno.any, %k: !segno.cont<!segno.any>) : !segno.any {
  %one = scheme.constant 1.0 : f64
  %a = scheme.primitive "car"(%p)
  %b = scheme.primitive "cdr"(%p)
  %product = scheme.primitive "%*"(%a, %b)
  %sum = scheme.primitive "%+"(%product, %one)
  %c = scheme.primitive "car"(%p)
  %d = scheme.primitive "cdr"(%p)
  %difference = scheme.primitive "%-"(%c, %d)
  segno.throw %k(%difference) : !segno.any
}

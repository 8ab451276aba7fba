// RUN: segno-opt %s | segno-opt --mlir-print-op-generic | segno-opt --emit-bytecode | segno-opt | FileCheck %s

// CHECK: segno.effect @swap : (i64, f32) -> (f32, i64)
segno.effect @swap : (i64, f32) -> (f32, i64)
segno.effect @stop : () -> ()

func.func @all(%n: i64, %x: f32) -> i1 {
  // CHECK: %[[TAG:.*]] = segno.tag
  %tag = segno.tag
  // CHECK: segno.handle shallow at %[[TAG]] -> i1 {
  %r = segno.handle shallow at %tag -> i1 {
    // CHECK: segno.finally -> f32 {
    %y = segno.finally -> f32 {
      // CHECK: segno.perform @swap(%{{.*}}, %{{.*}}) at %[[TAG]] : (i64, f32) -> (f32, i64)
      %s:2 = segno.perform @swap(%n, %x) at %tag : (i64, f32) -> (f32, i64)
      segno.yield %s#0 : f32
    // CHECK: } cleanup {
    } cleanup {
      // CHECK: segno.perform @stop() : () -> ()
      segno.perform @stop() : () -> ()
      segno.yield
    }
    segno.yield %y : f32
  // CHECK: } with @swap(%{{.*}}: i64, %{{.*}}: f32, %[[K:.*]]: !segno.fn<(f32, i64) -> f32>) {
  } with @swap(%a: i64, %b: f32, %k: !segno.fn<(f32, i64) -> f32>) {
    // CHECK: segno.discard %[[K]] : !segno.fn<(f32, i64) -> f32>
    segno.discard %k : !segno.fn<(f32, i64) -> f32>
    %no = arith.constant false
    segno.yield %no : i1
  // CHECK: } with @stop() {
  } with @stop() {
    %no = arith.constant false
    segno.yield %no : i1
  // CHECK: } on_return(%{{.*}}: f32) {
  } on_return(%y: f32) {
    %same = arith.cmpf oeq, %x, %y : f32
    segno.yield %same : i1
  }
  // CHECK: segno.wind {
  // CHECK: } before {
  // CHECK: } after {
  segno.wind { segno.yield } before { segno.yield } after { segno.yield }
  // CHECK: segno.handle {
  segno.handle { segno.yield }
  return %r : i1
}

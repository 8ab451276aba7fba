// Another dynamic language gets closures, shift, the collector and the fast
// copy of its arithmetic.
// RUN: segno-test-language %s %t.o
// RUN: %cc %t.o %S/Inputs/toy.c -I%root/include -L%build/lib -lSegnoRuntime -lm -o %t
// RUN: env SEGNO_NURSERY=1 not %t 2>&1 | FileCheck %s --match-full-lines

// RUN: sed 's/^  return$/  %%c = scheme.primitive "car"(%%ten)\n&/' %s > %t.mixed.mlir
// RUN: not segno-test-language %t.mixed.mlir %t.o 2>&1 | grep "cannot share a module with the language 'toy'"

// k is λx. 10 + x, so k (k 1) is 21. Only the wrapped operand is slow.
// CHECK: slow
// CHECK-NEXT: 21
// CHECK-NEXT: twice takes 1, not 2
// CHECK-NEXT: toy: wrong call
func.func @main() {
  %ten = "toy.number"() {value = 10} : () -> !segno.any
  %one = "toy.number"() {value = 1} : () -> !segno.any
  %twice = segno.lambda "twice" (%f: !segno.any) : !segno.any {
    %wrapped = "toy.wrap"(%one) : (!segno.any) -> !segno.any
    %a = segno.apply %f(%wrapped) : !segno.any
    %box = "toy.wrap"(%a) : (!segno.any) -> !segno.any
    %b = "toy.unwrap"(%box) : (!segno.any) -> !segno.any
    %c = segno.apply %f(%b) : !segno.any
    segno.yield %c : !segno.any
  }
  %kept = "toy.wrap"(%twice) : (!segno.any) -> !segno.any
  %unknown = "toy.unwrap"(%kept) : (!segno.any) -> !segno.any
  %sum = segno.reset -> !segno.any {
    %x = segno.shift (%k: !segno.any) : !segno.any {
      %r = segno.apply %unknown(%k) : !segno.any
      segno.yield %r : !segno.any
    }
    %y = "toy.add"(%ten, %x) : (!segno.any, !segno.any) -> !segno.any
    segno.yield %y : !segno.any
  }
  %shown = "toy.print"(%sum) : (!segno.any) -> !segno.any
  %never = segno.apply %unknown(%one, %one) : !segno.any
  return
}

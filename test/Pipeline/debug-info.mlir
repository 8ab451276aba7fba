// A front end's own variables survive, though their function is split and
// inlined, and their memory moves to the heap.
// RUN: %check-program %s
// RUN: for flags in -O0 -O2 "-O0 -g" "-O2 -g"; do \
// RUN:   segno build $flags --emit=llvm %s 2>&1 | FileCheck %s --check-prefix=IR \
// RUN:     --implicit-check-not=warning || exit; \
// RUN: done
// CHECK: {{^}}7
// CHECK-NEXT: 7
// IR: #dbg_value
// IR: DILocalVariable(name: "pointer"

#file = #llvm.di_file<"work.c" in "">
#unit = #llvm.di_compile_unit<id = distinct[0]<>, sourceLanguage = DW_LANG_C, file = #file,
                              isOptimized = false, emissionKind = Full>
#long = #llvm.di_basic_type<tag = DW_TAG_base_type, name = "long", sizeInBits = 64,
                            encoding = DW_ATE_signed>
#work = #llvm.di_subprogram<id = distinct[1]<>, compileUnit = #unit, scope = #file, name = "work",
                            file = #file, line = 1, subprogramFlags = Definition,
                            type = #llvm.di_subroutine_type<>>
#block = #llvm.di_lexical_block<scope = #work, file = #file, line = 3>
#slot = #llvm.di_local_variable<scope = #work, name = "slot", file = #file, line = 2, type = #long>
#pointer = #llvm.di_local_variable<scope = #block, name = "pointer", file = #file, line = 3,
                                   type = #long>
#outer = loc(fused<#work>["work.c":1:1])
#inner = loc(fused<#block>["work.c":3:1])

func.func @work(%seven: i64) {
  %one = arith.constant 1 : i64
  %p = llvm.alloca %one x i64 : (i64) -> !llvm.ptr loc(#outer)
  llvm.intr.dbg.declare #slot = %p : !llvm.ptr loc(#outer)
  llvm.store %seven, %p : i64, !llvm.ptr loc(#outer)
  segno.shift (%k: !segno.fn<() -> ()>) {
    segno.apply %k() : !segno.fn<() -> ()> loc(#inner)
    segno.apply %k() : !segno.fn<() -> ()> loc(unknown)
    segno.yield
  } loc(#inner)
  llvm.intr.dbg.value #pointer = %p : !llvm.ptr loc(#inner)
  %value = llvm.load %p : !llvm.ptr -> i64 loc(#inner)
  vector.print %value : i64 loc(#inner)
  return loc(#outer)
} loc(#outer)

func.func @main() {
  %seven = arith.constant 7 : i64
  segno.reset {
    func.call @work(%seven) : (i64) -> ()
    segno.yield
  }
  return
}

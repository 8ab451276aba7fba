// RUN: %check-program %s
// A reader, a choice and an exception around one function that has a clean-up.
"segno.effect"() {sym_name = "ask", function_type = () -> i64} : () -> ()
"segno.effect"() {sym_name = "flip", function_type = () -> i1} : () -> ()
"segno.effect"() {sym_name = "fail", function_type = (i64) -> ()} : () -> ()

func.func private @work() -> i64 {
  %result = "segno.finally"() ({
    %a = "segno.perform"() {effect = @ask} : () -> i64
    %heads = "segno.perform"() {effect = @flip} : () -> i1
    scf.if %heads {
      "segno.perform"(%a) {effect = @fail} : (i64) -> ()
    }
    %one = arith.constant 1 : i64
    %next = arith.addi %a, %one : i64
    segno.yield %next : i64
  }, {
    %zero = arith.constant 0 : i64
    vector.print %zero : i64
    segno.yield
  }) : () -> i64
  return %result : i64
}

func.func @main() {
  %total = "segno.handle"() ({
    %both = "segno.handle"() ({
      %one = "segno.handle"() ({
        %r = func.call @work() : () -> i64
        segno.yield %r : i64
      }, {
      // No continuation: this clause aborts, after the clean-up has run.
      ^fail(%code: i64):
        %hundred = arith.constant 100 : i64
        %r = arith.muli %code, %hundred : i64
        segno.yield %r : i64
      }) {effects = [@fail]} : () -> i64
      segno.yield %one : i64
    }, {
    ^flip(%k: !segno.fn<(i1) -> i64>):
      %true = arith.constant true
      %false = arith.constant false
      %x = segno.apply %k(%true) : !segno.fn<(i1) -> i64>
      %y = segno.apply %k(%false) : !segno.fn<(i1) -> i64>
      %sum = arith.addi %x, %y : i64
      segno.yield %sum : i64
    }) {effects = [@flip]} : () -> i64
    segno.yield %both : i64
  }, {
  // It resumes once, last: no capture is needed.
  ^ask(%k: !segno.fn<(i64) -> i64>):
    %twenty = arith.constant 20 : i64
    %r = segno.apply %k(%twenty) : !segno.fn<(i64) -> i64>
    segno.yield %r : i64
  }) {effects = [@ask]} : () -> i64
  vector.print %total : i64
  return
}

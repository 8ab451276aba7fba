!rest = !segno.fn<() -> !segno.variant<"stream">>
!stream = !segno.variant<"stream" = () | (i64, !rest)>

func.func private @emit(%n: i64) {
  segno.shift (%k: !rest) {
    %more = segno.make case 1 (%n, %k) : !stream
    segno.yield %more : !stream
  }
  return
}

func.func private @print(%stream: !stream) {
  %case = segno.which %stream : !stream
  scf.index_switch %case
  case 0 {
    scf.yield
  }
  default {
    %n = segno.extract case 1 %stream[0] : !stream
    vector.print %n : i64
    %rest = segno.extract case 1 %stream[1] : !stream
    %next = segno.apply %rest() : !rest
    func.call @print(%next) : (!stream) -> ()
  }
  return
}

func.func @main() {
  %three = arith.constant 3 : i64
  %four = arith.constant 4 : i64
  %stream = segno.reset -> !stream {
    func.call @emit(%three) : (i64) -> ()
    func.call @emit(%four) : (i64) -> ()
    %end = segno.make case 0 () : !stream
    segno.yield %end : !stream
  }
  call @print(%stream) : (!stream) -> ()
  return
}

// The scheme dialect, and the attributes that Scheme and terms use.
%f = segno.lambda rest "f" (%items: !segno.any) : !segno.any {
  %result = segno.reset form -> !segno.any {
    %literal = scheme.constant #scheme.list<[#scheme.symbol<"a">, #scheme.keyword<"b">, #scheme.char<99>, "d", 1.5, #scheme.number<"1/3">, [7, true], #scheme.void, #scheme.eof, #scheme.undefined], #scheme.null>
    %test = scheme.primitive "pair?"(%items)
    %holds = scheme.truth %test
    %g = segno.free "g" : !segno.any
    %all = segno.apply spread %g(%literal) : !segno.any
    segno.yield %all : !segno.any
  }
  segno.yield %result : !segno.any
}

"""Typed state past other handlers, beside C through function pointers.

A tree walk gets and puts the state at each node. It could also use each of the
other handlers, though it never does, so none of them can be removed.
"""

from dataclasses import dataclass
from string import Template

from harness import TASKS, Bench
from report import Table, figure

OTHERS = [0, 4, 12]

PROGRAM = Template("""$effects
func.func private @walk(%depth: i64, %cell: !segno.ref<i64>) {
  $tags
  %zero = arith.constant 0 : i64
  %one = arith.constant 1 : i64
  %three = arith.constant 3 : i64
  %limit = arith.constant 1000 : i64
  %more = arith.cmpi sgt, %depth, %zero : i64
  scf.if %more {
    %less = arith.subi %depth, %one : i64
    func.call @walk(%less, %cell) : (i64, !segno.ref<i64>) -> ()
    %old = $get
    %scaled = arith.muli %old, %three : i64
    %new = arith.addi %scaled, %depth : i64
    $put
    %tooDeep = arith.cmpi sgt, %depth, %limit : i64
    scf.if %tooDeep {
      $others
    }
    func.call @walk(%less, %cell) : (i64, !segno.ref<i64>) -> ()
  }
  return
}
func.func private @run(%depth: i64) -> i64 {
  $tags
  %zero = arith.constant 0 : i64
  %cell = segno.ref %zero : !segno.ref<i64>
  $handled
  %last = segno.get %cell : !segno.ref<i64>
  return %last : i64
}
""")

GET = """{
  %now = segno.get %cell : !segno.ref<i64>
  segno.apply %k(%now) : !segno.fn<(i64) -> ()>
  segno.yield
}"""
PUT = """{
  segno.set %cell, %new : !segno.ref<i64>
  segno.apply %k() : !segno.fn<() -> ()>
  segno.yield
}"""
GET_K, UNIT_K = "%k: !segno.fn<(i64) -> ()>", "%k: !segno.fn<() -> ()>"


@dataclass
class Spelling:
    """In these, $name is another effect and $body is what is handled."""

    get: str
    put: str
    other: str
    state_handler: str
    other_handler: str
    effect: str = ""
    tag: str = ""

    def program(self, count: int) -> str:
        names = [f"other{number}" for number in range(count)]

        def each(text: str, names: list[str]) -> str:
            return "\n".join(Template(text).substitute(name=name)
                             for name in names)

        body = "func.call @walk(%depth, %cell) : (i64, !segno.ref<i64>) -> ()"
        for name in names:
            body = Template(self.other_handler).substitute(name=name,
                                                           body=body)
        state = ("segno.effect @get : () -> i64\n"
                 "segno.effect @put : (i64) -> ()\n" if self.effect else "")
        return PROGRAM.substitute(
            effects=state + each(self.effect, names),
            tags=each(self.tag, ["state", *names]), get=self.get, put=self.put,
            others=each(self.other, names),
            handled=Template(self.state_handler).substitute(body=body))


SPELLINGS = {
    "Handler ops": Spelling(
        effect="segno.effect @$name : () -> ()",
        get="segno.perform @get() : () -> i64",
        put="segno.perform @put(%new) : (i64) -> ()",
        other="segno.perform @$name() : () -> ()",
        state_handler="segno.handle { $body segno.yield } "
        f"with @get({GET_K}) {GET} with @put(%new: i64, {UNIT_K}) {PUT}",
        other_handler="segno.handle { $body segno.yield } "
        f"with @$name({UNIT_K}) {{ segno.yield }}"),
    "Tagged shift0": Spelling(
        tag='%$name = scheme.constant #scheme.symbol<"$name">',
        get=f"segno.shift as shift0 at %state ({GET_K}) : i64 {GET}",
        put=f"segno.shift as shift0 at %state ({UNIT_K}) {PUT}",
        other=f"segno.shift as shift0 at %$name ({UNIT_K}) {{ segno.yield }}",
        state_handler="segno.reset zero at %state { $body segno.yield }",
        other_handler="segno.reset zero at %$name { $body segno.yield }"),
}


def run(bench: Bench) -> list[Table]:
    if not bench.wants("state"):
        return []
    table = Table("State: time, as a multiple of C through function pointers",
                  ["Other handlers", "C (s)", *SPELLINGS])
    depth = "5" if bench.small else "26"
    pointers = bench.compile_c(TASKS / "state.c")
    expected = bench.call(pointers, depth)
    floor = bench.measure("state in C", pointers, depth).seconds
    for count in OTHERS:
        row = [str(count), f"{floor:.3f}"]
        for name, spelling in SPELLINGS.items():
            ours = bench.compile_task("state", spelling.program(count))
            row.append(figure(bench.measure(f"{name} past {count}", ours,
                                            depth, expected).seconds / floor))
        table.rows.append(row)
    return [table]

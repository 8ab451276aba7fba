"""Seeded random typed programs with handlers and the other control ops."""

from __future__ import annotations

import itertools
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from handler_ir import (Block, Cell, Effect, Fn, Op, Program, Tag, Type, Types,
                        Var, Vars, types_of)

NUMBERS: Types = ("i64", "i64", "i64", "i32", "i1", "f64")

# What a clause, or the body of a shift, does with its `k`.
USES = "last aborts maybe_last not_last twice drops stores wraps shares"
HANDLERS = f"handle {USES}"
SHIFTS = f"reset shift {USES}"
DYNAMIC = "zero shift0 control control0"

# A feature that a module lacks lets the compiler take a cheaper way, so each
# style leaves some out. With `common`, all programs have the same effects.
STYLES = {name: frozenset(features.split()) for name, features in {
    "in-place": "handle last",
    "in-place-aborts": "handle last aborts maybe_last finally tags errors",
    "in-place-winds": "handle last aborts finally wind common",
    "in-place-shifts": "handle last aborts finally reset shift twice escape",
    "one-effect": f"{HANDLERS} single",
    "one-common-effect": f"{HANDLERS} single common finally discards shallow",
    "deep": HANDLERS,
    "shallow": f"{HANDLERS} shallow tags common",
    "clean-ups": f"{HANDLERS} shallow finally discards errors",
    "winders": f"{HANDLERS} shallow wind discards tags",
    "extents": f"{HANDLERS} shallow finally discards wind errors",
    "no-handlers": f"{SHIFTS} abort escape callcc levels",
    "tagged-shift0": f"{SHIFTS} tags zero shift0",
    "delimiters": f"{SHIFTS} {DYNAMIC} tags abort escape",
    "plain-shifts": f"{HANDLERS} {SHIFTS} finally discards abort escape errors",
    "jumps": f"{HANDLERS} {SHIFTS} callcc abort escape wind finally levels",
    "everything": f"{HANDLERS} {SHIFTS} {DYNAMIC} shallow finally wind tags "
                  "abort escape callcc levels errors discards",
}.items()}

COMMON_EFFECTS = [Effect("swap", ("i64",), ("i64",)),
                  Effect("tick", (), ()),
                  Effect("mixed", ("f64", "i1"), ("i32", "f64"))]


@dataclass(frozen=True)
class Around:
    """A handler's clause, or with no effect a reset, that code expects."""

    effect: Effect | None
    tag: Var | None
    zero: bool = False
    level: int = 1


@dataclass
class Scope:
    """A block under construction."""

    visible: list[Var]
    around: tuple[Around, ...]
    # The function being defined, and the depth for its recursive call.
    recursion: tuple[Op, Var] | None = None
    ops: list[Op] = field(default_factory=list)
    # Numbers that have yet to affect the output.
    unseen: list[Var] = field(default_factory=list)

    def inner(self, *around: Around) -> Scope:
        return Scope(list(self.visible), self.around + around, self.recursion)

    def bind(self, variables: Vars) -> None:
        self.visible += variables
        self.unseen += [v for v in variables if v.type in NUMBERS]

    def having(self, kind: type) -> list[Var]:
        return [v for v in self.visible if isinstance(v.type, kind)]


class Generator:
    def __init__(self, style: str, seed: int) -> None:
        self.random = random.Random(f"{style} {seed}")
        self.features = STYLES[style]
        self.program = Program(f"p{seed}")
        self.numbers = itertools.count()
        # The first call of each function whose definition is complete, and
        # what was around it.
        self.calls: list[tuple[Op, tuple[Around, ...]]] = []
        # How often a clause or a clean-up has statements of its own.
        self.busy = self.random.choice([0.2, 0.5, 0.9])
        self.answer = self.types()
        self.effects = COMMON_EFFECTS if "common" in self.features else [
            Effect(f"p{seed}_e{i}", self.types(), self.types())
            for i in range(self.random.randint(2, 3))]
        if "single" in self.features:
            self.effects = self.effects[:1]

    def generate(self) -> Program:
        scope, argument = Scope([], ()), self.variables(("i64",))
        scope.bind(argument)
        self.choose({"handle": 3, "reset": 2})(
            scope, self.random.randint(3, 10))
        self.fill(scope, self.random.randint(0, 1))
        self.program.functions[self.program.name] = self.finish(
            scope, argument, ())
        return self.program

    # Choices.

    def chance(self, probability: float, feature: str = "") -> bool:
        return ((not feature or feature in self.features)
                and self.random.random() < probability)

    def choose(self,
               weights: dict[str, float]) -> Callable[[Scope, int], object]:
        optional = STYLES["everything"]
        names = [name for name in weights
                 if name in self.features or name not in optional]
        name, = self.random.choices(names, [weights[name] for name in names])
        method: Callable[[Scope, int], object] = getattr(self, f"add_{name}")
        return method

    def aside(self) -> int:
        return self.chance(self.busy) * self.random.choice([1, 1, 1, 1, 2])

    def types(self, closures: bool = True) -> Types:
        return tuple(
            Fn(self.types(False), self.types(False))
            if closures and self.chance(0.07) else self.random.choice(NUMBERS)
            for _ in range(self.random.choice([0, 0, 1, 1, 1, 1, 1, 2, 3])))

    def answer_at(self, tag: Var | None) -> Types:
        return tag.type.answer if tag and isinstance(tag.type, Tag) \
            else self.answer

    # Values.

    def variables(self, types: Types) -> Vars:
        return tuple(Var(next(self.numbers), type) for type in types)

    def emit(self, scope: Scope, kind: str, types: Types = (),
             operands: Vars = (), regions: Sequence[Block] = (),
             **fields: Any) -> Vars:
        results = self.variables(types)
        scope.ops.append(Op(kind, results, operands, tuple(regions), **fields))
        if kind not in ("constant", "convert", "addi", "subi", "less"):
            scope.bind(results)
        return results

    def constant(self, scope: Scope, number: int, type: Type = "i64") -> Var:
        return self.emit(scope, "constant", (type,), detail=number)[0]

    def convert(self, scope: Scope, number: Var, type: Type) -> Var:
        if number.type == type:
            return number
        if "i64" not in (number.type, type):
            number = self.convert(scope, number, "i64")
        return self.emit(scope, "convert", (type,), (number,))[0]

    def digest(self, scope: Scope) -> Var:
        """Returns an i64 that depends on all the unseen numbers."""
        total = self.constant(scope, self.random.randint(1, 999))
        while scope.unseen:
            number = self.convert(scope, scope.unseen.pop(), "i64")
            total, = self.emit(scope, self.random.choice(["addi", "subi"]),
                               ("i64",), (total, number))
        return total

    def value(self, scope: Scope, type: Type) -> Var:
        known = [v for v in scope.visible if v.type == type]
        if known and (self.chance(0.5) or isinstance(type, (Cell, Tag))):
            return self.random.choice(known)
        if isinstance(type, Fn):
            return self.closure(scope, scope.inner(), type,
                                self.random.randint(0, 1))
        if isinstance(type, Cell):
            initial = self.value(scope, type.content)
            return self.emit(scope, "ref", (type,), (initial,))[0]
        if isinstance(type, Tag):
            return self.emit(scope, "tag", (type,))[0]
        numbers = [v for v in scope.visible if v.type in NUMBERS]
        if numbers and self.chance(0.8 if type == "i1" else 0.3):
            return self.convert(scope, self.random.choice(numbers), type)
        return self.constant(
            scope, self.random.randint(0, 1 if type == "i1" else 99), type)

    def values(self, scope: Scope, types: Types) -> Vars:
        return tuple(self.value(scope, type) for type in types)

    def tag(self, scope: Scope) -> Var | None:
        if not self.chance(0.6, "tags"):
            return None
        if scope.having(Tag) and self.chance(0.4):
            return self.random.choice(scope.having(Tag))
        return self.emit(scope, "tag", (Tag(self.types()),))[0]

    def closure(self, scope: Scope, inner: Scope, type: Fn, size: int) -> Var:
        body = self.block(inner, type.inputs, type.results, size)
        return self.emit(scope, "lambda", (type,), regions=[body])[0]

    def apply(self, scope: Scope, callee: Var) -> Vars:
        assert isinstance(callee.type, Fn)
        return self.emit(scope, "apply", callee.type.results,
                         (callee, *self.values(scope, callee.type.inputs)))

    # Blocks.

    def finish(self, scope: Scope, params: Vars, types: Types) -> Block:
        last = scope.ops[-1].results if scope.ops else params
        if types_of(last) == types and self.chance(0.4):
            return Block(params, tuple(scope.ops), last)
        yields = [self.convert(scope, self.digest(scope), type)
                  if scope.unseen and type in NUMBERS and type != "i1"
                  else self.value(scope, type) for type in types]
        if scope.unseen or not types and not scope.ops:
            self.add_print(scope, 1)
        return Block(params, tuple(scope.ops), tuple(yields))

    def block(self, scope: Scope, inputs: Types, types: Types,
              size: int) -> Block:
        params = self.variables(inputs)
        scope.bind(params)
        self.fill(scope, size)
        return self.finish(scope, params, types)

    def fill(self, scope: Scope, size: int) -> None:
        while size > 0:
            part = self.random.choice([1, size, self.random.randint(1, size)])
            size -= part
            self.choose(self.leaves(scope) if part == 1 else {
                "handle": 6 if part > 2 else 1, "reset": 3 if part > 2 else 1,
                "finally": 5, "wind": 4, "if": 1.5, "for": 1, "function": 2,
                "recursion": 1, "lambda": 1, "escape": 1,
                "callcc": 2 * self.is_delimited(scope)})(scope, part - 1)

    def leaves(self, scope: Scope) -> dict[str, float]:
        return {
            "print": 1.5, "state": 0.7, "errors": 2 * self.busy,
            "perform": 8 * any(a.effect for a in scope.around),
            "shift": 5 * any(not a.effect for a in scope.around),
            "abort": 1 * self.is_delimited(scope),
            "apply": 3 * bool(scope.having(Fn)),
            "stored": 3 * bool(self.stores(scope)),
            "call": 3 * bool(self.callable_from(scope)),
            "recursive_call": 3 * bool(scope.recursion)}

    def callable_from(self, scope: Scope) -> list[Op]:
        effects = {a.effect for a in scope.around}
        return [call for call, around in self.calls
                if all(a.effect in effects for a in around)]

    @staticmethod
    def is_delimited(scope: Scope) -> bool:
        return any(not a.effect and not a.tag for a in scope.around)

    @staticmethod
    def stores(scope: Scope) -> list[Var]:
        return [v for v in scope.having(Cell) if v.type != Cell("i64")]

    def side(self, scope: Scope) -> Block:
        """Returns a clean-up, or a region of a winder."""
        inner = scope.inner()
        self.add_print(inner, 1)
        return self.block(inner, (), (), self.aside())

    def user(self, scope: Scope, inputs: Types, type: Fn, answer: Types,
             use: str, cell: Var | None) -> Block:
        """Returns a clause, or the body of a shift, whose `k` has `type`."""
        if use == "aborts":
            return self.block(scope, inputs, answer, self.random.randint(0, 1))
        params = self.variables((*inputs, type))
        scope.bind(params[:-1])
        k = params[-1]

        def resume_last(inner: Scope, arguments: Vars) -> Block:
            if inner.unseen:
                self.add_print(inner, 1)
            results = self.apply(inner, k)
            if type.results != answer:
                return self.finish(inner, arguments, answer)
            return Block(arguments, tuple(inner.ops), results)

        self.fill(scope, self.aside())
        match use:
            case "last":
                return resume_last(scope, params)
            case "maybe_last":
                condition, other = self.values(scope, ("i1",)), scope.inner()
                if self.chance(0.4, "discards"):
                    self.emit(other, "discard", (), (k,))
                results = self.emit(scope, "if", answer, condition, [
                    resume_last(scope.inner(), ()),
                    resume_last(other, ()) if self.chance(0.4)
                    else self.block(other, (), answer, 1)])
                return Block(params, tuple(scope.ops), results)
            case "not_last" | "twice":
                for _ in range(1 + (use == "twice")):
                    self.apply(scope, k)
            case "discards":
                self.emit(scope, "discard", (), (k,))
                if self.chance(0.3):
                    self.apply(scope, k)
            case "stores" if cell:
                self.emit(scope, "set", (), (cell, k))
            case "wraps":
                self.choose({"handle": 3, "reset": 2, "finally": 1})(
                    Scope([*scope.having(Tag), k], scope.around, ops=scope.ops,
                          unseen=scope.unseen), 0)
            case "shares":
                scope.visible.append(k)
                self.fill(scope, 2)
                self.apply(scope, k)
        self.fill(scope, self.random.choice([0, 0, 1]))
        return self.finish(scope, params, answer)

    def use(self, scope: Scope, type: Fn) -> tuple[str, Var | None]:
        """Chooses a use of `k`, and makes the cell if it needs one."""
        uses = [use for use in ["last", "last", "aborts", "discards",
                                *USES.split()] if use in self.features]
        use = self.random.choice(uses)
        return use, self.value(scope, Cell(type)) if use == "stores" else None

    def body(self, scope: Scope, around: Sequence[Around], types: Types,
             size: int) -> Block:
        """With size 0, the body applies the last function in sight."""
        inner = scope.inner(*around)
        if size == 0:
            self.apply(inner, inner.having(Fn)[-1])
        elif around and self.chance(0.15):
            self.apply(inner, self.closure(scope, scope.inner(*around),
                                           Fn(self.types(), types), size))
        else:
            self.fill(inner, size)
        return self.finish(inner, (), types)

    # Statements. Each takes the size of what it may hold.

    def add_print(self, scope: Scope, _: int) -> None:
        self.emit(scope, "print", (), (self.digest(scope),))

    def add_state(self, scope: Scope, _: int) -> None:
        cell = self.value(scope, Cell("i64"))
        old, = self.emit(scope, "get", ("i64",), (cell,))
        self.emit(scope, "set", (), (cell, self.digest(scope)))
        scope.unseen.append(old)

    def add_errors(self, scope: Scope, _: int) -> None:
        self.emit(scope, "assert", (), self.values(scope, ("i1",)),
                  detail=f"check {next(self.numbers)} fails")

    def add_perform(self, scope: Scope, _: int) -> None:
        target = self.random.choice([a for a in scope.around if a.effect])
        assert target.effect
        self.emit(scope, "perform", target.effect.results,
                  self.values(scope, target.effect.inputs),
                  detail=target.effect, tag=target.tag)

    def add_shift(self, scope: Scope, _: int) -> None:
        target = self.random.choice([a for a in scope.around if not a.effect])
        level = self.random.randint(1, target.level)
        kind = "shift" if level > 1 else self.random.choice([
            kind for kind in ["shift", "shift0", "shift0", "control",
                              "control0"] if kind in self.features])
        depth = max(i for i, a in enumerate(scope.around) if not a.effect
                    and a.tag is target.tag and a.level >= level)
        stays = not (kind.endswith("0") and scope.around[depth].zero)
        type = Fn(self.types(), self.answer_at(target.tag))
        use, cell = self.use(scope, type)
        inner = Scope(list(scope.visible), scope.around[:depth + stays])
        body = self.user(inner, (), type, type.results,
                         "drops" if use == "aborts" else use, cell)
        self.emit(scope, "shift", type.inputs, regions=[body], tag=target.tag,
                  keywords=f" as {kind}" * (kind != "shift"), level=level)

    def add_abort(self, scope: Scope, _: int) -> None:
        self.emit(scope, "abort", self.types(False),
                  self.values(scope, self.answer))

    def add_apply(self, scope: Scope, _: int) -> None:
        self.apply_or_discard(scope, self.random.choice(scope.having(Fn)))

    def add_stored(self, scope: Scope, _: int) -> None:
        cell = self.random.choice(self.stores(scope))
        assert isinstance(cell.type, Cell)
        self.apply_or_discard(
            scope, *self.emit(scope, "get", (cell.type.content,), (cell,)))

    def apply_or_discard(self, scope: Scope, callee: Var) -> None:
        if self.chance(0.2, "discards"):
            self.emit(scope, "discard", (), (callee,))
        else:
            self.apply(scope, callee)

    def add_call(self, scope: Scope, _: int) -> None:
        first = self.random.choice(self.callable_from(scope))
        self.emit(scope, "call", types_of(first.results),
                  self.values(scope, types_of(first.operands)),
                  detail=first.detail)

    def add_recursive_call(self, scope: Scope, _: int) -> None:
        assert scope.recursion
        first, depth = scope.recursion
        self.emit(scope, "call", types_of(first.results),
                  (*first.operands[:-1], depth), detail=first.detail)

    def add_function(self, scope: Scope, size: int,
                     recursive: bool = False) -> None:
        """The parameters have the names of the first call's arguments."""
        params = tuple(v for v in dict.fromkeys(scope.visible)
                       if isinstance(v.type, Tag) or self.chance(0.4))
        if recursive:
            params += (self.constant(scope, self.random.randint(1, 3)),)
        name, types = f"{self.program.name}_f{next(self.numbers)}", self.types()
        self.emit(scope, "call", types, params, detail=name)
        call = scope.ops[-1]
        around = tuple(a for a in scope.around if a.tag in (None, *params))
        inner = Scope(list(params), around)
        if recursive:
            one, deeper = self.constant(inner, 1), inner.inner()
            depth, = self.emit(inner, "subi", ("i64",), (params[-1], one))
            deeper.recursion = call, depth
            self.fill(deeper, size)
            if not any(op.detail == name
                       for op in Block((), tuple(deeper.ops), ()).walk()):
                self.add_recursive_call(deeper, 1)
            self.emit(inner, "if", types,
                      self.emit(inner, "less", ("i1",), (params[-1], one)),
                      [self.block(inner.inner(), (), types, 1),
                       self.finish(deeper, (), types)])
        else:
            self.fill(inner, size)
            self.calls.append((call, around))
        self.program.functions[name] = self.finish(inner, params, types)

    def add_recursion(self, scope: Scope, size: int) -> None:
        self.add_function(scope, size, recursive=True)

    def add_lambda(self, scope: Scope, size: int) -> None:
        self.apply(scope, self.closure(scope, scope.inner(),
                                       Fn(self.types(), self.types()), size))

    def add_if(self, scope: Scope, size: int) -> None:
        types = self.types()
        self.emit(scope, "if", types, self.values(scope, ("i1",)), [
            self.block(scope.inner(), (), types, part) for part in (size, 0)])

    def add_for(self, scope: Scope, size: int) -> None:
        type = self.random.choice(NUMBERS)
        bounds = [self.constant(scope, n)
                  for n in (0, self.random.randint(2, 3), 1)]
        self.emit(scope, "for", (type,), (*bounds, self.value(scope, type)),
                  [self.block(scope.inner(), ("i64", type), (type,), size)])

    def add_handle(self, scope: Scope, size: int) -> None:
        tag, shallow = self.tag(scope), self.chance(0.35, "shallow")
        effects = self.random.sample(
            self.effects, min(len(self.effects), self.random.choice([1, 1, 2])))
        answer, returns = self.types(), self.chance(0.35)
        types = self.types() if returns else answer
        ks = [Fn(e.results, types if shallow else answer) for e in effects]
        around = [Around(effect, tag) for effect in effects]
        body = self.body(scope, around, types, size)
        uses = [self.use(scope, k) for k in ks]
        clauses = [self.user(scope.inner(), effect.inputs, k, answer, *use)
                   for effect, k, use in zip(effects, ks, uses)]
        if returns:
            clauses.append(self.block(scope.inner(), types, answer,
                                      self.random.choice([0, 0, 1])))
        self.emit(scope, "handle", answer, regions=[body, *clauses], tag=tag,
                  detail=tuple(effects), keywords=" shallow" * shallow)
        if any(cell for _, cell in uses):
            self.add_stored(scope, 1)

    def add_reset(self, scope: Scope, size: int) -> None:
        tag, zero = self.tag(scope), self.chance(0.7, "zero")
        level = 1 + (not zero and self.chance(0.25, "levels"))
        types = self.answer_at(tag)
        body = self.body(scope, [Around(None, tag, zero, level)], types, size)
        self.emit(scope, "reset", types, regions=[body], tag=tag,
                  keywords=" zero" * zero, level=level)

    def add_finally(self, scope: Scope, size: int) -> None:
        types = self.types()
        self.emit(scope, "finally", types, regions=[
            self.body(scope, [], types, size), self.side(scope)])

    def add_wind(self, scope: Scope, size: int) -> None:
        types = self.types()
        self.emit(scope, "wind", types, regions=[
            self.body(scope, [], types, size), self.side(scope),
            self.side(scope)])

    def add_callcc(self, scope: Scope, size: int, keywords: str = "") -> None:
        types = self.types()
        k, = params = self.variables((Fn(types, ()),))
        cell = self.value(scope, Cell(k.type)) if self.chance(0.25) else None
        inner = scope.inner()
        inner.bind(params)
        if cell:
            self.emit(inner, "set", (), (cell, k))
        self.fill(inner, size)
        self.emit(scope, "callcc", types, keywords=keywords,
                  regions=[self.finish(inner, params, types)])

    def add_escape(self, scope: Scope, size: int) -> None:
        self.add_callcc(scope, size, " escape")

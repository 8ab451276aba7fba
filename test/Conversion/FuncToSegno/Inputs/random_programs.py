"""Makes a random typed module, together with a model of what it does.

Each statement is written as MLIR, and as a Python step `step(env, k)` in
continuation-passing style, where `env` maps names to values.
"""

import itertools
import random
import re
from dataclasses import dataclass, field

from random_types import (I64, MASK, Function, Memory, choose, signature,
                          spell)

SAVED = Function((I64,), (I64,), None)


class Stop(Exception):
    """The program ends with a run-time error."""


class TooLong(Exception):
    pass


@dataclass
class Block:
    # The answer type of the nearest reset, or None if there is no reset.
    answer: tuple
    depth: int
    values: list
    steps: list = field(default_factory=list)

    def run(self, env, k, start=0):
        if start == len(self.steps):
            return k(env)
        return self.steps[start](env, lambda env: self.run(env, k, start + 1))


def bind(env, names, values):
    return {**env, **dict(zip(names, values))}


def listed(names, types):
    return f"{', '.join(names)} : {spell(types)}" if names else ""


def declared(names, types):
    return ", ".join(f"{name}: {type.text}" for name, type in zip(names, types))


class Generator:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.counter = itertools.count()
        self.lines, self.functions, self.printed = [], [], []
        self.saved, self.fuel = None, 3000
        self.is_well_typed = True
        self.answers = [(I64,), self.types()]

    def name(self):
        return f"%v{next(self.counter)}"

    def types(self):
        return tuple(choose(self.random)
                     for _ in range(self.random.choice([0, 1, 1, 2, 2, 3, 7])))

    def expand(self, template, **names):
        names["T"] = self.name() + "_"
        self.lines.append(re.sub("%([A-Z])", lambda m: names[m[1]], template))

    def compute(self, block, name, function):
        block.steps.append(lambda env, k: k({**env, name: function(env)}))

    def constant(self, number):
        name = self.name()
        self.lines.append(f"{name} = arith.constant {number} : i64")
        return name

    def unpack(self, block, name, type):
        result = self.name()
        if isinstance(type, Memory):
            item = self.name()
            self.expand(type.load, V=name, E=item)
            self.compute(block, item, lambda env: env[name][0])
            return self.unpack(block, item, type.element)
        self.expand(type.unpack, V=name, X=result)
        self.compute(block, result, lambda env: env[name])
        return result

    def number(self, block):
        """Mixes two values in scope into an i64."""
        data = [value for value in block.values
                if not isinstance(value[1], Function)]
        a, b = (self.unpack(block, *self.random.choice(values))
                for values in [data[-4:], data])
        salt, result = self.random.getrandbits(62), self.name()
        self.expand("""%T0 = arith.addi %A, %S : i64
%T1 = arith.muli %T0, %S : i64
%T2 = arith.shrui %T1, %H : i64
%R = arith.addi %T2, %B : i64""", A=a, B=b, R=result, S=self.constant(salt),
                    H=self.constant(9))
        self.compute(block, result, lambda env: (
            ((env[a] + salt) * salt & MASK) >> 9) + env[b] & MASK)
        return result

    def below(self, block, limit):
        number, result = self.number(block), self.name()
        self.expand("%R = arith.remui %X, %L : i64", R=result, X=number,
                    L=self.constant(limit))
        self.compute(block, result, lambda env: env[number] % limit)
        return result

    def store(self, block, name, type):
        item = self.value(block, type.element)
        self.expand(type.store, V=name, E=item)
        self.compute(block, "", lambda env: env[name].insert(0, env[item]))

    def make(self, block, type, escapes=False):
        name = self.name()
        if isinstance(type, Memory):
            op = "alloc" if escapes or self.random.random() < 0.5 else "alloca"
            self.expand(type.allocate.replace("ALLOC", f"memref.{op}"), V=name)
            self.compute(block, name, lambda env: [])
            self.store(block, name, type)
        else:
            number = self.number(block)
            self.expand(type.pack, V=name, X=number)
            self.compute(block, name, lambda env: type.model(env[number]))
        block.values.append((name, type))
        return name

    def value(self, block, type, escapes=False):
        known = [name for name, other in block.values if other == type]
        if known and not (escapes and isinstance(type, Memory)):
            if isinstance(type, Function) or self.random.random() < 0.6:
                return self.random.choice(known)
        return self.make(block, type, escapes)

    def operands(self, block, types):
        return [self.value(block, type) for type in types]

    def body(self, outer, answer, parameters, types, end, among=()):
        """Writes the rest of a region, with the statements `among` others.
        Returns `run(env, k)`, where `k` takes the values that it ends with."""
        block = Block(answer, outer.depth + 1, [*outer.values, *parameters])
        count = self.random.randint(1, max(2, 5 - 2 * outer.depth))
        kinds = [*among, *[self.statement] * count]
        self.random.shuffle(kinds)
        for kind in kinds:
            kind(block)
        names = [self.value(block, type, escapes=end != "scf.yield")
                 for type in types]
        self.lines.append(f"{end} {listed(names, types)}\n}}")

        def run(env, k):
            self.fuel -= 1
            if self.fuel < 0:
                raise TooLong
            return block.run(env, lambda env: k([env[name] for name in names]))
        return run

    def finish(self, block, names, step):
        """Adds a step that gives the results of an op to its continuation."""
        block.values += names
        block.steps.append(lambda env, k: step(env, lambda values: k(
            bind(env, [name for name, _ in names], values))))

    def open(self, types, text):
        """Starts an op whose results are not yet in scope."""
        names = [self.name() for _ in types]
        self.lines.append(f"{', '.join(names)} = {text}" if names else text)
        return list(zip(names, types))

    def statement(self, block):
        kinds = [self.show, self.show, self.change, self.call, self.apply,
                 self.apply, self.save, self.resume_saved,
                 lambda block: self.make(block, choose(self.random))]
        if block.depth < 4:
            kinds += [self.branch, self.loop, self.reset, self.closure]
            kinds += [self.shift] * 3 * (block.answer is not None)
        self.random.choice(kinds)(block)

    def show(self, block):
        number = self.below(block, 1000003)
        self.lines.append(f"func.call @print({number}) : (i64) -> ()")
        self.compute(block, "", lambda env: self.printed.append(env[number]))

    def change(self, block):
        places = [each for each in block.values if isinstance(each[1], Memory)]
        if places:
            self.store(block, *self.random.choice(places))

    def branch(self, block):
        bit, test, types = self.below(block, 2), self.name(), self.types()
        self.lines.append(f"{test} = arith.trunci {bit} : i64 to i1")
        results = self.open(types, f"scf.if {test} -> ({spell(types)}) {{")
        # Sometimes an arm expects another answer, which only a run can tell.
        answer = (block.answer if self.random.random() < 0.95
                  else self.random.choice(self.answers))
        self.is_well_typed &= answer == block.answer
        yes = self.body(block, answer, [], types, "scf.yield")
        self.lines.append("else {")
        no = self.body(block, block.answer, [], types, "scf.yield")
        self.finish(block, results,
                    lambda env, k: (yes if env[bit] else no)(env, k))

    def loop(self, block):
        count, types = self.below(block, 4), self.types()
        firsts = self.operands(block, types)
        index, *names = (self.name() for _ in [I64, *types])
        carried = ", ".join(map(" = ".join, zip(names, firsts)))
        results = self.open(types, (
            f"scf.for {index} = {self.constant(0)} to {count} step "
            f"{self.constant(1)} "
            + f"iter_args({carried}) -> ({spell(types)})" * bool(types)
            + " : i64 {"))
        body = self.body(block, block.answer,
                         [(index, I64), *zip(names, types)],
                         types, "scf.yield")

        def turn(env, k, number, values):
            if number == env[count]:
                return k(values)
            return body(bind(env, [index, *names], [number, *values]),
                        lambda values: turn(env, k, number + 1, values))
        self.finish(block, results, lambda env, k: turn(
            env, k, 0, [env[name] for name in firsts]))

    def reset(self, block):
        answer = self.random.choice(self.answers)
        arrow = f"-> {spell(answer)}" * bool(answer)
        results = self.open(answer, f"segno.reset {arrow} {{")
        body = self.body(block, answer, [], answer, "segno.yield",
                         [self.call, self.show])
        self.finish(block, results, lambda env, k: k(
            body({**env, "answer": spell(answer)}, list)))

    def shift(self, block):
        types, name = self.random.choice([(I64,), self.types()]), self.name()
        type = Function(types, block.answer, None)
        colon = f": {spell(types)}" * bool(types)
        results = self.open(types,
                            f"segno.shift ({name}: {type.text}) {colon} {{")
        times = self.random.choice([0, 1, 1, 1, 2, 2])
        body = self.body(block, block.answer, [(name, type)], block.answer,
                         "segno.yield",
                         [lambda inner: self.resume(inner, name, type)] * times)

        def step(env, k):
            if env["answer"] != spell(block.answer):
                raise Stop("shift has no reset" if env["answer"] is None
                           else "shift has the answer type")
            return body({**env, name: lambda args, _, rest: rest(k(args))},
                        list)
        self.finish(block, results, step)

    def closure(self, block):
        type = Function(self.types(), self.types(), block.answer)
        names = [self.name() for _ in type.inputs]
        results = self.open([type], (
            f"segno.lambda ({declared(names, type.inputs)}) : {type.text} {{"))
        body = self.body(block, block.answer, zip(names, type.inputs),
                         type.results, "segno.yield")
        self.finish(block, results, lambda env, k: k([
            lambda args, answer, rest: body(
                bind(env, ["answer", *names], [answer, *args]), rest)]))
        self.apply(block)

    def invoke(self, block, type, text, find):
        args = self.operands(block, type.inputs)
        results = self.open(type.results, text.replace("ARGS", ", ".join(args)))
        self.finish(block, results, lambda env, k: find(env)(
            [env[name] for name in args], env["answer"], k))

    def apply(self, block):
        callees = [(name, type) for name, type in block.values
                   if isinstance(type, Function)
                   and type.answer in [None, block.answer]]
        if callees:
            self.resume(block, *self.random.choice(callees[-2:]))

    def resume(self, block, name, type):
        self.invoke(block, type, f"segno.apply {name}(ARGS) : {type.text}",
                    lambda env: env[name])

    def call(self, block):
        callees = [callee for callee in self.functions
                   if callee[1].answer in [None, block.answer]]
        if not callees:
            return
        symbol, type, function = self.random.choice(callees)
        text = signature(type.inputs, type.results)
        op = f"func.call {symbol}"
        if self.random.random() < 0.2:
            pointer = self.name()
            self.lines.append(f"{pointer} = func.constant {symbol} : {text}")
            op = f"func.call_indirect {pointer}"
        self.invoke(block, type, f"{op}(ARGS) : {text}", lambda env: function)

    def save(self, block):
        for name in [name for name, type in block.values if type == SAVED][-1:]:
            self.lines.append(f"func.call @save({name}) : ({SAVED.text}) -> ()")
            self.compute(block, "",
                         lambda env: setattr(self, "saved", env[name]))

    def resume_saved(self, block):
        """It is taken out first, or most programs would never end."""
        def take(env):
            saved, self.saved = self.saved, None
            return saved or (lambda args, _, rest: rest(args))
        self.invoke(block, SAVED, "func.call @resume(ARGS) : (i64) -> i64",
                    take)

    def function(self, symbol, type):
        names = [self.name() for _ in type.inputs]
        visibility = self.random.choice(["private", "private", "public"])
        self.lines.append(
            f"func.func {visibility} {symbol}({declared(names, type.inputs)})"
            f" -> ({spell(type.results)}) {{")
        body = self.body(Block(None, 0, []), type.answer,
                         zip(names, type.inputs), type.results, "func.return",
                         [self.call, self.show])
        self.functions.append((symbol, type, lambda args, answer, rest: body(
            bind({"answer": answer}, names, args), rest)))

    def module(self):
        """Returns the text, what it prints, and its error or None."""
        for index in range(self.random.randrange(1, 5)):
            self.function(f"@f{index}", Function(
                (I64, *self.types()), self.types(),
                self.random.choice([None, *self.answers, *self.answers])))
        self.lines.append("func.func @main() {")
        seed = self.name()
        self.lines.append(f"{seed} = func.call @seed() : () -> i64")
        main = Block(None, 0, [(seed, I64)])
        for kind in [self.reset, self.statement, self.resume_saved] * 2:
            kind(main)
            self.show(main)
        self.lines.append("func.return\n}\n")
        error = None
        try:
            main.run({"answer": None, seed: 7}, lambda env: None)
        except Stop as stop:
            error = str(stop)
        return ("\n".join(self.lines),
                "".join(f"{number}\n" for number in self.printed), error)

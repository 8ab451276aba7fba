"""Random programs on every kind of number, in loops, cells and data.

The compiler guesses which numbers are fixnums and which flonums. Here the
guesses often fail, at any turn of a loop.
"""

import random

from programs import Int

LITERALS = [0, 1, 2, -1, 7, 1000, 2**31, 2**53 + 1, 2**62 - 1, -2**62, 2**64,
            "0.0", "-0.0", "1.5", "-2.25", "1e300", "+nan.0", "1/2"]


class Generator:
    def __init__(self, seed):
        self.random = random.Random(f"arithmetic {seed}")
        self.suffix = f"_{seed}"
        self.count = 0
        self.literals = self.random.sample(LITERALS, 4) + [1, 3]
        self.functions = []

    def name(self):
        self.count += 1
        return f"x{self.count}{self.suffix}"

    def pick(self, *choices):
        return self.random.choice(choices)

    def literal(self):
        return self.random.choice(self.literals)

    def case(self):
        forms = []
        for _ in range(self.pick(1, 2, 3)):
            name = self.name()
            parameters = [self.name() for _ in range(self.pick(1, 2, 3, 11))]
            forms.append(["define", [name, *parameters],
                          self.number(parameters, self.pick(6, 12, 24))])
            self.functions.append((name, len(parameters)))
        # Through a list, so that the arguments are not known.
        rows = [[self.pick(*LITERALS, 1, 2, 5) for _ in parameters]
                for _ in range(5)]
        return forms + [["for-each", ["lambda", ["row"], [
            "writeln", ["reset", ["apply", name, "row"]]]], ["quote", rows]]]

    def test(self, names, size):
        if self.random.random() < 0.3:
            return [self.pick("zero?", "positive?", "negative?", "flonum?",
                              "exact-integer?"), self.number(names, size)]
        return [self.pick("<", ">", "=", "<=", ">=", "eqv?"),
                *self.numbers(names, size, 2)]

    def numbers(self, names, size, count):
        return [self.number(names, size // count) for _ in range(count)]

    def number(self, names, size):
        if size <= 1:
            return Int(["values", self.literal()]) if (
                self.random.random() < 0.25) else self.random.choice(names)
        make = self.pick(*[self.arithmetic] * 5, self.on_integers, self.branch,
                         self.binding, self.assignment, self.loop, self.loop,
                         self.recursion, self.data, self.call, self.capture)
        return Int(make(names, size - 1))

    def arithmetic(self, names, size):
        one = self.number(names, size)
        # A literal factor keeps exact numbers from growing exponentially.
        return self.pick(
            [self.pick("+", "-"), *self.numbers(names, size, 2)],
            [self.pick("+", "-", "max", "min"), *self.numbers(names, size, 2)],
            ["*", one, self.literal()], ["/", one, self.pick(2, -1, "0.5")],
            [self.pick("-", "abs", "add1", "sub1", "exact->inexact"), one])

    def on_integers(self, names, size):
        x = self.name()
        operator = self.pick("quotient", "remainder", "modulo", "bitwise-and")
        return ["let", [[x, self.number(names, size)]], [
            "if", ["exact-integer?", x],
            [operator, x, self.pick(-1, -3, 2, 7, 2**62)], x]]

    def branch(self, names, size):
        return ["if", self.test(names, size // 3),
                *self.numbers(names, size, 2)]

    def binding(self, names, size):
        x = self.name()
        return ["let", [[x, self.number(names, size // 2)]],
                self.number(names + [x, x], size // 2)]

    def assignment(self, names, size):
        value, rest = self.numbers(names, size, 2)
        return ["begin", ["set!", self.random.choice(names), value], rest]

    def loop(self, names, size):
        i, a, b = self.name(), self.name(), self.name()
        steps = self.numbers(names + [a, a, b, b], size, 3)
        starts = self.numbers(names, 2, 2)
        return ["do", [[i, 0, ["+", i, 1]], [a, starts[0], steps[0]],
                       [b, starts[1], ["+", i, steps[1]]]],
                [["=", i, 3], steps[2]]]

    def recursion(self, names, size):
        f, depth, a = self.name(), self.name(), self.name()
        left, right = ([f, ["-", depth, 1], argument]
                       for argument in self.numbers(names + [a, a], size, 2))
        return ["let", f, [[depth, 2], [a, self.number(names, 1)]],
                ["if", ["=", depth, 0], a,
                 [self.pick("+", "-", "begin"), left, right]]]

    def data(self, names, size):
        v = self.name()
        first, second, third = self.numbers(names, size, 3)
        return ["let", [[v, ["vector", first, second]]],
                ["when", self.test(names, 2), ["vector-set!", v, 0, third]],
                ["+", self.number(names, 1),
                 ["-", ["vector-ref", v, 0], ["vector-ref", v, 1]]]]

    def call(self, names, size):
        if not self.functions or self.random.random() < 0.3:
            return ["foldl", self.pick("+", "-", "max"), self.literal(),
                    ["list", *self.numbers(names, size, 2)]]
        name, count = self.random.choice(self.functions)
        return [name, *self.numbers(names, size, count)]

    def capture(self, names, size):
        k = self.name()
        first, second = self.numbers(names, size, 2)
        return ["reset", ["+", self.number(names, 1), [
            "shift", k, ["-", [k, first], [k, second]]]]]

"""The types of random programs. A value is made from an i64, and gives one.

In a template, X is the i64, V is the value, and T starts a name of its own.
"""

from dataclasses import dataclass
from typing import Callable, Optional

MASK = 2**64 - 1


@dataclass(frozen=True)
class Scalar:
    text: str
    pack: str
    unpack: str
    # What unpacking gives, for the number that was packed.
    model: Callable[[int], int]


@dataclass(frozen=True)
class Memory:
    """Holds one value E, in a place that all resumptions share."""

    text: str
    element: Scalar
    allocate: str
    load: str
    store: str


@dataclass(frozen=True)
class Function:
    inputs: tuple
    results: tuple
    # The answer of the shifts in it, or None for a continuation.
    answer: Optional[tuple]

    @property
    def text(self):
        return f"!segno.fn<{signature(self.inputs, self.results)}>"


def spell(types):
    return ", ".join(type.text for type in types)


def signature(inputs, results):
    return f"({spell(inputs)}) -> ({spell(results)})"


def narrow(bits):
    return Scalar(f"i{bits}", f"%V = arith.trunci %X : i64 to i{bits}",
                  f"%X = arith.extui %V : i{bits} to i64",
                  lambda x: x % 2**bits)


def wide(bits):
    """Every word is filled, and the first and the last are read."""
    name, factor = f"i{bits}", 2**(bits - 1) // 3 | 1

    def model(x):
        value = x * factor % 2**bits
        return (value ^ value >> bits - 64) & MASK

    return Scalar(name, f"""%T0 = arith.extui %X : i64 to {name}
%T1 = arith.constant {factor} : {name}
%V = arith.muli %T0, %T1 : {name}""", f"""\
%T0 = arith.constant {bits - 64} : {name}
%T1 = arith.shrui %V, %T0 : {name}
%T2 = arith.xori %V, %T1 : {name}
%X = arith.trunci %T2 : {name} to i64""", model)


def real(name):
    return Scalar(name, f"""%T0 = arith.trunci %X : i64 to i7
%V = arith.uitofp %T0 : i7 to {name}""",
                  f"%X = arith.fptoui %V : {name} to i64", lambda x: x % 128)


def around(inner, text, pack, unpack):
    """A type that holds a value I of another."""
    def rename(template):
        return template.replace("%T", "%Ti").replace("%V", "%I")

    return Scalar(text, f"{rename(inner.pack)}\n{pack}".replace("%I", "%Tv"),
                  f"{unpack}\n{rename(inner.unpack)}".replace("%I", "%Tv"),
                  inner.model)


def vector(shape, inner):
    name = f"vector<{'x'.join(map(str, shape))}x{inner.text}>"
    last = ", ".join(str(size - 1) for size in shape)
    return around(inner, name, f"""%T0 = ub.poison : {name}
%V = vector.insert %I, %T0[{last}] : {inner.text} into {name}""",
                  f"%I = vector.extract %V[{last}] : {inner.text} from {name}")


def complex_of(inner):
    name = f"complex<{inner.text}>"
    return around(inner, name, f"""%T0 = arith.constant 0.5 : {inner.text}
%V = complex.create %T0, %I : {name}""", f"%I = complex.im %V : {name}")


def memref(element, rank, kind):
    """Its sizes are 2, and its place is the last. ALLOC is the op."""
    def name(size, layout=""):
        return f"memref<{f'{size}x' * rank}{element.text}{layout}>"

    def each(word):
        return ", ".join([word] * rank)

    text, allocate = name(2), f"%V = ALLOC() : {name(2)}"
    if kind == "dynamic":
        text = name("?")
        allocate = f"""%T0 = arith.constant 2 : index
%V = ALLOC({each("%T0")}) : {text}"""
    elif kind == "view":
        strides = [2 * 4**power for power in reversed(range(rank))]
        text = name(2, f", strided<{strides}, offset: {sum(strides) // 2}>")
        allocate = f"""%T0 = ALLOC() : {name(4)}
%V = memref.subview %T0[{each("1")}] [{each("2")}] [{each("2")}]
    : {name(4)} to {text}"""
    one, place = "%T0 = arith.constant 1 : index", f"%V[{each('%T0')}] : {text}"
    return Memory(text, element, allocate, f"{one}\n%E = memref.load {place}",
                  f"{one}\nmemref.store %E, {place}")


def cell(element):
    text = f"!segno.ref<{element.text}>"
    return Memory(text, element, f"%V = segno.ref : {text}",
                  f"%E = segno.get %V : {text}", f"segno.set %V, %E : {text}")


I64 = Scalar("i64", "%V = arith.ori %X, %X : i64",
             "%X = arith.ori %V, %V : i64", lambda x: x)
INDEX = Scalar("index", "%V = arith.index_cast %X : i64 to index",
               "%X = arith.index_cast %V : index to i64", lambda x: x)
SCALARS = [
    I64, INDEX, *map(narrow, [1, 7, 8, 16, 32, 37]), *map(wide, [65, 128, 200]),
    *map(real, ["f16", "f32", "f64", "f128"]), complex_of(real("f32")),
    vector([3], narrow(8)), vector([5], narrow(1)), vector([4], real("f32")),
    vector([8], real("f64")), vector([2, 3], narrow(16))]


def choose(random):
    element, roll = random.choice(SCALARS), random.random()
    if roll < 0.7:
        return element
    if roll < 0.75:
        return cell(element)
    rank = random.randrange(4)
    kinds = ["static", "dynamic", "view"] if rank else ["static"]
    return memref(element, rank, random.choice(kinds))

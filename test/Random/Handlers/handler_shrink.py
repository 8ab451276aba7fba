"""The slightly smaller variants of a program, which are all well typed."""

import itertools
from collections.abc import Iterator
from dataclasses import replace

from handler_ir import Block, Cell, Fn, Op, Program, Tag, Var, types_of

# Above the generator's numbers.
NUMBERS = itertools.count(100000)


def define(variable: Var) -> list[Op]:
    """Returns the simplest ops that give the variable a value."""
    def fresh(*types: str | Fn | Cell | Tag) -> tuple[Var, ...]:
        return tuple(Var(next(NUMBERS), type) for type in types)

    match variable.type:
        case Fn(inputs, results):
            yields = fresh(*results)
            body = Block(fresh(*inputs),
                         tuple(op for v in yields for op in define(v)), yields)
            return [Op("lambda", (variable,), regions=(body,))]
        case Cell(content):
            initial = fresh(content)
            return [*define(*initial), Op("ref", (variable,), initial)]
        case Tag():
            return [Op("tag", (variable,))]
    return [Op("constant", (variable,), detail=1)]


def rename(block: Block, names: dict[Var, Var]) -> Block:
    return Block(block.params, tuple(
        replace(op, operands=tuple(names.get(v, v) for v in op.operands),
                tag=op.tag and names.get(op.tag, op.tag),
                regions=tuple(rename(region, names) for region in op.regions))
        for op in block.ops), tuple(names.get(v, v) for v in block.yields))


def without_dead_values(block: Block, used: set[Var | None]) -> Block:
    used.update(block.yields)
    ops = []
    for op in reversed(block.ops):
        if used.isdisjoint(op.results) and op.kind in (
                "constant", "addi", "subi", "less", "convert", "lambda", "tag",
                "ref", "get"):
            continue
        used.update((*op.operands, op.tag))
        ops.append(replace(op, regions=tuple(
            without_dead_values(region, used) for region in op.regions)))
    return replace(block, ops=tuple(reversed(ops)))


def smaller_blocks(block: Block) -> Iterator[Block]:
    for i, op in reversed(list(enumerate(block.ops))):
        def spliced(*ops: Op) -> Block:
            return replace(block, ops=block.ops[:i] + ops + block.ops[i + 1:])

        defaults = [new for result in op.results for new in define(result)]
        yield spliced(*defaults)
        for region in op.regions:
            if region.params:
                continue
            if types_of(region.yields) == types_of(op.results):
                yield rename(spliced(*region.ops),
                             dict(zip(op.results, region.yields)))
            else:
                yield spliced(*region.ops, *defaults)
        for j, region in enumerate(op.regions):
            for variant in smaller_blocks(region):
                yield spliced(replace(op, regions=(
                    *op.regions[:j], variant, *op.regions[j + 1:])))


def size(program: Program) -> int:
    return sum(1 if op.kind == "constant" else 3 for name in program.reachable()
               for op in program.functions[name].walk())


def smaller(program: Program) -> list[Program]:
    """The smallest come first."""
    variants = (
        Program(program.name, program.functions
                | {name: without_dead_values(block, set())})
        for name in program.reachable()
        for block in smaller_blocks(program.functions[name]))
    limit = size(program)
    return sorted((v for v in variants if size(v) < limit), key=size)

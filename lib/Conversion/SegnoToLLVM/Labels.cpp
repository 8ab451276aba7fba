//===- Labels.cpp - Joins, loops and the two copies -----------------------===//
//
// A join waits for its edges, and assumes what they all know. A loop cannot
// wait, so it guesses, and an edge that comes after that checks the guess.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Labels.h"
#include "Conversion/SegnoToLLVM/Loop.h"

using namespace mlir;
using namespace segno;

Labels::Label &Labels::get(Operation *start, bool isGeneral) {
  auto [entry, isNew] = labels.try_emplace({start, isGeneral});
  Label &label = entry->second;
  if (isNew) {
    label.start = start;
    label.isGeneral = isGeneral;
    agenda[{!isGeneral, r.liveness.positions.get(start)}] = &label;
  }
  return label;
}

void Labels::jumpToBody(Operation *header) {
  Operation *start = &header->getRegion(0).front().front();
  Loop loop(r.parent, header);
  Label &label = get(start, r.state.isGeneral && !(loop && r.parent.speculate));
  if (!loop)
    label.hasOneEdge = header->hasOneUse() && isa<ContOp>(header) &&
                       !isa<LetRecOp>(header->getParentOp()) &&
                       !(label.isGeneral && r.parent.getGuess(start).kind);
  else if (!label.block)
    settle(label, [&](Value input) {
      return loop.expect(input, r.state.bindings.at(input).getNumber());
    });
  jumpTo(label);
}

void Labels::jumpTo(Label &label) {
  if (label.block)
    connect(label);
  else
    label.waiting.push_back(r.leave(label.start));
}

void Labels::settle(Label &label, function_ref<Number(Value)> getNumber) {
  label.block = m.addBlock(m.ptr);
  for (Value value : r.liveness.getLive(label.start)) {
    const Binding &held = r.state.bindings.at(value);
    Number number =
        label.isGeneral || !held.isManaged ? Number::Unknown : getNumber(value);
    Binding input{nullptr, held.isManaged, number == Number::Fixnum};
    if (number == Number::Flonum)
      input.flonum = label.block->addArgument(m.getF64Type(), m.getLoc());
    else
      input.value = label.block->addArgument(
          held.isManaged ? m.i64 : held.value.getType(), m.getLoc());
    label.inputs.push_back(input);
    r.hasUnboxed |= number == Number::Flonum;
  }
}

void Labels::connect(Label &label) {
  ArrayRef<Value> live = r.liveness.getLive(label.start);
  for (auto [value, input] : llvm::zip_equal(live, label.inputs))
    if (!input.flonum)
      r.box(value, label.start);
  if (r.state.budget < label.budget)
    r.reserve(label.start, std::max(label.budget, 0));

  Edge wrongGuess = r.leave(label.start);
  Block *otherwise = wrongGuess.block = m.addBlock();
  SmallVector<Value> arguments = {m.hp};
  for (auto [value, input] : llvm::zip_equal(live, label.inputs)) {
    const Binding &held = r.state.bindings.at(value);
    if (input.isFixnum && !held.isFixnum)
      m.expect(m.isFixnum(held.value), otherwise);
    if (!input.flonum)
      arguments.push_back(held.value);
    else
      arguments.push_back(held.flonum ? held.flonum
                                      : m.unboxFlonum(held.value, otherwise));
  }
  m.jump(label.block, arguments);
  goGeneral(std::move(wrongGuess), label.start);
}

void Labels::goGeneral(Operation *start) {
  jumpTo(get(start, /*isGeneral=*/true));
}

void Labels::goGeneral(Edge edge, Operation *start) {
  if (edge.block->hasNoPredecessors())
    return edge.block->erase();
  Edge fast{std::move(r.state), m.getBlock(), m.hp};
  r.resume(std::move(edge));
  goGeneral(start);
  r.resume(std::move(fast));
}

void Labels::emitAll(function_ref<void(Operation *, bool)> emitTerm) {
  while (!agenda.empty()) {
    Label &label = *agenda.extract(agenda.begin()).mapped();
    m.setLoc(label.start->getLoc());
    SmallVector<Edge, 0> edges = std::move(label.waiting);
    if (label.hasOneEdge && edges.size() == 1) {
      r.resume(std::move(edges.front()));
      // Should another edge come after all, it gets a copy of its own.
      Operation *start = label.start;
      labels.erase({start, label.isGeneral});
      emitTerm(start, /*isLabelled=*/false);
      continue;
    }

    if (!label.block) {
      r.resume(edges.front());
      settle(label, [&](Value input) {
        auto numbers = llvm::map_to_vector(edges, [&](Edge &edge) {
          return edge.state.bindings.at(input).getNumber();
        });
        return llvm::all_equal(numbers) ? numbers.front() : Number::Unknown;
      });
      label.budget = llvm::min_element(edges, [](Edge &a, Edge &b) {
                       return a.state.budget < b.state.budget;
                     })->state.budget;
    }
    for (Edge &edge : edges) {
      r.resume(std::move(edge));
      connect(label);
    }

    Edge entry{{label.budget, label.isGeneral},
               label.block,
               label.block->getArgument(0)};
    for (auto [value, input] :
         llvm::zip_equal(r.liveness.getLive(label.start), label.inputs))
      entry.state.bindings[value] = input;
    r.resume(std::move(entry));
    emitTerm(label.start, /*isLabelled=*/label.isGeneral);
  }
}

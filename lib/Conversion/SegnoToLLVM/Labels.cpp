//===- Labels.cpp - Joins, loops and the two copies -----------------------===//
//
// A join waits for its edges, and assumes what they all know. A loop cannot
// wait, so it guesses, and an edge that comes after that checks the guess.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/Primitives.h"
#include "Conversion/SegnoToLLVM/Speculation.h"

using namespace mlir;
using namespace segno;

FunctionEmitter::Edge FunctionEmitter::leave(Operation *start) {
  Edge edge{{state.budget, state.isGeneral}, m.getBlock(), m.hp};
  for (Value value : plan.getLive(start))
    edge.state.bindings[value] = state.bindings.at(value);
  return edge;
}

void FunctionEmitter::resume(Edge edge) {
  state = std::move(edge.state);
  m.setInsertionPointToEnd(edge.block);
  m.hp = edge.hp;
}

FunctionEmitter::Label &FunctionEmitter::getLabel(Operation *start,
                                                  bool isGeneral) {
  auto [entry, isNew] = labels.try_emplace({start, isGeneral});
  Label &label = entry->second;
  if (isNew) {
    label.start = start;
    label.isGeneral = isGeneral;
    agenda[{!isGeneral, plan.getPosition(start)}] = &label;
  }
  return label;
}

void FunctionEmitter::jumpToBody(const Abstraction &target,
                                 ArrayRef<Binding> args) {
  for (auto [parameter, arg] : llvm::zip_equal(target.getParameters(), args))
    state.bindings[parameter] = arg;
  if (target.representation == Representation::Closure)
    reloadCaptures();

  Operation *start = &target.getBody().front();
  Loop loop(plan, parent.guesses, target);
  Label &label =
      getLabel(start, state.isGeneral && !(loop && parent.speculate));
  if (!loop)
    label.hasOneEdge = target.op->hasOneUse() && isa<ContOp>(target.op) &&
                       !isa<LetRecOp>(target.op->getParentOp()) &&
                       !(label.isGeneral && getArithmetic(start));
  else if (!label.block)
    settle(label, [&](Value input) {
      return loop.expect(input, getNumber(state.bindings.at(input)));
    });
  jumpTo(label);
}

void FunctionEmitter::jumpTo(Label &label) {
  if (label.block)
    connect(label);
  else
    label.waiting.push_back(leave(label.start));
}

void FunctionEmitter::settle(Label &label,
                             function_ref<Number(Value)> getNumber) {
  label.block = m.addBlock(m.ptr);
  for (Value value : plan.getLive(label.start)) {
    const Binding &held = state.bindings.at(value);
    Number number =
        label.isGeneral || !held.isManaged ? Number::Unknown : getNumber(value);
    Binding input{nullptr, held.isManaged, number == Number::Fixnum};
    if (number == Number::Flonum)
      input.flonum = label.block->addArgument(m.getF64Type(), m.getLoc());
    else
      input.value = label.block->addArgument(
          held.isManaged ? m.i64 : held.value.getType(), m.getLoc());
    label.inputs.push_back(input);
  }
}

void FunctionEmitter::connect(Label &label) {
  ArrayRef<Value> live = plan.getLive(label.start);
  SmallVector<Value> boxed;
  for (auto [value, input] : llvm::zip_equal(live, label.inputs))
    if (!input.flonum)
      boxed.push_back(value);
  boxFlonums(label.start, boxed);
  if (state.budget < label.budget)
    reserve(label.start, std::max(label.budget, 0));

  Edge wrongGuess = leave(label.start);
  Block *otherwise = wrongGuess.block = m.addBlock();
  SmallVector<Value> arguments = {m.hp};
  for (auto [value, input] : llvm::zip_equal(live, label.inputs)) {
    const Binding &held = state.bindings.at(value);
    if (input.isFixnum && !held.isFixnum)
      m.expect(isFixnum(m, held.value), otherwise);
    if (!input.flonum)
      arguments.push_back(held.value);
    else
      arguments.push_back(held.flonum ? held.flonum
                                      : unboxFlonum(m, held.value, otherwise));
  }
  m.jump(label.block, arguments);
  goGeneral(std::move(wrongGuess), label.start);
}

void FunctionEmitter::goGeneral(Edge edge, Operation *start) {
  if (edge.block->hasNoPredecessors())
    return edge.block->erase();
  Edge fast{std::move(state), m.getBlock(), m.hp};
  resume(std::move(edge));
  jumpTo(getLabel(start, /*isGeneral=*/true));
  resume(std::move(fast));
}

void FunctionEmitter::emitLabels() {
  while (!agenda.empty()) {
    Label &label = *agenda.extract(agenda.begin()).mapped();
    m.setLoc(label.start->getLoc());
    SmallVector<Edge, 0> edges = std::move(label.waiting);
    if (label.hasOneEdge && edges.size() == 1) {
      resume(std::move(edges.front()));
      // Should another edge come after all, it gets a copy of its own.
      Operation *start = label.start;
      labels.erase({start, label.isGeneral});
      emitTerm(start);
      continue;
    }

    if (!label.block) {
      resume(edges.front());
      settle(label, [&](Value input) {
        auto numbers = llvm::map_to_vector(edges, [&](Edge &edge) {
          return getNumber(edge.state.bindings.at(input));
        });
        return llvm::all_equal(numbers) ? numbers.front() : Number::Unknown;
      });
      label.budget = llvm::min_element(edges, [](Edge &a, Edge &b) {
                       return a.state.budget < b.state.budget;
                     })->state.budget;
    }
    for (Edge &edge : edges) {
      resume(std::move(edge));
      connect(label);
    }

    Edge entry{{label.budget, label.isGeneral},
               label.block,
               label.block->getArgument(0)};
    for (auto [value, input] :
         llvm::zip_equal(plan.getLive(label.start), label.inputs))
      entry.state.bindings[value] = input;
    resume(std::move(entry));
    emitTerm(label.start, /*isLabelled=*/label.isGeneral);
  }
}

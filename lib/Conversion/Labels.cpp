//===- Labels.cpp - Joins, loops and the two copies -----------------------===//
//
// A join waits for its edges, and assumes what they all know. A loop cannot
// wait, so it guesses, and an edge that comes after that checks the guess.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FunctionEmitter.h"
#include "Conversion/Primitives.h"
#include "Conversion/Speculation.h"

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

  Operation *start = &target.getBody().front();
  Loop loop(plan, target);
  Label &label =
      getLabel(start, state.isGeneral && !(loop && parent.speculate));
  if (!loop)
    label.hasOneEdge = target.op->hasOneUse() && isa<ContOp>(target.op) &&
                       !isa<LetRecOp>(target.op->getParentOp()) &&
                       !(label.isGeneral && getFixnumCase(start));
  else if (!label.block)
    settle(label, [&](Value input) {
      return loop.expectsFixnum(input, state.bindings.at(input).isFixnum);
    });
  jumpTo(label);
}

void FunctionEmitter::jumpTo(Label &label) {
  if (label.block)
    connect(label);
  else
    label.waiting.push_back(leave(label.start));
}

void FunctionEmitter::settle(Label &label, function_ref<bool(Value)> isFixnum) {
  label.block = m.addBlock(m.ptr);
  for (Value value : plan.getLive(label.start)) {
    Binding input = state.bindings.at(value);
    input.value = label.block->addArgument(input.value.getType(), m.getLoc());
    input.isFixnum = !label.isGeneral && input.isManaged && isFixnum(value);
    label.inputs.push_back(input);
  }
}

void FunctionEmitter::connect(Label &label) {
  ArrayRef<Value> live = plan.getLive(label.start);
  if (state.budget < label.budget)
    reserve(label.start, label.budget);

  Value unchecked;
  SmallVector<Value> arguments = {m.hp};
  for (auto [value, input] : llvm::zip_equal(live, label.inputs)) {
    const Binding &held = state.bindings.at(value);
    arguments.push_back(held.value);
    if (input.isFixnum && !held.isFixnum)
      unchecked =
          unchecked ? LLVM::OrOp::create(m, unchecked, held.value) : held.value;
  }
  if (unchecked)
    m.expect(isFixnum(m, unchecked),
             [&] { jumpTo(getLabel(label.start, /*isGeneral=*/true)); });
  m.jump(label.block, arguments);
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
        return llvm::all_of(edges, [&](Edge &edge) {
          return edge.state.bindings.at(input).isFixnum;
        });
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

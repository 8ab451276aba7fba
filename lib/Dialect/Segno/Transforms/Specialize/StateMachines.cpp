//===- StateMachines.cpp - Cells of known continuations -------------------===//
//
// A generator keeps the rest of itself in a cell. If that cell only ever holds
// continuations J₁ … Jₙ that can be seen, and they are only called, it can hold
// the number i and the free variables of Jᵢ instead:
//
//   c := λy k. k (Jᵢ y)   →   state := i; slots := variables of Jᵢ
//   (!c) V K              →   case !state of i: K (Jᵢ[!slots] V)•
//
// Each place that sets the cell is a "state", and a "slot" is a new cell for
// one variable. This rule, state-machine, is defunctionalisation. Nothing is
// captured any more, so the other rules can fuse the generator with the loop
// that consumes it.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// The most ops that are copied for one cell.
static constexpr unsigned copyLimit = 4 * limits::specialized;

/// Returns true for a value that can be made again wherever its operands are.
static bool isRemade(Operation *op) {
  return op &&
         (op->hasTrait<OpTrait::ConstantLike>() || isa<IdentityOp>(op) ||
          (isa<ResumptionOp>(op) && isa<FnType>(op->getResult(0).getType())));
}

static SetVector<Value> getFreeValues(ContOp cont) {
  SetVector<Value> values;
  getUsedValuesDefinedAbove(cont.getRegion(), values);
  return values;
}

namespace {
/// One place that sets the cell, and what its continuation needs that is not in
/// scope wherever the cell is.
struct State {
  SetOp set;
  Value entry;
  SetVector<ContOp> code;
  SetVector<Value> variables;
};

class StateMachine {
public:
  explicit StateMachine(RefOp cell) : cell(cell) {}

  /// Returns true if `rewrite` is legal and within the limit.
  bool match();
  void rewrite();

private:
  bool matchGet(GetOp get);
  bool matchSet(SetOp set);
  bool require(State &state, Value value);
  void dispatch(CallOp call, Value number, const IRMapping &variables);
  void resume(OpBuilder &builder, CallOp call, const State &state,
              IRMapping known);

  RefOp cell;
  SmallVector<State, 2> states;
  SmallVector<GetOp> gets;
  unsigned calls = 0, size = 0;
};
} // namespace

bool StateMachine::matchGet(GetOp get) {
  gets.push_back(get);
  return llvm::all_of(get->getUses(), [&](OpOperand &use) {
    auto call = dyn_cast<CallOp>(use.getOwner());
    ++calls;
    return call && use.getOperandNumber() == 0 && !call.getSpread();
  });
}

bool StateMachine::matchSet(SetOp set) {
  auto resumption = set.getValue().getDefiningOp<ResumptionOp>();
  if (!resumption)
    return false;
  State &state = states.emplace_back();
  state.set = set;
  state.entry = resumption.getContinuation();
  return require(state, state.entry);
}

bool StateMachine::require(State &state, Value value) {
  if (value == cell || isInScope(value, cell))
    return true;
  if (Operation *definer = value.getDefiningOp(); isRemade(definer))
    return llvm::all_of(definer->getOperands(),
                        [&](Value operand) { return require(state, operand); });
  if (!isa<ContType>(value.getType())) {
    state.variables.insert(value);
    return true;
  }
  auto cont = getDefinition<ContOp>(value);
  if (!cont)
    return false;
  if (!state.code.insert(cont))
    return true;
  size += measure(cont, copyLimit) + 1;
  return size <= copyLimit && llvm::all_of(getFreeValues(cont), [&](Value v) {
           return require(state, v);
         });
}

bool StateMachine::match() {
  for (OpOperand &use : cell->getUses()) {
    auto get = dyn_cast<GetOp>(use.getOwner());
    auto set = dyn_cast<SetOp>(use.getOwner());
    if (!(get ? matchGet(get) : set && matchSet(set)))
      return false;
  }
  if (states.empty() || size * calls > copyLimit)
    return false;

  // If the copied code called the cell, that call would need copies too.
  auto holdsCall = [&](ContOp cont) {
    return llvm::any_of(gets, [&](GetOp get) {
      auto isInside = [&](Operation *op) { return cont->isAncestor(op); };
      return isInside(get) || llvm::any_of(get->getUsers(), isInside);
    });
  };
  // A slot that some state leaves alone would keep an old object alive.
  auto goesStale = [&](Value variable) {
    return isManaged(variable.getType()) &&
           !llvm::all_of(states, [&](const State &state) {
             return state.variables.contains(variable);
           });
  };
  return llvm::none_of(states, [&](const State &state) {
    return llvm::any_of(state.code, holdsCall) ||
           llvm::any_of(state.variables, goesStale);
  });
}

/// Returns what stands for `value` in a copy, made at `builder` if need be.
static Value remake(OpBuilder &builder, Value value, const IRMapping &known) {
  Operation *definer = getDefinition(value);
  if (isa_and_present<ContOp>(definer) && known.contains(definer->getResult(0)))
    return known.lookup(definer->getResult(0));
  if (known.contains(value) || !isRemade(definer))
    return known.lookupOrDefault(value);
  IRMapping operands;
  for (Value operand : definer->getOperands())
    operands.map(operand, remake(builder, operand, known));
  return builder.clone(*definer, operands)->getResult(0);
}

/// Builds `K (J V)•`, with a copy of `J` that uses the `known` variables.
void StateMachine::resume(OpBuilder &builder, CallOp call, const State &state,
                          IRMapping known) {
  Location loc = call.getLoc();
  auto delimit = DelimitOp::create(builder, loc, call.getContinuation());
  builder.createBlock(&delimit.getRegion());
  SmallVector<Operation *> copies;
  for (ContOp cont : state.code) {
    copies.push_back(
        ContOp::create(builder, cont.getLoc(), cont.getType().getInputs()));
    known.map(cont.getResult(), copies.back()->getResult(0));
  }
  Operation *jump = ThrowOp::create(
      builder, loc, remake(builder, state.entry, known), call.getArgs());

  // One continuation may stand inside another, which then binds its variables
  // anew. So each copy replaces only what is free in it.
  for (auto [original, copy] : llvm::zip_equal(state.code, copies)) {
    ContOp cont = original;
    builder.setInsertionPointToEnd(&getBody(copy));
    IRMapping mapping;
    mapping.map(cont.getBody()->getArguments(), getBody(copy).getArguments());
    for (Value value : getFreeValues(cont))
      mapping.map(value, remake(builder, value, known));
    for (Operation &op : *cont.getBody())
      builder.clone(op, mapping);
  }
  if (!copies.empty())
    bindRecursively(copies, jump);
}

void StateMachine::dispatch(CallOp call, Value number,
                            const IRMapping &variables) {
  ImplicitLocOpBuilder builder(call.getLoc(), call);
  for (auto [index, state] : llvm::enumerate(ArrayRef(states).drop_back())) {
    Value isNow = arith::CmpIOp::create(
        builder, arith::CmpIPredicate::eq, number,
        arith::ConstantIntOp::create(builder, static_cast<int64_t>(index), 64));
    auto branch = BranchOp::create(builder, isNow);
    builder.createBlock(&branch.getThenRegion());
    resume(builder, call, state, variables);
    builder.createBlock(&branch.getElseRegion());
  }
  resume(builder, call, states.back(), variables);
  call->erase();
}

void StateMachine::rewrite() {
  ImplicitLocOpBuilder builder(cell.getLoc(), cell);
  auto createSlot = [&](Type type) -> Value {
    return RefOp::create(builder, RefType::get(type), Value());
  };
  Value numberSlot = createSlot(builder.getI64Type());
  llvm::MapVector<Value, Value> slots;
  for (const State &state : states)
    for (Value variable : state.variables)
      if (Value &slot = slots[variable]; !slot)
        slot = createSlot(variable.getType());

  for (auto [index, state] : llvm::enumerate(states)) {
    builder.setInsertionPoint(state.set);
    builder.setLoc(state.set.getLoc());
    SetOp::create(
        builder, numberSlot,
        arith::ConstantIntOp::create(builder, static_cast<int64_t>(index), 64));
    for (Value variable : state.variables)
      SetOp::create(builder, slots[variable], variable);
    state.set->erase();
  }

  // The slots are read where the cell was, as they may change before the call.
  for (GetOp get : gets) {
    builder.setInsertionPoint(get);
    builder.setLoc(get.getLoc());
    Value number = GetOp::create(builder, numberSlot);
    IRMapping variables;
    for (auto [variable, slot] : slots)
      variables.map(variable, GetOp::create(builder, slot).getResult());
    for (Operation *call : llvm::to_vector(get->getUsers()))
      dispatch(cast<CallOp>(call), number, variables);
    get->erase();
  }
  cell->erase();
}

bool specialize::makeStateMachines(ModuleOp module, RuleSet rules) {
  SmallVector<RefOp> cells;
  module.walk([&](RefOp cell) {
    if (isa<FnType>(cell.getType().getElementType()) && !cell.getInitial() &&
        cell->getParentOp() != module)
      cells.push_back(cell);
  });
  // A generator that consumes another holds its cell, so the inner goes first.
  bool changed = false;
  for (RefOp cell : llvm::reverse(cells))
    if (StateMachine machine(cell);
        machine.match() && rules.fire(Rule::StateMachine, cell)) {
      machine.rewrite();
      changed = true;
    }
  return changed;
}

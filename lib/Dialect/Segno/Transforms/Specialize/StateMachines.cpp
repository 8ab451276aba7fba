//===- StateMachines.cpp - Cells of known functions -----------------------===//
//
// A generator keeps the rest of itself in a cell. If a local cell only ever
// holds functions F₁ … Fₙ that can be seen, and those are only called, it can
// hold the number i and the free variables of Fᵢ instead:
//
//   c := Fᵢ    →   state := i; slots := variables of Fᵢ
//   (!c) V K   →   case !state of i: Fᵢ[!slots] V K
//
// Each place that sets the cell is a "state", and a "slot" is a new cell for
// one variable. Fᵢ is a lambda or a resumption. It may also be a constant, such
// as the false of a generator that has not started, and a test that tells the
// states apart gets a slot for its answer.
//
// This rule, state-machine, is defunctionalisation. Nothing is captured any
// more, so the other rules can fuse a generator with the loop that consumes it.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Specialize/Simplifier.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/IR/IRMapping.h"
#include "mlir/IR/Matchers.h"
#include "mlir/Transforms/RegionUtils.h"

using namespace mlir;
using namespace segno;
using namespace segno::specialize;

/// The most ops that are copied for one cell.
static constexpr unsigned copyLimit = 4 * limits::specialized;

static bool isConstant(Value value) {
  return matchPattern(value, m_Constant());
}

/// Returns true for a value that can be made again wherever its operands are.
static bool isRemade(Operation *op) {
  return op &&
         (op->hasTrait<OpTrait::ConstantLike>() || isa<IdentityOp>(op) ||
          (isa<ResumptionOp>(op) && isa<FnType>(op->getResult(0).getType())));
}

static SetVector<Value> getFreeValues(Operation *abstraction) {
  SetVector<Value> values;
  getUsedValuesDefinedAbove(abstraction->getRegions(), values);
  return values;
}

/// Returns true if `cell` is set before anything can read it.
static bool startsSet(RefOp cell) {
  if (cell.getInitial())
    return true;
  for (Operation *op = cell->getNextNode(); op; op = op->getNextNode()) {
    if (auto set = dyn_cast<SetOp>(op); set && set.getRef() == cell)
      return true;
    if (!isa<SetOp, RefOp, LambdaOp, ContOp, LetRecOp>(op) &&
        !isMemoryEffectFree(op))
      return false;
  }
  return false;
}

/// Returns what the user of `use` folds to with `value` there, or null.
static OpFoldResult foldWith(OpOperand &use, Value value) {
  OwningOpRef<Operation *> probe = use.getOwner()->clone();
  probe.get()->setOperand(use.getOperandNumber(), value);
  SmallVector<OpFoldResult, 1> results;
  if (failed(probe.get()->fold(results)) || results.empty())
    return nullptr;
  return results.front();
}

namespace {
/// One place that sets the cell, and what its function needs that a call of the
/// cell does not have at hand.
struct State {
  State(Operation *writer, Value content) : writer(writer), content(content) {}

  /// A `segno.set`, or the cell itself for its initial value.
  Operation *writer;
  Value content;
  /// Whether a call copies the function, or can name it.
  bool isCopied = false;
  SetVector<ContOp> code;
  SetVector<Value> variables;
  /// A constant for each test, which stands in no block.
  SmallVector<OwningOpRef<Operation *>, 1> answers;
};

class StateMachine {
public:
  explicit StateMachine(RefOp cell) : cell(cell) {}

  /// Returns true if `rewrite` is legal and within the limit.
  bool match();
  void rewrite();

private:
  bool matchAccess(OpOperand &use);
  bool matchReads(Operation *reader);
  bool matchQuestion(OpOperand &use);
  bool matchState(State &state);
  bool isAtHand(Value value) const;
  bool require(State &state, Value value);
  bool requireBody(State &state, Operation *abstraction);
  void dispatch(CallOp call, Value number, const IRMapping &variables);

  RefOp cell;
  SmallVector<State, 2> states;
  SmallVector<GetOp> gets;
  /// The users of what is read. In each state a test folds to a constant, and a
  /// check to its operand.
  SmallVector<CallOp> calls;
  SmallVector<OpOperand *> tests, checks;
  /// The gets, tests and checks, whose results will be replaced.
  SmallPtrSet<Operation *, 8> readers;
  unsigned size = 0;
};
} // namespace

//===----------------------------------------------------------------------===//
// Matching
//===----------------------------------------------------------------------===//

bool StateMachine::matchAccess(OpOperand &use) {
  if (auto get = dyn_cast<GetOp>(use.getOwner())) {
    gets.push_back(get);
    return true;
  }
  auto set = dyn_cast<SetOp>(use.getOwner());
  if (!set || &use != &set.getRefMutable())
    return false;
  states.emplace_back(set, set.getValue());
  return true;
}

bool StateMachine::matchReads(Operation *reader) {
  readers.insert(reader);
  return llvm::all_of(reader->getUses(), [&](OpOperand &use) {
    auto call = dyn_cast<CallOp>(use.getOwner());
    if (!call)
      return matchQuestion(use);
    calls.push_back(call);
    return use.getOperandNumber() == 0 && !call.getSpread();
  });
}

/// Returns true for a check or a test.
bool StateMachine::matchQuestion(OpOperand &use) {
  Operation *user = use.getOwner();
  auto isFixed = [&](OpOperand &operand) {
    return &operand == &use || isConstant(operand.get());
  };
  if (user->getNumResults() != 1 || user->getNumRegions() != 0 ||
      !llvm::all_of(user->getOpOperands(), isFixed))
    return false;
  if (llvm::all_of(states, [&](const State &state) {
        return foldWith(use, state.content) == OpFoldResult(state.content);
      })) {
    checks.push_back(&use);
    return matchReads(user);
  }
  tests.push_back(&use);
  readers.insert(user);
  OpBuilder builder(cell.getContext());
  return llvm::all_of(states, [&](State &state) {
    auto answer = dyn_cast_if_present<Attribute>(foldWith(use, state.content));
    return answer &&
           state.answers.emplace_back(user->getDialect()->materializeConstant(
               builder, answer, user->getResult(0).getType(), user->getLoc()));
  });
}

/// Returns true if every call can name `value`, and it is the same as long as
/// the cell is. A continuation after the cell is better copied, so as to fuse.
bool StateMachine::isAtHand(Value value) const {
  return isInScope(value, cell) ||
         (value.getParentBlock() == cell->getBlock() &&
          !isa<ContType>(value.getType()) &&
          llvm::all_of(calls,
                       [&](CallOp call) { return isInScope(value, call); }));
}

bool StateMachine::require(State &state, Value value) {
  if (isAtHand(value))
    return true;
  if (Operation *definer = value.getDefiningOp(); isRemade(definer))
    return llvm::all_of(definer->getOperands(),
                        [&](Value operand) { return require(state, operand); });
  if (!isa<ContType>(value.getType())) {
    state.variables.insert(value);
    // In a slot, a lambda would no longer be known to its callers.
    return !getDefinition<LambdaOp>(value) &&
           !readers.contains(value.getDefiningOp());
  }
  auto cont = getDefinition<ContOp>(value);
  return cont && (!state.code.insert(cont) || requireBody(state, cont));
}

bool StateMachine::requireBody(State &state, Operation *abstraction) {
  size += measure(abstraction, copyLimit) + 1;
  // If the copied code called the cell, that call would need copies too.
  auto isInside = [&](Operation *op) { return abstraction->isAncestor(op); };
  return size * calls.size() <= copyLimit && llvm::none_of(calls, isInside) &&
         llvm::all_of(getFreeValues(abstraction),
                      [&](Value value) { return require(state, value); });
}

bool StateMachine::matchState(State &state) {
  if (auto resumption = state.content.getDefiningOp<ResumptionOp>()) {
    TypedValue<ContType> entry = resumption.getContinuation();
    auto fitsEntry = [&](CallOp call) {
      return call.getArgs().getTypes() == entry.getType().getInputs();
    };
    state.isCopied = true;
    return llvm::all_of(calls, fitsEntry) && require(state, entry);
  }
  auto lambda = getDefinition<LambdaOp>(state.content);
  if (!lambda || isAtHand(state.content))
    return ++size * calls.size() <= copyLimit;
  state.isCopied = true;
  return !isa<LetRecOp>(lambda->getParentOp()) && requireBody(state, lambda);
}

bool StateMachine::match() {
  if (!llvm::all_of(cell->getUses(),
                    [&](OpOperand &use) { return matchAccess(use); }))
    return false;
  if (Value initial = cell.getInitial())
    states.emplace_back(cell, initial);
  auto contents =
      llvm::map_range(states, [](State &state) { return state.content; });
  auto isKnown = [](Value v) { return isKnownFunction(v) || isConstant(v); };
  if (states.size() > copyLimit || !llvm::any_of(contents, isKnownFunction) ||
      !llvm::all_of(contents, isKnown))
    return false;
  // To read an unset cell is undefined in typed code, and else an error.
  if (isa<AnyType>(cell.getType().getElementType()) && !startsSet(cell))
    return false;
  return llvm::all_of(gets, [&](GetOp get) { return matchReads(get); }) &&
         !calls.empty() &&
         llvm::all_of(states, [&](State &state) { return matchState(state); });
}

//===----------------------------------------------------------------------===//
// Rewriting
//===----------------------------------------------------------------------===//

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

/// One abstraction may stand inside another, which then binds its variables
/// anew. So each copy replaces only what is free in it.
static void copyBody(Operation *original, Operation *copy,
                     const IRMapping &known) {
  auto builder = OpBuilder::atBlockEnd(&getBody(copy));
  IRMapping mapping;
  mapping.map(getBody(original).getArguments(), getBody(copy).getArguments());
  for (Value value : getFreeValues(original))
    mapping.map(value, remake(builder, value, known));
  for (Operation &op : getBody(original))
    builder.clone(op, mapping);
}

/// Returns the innermost delimiter under `root` that holds all the uses of
/// `conts` there, or else `root`. A delimiter only moves into loops under it.
static Operation *findHome(Operation *root, ArrayRef<Operation *> conts) {
  Operation *home = root;
  root->walk<WalkOrder::PreOrder>([&](DelimitOp delimit) {
    auto isInside = [&](Operation *user) {
      return delimit->isProperAncestor(user);
    };
    if (llvm::all_of(conts, [&](Operation *cont) {
          return llvm::all_of(cont->getUsers(), isInside);
        }))
      home = delimit;
  });
  return home;
}

/// A call of a constant fails, so it must not seem to capture a continuation.
static void dropContinuation(CallOp call) {
  ImplicitLocOpBuilder builder(call.getLoc(), call);
  auto never =
      ContOp::create(builder, call.getContinuation().getType().getInputs());
  call.getContinuationMutable().assign(never);
  builder.setInsertionPointToEnd(never.getBody());
  UnreachableOp::create(builder);
}

/// Builds what `call` does in `state`, where the slots hold `known`. For the
/// resumption of `J` that is `K (J V)•`.
static void callIn(const State &state, OpBuilder &builder, CallOp call,
                   IRMapping known) {
  auto callOf = [&](Value callee) {
    auto copy = cast<CallOp>(builder.clone(*call));
    copy.getCalleeMutable().assign(callee);
    return copy;
  };
  if (!state.isCopied) {
    CallOp copy = callOf(remake(builder, state.content, known));
    if (isConstant(state.content))
      dropContinuation(copy);
    return;
  }

  SmallVector<Operation *> copies;
  for (ContOp cont : state.code) {
    copies.push_back(
        ContOp::create(builder, cont.getLoc(), cont.getType().getInputs()));
    known.map(cont.getResult(), copies.back()->getResult(0));
  }
  Operation *start = nullptr;
  if (auto resumption = state.content.getDefiningOp<ResumptionOp>()) {
    auto delimit =
        DelimitOp::create(builder, call.getLoc(), call.getContinuation());
    builder.createBlock(&delimit.getRegion());
    start = ThrowOp::create(
        builder, call.getLoc(),
        remake(builder, resumption.getContinuation(), known), call.getArgs());
  } else {
    Operation *lambda = state.content.getDefiningOp();
    Operation *copy = builder.cloneWithoutRegions(*lambda);
    callOf(copy->getResult(0));
    Block &body = copy->getRegion(0).emplaceBlock();
    for (BlockArgument parameter : getBody(lambda).getArguments())
      body.addArgument(parameter.getType(), parameter.getLoc());
    copyBody(lambda, copy, known);
    start = &getBody(findHome(copy, copies)).front();
  }
  for (auto [original, copy] : llvm::zip_equal(state.code, copies))
    copyBody(original, copy, known);
  if (!copies.empty())
    bindRecursively(copies, start);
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
    callIn(state, builder, call, variables);
    builder.createBlock(&branch.getElseRegion());
  }
  callIn(states.back(), builder, call, variables);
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
  auto answerSlots = llvm::map_to_vector(tests, [&](OpOperand *test) {
    return createSlot(test->getOwner()->getResult(0).getType());
  });

  for (auto [index, state] : llvm::enumerate(states)) {
    builder.setInsertionPoint(state.writer);
    builder.setLoc(state.writer->getLoc());
    SetOp::create(
        builder, numberSlot,
        arith::ConstantIntOp::create(builder, static_cast<int64_t>(index), 64));
    for (auto [variable, slot] : slots) {
      if (state.variables.contains(variable))
        SetOp::create(builder, slot, variable);
      // Or else the slot would keep an old object alive.
      else if (isManaged(variable.getType()))
        SetOp::create(builder, slot,
                      ub::PoisonOp::create(builder, variable.getType()));
    }
    for (auto [slot, answer] : llvm::zip_equal(answerSlots, state.answers))
      SetOp::create(builder, slot, builder.clone(*answer.get())->getResult(0));
    if (state.writer != cell)
      state.writer->erase();
  }

  for (OpOperand *check : checks) {
    check->getOwner()->replaceAllUsesWith(ValueRange(check->get()));
    check->getOwner()->erase();
  }
  // The slots are read where the cell was, as they may change before the use.
  auto readAt = [&](Value get, Value slot) -> Value {
    builder.setInsertionPoint(get.getDefiningOp());
    builder.setLoc(get.getLoc());
    return GetOp::create(builder, slot);
  };
  for (auto [test, slot] : llvm::zip_equal(tests, answerSlots)) {
    test->getOwner()->getResult(0).replaceAllUsesWith(
        readAt(test->get(), slot));
    test->getOwner()->erase();
  }
  // Those that no call is left for may be in code that is about to be copied.
  llvm::erase_if(gets, [](GetOp get) {
    bool isUnused = get->use_empty();
    if (isUnused)
      get->erase();
    return isUnused;
  });
  for (GetOp get : gets) {
    Value number = readAt(get, numberSlot);
    IRMapping variables;
    for (auto [variable, slot] : slots)
      variables.map(variable, readAt(get, slot));
    for (Operation *call : llvm::to_vector(get->getUsers()))
      dispatch(cast<CallOp>(call), number, variables);
    get->erase();
  }
  cell->erase();
}

bool specialize::makeStateMachines(ModuleOp module, RuleSet rules) {
  SmallVector<RefOp> cells;
  module.walk([&](RefOp cell) {
    if (isa<FnType, AnyType>(cell.getType().getElementType()) &&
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

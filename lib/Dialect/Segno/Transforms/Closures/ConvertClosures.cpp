//===- ConvertClosures.cpp - From contracted CCS to closed CCS ------------===//
//
// Follows the plan of Plan.h. The body of each abstraction that is no label
// moves into a `segno.code` of its own, where its free variables are arguments.
// Its uses then become:
//
//   a call or throw      segno.enter, with the captures or the closure
//   a return from a      a new label, which holds that segno.enter
//     native call
//   any other use        its closure
//
// Rejects direct style, and CCS whose shifts have not been contracted.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Closures/Plan.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include <deque>

namespace segno {
#define GEN_PASS_DEF_SEGNOCONVERTCLOSURES
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

namespace {
/// Makes each abstraction's code on first request.
class ModuleConverter {
public:
  explicit ModuleConverter(ModuleOp module)
      : plan(module), module(module),
        builder(OpBuilder::atBlockEnd(module.getBody())) {}

  void run();

  CodeOp getCode(const Abstraction &abstraction);
  /// Returns the closure of an abstraction that has no captures.
  Value getStaticClosure(const Abstraction &abstraction);

  const ClosurePlan plan;
  /// The plan speaks of these, so they are erased only at the end.
  SmallVector<Operation *> obsolete;
  SmallVector<LetRecOp> groups;
  /// Constants, whose users may all have moved to other code.
  SmallVector<Operation *> constants;

private:
  void removeObsolete();

  ModuleOp module;
  OpBuilder builder;
  DenseMap<Operation *, CodeOp> codes;
  DenseMap<Operation *, Value> staticClosures;
  std::deque<const Abstraction *> pending;
};

/// Moves one abstraction's body into its code.
class BodyConverter {
public:
  BodyConverter(ModuleConverter &parent, CodeOp code)
      : parent(parent), plan(parent.plan), code(code),
        builder(code.getLoc(), code.getContext()) {}

  void run(const Abstraction &self);

private:
  Value getLocal(Value value);
  SmallVector<Value> getLocals(ValueRange values);
  /// Returns `value` as a first-class value, which may allocate its closure.
  Value getValue(Value value);
  /// Returns `k` as what a native call returns to, which needs no closure.
  Value getReturnPoint(Value k);
  /// If `target` is boxed, its closure is `name`.
  void createEnter(const Abstraction &target, Value name, ValueRange args,
                   Value k = {});

  void convertBlock(Block &block);
  void convertOperands(Operation *op);
  void convertDefinitions(Operation *op);
  void createClosures(ArrayRef<const Abstraction *> members);
  void convertTransfer(Operation *transfer);
  void convertDelimit(DelimitOp delimit);

  ModuleConverter &parent;
  const ClosurePlan &plan;
  CodeOp code;
  /// Stands before the op that is being converted.
  ImplicitLocOpBuilder builder;
  /// What holds a value of the old program in this code, if not itself.
  DenseMap<Value, Value> locals;
};
} // namespace

//===----------------------------------------------------------------------===//
// Code
//===----------------------------------------------------------------------===//

static Block &getBody(const Abstraction &abstraction) {
  return abstraction.op->getRegion(0).front();
}

/// Returns the arguments that the code keeps: direct code has no continuation.
static ValueRange getKeptArguments(const Abstraction &abstraction) {
  auto lambda = dyn_cast<LambdaOp>(abstraction.op);
  return getBody(abstraction)
      .getArguments()
      .drop_back(lambda && lambda.getDirect());
}

static ArrayRef<Type> getAwaited(Value k) {
  return cast<ContType>(k.getType()).getInputs();
}

/// A delimiter's body is a function of no arguments.
static Type getClosureType(Operation *op) {
  auto delimit = dyn_cast<DelimitOp>(op);
  if (!delimit)
    return op->getResult(0).getType();
  return FnType::get(FunctionType::get(op->getContext(), {},
                                       getAwaited(delimit.getContinuation())));
}

CodeOp ModuleConverter::getCode(const Abstraction &abstraction) {
  Operation *op = abstraction.op;
  CodeOp &code = codes[op];
  if (code)
    return code;
  auto lambda = dyn_cast<LambdaOp>(op);
  bool isBoxed = abstraction.representation == Representation::Boxed;
  code = CodeOp::create(
      builder, op->getLoc(), builder.getType<CodeType>(), getClosureType(op),
      abstraction.captures.size(), isBoxed,
      lambda ? lambda.getNameAttr() : nullptr, lambda && lambda.getRest(),
      lambda ? lambda.getDirect() : isa<DelimitOp>(op), !abstraction.escapes);
  code->setDiscardableAttrs(op->getDiscardableAttrDictionary());

  Block &body = code.getRegion().emplaceBlock();
  auto addArguments = [&](ValueRange values) {
    for (Value value : values)
      body.addArgument(value.getType(), value.getLoc());
  };
  addArguments(abstraction.captures);
  if (isBoxed)
    addArguments(op->getResults());
  addArguments(getKeptArguments(abstraction));
  pending.push_back(&abstraction);
  return code;
}

Value ModuleConverter::getStaticClosure(const Abstraction &abstraction) {
  Value &closure = staticClosures[abstraction.op];
  if (!closure) {
    CodeOp code = getCode(abstraction);
    OpBuilder after(code.getContext());
    after.setInsertionPointAfter(code);
    closure = ClosureOp::create(after, code.getLoc(), code.getClosureType(),
                                code, ValueRange());
  }
  return closure;
}

void ModuleConverter::run() {
  for (Operation &op : module.getOps())
    if (isa<LambdaOp, LetRecOp>(op))
      obsolete.push_back(&op);
  for (Operation *op : obsolete)
    for (Value function : op->getResults())
      getCode(*plan.lookup(function));
  for (ExportOp entry : llvm::to_vector(module.getOps<ExportOp>()))
    if (const Abstraction *function = plan.lookup(entry.getFunction()))
      entry.getFunctionMutable().assign(getStaticClosure(*function));

  for (; !pending.empty(); pending.pop_front())
    BodyConverter(*this, codes.at(pending.front()->op)).run(*pending.front());
  removeObsolete();
  for (ExportOp entry : llvm::to_vector(module.getOps<ExportOp>()))
    entry->moveBefore(module.getBody(), module.getBody()->end());
}

/// Leaves a group only its labels, and adds the rest to `obsolete`.
static void keepLabels(LetRecOp group, const ClosurePlan &plan,
                       SmallVectorImpl<Operation *> &obsolete) {
  auto isLabel = [&](Value member) {
    return plan.lookup(member)->representation == Representation::Label;
  };
  auto members = llvm::map_to_vector(
      group.getBody()->without_terminator(),
      [](Operation &member) -> Value { return member.getResult(0); });
  if (llvm::all_of(members, isLabel))
    return;
  obsolete.push_back(group);
  llvm::erase_if(members, std::not_fn(isLabel));
  if (members.empty())
    return;

  OpBuilder builder(group);
  auto labels =
      LetRecOp::create(builder, group.getLoc(), ValueRange(members).getTypes());
  builder.createBlock(&labels.getRegion());
  auto yield = YieldOp::create(builder, group.getLoc(), members);
  for (Value name : group.getResults())
    if (auto *found = llvm::find(members, getCanonical(name));
        found != members.end())
      name.replaceAllUsesWith(labels.getResult(found - members.begin()));
  for (Value member : members)
    member.getDefiningOp()->moveBefore(yield);
}

void ModuleConverter::removeObsolete() {
  for (LetRecOp group : groups)
    keepLabels(group, plan, obsolete);
  for (Operation *op : obsolete)
    op->dropAllReferences();
  // From the inside out, as each erased op walks all that it still holds.
  for (Operation *op : obsolete)
    op->walk([](Operation *inner) { inner->erase(); });
  for (Operation *constant : constants)
    if (constant->use_empty())
      constant->erase();
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

Value BodyConverter::getLocal(Value value) {
  if (Value local = locals.lookup(value))
    return local;
  Operation *definer = value.getDefiningOp();
  if (!isStatic(value) || (definer && isa<ModuleOp>(definer->getParentOp())))
    return value;
  // A constant from other code is copied, not captured.
  auto top = OpBuilder::atBlockBegin(code.getBody());
  Operation *copy =
      definer ? top.clone(*definer)
              : IdentityOp::create(top, value.getLoc(), value.getType());
  return locals[value] = copy->getResult(0);
}

SmallVector<Value> BodyConverter::getLocals(ValueRange values) {
  return llvm::map_to_vector(values, [&](Value v) { return getLocal(v); });
}

Value BodyConverter::getValue(Value value) {
  const Abstraction *named = plan.lookup(value);
  if (!named)
    return getLocal(value);
  if (named->representation == Representation::Label)
    return value;
  if (named->representation == Representation::Boxed)
    return locals.at(named->op->getResult(0));
  if (named->captures.empty())
    return parent.getStaticClosure(*named);
  return ClosureOp::create(builder, value.getType(), parent.getCode(*named),
                           getLocals(named->captures));
}

void BodyConverter::createEnter(const Abstraction &target, Value name,
                                ValueRange args, Value k) {
  SmallVector<Value> environment =
      target.representation == Representation::Boxed
          ? SmallVector{getValue(name)}
          : getLocals(target.captures);
  EnterOp::create(builder, parent.getCode(target), environment, args, k);
}

Value BodyConverter::getReturnPoint(Value k) {
  const Abstraction *target = plan.lookup(k);
  if (!target || target->representation == Representation::Label)
    return getValue(k);
  auto label = ContOp::create(builder, getAwaited(k));
  OpBuilder::InsertionGuard guard(builder);
  builder.setInsertionPointToStart(label.getBody());
  createEnter(*target, k, label.getBody()->getArguments());
  return label;
}

//===----------------------------------------------------------------------===//
// Terms
//===----------------------------------------------------------------------===//

void BodyConverter::run(const Abstraction &self) {
  SmallVector<Value> inputs(self.captures);
  if (code.getBoxed())
    inputs.push_back(self.op->getResult(0));
  llvm::append_range(inputs, getKeptArguments(self));
  Block &body = *code.getBody();
  for (auto [input, argument] : llvm::zip_equal(inputs, body.getArguments()))
    locals[input] = argument;
  body.getOperations().splice(body.end(), getBody(self).getOperations());
  convertBlock(body);
}

void BodyConverter::convertBlock(Block &block) {
  for (Operation &op : llvm::make_early_inc_range(block)) {
    builder.setLoc(op.getLoc());
    builder.setInsertionPoint(&op);
    if (isa<LambdaOp, ContOp, LetRecOp>(op)) {
      convertDefinitions(&op);
    } else if (isa<CallOp, ThrowOp>(op)) {
      convertTransfer(&op);
    } else if (auto delimit = dyn_cast<DelimitOp>(op)) {
      convertDelimit(delimit);
    } else if (auto branch = dyn_cast<BranchOp>(op)) {
      branch.getConditionMutable().assign(getLocal(branch.getCondition()));
      for (Region &arm : op.getRegions())
        convertBlock(arm.front());
    } else {
      convertOperands(&op);
    }
  }
}

void BodyConverter::convertOperands(Operation *op) {
  if (op->getNumResults() == 1 && isStatic(op->getResult(0))) {
    locals[op->getResult(0)] = op->getResult(0);
    parent.constants.push_back(op);
  }
  op->walk([&](Operation *user) {
    for (OpOperand &use : user->getOpOperands()) {
      Operation *owner = use.get().getParentBlock()->getParentOp();
      if (user == op || !op->isAncestor(owner))
        use.set(getValue(use.get()));
    }
  });
}

void BodyConverter::convertDefinitions(Operation *op) {
  SmallVector<const Abstraction *, 4> members;
  if (auto group = dyn_cast<LetRecOp>(op)) {
    parent.groups.push_back(group);
    for (Operation &member : group.getBody()->without_terminator())
      members.push_back(&plan.get(&member));
  } else {
    members.push_back(&plan.get(op));
    if (members[0]->representation != Representation::Label)
      parent.obsolete.push_back(op);
  }
  createClosures(llvm::filter_to_vector(members, [](const Abstraction *each) {
    return each->representation == Representation::Boxed;
  }));
  for (const Abstraction *member : members)
    if (member->representation == Representation::Label)
      convertBlock(getBody(*member));
}

void BodyConverter::createClosures(ArrayRef<const Abstraction *> members) {
  auto names = llvm::map_to_vector(members, [](const Abstraction *member) {
    return Value(member->op->getResult(0));
  });
  LetRecOp group;
  if (members.size() > 1) {
    group = LetRecOp::create(builder, ValueRange(names).getTypes());
    builder.createBlock(&group.getRegion());
  }
  SmallVector<Value> closures;
  for (auto [member, name] : llvm::zip_equal(members, names)) {
    closures.push_back(ClosureOp::create(
        builder, name.getType(), parent.getCode(*member), member->captures));
    locals[name] = closures.back();
  }
  // Only now, since the members may capture one another.
  for (Value closure : closures) {
    MutableOperandRange captures =
        closure.getDefiningOp<ClosureOp>().getCapturesMutable();
    captures.assign(getLocals(captures.getAsOperandRange()));
  }
  if (!group)
    return;
  YieldOp::create(builder, closures);
  for (auto [name, result] : llvm::zip_equal(names, group.getResults()))
    locals[name] = result;
}

void BodyConverter::convertTransfer(Operation *transfer) {
  auto call = dyn_cast<CallOp>(transfer);
  LambdaOp callee = call ? plan.getCallee(call) : nullptr;
  Value name = transfer->getOperand(0);
  const Abstraction *target =
      call && !callee ? nullptr : plan.lookup(callee ? Value(callee) : name);
  if (!target || target->representation == Representation::Label)
    return convertOperands(transfer);

  auto args = llvm::map_to_vector(
      transfer->getOperands().drop_front().drop_back(call ? 1 : 0),
      [&](Value arg) { return getValue(arg); });
  Value k;
  if (call)
    k = callee.getDirect() ? getReturnPoint(call.getContinuation())
                           : getValue(call.getContinuation());
  builder.setInsertionPointAfter(transfer);
  createEnter(*target, name, args, k);
  transfer->erase();
}

void BodyConverter::convertDelimit(DelimitOp delimit) {
  Value k = getReturnPoint(delimit.getContinuation());
  if (plan.isAbstraction(delimit)) {
    parent.obsolete.push_back(delimit);
    return createEnter(plan.get(delimit), /*name=*/{}, /*args=*/{}, k);
  }

  delimit.getContinuationMutable().assign(k);
  for (Operation &constant :
       llvm::make_early_inc_range(delimit.getBody()->without_terminator())) {
    constant.moveBefore(delimit);
    convertOperands(&constant);
  }
  Operation *jump = delimit.getBody()->getTerminator();
  builder.setLoc(jump->getLoc());
  convertTransfer(jump);

  // Direct code is a native call already, and needs no delimiter.
  auto enter = dyn_cast<EnterOp>(delimit.getBody()->front());
  if (!enter || !enter.getTarget().getDirect())
    return;
  // An answer of the wrong type stands behind a check that has failed.
  if (Value inner = enter.getContinuation(); inner.getType() != k.getType()) {
    builder.setInsertionPoint(delimit);
    auto never = ContOp::create(builder, getAwaited(inner));
    builder.setInsertionPointToStart(never.getBody());
    UnreachableOp::create(builder);
    k = never;
  }
  enter.getContinuationMutable().assign(k);
  enter->moveBefore(delimit);
  delimit.erase();
}

namespace {
struct ConvertClosuresPass
    : segno::impl::SegnoConvertClosuresBase<ConvertClosuresPass> {
  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (llvm::none_of(module.getOps(), [](Operation &op) {
          return isa<LambdaOp, LetRecOp>(op);
        }))
      return markAllAnalysesPreserved();
    if (failed(verifyInput(module)))
      return signalPassFailure();
    ModuleConverter(module).run();
  }

  static LogicalResult verifyInput(ModuleOp module) {
    auto isDirectStyle = [](LambdaOp each) { return !each.getContinuation(); };
    if (!module->hasAttr(SegnoDialect::contractedAttrName) ||
        llvm::any_of(module.getOps<LambdaOp>(), isDirectStyle))
      return module.emitOpError("is not contracted CCS; run --segno-cps and "
                                "--segno-contract first");
    return success();
  }
};
} // namespace

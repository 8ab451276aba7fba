//===- FrameBuilder.cpp - Builds plain shifts and steps on the frames -----===//

#include "Dialect/Segno/Transforms/Delimiters/Frames/FrameBuilder.h"
#include "Dialect/Segno/Transforms/Delimiters/Frames/Exits.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Remarks.h"
#include "llvm/Support/xxhash.h"

using namespace mlir;
using namespace segno;
using Values = FrameBuilder::Values;

FrameBuilder::FrameBuilder(ModuleOp module, const Placement &placement)
    : ImplicitLocOpBuilder(module.getLoc(), module.getContext()),
      placement(placement), any(getType<AnyType>()), module(module) {
  // A front end's own steps call one dynamic value type 0.
  typeNumbers[getTupleType(any)] = 0;
  DialectInterfaceCollection<RestListInterface> languages(getContext());
  module.walk([&](Operation *op) {
    lists = languages.getInterfaceFor(op);
    return lists ? WalkResult::interrupt() : WalkResult::advance();
  });
}

Value FrameBuilder::word(abi::Value bits) {
  return arith::ConstantIntOp::create(*this, static_cast<int64_t>(bits), 64);
}

/// Returns a number of so many `bits`, but not 0, that every object gives
/// `text`.
static int64_t getSharedNumber(StringRef text, unsigned bits) {
  return static_cast<int64_t>(llvm::xxh3_64bits(text) % llvm::maxUIntN(bits)) +
         1;
}

abi::Value FrameBuilder::getSharedSelector(EffectOp effect) {
  return abi::makeFixnum(-getSharedNumber(effect.getSymName(), 61));
}

Value FrameBuilder::inPlaceSelector(EffectOp effect) {
  return word(abi::getInPlaceSelector(getSharedSelector(effect)));
}

Value FrameBuilder::selector(EffectOp effect) {
  if (placement.isOpen)
    return word(getSharedSelector(effect));
  return fixnum(selectors.try_emplace(effect, -1 - int64_t(selectors.size()))
                    .first->second);
}

Value FrameBuilder::typeNumber(TypeRange types) {
  if (Type tuple = getTupleType(types);
      placement.isOpen && !typeNumbers.contains(tuple)) {
    std::string text;
    llvm::raw_string_ostream(text) << tuple;
    typeNumbers[tuple] = getSharedNumber(text, abi::typeNumberBits);
  }
  return fixnum(typeNumbers.try_emplace(getTupleType(types), typeNumbers.size())
                    .first->second);
}

Value FrameBuilder::lambda(FnType type, function_ref<Values(ValueRange)> body) {
  auto made = LambdaOp::create(*this, type, type.getSignature().getInputs());
  InsertionGuard guard(*this);
  setInsertionPointToStart(&made.getBody().front());
  Values results = body(made.getParameters());
  YieldOp::create(*this, results);
  return made;
}

Values FrameBuilder::branch(Value condition, TypeRange results, Body yes,
                            Body no) {
  auto made = scf::IfOp::create(*this, results, condition,
                                /*addThenBlock=*/true, /*addElseBlock=*/true);
  InsertionGuard guard(*this);
  for (auto [arm, body] :
       {std::pair(made.thenBlock(), yes), std::pair(made.elseBlock(), no)}) {
    setInsertionPointToStart(arm);
    Values given = body();
    scf::YieldOp::create(*this, given);
  }
  return Values(made.getResults());
}

Values FrameBuilder::take(Region &region, ValueRange args, TypeRange results) {
  Block &first = region.front();
  for (auto [parameter, arg] : llvm::zip(first.getArguments(), args))
    parameter.replaceAllUsesWith(arg);
  if (!region.hasOneBlock() || !isa<YieldOp>(first.back())) {
    auto let = LetOp::create(*this, results);
    first.eraseArguments(0, first.getNumArguments());
    let.getBody().takeBody(region);
    return Values(let.getResults());
  }
  getBlock()->getOperations().splice(getInsertionPoint(), first.getOperations(),
                                     first.begin(), first.back().getIterator());
  Values given(first.back().getOperands());
  first.back().erase();
  return given;
}

Values FrameBuilder::segment(TypeRange results, TypeRange answer,
                             function_ref<Values(Value)> body) {
  auto shift = ShiftOp::create(*this, results);
  InsertionGuard guard(*this);
  Block *block =
      createBlock(&shift.getBody(), {}, getFnType(results, answer), getLoc());
  Values given = body(block->getArgument(0));
  YieldOp::create(*this, given);
  return Values(shift.getResults());
}

Values FrameBuilder::goOn(FrameStep which, ValueRange args, TypeRange types,
                          Body body) {
  Value next = step(which, args, getFnType(types, {}))[0];
  if (which == FrameStep::Resume || which == FrameStep::Jump)
    awaitWinders();
  return apply(next, body());
}

/// await  =  λw. w (); proceed; if is_pending gives w' then await w'
void FrameBuilder::createAwait(FnType winder) {
  InsertionGuard guard(*this);
  setInsertionPointToStart(module.getBody());
  auto loop = LambdaOp::create(*this, getFnType(winder, {}), TypeRange(winder));
  await = loop;
  setInsertionPointToStart(&loop.getBody().front());
  apply(loop.getParameters()[0]);
  step(FrameStep::Proceed, {});
  awaitWinders();
  YieldOp::create(*this, ValueRange());
}

void FrameBuilder::awaitWinders() {
  if (!placement.hasWinders)
    return;
  FnType winder = getFnType({}, {});
  if (!await)
    createAwait(winder);
  ValueRange pending = step(FrameStep::IsPending, {}, {getI1Type(), winder});
  branch(
      pending[0], {}, [&] { return apply(await, pending[1]); },
      [] { return Values(); });
}

Values FrameBuilder::resume(Value k, int64_t mode, Value tag, ValueRange args,
                            TypeRange results) {
  return segment(results, {}, [&](Value outside) {
    SmallVector<Value> operands = {outside, k, fixnum(mode),
                                   typeNumber(results)};
    if (mode >= abi::ZeroMode)
      operands.push_back(key(tag));
    return goOn(FrameStep::Resume, operands, args.getTypes(),
                [&] { return Values(args); });
  });
}

void FrameBuilder::bind(Value bound, bool isPrimitive,
                        function_ref<Values(ValueRange)> emitResume, Value k,
                        int64_t mode) {
  FunctionType type = getSignature(bound.getType(), 1);
  Location loc = getLoc();
  for (Operation *user : llvm::to_vector(bound.getUsers())) {
    auto call = dyn_cast<ApplyOp>(user);
    if (!call || call.getSpread() ||
        llvm::is_contained(call.getArgs(), bound) ||
        call.getArgs().size() != type.getNumInputs())
      continue;
    InsertionGuard guard(*this);
    setInsertionPoint(call);
    setLoc(call.getLoc());
    call->replaceAllUsesWith(emitResume(Values(call.getArgs())));
    call.erase();
  }
  setLoc(loc);
  if (bound.use_empty())
    return;

  Value function;
  if (auto typed = dyn_cast<FnType>(bound.getType())) {
    function = lambda(typed, emitResume);
  } else {
    auto procedure = LambdaOp::create(*this, any, TypeRange(any), StringAttr(),
                                      /*rest=*/lists != nullptr);
    InsertionGuard guard(*this);
    setInsertionPointToStart(&procedure.getBody().front());
    Value given = procedure.getParameters()[0];
    if (lists && isPrimitive)
      lists->markAsContinuation(procedure);
    Values results =
        emitResume(lists ? lists->packArguments(*this, loc, given) : given);
    YieldOp::create(*this, results);
    function = procedure;
  }
  if (k && placement.hasDiscards && placement.hasCleanups)
    function = step(FrameStep::Attach, {function, k, fixnum(mode)},
                    bound.getType())[0];
  bound.replaceAllUsesWith(function);
}

Values FrameBuilder::unwind(Value selector, Value tag, bool runsCleanups,
                            abi::Seeker who, TypeRange answer, Body body,
                            TypeRange results) {
  return Values(step(FrameStep::Unwind,
                     {selector, key(tag), thunk(answer, body),
                      typeNumber(answer), fixnum(runsCleanups), seeker(who)},
                     results));
}

void FrameBuilder::rewriteInPlace(Region &body, function_ref<Value()> selector,
                                  Value tag, abi::Seeker who,
                                  function_ref<void()> beforeExit) {
  Value k = body.getArguments().back();
  FunctionType type = getSignature(k.getType(), 1);
  InsertionGuard guard(*this);
  retypeExits(body, type.getInputs(), [&](Exit exit, ValueRange given) {
    setInsertionPoint(exit.yield);
    beforeExit();
    if (!exit.resumes(k))
      return unwind(
          selector(), tag, /*runsCleanups=*/false, who, type.getResults(),
          [&] { return Values(given); }, type.getInputs());
    Values args(exit.tailCall.getArgs());
    exit.tailCall.erase();
    return args;
  });
}

void FrameBuilder::remark(StringRef what, StringRef obstacle) {
  if (!getContext()->getRemarkEngine())
    return;
  auto options = remark::RemarkOpts::name("in-place").category("axioms");
  if (obstacle.empty())
    remark::passed(getLoc(), options)
        << (what + " captures nothing, since it only resumes last or aborts")
               .str();
  else
    remark::missed(getLoc(), options)
        << (what + " captures, since " + obstacle).str();
}

//===- Uncontract.cpp - From first-class continuations back to S ----------===//
//
// A *scope* is a function or a delimiter. In the grammar of CCS a continuation
// is used only directly in the scope that defines it. Contraction allows two
// *first-class* uses as well: a resumption, and a use in an inner scope. This
// file removes them, mostly by reading (β.S) from right to left:
//
//   M  →  S (λr k. M[J := λy. r y (λx. x)]) J
//
// That needs an M that uses no other continuation of the scope than J. So a
// block is read from its end, and `S` goes before the shortest such M. If the
// definition of J comes first, J becomes a function instead:
//
//   let J = λy. N in M  →  let r = λy k. k N• in M[J := λy. r y (λx. x)]
//
// Last, the identity gets a delimiter to return to. In the body of a shift it
// is that body's own continuation, and in any other function it is an abort.
//
// The type of a continuation does not give its answer, but that of `r` does.
// Rejects a continuation whose uses show no answer type, or several.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Reflection/DS.h"
#include "Dialect/Segno/Utils/Values.h"
#include "mlir/IR/Builders.h"
#include "llvm/ADT/MapVector.h"

using namespace mlir;
using namespace segno;

/// An answer is held as the type of the identity that takes it.
static ContType getAnswer(Type resumption) {
  return ContType::get(resumption.getContext(),
                       getSignature(resumption, 1).getResults());
}

static Type getResumptionType(Type continuation, ContType answer) {
  return FnType::get(FunctionType::get(answer.getContext(),
                                       cast<ContType>(continuation).getInputs(),
                                       answer.getInputs()));
}

/// Returns the operand of `op` that is a continuation, or null.
static OpOperand *getContinuationUse(Operation *op) {
  if (isa<ThrowOp, DelimitOp, ResumptionOp>(op))
    return &op->getOpOperand(0);
  auto call = dyn_cast<CallOp>(op);
  return call ? &call.getContinuationMutable() : nullptr;
}

/// Returns the continuations that `op` defines.
static SmallVector<ContOp> getDefinedContinuations(Operation *op) {
  if (auto letrec = dyn_cast<LetRecOp>(op))
    return llvm::to_vector(letrec.getOps<ContOp>());
  if (auto cont = dyn_cast<ContOp>(op))
    return {cont};
  return {};
}

namespace {
struct Use {
  OpOperand *operand;
  /// The answer type that this use shows, or null.
  ContType answer;
};

/// The uses that a term makes of one continuation from outside it.
struct Uses {
  SmallVector<Use, 2> all;
  bool isFirstClass = false;
};

using FreeContinuations = llvm::SmallMapVector<Value, Uses, 2>;

struct Scope {
  Operation *op;
  /// A delimiter's answer type, or the last one that a function has shown.
  ContType answer;
};

class Uncontraction {
public:
  explicit Uncontraction(ModuleOp module) : module(module), builder(module) {}

  LogicalResult run();
  void makeFunctions(Operation *definition, ArrayRef<Use> uses,
                     ContType answer);

private:
  FreeContinuations visitScope(Operation *op);
  FreeContinuations visit(Block &block, Scope &scope);
  void visitOp(Operation *op, FreeContinuations &rest, Scope &scope);
  void visitDefinition(Operation *op, FreeContinuations &rest, Scope &scope);
  void tryShift(Block &block, Block::iterator start, FreeContinuations &free,
                Scope &scope);

  ContType findAnswer(ArrayRef<Use> uses, Scope &scope);
  CallOp createShift(Location loc, Block &block, Block::iterator start, Value k,
                     Type resumption);
  void callInstead(OpOperand &use, Value function);
  void spellOut(ResumptionOp resumption);
  void placeIdentities(Operation *op, Operation *scope);
  void placeIdentity(OpOperand &use, Operation *scope);
  void reject(Location loc, const Twine &reason);

  ModuleOp module;
  OpBuilder builder;
  /// The scope that defines each continuation.
  DenseMap<Value, Operation *> owners;
  /// The bodies of shifts, and the delimiters, that are made here.
  DenseSet<Operation *> newScopes;
  /// The functions that stand for continuations.
  DenseSet<Value> resumptions;
  /// The answer types of the module's delimiters.
  SetVector<ContType> answers;
  bool hadError = false;
};
} // namespace

static void merge(FreeContinuations &into, FreeContinuations from,
                  bool areFirstClass = false) {
  for (auto &[k, uses] : from) {
    Uses &merged = into[k];
    merged.isFirstClass |= uses.isFirstClass || areFirstClass;
    // Copying the shorter list keeps a deep nest from being quadratic.
    if (merged.all.size() < uses.all.size())
      std::swap(merged.all, uses.all);
    merged.all.append(uses.all);
  }
}

void Uncontraction::reject(Location loc, const Twine &reason) {
  if (!std::exchange(hadError, true))
    emitError(loc, "this continuation has no direct style: " + reason);
}

//===----------------------------------------------------------------------===//
// Finding the first-class uses
//===----------------------------------------------------------------------===//

FreeContinuations Uncontraction::visitScope(Operation *op) {
  Block &body = op->getRegion(0).front();
  Scope scope{op, nullptr};
  if (auto delimit = dyn_cast<DelimitOp>(op)) {
    scope.answer = delimit.getContinuation().getType();
    return visit(body, scope);
  }
  Value k = body.getArguments().back();
  owners[k] = op;
  FreeContinuations free = visit(body, scope);
  free.erase(k);
  return free;
}

FreeContinuations Uncontraction::visit(Block &block, Scope &scope) {
  for (Operation &op : block)
    for (ContOp cont : getDefinedContinuations(&op))
      owners[cont] = scope.op;

  FreeContinuations rest;
  for (Operation *op = &block.back(); op;) {
    Operation *previous = op->getPrevNode();
    visitOp(op, rest, scope);
    tryShift(block,
             previous ? std::next(previous->getIterator()) : block.begin(),
             rest, scope);
    op = previous;
  }
  return rest;
}

/// Extends `rest`, which describes the ops after `op`, to `op`.
void Uncontraction::visitOp(Operation *op, FreeContinuations &rest,
                            Scope &scope) {
  if (!getDefinedContinuations(op).empty())
    return visitDefinition(op, rest, scope);
  if (isa<LambdaOp, DelimitOp>(op))
    merge(rest, visitScope(op), /*areFirstClass=*/true);
  else if (auto letrec = dyn_cast<LetRecOp>(op))
    for (LambdaOp member : letrec.getOps<LambdaOp>())
      visitOp(member, rest, scope);
  else if (isa<BranchOp>(op))
    for (Region &arm : op->getRegions())
      merge(rest, visit(arm.front(), scope));

  OpOperand *use = getContinuationUse(op);
  if (!use)
    return;
  auto resumption = dyn_cast<ResumptionOp>(op);
  bool isDelimited = isa<DelimitOp>(scope.op);
  if (auto identity = use->get().getDefiningOp<IdentityOp>()) {
    if (!isDelimited && !resumption)
      scope.answer = identity.getType();
    return;
  }
  Uses &uses = rest[getCanonical(use->get())];
  if (resumption) {
    uses.all.push_back({use, getAnswer(resumption.getType())});
    uses.isFirstClass = true;
  } else {
    uses.all.push_back({use, isDelimited ? scope.answer : nullptr});
  }
}

void Uncontraction::visitDefinition(Operation *op, FreeContinuations &rest,
                                    Scope &scope) {
  SmallVector<ContOp> members = getDefinedContinuations(op);
  FreeContinuations inside;
  for (ContOp member : members)
    merge(inside, visit(*member.getBody(), scope));

  Uses own;
  for (FreeContinuations *free : {&rest, &inside})
    free->remove_if([&](const auto &entry) {
      Operation *definer = entry.first.getDefiningOp();
      if (!definer || (definer != op && definer->getParentOp() != op) ||
          !isa<ContOp>(definer))
        return false;
      own.all.append(entry.second.all);
      own.isFirstClass |= entry.second.isFirstClass;
      return true;
    });
  merge(rest, std::move(inside), /*areFirstClass=*/own.isFirstClass);
  if (own.isFirstClass)
    makeFunctions(op, own.all, findAnswer(own.all, scope));
}

//===----------------------------------------------------------------------===//
// Removing them
//===----------------------------------------------------------------------===//

ContType Uncontraction::findAnswer(ArrayRef<Use> uses, Scope &scope) {
  for (const Use &use : uses)
    if (use.answer)
      return use.answer;
  if (scope.answer)
    return scope.answer;
  if (answers.size() == 1)
    return answers.front();
  reject(uses.front().operand->getOwner()->getLoc(),
         "nothing shows its answer type");
  return builder.getType<ContType>(ArrayRef<Type>());
}

/// Replaces the term M from `start` on by `S (λr k. M) k`.
CallOp Uncontraction::createShift(Location loc, Block &block,
                                  Block::iterator start, Value k,
                                  Type resumption) {
  auto getTaker = [&](Type function, ContType results) -> Type {
    if (isa<AnyType>(function))
      return function;
    return FnType::get(builder.getFunctionType(function, results.getInputs()));
  };
  ContType answer = getAnswer(resumption);
  Type bodyType = getTaker(resumption, answer);
  builder.setInsertionPoint(&block, start);
  Value shifter = ShifterOp::create(
      builder, loc, getTaker(bodyType, cast<ContType>(k.getType())));
  auto lambda = LambdaOp::create(builder, loc, bodyType, {resumption, answer});
  newScopes.insert(lambda);
  Block &body = lambda.getBody().front();
  body.getOperations().splice(body.end(), block.getOperations(), start,
                              block.end());
  builder.setInsertionPointToEnd(&block);
  return CallOp::create(builder, loc, shifter, lambda.getResult(), k);
}

/// Captures the continuation of the term from `start` on, if the term uses only
/// that one of its scope, and makes a first-class use of it.
void Uncontraction::tryShift(Block &block, Block::iterator start,
                             FreeContinuations &free, Scope &scope) {
  auto local = llvm::make_filter_range(free, [&](const auto &entry) {
    return owners.lookup(entry.first) == scope.op;
  });
  if (!llvm::hasSingleElement(local) || !local.begin()->second.isFirstClass)
    return;
  Uses &uses = local.begin()->second;
  // A member of a letrec has one name inside it, and another outside.
  Value k = uses.all.front().operand->get();

  ContType answer = findAnswer(uses.all, scope);
  Type type = getResumptionType(k.getType(), answer);
  Location loc = uses.all.front().operand->getOwner()->getLoc();
  for (const Use &use : uses.all) {
    auto resumption = dyn_cast<ResumptionOp>(use.operand->getOwner());
    if (resumption && use.answer == answer && !isa<AnyType>(type)) {
      type = resumption.getType();
      loc = resumption.getLoc();
    }
  }

  CallOp shift = createShift(loc, block, start, k, type);
  auto body = shift.getArgs().front().getDefiningOp<LambdaOp>();
  for (const Use &use : uses.all)
    callInstead(*use.operand, body.getParameters().front());
  uses = {{{&shift.getContinuationMutable(), answer}}, /*isFirstClass=*/false};
}

/// Replaces a continuation, or a letrec of them, by functions.
void Uncontraction::makeFunctions(Operation *definition, ArrayRef<Use> uses,
                                  ContType answer) {
  SmallVector<ContOp> old = getDefinedContinuations(definition);
  DenseMap<Value, Value> functions;
  for (ContOp cont : old) {
    builder.setInsertionPoint(cont);
    auto lambda = LambdaOp::create(
        builder, cont.getLoc(), getResumptionType(cont.getType(), answer), {});
    lambda.getBody().takeBody(cont.getRegion());
    Block &body = lambda.getBody().front();
    builder.setInsertionPointToStart(&body);
    auto delimit = DelimitOp::create(builder, cont.getLoc(),
                                     body.addArgument(answer, cont.getLoc()));
    newScopes.insert(delimit);
    Block &inner = delimit.getRegion().emplaceBlock();
    inner.getOperations().splice(inner.end(), body.getOperations(),
                                 std::next(body.begin()), body.end());
    functions[cont] = lambda;
  }

  if (auto letrec = dyn_cast<LetRecOp>(definition)) {
    for (auto [member, result] : llvm::zip_equal(
             letrec.getBody()->back().getOpOperands(), letrec.getResults())) {
      member.set(functions.at(member.get()));
      result.setType(member.get().getType());
      functions[result] = result;
    }
  }
  for (const Use &use : uses)
    callInstead(*use.operand, functions.at(use.operand->get()));
  for (ContOp cont : old)
    cont.erase();
}

/// Substitutes `λy. function y (λx. x)` for one use of a continuation.
void Uncontraction::callInstead(OpOperand &use, Value function) {
  resumptions.insert(function);
  Operation *user = use.getOwner();
  Location loc = user->getLoc();
  ContType answer = getAnswer(function.getType());
  auto call = [&](ValueRange args) {
    Value identity = IdentityOp::create(builder, loc, answer);
    CallOp::create(builder, loc, function, args, identity);
  };
  builder.setInsertionPoint(user);
  if (auto jump = dyn_cast<ThrowOp>(user)) {
    call(jump.getArgs());
    return user->erase();
  }
  if (auto resumption = dyn_cast<ResumptionOp>(user)) {
    if (resumption.getType() == function.getType()) {
      resumption.replaceAllUsesWith(function);
      return user->erase();
    }
    if (getAnswer(resumption.getType()) != answer)
      reject(loc, "it has several answer types");
  }
  auto cont = ContOp::create(builder, loc,
                             getSignature(function.getType(), 1).getInputs());
  builder.setInsertionPointToStart(cont.getBody());
  call(cont.getBody()->getArguments());
  use.set(cont);
}

/// Removes a resumption whose continuation J uses no other. A typed one is
/// `λy k. k (J y)•`. A dynamic one takes any number of values, unlike a lambda,
/// so it is `⟨J[shift r. r]⟩`.
void Uncontraction::spellOut(ResumptionOp resumption) {
  Location loc = resumption.getLoc();
  Type type = resumption.getType();
  Operation *j = resumption.getContinuation().getDefiningOp();
  ContType answer = getAnswer(type);
  auto delimitCopy = [&](Value k) {
    builder.createBlock(&DelimitOp::create(builder, loc, k).getRegion());
    return builder.clone(*j)->getResult(0);
  };

  builder.setInsertionPoint(resumption);
  if (isa<FnType>(type)) {
    SmallVector<Type> parameters(getSignature(type, 1).getInputs());
    parameters.push_back(answer);
    auto lambda = LambdaOp::create(builder, loc, type, parameters);
    builder.setInsertionPointToStart(&lambda.getBody().front());
    Value copy = delimitCopy(lambda.getContinuation());
    ThrowOp::create(builder, loc, copy, lambda.getParameters());
    resumption.replaceAllUsesWith(lambda.getResult());
  } else {
    Block *block = resumption->getBlock();
    auto rest = ContOp::create(builder, loc, type);
    rest.getBody()->getOperations().splice(
        rest.getBody()->end(), block->getOperations(),
        resumption->getIterator(), block->end());
    resumption.replaceAllUsesWith(rest.getBody()->getArgument(0));
    builder.setInsertionPointToEnd(block);
    Value copy = delimitCopy(rest);
    Value shifter = ShifterOp::create(builder, loc, type);
    auto body = LambdaOp::create(builder, loc, type, {type, answer});
    CallOp::create(builder, loc, shifter, body.getResult(), copy);
    builder.setInsertionPointToStart(&body.getBody().front());
    ThrowOp::create(builder, loc, body.getContinuation(), body.getParameters());
  }
  resumption.erase();
}

//===----------------------------------------------------------------------===//
// The identity
//===----------------------------------------------------------------------===//

/// Returns true if `term` goes on with a segment from the frames. Its answer
/// goes to the driver, which takes one of any type.
static bool answersDriver(Operation *term) {
  auto call = dyn_cast<CallOp>(term);
  return call && call.getCallee().getDefiningOp<FramesOp>();
}

void Uncontraction::placeIdentity(OpOperand &use, Operation *scope) {
  Operation *term = use.getOwner();
  Location loc = term->getLoc();
  auto answer = cast<ContType>(use.get().getType());
  auto lambda = dyn_cast<LambdaOp>(scope);
  Value k = lambda ? Value(lambda.getContinuation()) : scope->getOperand(0);
  if ((lambda && !newScopes.contains(lambda)) ||
      (k.getType() != answer && answersDriver(term))) {
    builder.setInsertionPoint(term);
    if (!lambda)
      k = IdentityOp::create(builder, loc, k.getType());
    CallOp abort = createShift(loc, *term->getBlock(), term->getIterator(), k,
                               getResumptionType(k.getType(), answer));
    lambda = abort.getArgs().front().getDefiningOp<LambdaOp>();
    k = lambda.getContinuation();
  }
  if (k.getType() == answer) {
    if (lambda)
      use.set(k);
  } else if (newScopes.contains(scope)) {
    reject(loc, "it has several answer types");
  } else {
    // An answer of the wrong type stands behind a check that has failed.
    builder.setInsertionPoint(term);
    UnreachableOp::create(builder, loc);
    term->erase();
  }
}

void Uncontraction::placeIdentities(Operation *op, Operation *scope) {
  Operation *inner = isa<LambdaOp, DelimitOp>(op) ? op : scope;
  for (Region &region : op->getRegions())
    for (Block &block : region)
      for (Operation &nested : llvm::make_early_inc_range(block))
        placeIdentities(&nested, inner);

  // K (r V (λx. x))• is r V K, since r has a delimiter of its own.
  if (auto delimit = dyn_cast<DelimitOp>(op)) {
    auto call = dyn_cast<CallOp>(delimit.getBody()->back());
    if (call && resumptions.contains(call.getCallee()) &&
        llvm::all_of(delimit.getBody()->without_terminator(),
                     [](Operation &first) { return isa<IdentityOp>(first); }) &&
        call.getContinuation().getDefiningOp<IdentityOp>()) {
      call.getContinuationMutable().assign(delimit.getContinuation());
      call->moveBefore(delimit);
      newScopes.erase(delimit);
      delimit.erase();
      op = call;
    }
  }
  OpOperand *use = getContinuationUse(op);
  if (use && use->get().getDefiningOp<IdentityOp>())
    placeIdentity(*use, scope);
}

LogicalResult Uncontraction::run() {
  module.walk([&](Operation *op) {
    if (auto delimit = dyn_cast<DelimitOp>(op))
      answers.insert(delimit.getContinuation().getType());
    if (auto behind = dyn_cast<ContinuationOp>(op))
      while (!behind->use_empty())
        callInstead(*behind->use_begin(), behind.getFunction());
  });

  SmallVector<LambdaOp> roots;
  module.walk<WalkOrder::PreOrder>([&](LambdaOp lambda) {
    if (!lambda.getContinuation())
      return WalkResult::advance();
    roots.push_back(lambda);
    return WalkResult::skip();
  });
  for (LambdaOp root : roots)
    if (FreeContinuations free = visitScope(root); !free.empty())
      reject(free.front().first.getLoc(), "it stands in no function of CCS");
  module.walk([&](ResumptionOp resumption) {
    if (!isa<ThrowOp, CallOp, DelimitOp, BranchOp, UnreachableOp>(
            resumption->getBlock()->back()))
      reject(resumption.getLoc(), "it is captured in no function of CCS");
  });
  if (hadError)
    return failure();

  for (LambdaOp root : roots) {
    SmallVector<ResumptionOp> left;
    root.walk([&](ResumptionOp resumption) { left.push_back(resumption); });
    for (ResumptionOp resumption : llvm::reverse(left))
      spellOut(resumption);
    placeIdentities(root, nullptr);
  }
  return failure(hadError);
}

void segno::replaceByFunction(ContOp cont, ContType answer) {
  SmallVector<Use> uses;
  for (OpOperand &use : cont->getUses())
    uses.push_back({&use, answer});
  Uncontraction(cont->getParentOfType<ModuleOp>())
      .makeFunctions(cont, uses, answer);
}

LogicalResult segno::uncontract(ModuleOp module) {
  if (failed(Uncontraction(module).run()))
    return failure();
  module->removeAttr(SegnoDialect::contractedAttrName);
  return success();
}

//===- Operators.cpp - Each operator in terms of plain shift --------------===//
//
// `S c. M` below is a plain shift, so `c` is the current segment. The names
// with a `%` are in Frontend/Scheme/Library/control-lowering.scm. A body in the
// operand of `c` runs with that very continuation: see JoinSegments.cpp.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "mlir/IR/PatternMatch.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

Value segno::callLibrary(ImplicitLocOpBuilder &builder, StringRef name,
                         ValueRange arguments) {
  auto callee = FreeOp::create(builder, builder.getType<AnyType>(), name);
  SegnoDialect::LibraryAttrHelper(builder.getContext())
      .setAttr(callee, builder.getUnitAttr());
  return ApplyOp::create(builder, callee.getResult(), arguments).getResult(0);
}

/// What a prompt's frame holds in place of a level.
constexpr int64_t zeroMode = 0;
constexpr int64_t formMode = -1;

namespace {
class Lowering {
public:
  explicit Lowering(Operation *op)
      : op(op), b(op->getLoc(), op), any(b.getType<AnyType>()) {}

  /// ⟨M⟩  →  S c. %push-prompt! c; M
  void lower(ResetOp reset) {
    int64_t mode = reset.getForm()   ? formMode
                   : reset.getZero() ? zeroMode
                                     : int64_t(reset.getLevel());
    Value outside = openSegment();
    call("%push-prompt!", {outside, getTag(reset.getTag()), fixnum(mode)});
    finish(runBody());
  }

  /// shift k. M   →  S c. let frames = %cut-frames! in M
  /// shift0 k. M  →  S c. let frames = %cut-frames! in (%remove-prompt!) M
  void lower(ShiftOp shift) {
    ShiftKind kind = shift.getKind();
    bool removes = kind == ShiftKind::Shift0 || kind == ShiftKind::Control0;
    bool delimits = kind == ShiftKind::Shift || kind == ShiftKind::Shift0;
    Value segment = openSegment();
    Value tag = getTag(shift.getTag());
    Value frames = call("%cut-frames!", {tag, fixnum(shift.getLevel()),
                                         text(stringifyShiftKind(kind))});
    Value outside;
    if (removes)
      outside = scheme::PrimitiveOp::create(b, any, "%resumption",
                                            call("%remove-prompt!", {}));
    bindContinuation(!delimits, [&](Value value) {
      if (!delimits)
        return call("%resume-composable", {segment, frames, value});
      Value mode = fixnum(removes ? zeroMode : int64_t(shift.getLevel()));
      return call("%resume-delimited", {segment, frames, tag, mode, value});
    });
    Value result = runBody();
    finish(removes ? apply(outside, result) : result);
  }

  /// callcc (λk. M)  →  S c. let frames = %peek-frames in c M
  void lower(CallCCOp callcc) {
    Value segment = openSegment();
    if (callcc.getEscape()) {
      Value tag = call("%push-escape!", segment);
      bindContinuation(true, [&](Value value) {
        return call("%resume-escape", {tag, value});
      });
      return finish(runBody());
    }
    Value tag = getTag(nullptr);
    Value frames = call("%peek-frames", {tag, text("call/cc")});
    bindContinuation(true, [&](Value value) {
      return call("%resume-abortive", {segment, frames, tag, value});
    });
    finish(apply(segment, runBody()));
  }

  void lower(AbortOp abort) {
    replaceBy(call("%abort-with", abort.getValues()));
  }

  /// callcc (λk. M)  →  S c. c M[k := λv. S _. c v]
  void derive(CallCCOp) {
    Value segment = openSegment();
    bindContinuation(true, [&](Value value) {
      return discardSegment([&] { return apply(segment, value); });
    });
    finish(apply(segment, runBody()));
  }

  /// abort V  →  S _. V
  void derive(AbortOp abort) {
    replaceBy(discardSegment([&] { return abort.getValues()[0]; }));
  }

private:
  Value constant(Attribute value) {
    return scheme::ConstantOp::create(b, any, value);
  }
  Value fixnum(int64_t value) { return constant(b.getI64IntegerAttr(value)); }
  Value text(StringRef value) { return constant(b.getStringAttr(value)); }
  Value getTag(Value tag) { return tag ? tag : constant(b.getBoolAttr(false)); }
  Value call(StringRef name, ValueRange arguments) {
    return callLibrary(b, name, arguments);
  }
  Value apply(Value callee, Value argument) {
    return ApplyOp::create(b, callee, argument).getResult(0);
  }

  /// Starts a shift, and goes on in its body. Returns what it binds.
  Value openSegment() {
    auto shift = ShiftOp::create(b, TypeRange(any));
    return b.createBlock(&shift.getBody(), {}, any, b.getLoc())->getArgument(0);
  }

  /// Ends the shift that is open, and returns its result.
  Value closeSegment(Value answer) {
    Operation *shift = YieldOp::create(b, answer)->getParentOp();
    b.setInsertionPointAfter(shift);
    return shift->getResult(0);
  }

  Value discardSegment(function_ref<Value()> emitAnswer) {
    openSegment();
    return closeSegment(emitAnswer());
  }

  void replaceBy(Value result) {
    op->getResult(0).replaceAllUsesWith(result);
    op->erase();
  }
  void finish(Value answer) { replaceBy(closeSegment(answer)); }

  /// Moves the op's body here, and returns its result.
  Value runBody() {
    Region &body = op->getRegion(0);
    body.front().eraseArguments(0, body.getNumArguments());
    if (!body.hasOneBlock() || !isa<YieldOp>(body.front().back())) {
      auto let = LetOp::create(b, TypeRange(any));
      let.getBody().takeBody(body);
      return let.getResult(0);
    }
    Block &block = body.front();
    b.getBlock()->getOperations().splice(b.getInsertionPoint(),
                                         block.getOperations(), block.begin(),
                                         block.back().getIterator());
    return block.back().getOperand(0);
  }

  /// Replaces the op's `k`. A call with one value becomes `emitResume` itself,
  /// and the other uses share a procedure. The library knows that by its name,
  /// if it is one for which Racket's `continuation?` holds.
  void bindContinuation(bool isPrimitive,
                        function_ref<Value(Value)> emitResume) {
    Value k = op->getRegion(0).getArgument(0);
    for (OpOperand &use : llvm::make_early_inc_range(k.getUses())) {
      auto user = dyn_cast<ApplyOp>(use.getOwner());
      if (!user || user.getSpread() || user.getArgs().size() != 1 ||
          user.getArgs()[0] == k)
        continue;
      OpBuilder::InsertionGuard guard(b);
      b.setInsertionPoint(user);
      b.setLoc(user.getLoc());
      user.getResult(0).replaceAllUsesWith(emitResume(user.getArgs()[0]));
      user.erase();
    }
    b.setLoc(op->getLoc());
    if (k.use_empty())
      return;
    auto procedure = LambdaOp::create(
        b, any, TypeRange(any),
        isPrimitive ? b.getStringAttr("#continuation") : StringAttr(),
        /*rest=*/true);
    k.replaceAllUsesWith(procedure);
    OpBuilder::InsertionGuard guard(b);
    b.setInsertionPointToStart(&procedure.getBody().front());
    YieldOp::create(b,
                    emitResume(call("%pack-list", procedure.getParameters())));
  }

  Operation *op;
  ImplicitLocOpBuilder b;
  Type any;
};
} // namespace

void segno::lowerOperator(Operation *op, bool isFramed) {
  Lowering lowering(op);
  llvm::TypeSwitch<Operation *> dispatch(op);
  if (isFramed)
    dispatch.Case<ResetOp, ShiftOp, CallCCOp, AbortOp>(
        [&](auto control) { lowering.lower(control); });
  else
    dispatch.Case<CallCCOp, AbortOp>(
        [&](auto control) { lowering.derive(control); });
}

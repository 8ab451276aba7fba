//===- FrameList.cpp - Operators that work on the list of frames ----------===//
//
// `S c. M` below is a plain shift, so `c` is the current segment. The names
// with a `%` are in Frontend/Scheme/Library/control-lowering.scm.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Delimiters/Library/FrameList.h"
#include "Dialect/Segno/Transforms/Delimiters/Library/ControlLibrary.h"
#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/IRMapping.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

constexpr StringLiteral runFrames = "%run-frames", promiseName = "%resumption";

/// What a prompt's frame holds in place of a level.
constexpr int64_t zeroMode = 0;
constexpr int64_t formMode = -1;

/// A `segno.free` stands for the procedure until it is linked.
static Value callLibrary(ImplicitLocOpBuilder &builder, StringRef name,
                         ValueRange arguments) {
  auto callee = FreeOp::create(builder, builder.getType<AnyType>(), name);
  SegnoDialect::LibraryAttrHelper(builder.getContext())
      .setAttr(callee, builder.getUnitAttr());
  return ApplyOp::create(builder, callee.getResult(), arguments).getResult(0);
}

namespace {
class FrameLowering : public OperatorRewriter {
public:
  using OperatorRewriter::OperatorRewriter;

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
      outside = scheme::PrimitiveOp::create(b, any, promiseName,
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
};
} // namespace

void segno::lowerOnFrames(Operation *op) {
  llvm::TypeSwitch<Operation *>(op)
      .Case<ResetOp, ShiftOp, CallCCOp, AbortOp>(
          [&](auto control) { FrameLowering(op).lower(control); })
      .DefaultUnreachable("expected a control op");
}

Value segno::packArguments(ImplicitLocOpBuilder &builder, Value list) {
  return callLibrary(builder, "%pack-list", list);
}

void segno::markAsContinuation(LambdaOp procedure) {
  MLIRContext *context = procedure.getContext();
  scheme::SchemeDialect::KindAttrHelper(context).setAttr(
      procedure, scheme::ProcedureKindAttr::get(
                     context, scheme::ProcedureKind::Continuation));
}

bool segno::promisesResumption(Operation *op) {
  auto primitive = dyn_cast<scheme::PrimitiveOp>(op);
  return primitive && primitive.getName() == promiseName;
}

void segno::dropResumptionPromises(ModuleOp module) {
  module.walk([](Operation *op) {
    if (!promisesResumption(op))
      return;
    op->replaceAllUsesWith(op->getOperands());
    op->erase();
  });
}

void segno::startFrames(ExportOp entry, Boxes &boxes) {
  ImplicitLocOpBuilder b(entry.getLoc(), entry);
  FnType type = entry.getFunction().getType();
  FunctionType signature = type.getSignature();
  auto wrapper = LambdaOp::create(b, type, signature.getInputs());
  b.setInsertionPointToStart(&wrapper.getBody().front());
  auto thunk = LambdaOp::create(b, b.getType<AnyType>(), TypeRange());
  Value box = callLibrary(b, runFrames, thunk.getResult());
  YieldOp::create(
      b, signature.getResults().empty()
             ? SmallVector<Value>()
             : boxes.unpack(b, b.getLoc(), box, signature.getResults()));

  b.setInsertionPointToStart(&thunk.getBody().front());
  auto call = ApplyOp::create(b, entry.getFunction(), wrapper.getParameters());
  YieldOp::create(b, boxes.pack(b, b.getLoc(), call.getResults()));
  entry.getFunctionMutable().assign(wrapper);
}

/// The copy takes the call's location, which is where a fault is reported.
static void inlineCall(ApplyOp call, LambdaOp callee) {
  Block &body = callee.getBody().front();
  IRMapping mapping;
  mapping.map(body.getArguments(), call.getArgs());
  OpBuilder builder(call);
  for (Operation &op : body.without_terminator())
    builder.clone(op, mapping)->walk([&](Operation *copy) {
      copy->setLoc(call.getLoc());
    });
  call.getResult(0).replaceAllUsesWith(
      mapping.lookupOrDefault(body.back().getOperand(0)));
  call.erase();
}

LogicalResult segno::linkControlLibrary(ModuleOp module) {
  llvm::MapVector<StringRef, SmallVector<FreeOp>> uses;
  SegnoDialect::LibraryAttrHelper fromLibrary(module.getContext());
  module.walk([&](FreeOp use) {
    if (fromLibrary.isAttrPresent(use))
      uses[use.getName()].push_back(use);
  });
  if (uses.empty())
    return success();
  auto *library = dyn_cast<ControlLibrary>(static_cast<Dialect *>(
      module.getContext()->getLoadedDialect<SegnoDialect>()));
  if (!library)
    return module.emitError("this module needs the control library, which "
                            "segno::registerDialects provides");
  FailureOr<SmallVector<Value>> procedures =
      library->importProcedures(module, llvm::to_vector(uses.keys()));
  if (failed(procedures))
    return failure();

  for (auto [entry, procedure] : llvm::zip_equal(uses, *procedures)) {
    auto lambda = procedure.getDefiningOp<LambdaOp>();
    for (FreeOp use : entry.second) {
      if (entry.first == runFrames)
        use.replaceAllUsesWith(procedure);
      else
        inlineCall(cast<ApplyOp>(*use->user_begin()), lambda);
      use.erase();
    }
    if (lambda.use_empty())
      lambda.erase();
  }
  return success();
}

void segno::getFrameListDialects(DialectRegistry &registry) {
  registry
      .insert<scheme::SchemeDialect, scf::SCFDialect, cf::ControlFlowDialect>();
}

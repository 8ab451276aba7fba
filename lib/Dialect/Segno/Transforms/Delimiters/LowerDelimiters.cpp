//===- LowerDelimiters.cpp - Every operator by plain shift and reset ------===//
//
// Typed operators are made dynamic (Boxes.h), and a hierarchy of two levels is
// flattened (Levels.h). The operators that can still meet more than a plain
// delimiter are found (Reach.h) and rewritten to work on a list of frames
// (Operators.h). Each entry point that can run one starts such a list. Last,
// the steps that they need are copied in from the Scheme library.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftFunctions.h"
#include "Conversion/FuncToSegno/Steps.h"
#include "Dialect/Segno/Transforms/Delimiters/Boxes.h"
#include "Dialect/Segno/Transforms/Delimiters/ControlLibrary.h"
#include "Dialect/Segno/Transforms/Delimiters/Levels.h"
#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "Dialect/Segno/Transforms/Delimiters/Reach.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/IRMapping.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOLOWERDELIMITERS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

constexpr StringLiteral runFrames = "%run-frames";

static bool isBeyondPlain(Operation *op) {
  auto reset = dyn_cast<ResetOp>(op);
  auto shift = dyn_cast<ShiftOp>(op);
  return isa<CallCCOp, AbortOp>(op) || (reset && !reset.isPlain()) ||
         (shift && !shift.isPlain());
}

/// Makes the entry point run its function on a new list of frames.
static void startFrames(ExportOp entry, Boxes &boxes) {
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

static LogicalResult linkLibrary(ModuleOp module) {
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

namespace {
struct LowerDelimitersPass
    : segno::impl::SegnoLowerDelimitersBase<LowerDelimitersPass> {
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    getLiftedDialects(registry);
    registry.insert<scheme::SchemeDialect, scf::SCFDialect,
                    cf::ControlFlowDialect>();
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    WalkResult search = module.walk([](Operation *op) {
      return isBeyondPlain(op) ? WalkResult::interrupt()
                               : WalkResult::advance();
    });
    if (!search.wasInterrupted())
      return markAllAnalysesPreserved();
    if (lift && failed(liftControlFunctions(module)))
      return signalPassFailure();
    module.walk(expandShifter);
    Boxes boxes(module);
    bool isTyped = boxTypedControl(module, boxes);
    auto translate = [&](ModuleOp copy) {
      OpPassManager pm(ModuleOp::getOperationName());
      populateLevelTranslation(pm);
      return runPipeline(pm, copy);
    };
    if (optimize && !isTyped && failed(flattenLevels(module, translate)))
      return signalPassFailure();

    DenseSet<Operation *> framed = findFramedOps(module);
    SmallVector<std::pair<Operation *, bool>> ops;
    module.walk([&](Operation *op) {
      if (framed.contains(op) || isa<CallCCOp, AbortOp>(op))
        ops.emplace_back(op, framed.contains(op));
    });
    for (auto [op, isFramed] : ops) {
      if (auto entry = dyn_cast<ExportOp>(op))
        startFrames(entry, boxes);
      else
        lowerOperator(op, isFramed);
    }
    if (failed(linkLibrary(module)))
      return signalPassFailure();
    module.walk([](ShiftOp shift) { shift.setKind(ShiftKind::Shift); });
  }
};
} // namespace

//===- LowerDelimiters.cpp - Every operator by plain shift and reset ------===//
//
// Placement.h decides which ops can stay plain. Of those, callcc and abort are
// derived from shift (Operators.h). The others become plain shifts and steps on
// the runtime's list of frames (Frames/FrameBuilder.h).
//
// A program whose library keeps a list of its own uses that one (Library/).
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftFunctions.h"
#include "Dialect/Segno/Transforms/Delimiters/Frames/FrameBuilder.h"
#include "Dialect/Segno/Transforms/Delimiters/Levels.h"
#include "Dialect/Segno/Transforms/Delimiters/Library/FrameList.h"
#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "Dialect/Segno/Utils/Control.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/ADT/TypeSwitch.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOLOWERDELIMITERS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

static void lowerToFrames(ModuleOp module, bool optimize) {
  Placement placement(module, optimize);
  SmallVector<Operation *> ops;
  module.walk([&](Operation *op) {
    if (placement.isFramed(op) || isa<TagOp>(op) ||
        (isDirectControl(op) && !isa<ApplyOp, ResetOp, ShiftOp>(op)))
      ops.push_back(op);
  });

  FrameBuilder builder(module, placement);
  for (Operation *op : ops) {
    builder.setLoc(op->getLoc());
    builder.setInsertionPoint(op);
    if (auto entry = dyn_cast<ExportOp>(op)) {
      startFrames(builder, entry);
    } else if (isa<CallCCOp, AbortOp>(op) && !placement.isFramed(op)) {
      deriveFromShift(op);
    } else {
      op->replaceAllUsesWith(
          llvm::TypeSwitch<Operation *, FrameBuilder::Values>(op)
              .Case<ResetOp, ShiftOp, CallCCOp, AbortOp, HandleOp, PerformOp,
                    FinallyOp, WindOp, DiscardOp, TagOp>(
                  [&](auto control) { return lower(builder, control); })
              .DefaultUnreachable("expected a control op"));
      op->erase();
    }
  }
  for (EffectOp effect : llvm::make_early_inc_range(module.getOps<EffectOp>()))
    effect.erase();
}

/// Returns the first op in `module` that `matches`, or null.
static Operation *findOp(ModuleOp module,
                         function_ref<bool(Operation *)> matches) {
  Operation *found = nullptr;
  module.walk([&](Operation *op) {
    found = matches(op) ? op : nullptr;
    return found ? WalkResult::interrupt() : WalkResult::advance();
  });
  return found;
}

namespace {
struct LowerDelimitersPass
    : segno::impl::SegnoLowerDelimitersBase<LowerDelimitersPass> {
  using Base::Base;

  void getDependentDialects(DialectRegistry &registry) const override {
    getLiftedDialects(registry);
    getFrameListDialects(registry);
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    if (hasOnlyPlainControl(module))
      return markAllAnalysesPreserved();
    if (lift && failed(liftControlFunctions(module)))
      return signalPassFailure();
    module.walk(expandShifter);
    Operation *handler = findOp(
        module,
        llvm::IsaPred<EffectOp, TagOp, HandleOp, FinallyOp, WindOp, DiscardOp>);
    bool hasOwnList = findOp(module, [](Operation *op) {
      auto shift = dyn_cast<ShiftOp>(op);
      return shift && shift.getKind() == ShiftKind::Segment;
    });
    if (handler && hasOwnList) {
      handler->emitOpError(
          "cannot stand beside a library's own list of frames");
      return signalPassFailure();
    }
    if (hasOwnList || (!handler && hasExport(module, ExportKind::Program)))
      return lowerToLibrary(module);
    lowerToFrames(module, optimize);
    if (failed(linkControlLibrary(module)))
      signalPassFailure();
  }

  void lowerToLibrary(ModuleOp module) {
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
      else if (isFramed)
        lowerOnFrames(op);
      else
        deriveFromShift(op);
    }
    if (failed(linkControlLibrary(module)))
      return signalPassFailure();
    module.walk([](ShiftOp shift) { shift.setKind(ShiftKind::Shift); });
  }
};
} // namespace

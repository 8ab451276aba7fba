//===- LowerDelimiters.cpp - Every operator by plain shift and reset ------===//
//
// Typed operators are made dynamic (Frames/Boxes.h), and a hierarchy of two
// levels is flattened (Levels.h). The operators that can still meet more than a
// plain delimiter are rewritten to work on a list of frames, and each entry
// point that can run one starts such a list (Frames/FrameList.h). The others
// are derived from plain shift (Operators.h).
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftFunctions.h"
#include "Dialect/Segno/Transforms/Delimiters/Frames/FrameList.h"
#include "Dialect/Segno/Transforms/Delimiters/Levels.h"
#include "Dialect/Segno/Transforms/Delimiters/Operators.h"
#include "Dialect/Segno/Utils/Control.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNOLOWERDELIMITERS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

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

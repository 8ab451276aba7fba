//===- Handlers.h - Effect handlers and clean-ups -------------------------===//
//
// Each form is one of Segno's ops. docs/tutorial.md walks through them.
//
//===----------------------------------------------------------------------===//

#ifndef FERMATA_HANDLERS_H
#define FERMATA_HANDLERS_H

#include "Control.h"

namespace fermata {

/// Collects a body and its clauses. The op can only be made once their number
/// is known, so until then they are spare blocks of the enclosing region.
class Handler {
public:
  Handler(Emitter &b, function_ref<Values()> body) : b(b) {
    OpBuilder::InsertionGuard guard(b);
    startBlock({});
    answer = segno::YieldOp::create(b, body()).getOperandTypes();
  }

  TypeRange getAnswer() const { return answer; }

  /// `clause` is given the effect's arguments and the resumption.
  void addClause(segno::EffectOp effect,
                 function_ref<Values(ValueRange, Value k)> clause) {
    OpBuilder::InsertionGuard guard(b);
    FunctionType type = effect.getFunctionType();
    Block *block = startBlock(type.getInputs());
    Value k = block->addArgument(
        segno::FnType::get(b.getFunctionType(type.getResults(), answer)),
        b.getLoc());
    segno::YieldOp::create(b, clause(block->getArguments().drop_back(), k));
    if (k.use_empty())
      block->eraseArgument(type.getNumInputs());
    effects.push_back(FlatSymbolRefAttr::get(effect));
  }

  ValueRange finish() {
    auto op = segno::HandleOp::create(b, answer, b.getArrayAttr(effects),
                                      /*shallow=*/false, /*tag=*/Value(),
                                      /*owners=*/nullptr, effects.size());
    for (auto [block, region] : llvm::zip(blocks, op->getRegions()))
      block->moveBefore(&region, region.end());
    return op.getResults();
  }

private:
  Block *startBlock(TypeRange types) {
    return blocks.emplace_back(
        b.createBlock(b.getBlock()->getParent(), {}, types,
                      SmallVector<Location>(types.size(), b.getLoc())));
  }

  Emitter &b;
  TypeRange answer;
  SmallVector<Block *> blocks;
  SmallVector<Attribute> effects;
};

inline ValueRange perform(Emitter &b, segno::EffectOp effect, ValueRange args) {
  return segno::PerformOp::create(b, effect.getFunctionType().getResults(),
                                  effect.getSymName(), args)
      .getResults();
}

/// Emits `try { body } finally { cleanup }`, where `body` gives `results`.
inline ValueRange tryFinally(Emitter &b, TypeRange results,
                             function_ref<Values()> body,
                             function_ref<void()> cleanup) {
  auto op = segno::FinallyOp::create(b, results);
  OpBuilder::InsertionGuard guard(b);
  b.createBlock(&op.getBody());
  segno::YieldOp::create(b, body());
  b.createBlock(&op.getCleanup());
  cleanup();
  segno::YieldOp::create(b, ValueRange());
  return op.getResults();
}

} // namespace fermata

#endif // FERMATA_HANDLERS_H

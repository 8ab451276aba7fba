//===- Control.h - Generators and backtracking, as shift and reset --------===//
//
// docs/tutorial.md walks through this file.
//
//===----------------------------------------------------------------------===//

#ifndef FERMATA_CONTROL_H
#define FERMATA_CONTROL_H

#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "segno/Dialect/Segno/IR/Segno.h"

namespace fermata {

using namespace mlir;
using Emitter = ImplicitLocOpBuilder;
using Values = SmallVector<Value>;

/// Emits `reset { body }`.
inline ValueRange reset(Emitter &b, TypeRange answer,
                        function_ref<Values()> body) {
  auto op = segno::ResetOp::create(b, answer);
  OpBuilder::InsertionGuard guard(b);
  b.createBlock(&op.getBody());
  segno::YieldOp::create(b, body());
  return op.getResults();
}

/// Emits `shift k { body }`, where `k` takes `results` and gives `answer`.
inline ValueRange shift(Emitter &b, TypeRange results, TypeRange answer,
                        function_ref<Values(Value k)> body) {
  auto op = segno::ShiftOp::create(b, results);
  OpBuilder::InsertionGuard guard(b);
  Type k = segno::FnType::get(b.getFunctionType(results, answer));
  b.createBlock(&op.getBody(), {}, k, b.getLoc());
  segno::YieldOp::create(b, body(op.getResumption()));
  return op.getResults();
}

inline Value integer(Emitter &b, int64_t n, unsigned width = 64) {
  return arith::ConstantIntOp::create(b, n, width);
}

/// A search answers with the number of its solutions.
inline Value search(Emitter &b, function_ref<void()> body) {
  return reset(b, b.getI64Type(), [&]() -> Values {
    body();
    return {integer(b, 1)};
  })[0];
}

/// Runs the rest of the search once for each number from `low` below `high`.
inline Value choose(Emitter &b, Value low, Value high) {
  return shift(b, b.getI64Type(), b.getI64Type(), [&](Value k) -> Values {
    Value step = integer(b, 1);
    auto loop = scf::ForOp::create(b, low, high, step, integer(b, 0));
    OpBuilder::InsertionGuard guard(b);
    b.setInsertionPointToStart(loop.getBody());
    auto found = segno::ApplyOp::create(b, k, loop.getInductionVar());
    Value sum =
        arith::AddIOp::create(b, loop.getRegionIterArg(0), found.getResult(0));
    scf::YieldOp::create(b, sum);
    return loop.getResults();
  })[0];
}

/// Drops the rest of the search, after its clean-ups.
inline void backtrack(Emitter &b) {
  shift(b, {}, b.getI64Type(), [&](Value k) -> Values {
    segno::DiscardOp::create(b, k);
    return {integer(b, 0)};
  });
}

/// A generator answers with whether it has an item, and the item. It leaves the
/// rest of itself in a cell of this type.
inline segno::RefType getCellType(Emitter &b, Type item) {
  return segno::RefType::get(
      segno::FnType::get(b.getFunctionType({}, {b.getI1Type(), item})));
}

inline void yield(Emitter &b, Value cell, Value item) {
  shift(b, {}, {b.getI1Type(), item.getType()}, [&](Value k) -> Values {
    segno::SetOp::create(b, cell, k);
    return {integer(b, 1, 1), item};
  });
}

/// Runs `generator` up to its first yield.
inline ValueRange start(Emitter &b, Type item, function_ref<void()> generator) {
  return reset(b, {b.getI1Type(), item}, [&]() -> Values {
    generator();
    return {integer(b, 0, 1),
            arith::ConstantOp::create(b, b.getZeroAttr(item))};
  });
}

} // namespace fermata

#endif // FERMATA_CONTROL_H

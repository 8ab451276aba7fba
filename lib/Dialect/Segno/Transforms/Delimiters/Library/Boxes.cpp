//===- Boxes.cpp - Typed values through dynamic operators -----------------===//

#include "Dialect/Segno/Transforms/Delimiters/Library/Boxes.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/Support/FormatVariadic.h"

using namespace mlir;
using namespace segno;

const Boxes::Shape &Boxes::getShape(TypeRange types) {
  auto [entry, isNew] =
      shapes.try_emplace(TupleType::get(module.getContext(), types));
  Shape &shape = entry->second;
  if (isNew) {
    shape.number = shapes.size();
    auto builder = OpBuilder::atBlockBegin(module.getBody());
    for (Type type : types)
      shape.cells.push_back(
          RefOp::create(builder, module.getLoc(), RefType::get(type), Value()));
  }
  return shape;
}

static Value createFixnum(OpBuilder &builder, Location loc, int64_t value) {
  return scheme::ConstantOp::create(builder, loc, builder.getType<AnyType>(),
                                    builder.getI64IntegerAttr(value));
}

Value Boxes::pack(OpBuilder &builder, Location loc, ValueRange values) {
  const Shape &shape = getShape(values.getTypes());
  auto box =
      LambdaOp::create(builder, loc, builder.getType<AnyType>(), TypeRange());
  auto inside = OpBuilder::atBlockEnd(&box.getBody().front());
  for (auto [cell, value] : llvm::zip_equal(shape.cells, values))
    SetOp::create(inside, loc, cell, value);
  YieldOp::create(inside, loc, createFixnum(inside, loc, shape.number));
  return box;
}

SmallVector<Value> Boxes::unpack(OpBuilder &builder, Location loc, Value box,
                                 TypeRange types) {
  const Shape &shape = getShape(types);
  Value number = ApplyOp::create(builder, loc, box, ValueRange()).getResult(0);
  Value same = scheme::PrimitiveOp::create(
      builder, loc, box.getType(), "eq?",
      ValueRange{number, createFixnum(builder, loc, shape.number)});
  cf::AssertOp::create(
      builder, loc,
      scheme::TruthOp::create(builder, loc, builder.getI1Type(), same),
      llvm::formatv("wrong answer type: ({0}) is expected here",
                    llvm::make_range(types.begin(), types.end()))
          .str());
  SmallVector<Value> values;
  for (auto [cell, type] : llvm::zip_equal(shape.cells, types))
    values.push_back(GetOp::create(builder, loc, type, cell));
  return values;
}

static bool isOneDynamic(TypeRange types) {
  return types.size() == 1 && isa<AnyType>(types[0]);
}

static bool isDynamic(Operation *op) {
  if (!isOneDynamic(op->getResultTypes()))
    return false;
  if (isa<AbortOp>(op))
    return isOneDynamic(op->getOperandTypes());
  return isa<ResetOp>(op) || isOneDynamic(op->getRegion(0).getArgumentTypes());
}

namespace {
/// Until `finish`, a cast stands for each unpacking. A box that is unpacked in
/// tail position of a control op's body is then passed on as it is, which keeps
/// tail resumptions in constant space.
class Boxing {
public:
  Boxing(MLIRContext *context, Boxes &boxes)
      : builder(context), boxes(boxes), any(AnyType::get(context)) {}

  void rewrite(Operation *op) {
    builder.setInsertionPoint(op);
    if (auto abort = dyn_cast<AbortOp>(op))
      return replace(op, AbortOp::create(builder, op->getLoc(), TypeRange(any),
                                         boxes.pack(builder, op->getLoc(),
                                                    abort.getValues())));
    Region &body = op->getRegion(0);
    if (body.getNumArguments() != 0)
      rewriteResumption(body.getArgument(0));
    rewriteResults(op);
  }

  void finish() {
    for (Operation *cast : casts) {
      builder.setInsertionPoint(cast);
      cast->replaceAllUsesWith(boxes.unpack(builder, cast->getLoc(),
                                            cast->getOperand(0),
                                            cast->getResultTypes()));
      cast->erase();
    }
  }

private:
  /// Replaces `op` by the unpacking of what `boxed` gives.
  void replace(Operation *op, Operation *boxed) {
    builder.setInsertionPointAfter(boxed);
    Operation *cast = UnrealizedConversionCastOp::create(
        builder, op->getLoc(), op->getResultTypes(), boxed->getResults());
    casts.insert(cast);
    op->replaceAllUsesWith(cast);
    op->erase();
  }

  void rewriteResumption(BlockArgument k) {
    auto isCallee = [](OpOperand &use) {
      auto apply = dyn_cast<ApplyOp>(use.getOwner());
      return apply && use.getOperandNumber() == 0 && !apply.getSpread();
    };
    if (!llvm::all_of(k.getUses(), isCallee)) {
      builder.setInsertionPointToStart(k.getOwner());
      auto wrapper = LambdaOp::create(builder, k.getLoc(), k.getType(),
                                      getSignature(k.getType(), 1).getInputs());
      k.replaceUsesWithIf(wrapper, std::not_fn(isCallee));
      builder.setInsertionPointToStart(&wrapper.getBody().front());
      auto call =
          ApplyOp::create(builder, k.getLoc(), k, wrapper.getParameters());
      YieldOp::create(builder, k.getLoc(), call.getResults());
    }
    k.setType(any);
    for (Operation *user : llvm::to_vector(k.getUsers())) {
      builder.setInsertionPoint(user);
      Location loc = user->getLoc();
      replace(user, ApplyOp::create(builder, loc, k,
                                    boxes.pack(builder, loc,
                                               cast<ApplyOp>(user).getArgs())));
    }
  }

  /// Makes `op`, whose regions yield its results, give a box.
  void rewriteResults(Operation *op) {
    OperationState state(op->getLoc(), op->getName(), op->getOperands(), any,
                         op->getAttrDictionary().getValue());
    for (Region &region : op->getRegions()) {
      for (Block &block : region)
        if (isa<YieldOp, scf::YieldOp>(block.back()))
          rewriteYield(&block.back());
      state.addRegion()->takeBody(region);
    }
    builder.setInsertionPoint(op);
    replace(op, builder.create(state));
  }

  void rewriteYield(Operation *yield) {
    auto getTail = [&]() -> Operation * {
      Operation *last = yield->getPrevNode();
      return last && llvm::equal(last->getResults(), yield->getOperands())
                 ? last
                 : nullptr;
    };
    if (auto branch = dyn_cast_or_null<scf::IfOp>(getTail());
        branch && branch.elseBlock())
      rewriteResults(branch);
    if (Operation *tail = getTail(); tail && casts.remove(tail)) {
      yield->setOperands(tail->getOperand(0));
      return tail->erase();
    }
    builder.setInsertionPoint(yield);
    yield->setOperands(
        boxes.pack(builder, yield->getLoc(), yield->getOperands()));
  }

  OpBuilder builder;
  Boxes &boxes;
  Type any;
  SetVector<Operation *> casts;
};
} // namespace

bool segno::boxTypedControl(ModuleOp module, Boxes &boxes) {
  SmallVector<Operation *> ops;
  module.walk([&](Operation *op) {
    if (isa<ResetOp, ShiftOp, CallCCOp, AbortOp>(op))
      ops.push_back(op);
  });
  if (llvm::all_of(ops, isDynamic))
    return false;
  Boxing boxing(module.getContext(), boxes);
  for (Operation *op : ops)
    boxing.rewrite(op);
  boxing.finish();
  return true;
}

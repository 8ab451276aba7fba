//===- StackAllocations.cpp - Stack memory that outlives its frame --------===//
//
// After CPS a function's native frame ends at each call, shift and reset, so an
// allocation that is live across one cannot stay in it. All resumptions of a
// continuation share the memory, which becomes the first of these that fits:
//
//   1. A `segno.ref`, if it is one element that is only loaded and stored.
//   2. A `memref.alloc` with a collected owner, which frees it. The owner is
//      kept alive wherever the address is.
//   3. A `memref.alloc` that is never freed, with a warning, if the address
//      goes where the owner cannot follow.
//
// Any other stays on the stack if its size is fixed. If not, it is freed after
// its last use, since a function that is inlined into a loop never returns.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Conversion/FuncToSegno/MemoryBuilders.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/Dominance.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;

bool segno::isStackAllocation(Operation *op) {
  // An unranked memref points to a descriptor in the frame that made it.
  auto isUnranked = llvm::IsaPred<UnrankedMemRefType>;
  if (isa<memref::CastOp, memref::MemorySpaceCastOp, memref::ReshapeOp,
          func::CallOp, func::CallIndirectOp>(op) &&
      llvm::any_of(op->getResultTypes(), isUnranked))
    return true;
  auto interface = dyn_cast<MemoryEffectOpInterface>(op);
  if (!interface || op->getNumResults() != 1)
    return false;
  auto effect =
      interface.getEffectOnValue<MemoryEffects::Allocate>(op->getResult(0));
  return effect && isa<SideEffects::AutomaticAllocationScopeResource>(
                       effect->getResource());
}

/// Returns `op`, or the outermost op around it that stays a primitive.
static Operation *getPrimitive(Operation *op) {
  Operation *primitive = op;
  while (!isa_and_present<SegnoDialect>((op = op->getParentOp())->getDialect()))
    if (!isa<scf::IfOp>(op))
      primitive = op;
  return primitive;
}

bool segno::endsFrame(Operation &op) {
  auto stopAtControl = [](Operation *nested) {
    bool isControl = isa<LambdaOp>(nested) || isDirectControl(nested);
    return isControl ? WalkResult::interrupt() : WalkResult::advance();
  };
  return op.walk<WalkOrder::PreOrder>(stopAtControl).wasInterrupted();
}

/// Returns the operand that `op` writes to memory, or null.
static Value getStoredValue(Operation *op) {
  if (isa<memref::StoreOp, LLVM::StoreOp>(op) ||
      (isa<RefOp>(op) && op->getNumOperands() != 0))
    return op->getOperand(0);
  if (isa<LLVM::AtomicRMWOp, LLVM::AtomicCmpXchgOp>(op))
    return op->getOperands().back();
  if (isa<LLVM::MaskedStoreOp, LLVM::masked_scatter,
          LLVM::masked_compressstore>(op))
    return op->getOperand(0);
  auto set = dyn_cast<SetOp>(op);
  return set ? set.getValue() : nullptr;
}

namespace {
/// Where the address of an allocation goes.
class AddressUses {
public:
  explicit AddressUses(Operation *allocation) : scope(getScope(allocation)) {
    aliases.insert_range(allocation->getResults());
    for (size_t i = 0; i < aliases.size(); ++i)
      for (OpOperand &use : Value(aliases[i]).getUses())
        follow(use);
  }

  /// The function or delimiter that makes the allocation.
  Operation *scope;
  /// The ops under `scope` that use the address.
  SetVector<Operation *> users;
  /// C sees the address, and may use it until the scope ends.
  bool isLent = false;
  /// It is stored, or held by a closure that `scope` does not make.
  bool isLost = false;
  /// The scope gives it as a result, as it may an unranked memref.
  bool isReturned = false;

private:
  void follow(OpOperand &use) {
    Operation *op = use.getOwner();
    if (scope->isProperAncestor(op))
      users.insert(getPrimitive(op));
    else if (!isa<LambdaOp>(getScope(op)) ||
             getScope(op) !=
                 use.get().getParentRegion()->getParentOfType<LambdaOp>())
      isLost = true;

    isLost |= getStoredValue(op) == use.get() || isa<PerformOp>(op);
    isLent |=
        isa<CallOpInterface, LLVM::InlineAsmOp, LLVM::CallIntrinsicOp>(op);
    if (auto branch = dyn_cast<BranchOpInterface>(op)) {
      if (auto arg = branch.getSuccessorBlockArgument(use.getOperandNumber()))
        aliases.insert(*arg);
    } else if (op->hasTrait<OpTrait::IsTerminator>()) {
      followExit(op->getParentOp());
    } else if (isMemoryEffectFree(op) && op->getNumRegions() == 0) {
      if (!isa<memref::DimOp, memref::RankOp>(op))
        aliases.insert_range(op->getResults());
    } else {
      addPointers(op->getResults());
      if (auto apply = dyn_cast<ApplyOp>(op))
        followArgument(apply, use.getOperandNumber() - 1);
    }
  }

  void followExit(Operation *parent) {
    isReturned |= parent == scope;
    // A callee's results count as aliases at the call.
    if (parent == scope || isa<ShiftOp, HandleOp>(parent) ||
        (isa<LambdaOp>(parent) && scope->isAncestor(parent)))
      isLost = true;
    else
      addPointers(parent->getResults());
  }

  void followArgument(ApplyOp apply, unsigned index) {
    if (auto callee = getDefinition<LambdaOp>(apply.getCallee()))
      aliases.insert(callee.getBody().getArgument(index));
    else
      isLost = true;
  }

  void addPointers(ValueRange values) {
    for (Value value : values)
      if (isa<BaseMemRefType, LLVM::LLVMPointerType>(value.getType()))
        aliases.insert(value);
  }

  SetVector<Value> aliases;
};

class Mover {
public:
  Mover(ModuleOp module, const ControlAnalysis &analysis) : analysis(analysis) {
    module.walk([&](Operation *op) {
      Value stored = getStoredValue(op);
      storesClosures |= stored && mentionsManaged(stored.getType());
    });
  }

  LogicalResult move(Operation *allocation);

private:
  bool confinesAddress(Operation *scope);
  void addOwner(OpBuilder &builder, Value block, const AddressUses &uses);

  const ControlAnalysis &analysis;
  DominanceInfo dominance;
  bool storesClosures = false;
};
} // namespace

/// Returns the last op that may use the address, or null if the frame ends
/// before that.
static Operation *findLastUse(Operation *allocation, const AddressUses &uses) {
  // The collector does not read the native stack.
  if (mentionsManaged(allocation->getResult(0).getType()) || uses.isReturned)
    return nullptr;
  Block *block = allocation->getBlock();
  Operation *last = allocation;
  for (Operation *user : uses.users) {
    user = block->findAncestorOpInBlock(*user);
    if (!user)
      return nullptr;
    last = last->isBeforeInBlock(user) ? user : last;
  }
  if (uses.isLent || uses.isLost) {
    last = block->getTerminator();
    if (!isa<YieldOp>(last) || !isa<LambdaOp>(last->getParentOp()))
      return nullptr;
  }
  bool outlivesFrame = std::any_of(allocation->getIterator(),
                                   std::next(last->getIterator()), endsFrame);
  return outlivesFrame ? nullptr : last;
}

static bool hasFixedSize(Operation *allocation) {
  return llvm::all_of(allocation->getOperands(), [](Value size) {
    return matchPattern(size, m_Constant());
  });
}

/// Returns the `llvm.alloca` that upstream's lowering of the cast would make.
static Operation *exposeDescriptor(memref::CastOp cast) {
  ImplicitLocOpBuilder b(cast.getLoc(), cast);
  auto convert = [&](Type type, Value value) {
    return UnrealizedConversionCastOp::create(b, type, value).getResult(0);
  };
  auto number = [&](int64_t n) -> Value {
    return arith::ConstantIntOp::create(b, n, 64);
  };
  LLVMTypeConverter converter(b.getContext());
  auto ranked = llvm::cast<MemRefType>(cast.getSource().getType());
  Type descriptor = converter.convertType(ranked.clone(b.getI8Type()));
  auto slot = LLVM::AllocaOp::create(b, b.getType<LLVM::LLVMPointerType>(),
                                     descriptor, number(1));
  LLVM::StoreOp::create(b, convert(descriptor, cast.getSource()), slot);
  Value pair = LLVM::PoisonOp::create(
      b, converter.convertType(cast.getType().clone(b.getI8Type())));
  pair = LLVM::InsertValueOp::create(b, pair, number(ranked.getRank()),
                                     int64_t(0));
  pair = LLVM::InsertValueOp::create(b, pair, slot, int64_t(1));
  cast.replaceAllUsesWith(convert(cast.getType(), pair));
  cast->erase();
  return slot;
}

static bool isScalarVariable(Operation *allocation) {
  auto alloca = dyn_cast<memref::AllocaOp>(allocation);
  return alloca && alloca.getType().hasStaticShape() &&
         alloca.getType().getNumElements() == 1 &&
         llvm::all_of(alloca->getUsers(), [&](Operation *user) {
           return isa<memref::LoadOp, memref::StoreOp>(user) &&
                  getStoredValue(user) != alloca && !getOpaqueParent(user);
         });
}

static void moveToCell(memref::AllocaOp alloca) {
  IRRewriter rewriter(alloca);
  Value cell =
      RefOp::create(rewriter, alloca.getLoc(),
                    RefType::get(alloca.getType().getElementType()), Value());
  for (Operation *user : llvm::make_early_inc_range(alloca->getUsers())) {
    rewriter.setInsertionPoint(user);
    if (auto store = dyn_cast<memref::StoreOp>(user))
      rewriter.replaceOpWithNewOp<SetOp>(user, cell, store.getValue());
    else
      rewriter.replaceOpWithNewOp<GetOp>(user, cell);
  }
  rewriter.eraseOp(alloca);
}

/// Replaces the uses of `allocation`, and returns the new memref. Returns null
/// if there is no such thing on the heap.
static Value allocateOnHeap(OpBuilder &builder, Operation *allocation) {
  Location loc = allocation->getLoc();
  if (auto alloca = dyn_cast<memref::AllocaOp>(allocation)) {
    if (alloca.getType().getMemorySpace())
      return nullptr;
    Value block = memref::AllocOp::create(
        builder, loc, alloca.getType(), alloca.getDynamicSizes(),
        alloca.getSymbolOperands(), alloca.getAlignmentAttr());
    alloca.replaceAllUsesWith(block);
    return block;
  }
  auto alloca = dyn_cast<LLVM::AllocaOp>(allocation);
  if (!alloca || alloca.getType().getAddressSpace() != 0)
    return nullptr;
  SmallVector<Value> sizes;
  for (Value size : {Value(alloca.getArraySize()),
                     createSizeOf(builder, loc, alloca.getElemType())})
    sizes.push_back(arith::IndexCastUIOp::create(builder, loc,
                                                 builder.getIndexType(), size));
  uint64_t alignment =
      std::max<uint64_t>({16, alloca.getAlignment().value_or(0),
                          DataLayout::closest(alloca).getTypePreferredAlignment(
                              alloca.getElemType())});
  Value block = memref::AllocOp::create(
      builder, loc,
      MemRefType::get({ShapedType::kDynamic, ShapedType::kDynamic},
                      builder.getI8Type()),
      sizes, builder.getI64IntegerAttr(static_cast<int64_t>(alignment)));
  Value address = createAddress(builder, block);
  alloca->replaceAllUsesWith(
      LLVM::IntToPtrOp::create(builder, loc, alloca.getType(), address));
  return block;
}

/// Returns true if no closure made while `scope` runs can outlive it.
bool Mover::confinesAddress(Operation *scope) {
  auto lambda = dyn_cast<LambdaOp>(scope);
  return lambda && !storesClosures && !analysis.mayCapture(scope) &&
         llvm::none_of(getSignature(lambda.getType(), 0).getResults(),
                       mentionsManaged);
}

void Mover::addOwner(OpBuilder &builder, Value block, const AddressUses &uses) {
  Location loc = block.getLoc();
  Value pointer = createAllocatedPointer(builder, block);
  Value count = createElementCount(builder, block);
  Value size = arith::ConstantIntOp::create(
      builder, loc,
      getElementSize(cast<MemRefType>(block.getType()), uses.scope), 64);
  Value bytes = arith::MulIOp::create(builder, loc, count, size);
  Value owner = callRuntime(builder, loc, "segno_own", {pointer, bytes},
                            AnyType::get(builder.getContext()))
                    .getResult(0);

  llvm::MapVector<Block *, Operation *> lastUsers;
  auto addUser = [&](Operation *user) {
    Operation *&last = lastUsers[user->getBlock()];
    last = !last || last->isBeforeInBlock(user) ? user : last;
  };
  llvm::for_each(uses.users, addUser);
  if (uses.isLent || uses.isLost)
    for (Block &exit : uses.scope->getRegion(0))
      if (isa<YieldOp>(exit.back()) && dominance.dominates(owner, &exit.back()))
        addUser(&exit.back());
  for (Operation *last : llvm::make_second_range(lastUsers)) {
    builder.setInsertionPoint(last->getNextNode() ? last->getNextNode() : last);
    callRuntime(builder, loc, "segno_keep", owner);
  }
}

LogicalResult Mover::move(Operation *allocation) {
  if (auto cast = dyn_cast<memref::CastOp>(allocation))
    allocation = exposeDescriptor(cast);
  AddressUses uses(allocation);
  Operation *last = findLastUse(allocation, uses);
  if (last && hasFixedSize(allocation))
    return success();
  if (isScalarVariable(allocation)) {
    moveToCell(cast<memref::AllocaOp>(allocation));
    return success();
  }

  OpBuilder builder(allocation);
  Value block = allocateOnHeap(builder, allocation);
  if (last && block) {
    builder.setInsertionPoint(last->getNextNode() ? last->getNextNode() : last);
    memref::DeallocOp::create(builder, allocation->getLoc(), block);
    allocation->erase();
  }
  if (last)
    return success();
  if (!block)
    return allocation->emitOpError()
           << "makes a stack allocation that is live across a shift, a reset "
              "or a call, and cannot be moved to the heap: only 'memref.alloca'"
              " and 'llvm.alloca' in the default memory space can";

  bool isInEntry = allocation->getBlock() == &uses.scope->getRegion(0).front();
  bool hasOwner =
      (!uses.isLost || (isInEntry && confinesAddress(uses.scope))) &&
      llvm::all_of(uses.users, [&](Operation *user) {
        return dominance.properlyDominates(allocation, user);
      });
  auto function = allocation->getParentOfType<LambdaOp>();
  if (hasOwner)
    addOwner(builder, block, uses);
  else if (function.getName() != "main" || !isInEntry)
    emitWarning(allocation->getLoc())
        << "this stack allocation moves to the heap and is never freed, since "
           "a continuation may outlive it; use 'memref.alloc' to free it "
           "yourself";
  allocation->erase();
  return success();
}

LogicalResult segno::moveStackAllocations(ModuleOp module,
                                          const ControlAnalysis &analysis) {
  SmallVector<Operation *> allocations;
  for (auto lambda : module.getOps<LambdaOp>())
    if (!lambda.getContinuation())
      lambda.walk([&](Operation *op) {
        if (isStackAllocation(op) && getPrimitive(op) == op)
          allocations.push_back(op);
      });
  if (allocations.empty())
    return success();

  Mover mover(module, analysis);
  bool ok = true;
  for (Operation *allocation : allocations)
    ok &= succeeded(mover.move(allocation));
  // A loop that now uses a cell is a primitive no more.
  for (auto lambda : module.getOps<LambdaOp>())
    ok &= succeeded(flattenRegions(lambda));
  return success(ok);
}

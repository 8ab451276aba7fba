//===- RestoreFunctions.cpp - From CCS back to func.func ------------------===//
//
// The DS translation on the compile path. A function that needs nothing of the
// runtime (PlainFunctions.cpp) cannot capture, so that
//
//   f V K  =  K (f V)        where the call on the right is a `func.call`
//   K M•   =  M[λx. x := K]  for each delimiter in its body
//
// What DS.cpp then makes of its body is a control-flow graph, in which only the
// lets, the cells and the yields are still Segno's.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "Conversion/Linkage.h"
#include "Dialect/Segno/Transforms/Reflection/DS.h"
#include "mlir/Dialect/Func/IR/FuncOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"
#include "mlir/Dialect/UB/IR/UBOps.h"
#include "mlir/Transforms/Mem2Reg.h"
#include "mlir/Transforms/RegionUtils.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"

namespace segno {
#define GEN_PASS_DEF_SEGNORESTOREFUNCTIONS
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

/// K M• → M[λx. x := K], where M holds no other delimiter.
static void removeDelimiter(DelimitOp delimit) {
  delimit.getBody()->walk([&](Operation *op) {
    for (OpOperand &use : op->getOpOperands())
      if (use.get().getDefiningOp<IdentityOp>())
        use.set(delimit.getContinuation());
  });
  delimit->getBlock()->getOperations().splice(
      delimit->getIterator(), delimit.getBody()->getOperations());
  delimit.erase();
}

/// f V K → K (f V)
static void callNatively(CallOp call, func::FuncOp callee) {
  auto delimit = dyn_cast<DelimitOp>(call->getParentOp());
  Value k = call.getContinuation();
  bool isAllOfDelimiter = delimit && k.getDefiningOp<IdentityOp>() &&
                          k.getType() == delimit.getContinuation().getType() &&
                          k.getDefiningOp() == &delimit.getBody()->front() &&
                          k.getDefiningOp()->getNextNode() == call;
  OpBuilder builder(call);
  auto native =
      func::CallOp::create(builder, call.getLoc(), callee, call.getArgs());
  ThrowOp::create(builder, call.getLoc(), k, native.getResults());
  call.erase();
  if (isAllOfDelimiter) {
    removeDelimiter(delimit);
    k.getDefiningOp()->erase();
  }
}

/// Returns a function with no body, which has the symbol of `lambda`'s export
/// or else a private one.
static func::FuncOp declare(LambdaOp lambda, SymbolTable &symbols) {
  OpBuilder builder(lambda.getContext());
  auto create = [&](StringRef name) {
    auto function = func::FuncOp::create(builder, lambda.getLoc(), name,
                                         getSignature(lambda.getType(), 0));
    symbols.insert(function, lambda->getIterator());
    function.setPrivate();
    return function;
  };
  auto user = llvm::find_if(lambda->getUsers(), llvm::IsaPred<ExportOp>);
  if (user == lambda->user_end())
    return create(makeInertStem(lambda.getName().value_or("lambda")) +
                  ".plain");

  auto entry = cast<ExportOp>(*user);
  auto function = symbols.lookup<func::FuncOp>(entry.getName());
  if (!function)
    function = create(entry.getName());
  if (entry.getLocal())
    function->setAttr("llvm.linkage", builder.getAttr<LLVM::LinkageAttr>(
                                          LLVM::Linkage::Internal));
  else
    function.setPublic();
  entry.erase();
  return function;
}

static void copyConstants(func::FuncOp function) {
  auto builder = OpBuilder::atBlockBegin(&function.front());
  DenseMap<Operation *, Value> copies;
  visitUsedValuesDefinedAbove(function->getRegions(), [&](OpOperand *use) {
    Operation *original = use->get().getDefiningOp();
    Value &copy = copies[original];
    if (!copy)
      copy = builder.clone(*original)->getResult(0);
    use->set(copy);
  });
  for (Operation *original : llvm::make_first_range(copies))
    if (original->use_empty())
      original->erase();
}

/// Replaces a cell by a slot on the stack.
static Operation *moveToStack(RefOp cell) {
  IRRewriter rewriter(cell);
  Location loc = cell.getLoc();
  Type type = cell.getType().getElementType();
  bool isMemRef = MemRefType::isValidElementType(type);
  Value slot;
  if (isMemRef)
    slot = memref::AllocaOp::create(rewriter, loc, MemRefType::get({}, type));
  else
    slot = LLVM::AllocaOp::create(
        rewriter, loc, rewriter.getType<LLVM::LLVMPointerType>(), type,
        LLVM::ConstantOp::create(rewriter, loc, rewriter.getI64Type(), 1));

  // A cell starts as zero, as it does on the heap.
  rewriter.setInsertionPointAfter(cell);
  Value initial = cell.getInitial();
  if (TypedAttr zero = initial ? nullptr : rewriter.getZeroAttr(type);
      zero && arith::ConstantOp::isBuildableWith(zero, type))
    initial = arith::ConstantOp::create(rewriter, loc, zero);
  if (initial)
    SetOp::create(rewriter, loc, cell, initial);
  for (Operation *user : llvm::make_early_inc_range(cell->getUsers())) {
    rewriter.setInsertionPoint(user);
    auto set = dyn_cast<SetOp>(user);
    if (set && isMemRef)
      rewriter.replaceOpWithNewOp<memref::StoreOp>(user, set.getValue(), slot);
    else if (set)
      rewriter.replaceOpWithNewOp<LLVM::StoreOp>(user, set.getValue(), slot);
    else if (isMemRef)
      rewriter.replaceOpWithNewOp<memref::LoadOp>(user, slot);
    else
      rewriter.replaceOpWithNewOp<LLVM::LoadOp>(user, type, slot);
  }
  cell.erase();
  return slot.getDefiningOp();
}

/// Inlining may have put a stack allocation in a loop. It is dead before it
/// runs again, so one slot serves it. Its size is a constant.
static void hoist(Operation *allocation, Block &entry) {
  allocation->moveBefore(&entry, entry.begin());
  OpBuilder builder(allocation);
  for (OpOperand &size : allocation->getOpOperands())
    size.set(builder.clone(*size.get().getDefiningOp())->getResult(0));
}

/// Replaces what is still Segno's in a body in direct style.
static void leaveDialect(func::FuncOp function) {
  IRRewriter rewriter(function.getContext());
  for (auto let : llvm::to_vector(function.getOps<LetOp>())) {
    Block *body = &let.getBody().front();
    Operation *yield = body->getTerminator();
    rewriter.inlineBlockBefore(body, let);
    rewriter.replaceOp(let, yield->getOperands());
    rewriter.eraseOp(yield);
  }
  for (auto yield : llvm::to_vector(function.getOps<YieldOp>())) {
    rewriter.setInsertionPoint(yield);
    rewriter.replaceOpWithNewOp<func::ReturnOp>(yield, yield.getValues());
  }

  SmallVector<PromotableAllocationOpInterface> variables;
  for (auto cell : llvm::to_vector(function.getOps<RefOp>()))
    variables.emplace_back(
        cast<PromotableAllocationOpInterface>(moveToStack(cell)));
  for (Operation *op :
       llvm::to_vector(llvm::make_pointer_range(function.getOps())))
    if (isStackAllocation(op))
      hoist(op, function.front());
  // A slot that upstream cannot make a value of is as good for LLVM.
  DominanceInfo dominance;
  (void)tryToPromoteMemorySlots(variables, rewriter,
                                DataLayout::closest(function), dominance);
}

namespace {
struct RestoreFunctionsPass
    : segno::impl::SegnoRestoreFunctionsBase<RestoreFunctionsPass> {
  void getDependentDialects(DialectRegistry &registry) const override {
    registry
        .insert<arith::ArithDialect, cf::ControlFlowDialect, func::FuncDialect,
                LLVM::LLVMDialect, memref::MemRefDialect, ub::UBDialect>();
  }

  void runOnOperation() override {
    ModuleOp module = getOperation();
    for (LambdaOp root : llvm::to_vector(module.getOps<LambdaOp>()))
      liftLocalFunctions(root);
    SmallVector<LambdaOp> lambdas = findPlainFunctions(module);
    if (lambdas.empty())
      return;

    SymbolTable symbols(module);
    SmallVector<func::FuncOp> functions;
    for (LambdaOp lambda : lambdas) {
      functions.push_back(declare(lambda, symbols));
      for (Operation *call : llvm::to_vector(lambda->getUsers()))
        callNatively(cast<CallOp>(call), functions.back());
    }
    for (auto [lambda, function] : llvm::zip_equal(lambdas, functions)) {
      lambda.walk(removeDelimiter);
      translateToDirectStyle(lambda);
      function.getBody().takeBody(lambda.getBody());
      lambda.erase();
      copyConstants(function);
      leaveDialect(function);
    }
    if (module.getOps<LambdaOp>().empty())
      module->removeAttr(SegnoDialect::contractedAttrName);
  }
};
} // namespace

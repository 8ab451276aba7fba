//===- IndirectCalls.cpp - Function pointers that may capture -------------===//
//
// A value of builtin function type is a C function pointer, and a call through
// it cannot pass a continuation. So a call that may capture goes to a function
// that compares the pointer with each candidate of its type, and calls the one
// that it finds directly. No type changes, and pointers from C still work.
//
//===----------------------------------------------------------------------===//

#include "Conversion/FuncToSegno/LiftingSteps.h"
#include "mlir/Dialect/ControlFlow/IR/ControlFlowOps.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

using namespace mlir;
using namespace segno;

static func::FuncOp createDispatcher(func::CallIndirectOp model,
                                     ArrayRef<func::FuncOp> candidates) {
  Location loc = model.getLoc();
  FunctionType type = model.getCallee().getType();
  OpBuilder builder(type.getContext());
  SmallVector<Type> inputs = {type};
  llvm::append_range(inputs, type.getInputs());
  auto dispatcher =
      func::FuncOp::create(builder, loc, "segno.dispatch",
                           builder.getFunctionType(inputs, type.getResults()));
  dispatcher.setPrivate();
  builder.setInsertionPointToStart(dispatcher.addEntryBlock());
  Value callee = dispatcher.getArgument(0);
  ValueRange args = dispatcher.getArguments().drop_front();

  auto toPointer = [&](Value function) {
    Type pointer = LLVM::LLVMPointerType::get(builder.getContext());
    return UnrealizedConversionCastOp::create(builder, loc, pointer, function)
        .getResult(0);
  };
  for (func::FuncOp candidate : candidates) {
    Value address =
        func::ConstantOp::create(builder, loc, type, candidate.getSymName());
    Value left = toPointer(callee), right = toPointer(address);
    Value isSame = LLVM::ICmpOp::create(builder, loc, LLVM::ICmpPredicate::eq,
                                        left, right);
    Block *found = dispatcher.addBlock(), *next = dispatcher.addBlock();
    cf::CondBranchOp::create(builder, loc, isSame, found, next);
    builder.setInsertionPointToStart(found);
    auto call = func::CallOp::create(builder, loc, candidate, args);
    func::ReturnOp::create(builder, loc, call.getResults());
    builder.setInsertionPointToStart(next);
  }
  auto call = func::CallIndirectOp::create(builder, loc, callee, args);
  call->setAttrs(model->getAttrDictionary());
  SegnoDialect::ForeignAttrHelper(builder.getContext())
      .setAttr(call, builder.getUnitAttr());
  func::ReturnOp::create(builder, loc, call.getResults());
  return dispatcher;
}

bool segno::dispatchIndirectCalls(ModuleOp module,
                                  const ControlAnalysis &analysis) {
  // The attributes of a call, such as `llvm.byval`, are part of its convention.
  using Convention = std::pair<FunctionType, DictionaryAttr>;
  llvm::MapVector<Convention, SmallVector<func::CallIndirectOp>> calls;
  SegnoDialect::ForeignAttrHelper foreign(module.getContext());
  module.walk([&](func::CallIndirectOp call) {
    FunctionType type = call.getCallee().getType();
    if ((analysis.mayCapture(call) || mentionsManaged(type)) &&
        !foreign.isAttrPresent(call))
      calls[{type, call->getAttrDictionary()}].push_back(call);
  });

  if (calls.empty())
    return false;

  ScopeGraph graph(module);
  SymbolTable symbols(module);
  for (auto &[convention, sites] : calls) {
    FunctionType type = convention.first;
    SetVector<func::FuncOp> candidates;
    for (ScopeGraph::Node callee : graph.getCallees(type))
      if (auto function = cast<func::FuncOp>(cast<Operation *>(callee));
          analysis.mayCapture(function) || mentionsManaged(type))
        candidates.insert(function);
    func::FuncOp dispatcher =
        createDispatcher(sites.front(), candidates.getArrayRef());
    symbols.insert(dispatcher);
    for (func::CallIndirectOp site : sites) {
      OpBuilder builder(site);
      site->replaceAllUsesWith(func::CallOp::create(
          builder, site.getLoc(), dispatcher, site->getOperands()));
      site->erase();
    }
  }
  return true;
}

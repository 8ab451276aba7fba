//===- Translation.cpp - From the LLVM dialect to LLVM IR -----------------===//
//
// Upstream translates. This file adds what the LLVM dialect cannot say, and
// checks the result, since a client's ops can be valid MLIR and invalid LLVM
// IR.
//
//===----------------------------------------------------------------------===//

#include "Pipeline/Translation.h"
#include "mlir/Target/LLVMIR/LLVMTranslationInterface.h"
#include "mlir/Target/LLVMIR/ModuleTranslation.h"
#include "segno/Dialect/Segno/IR/Segno.h"
#include "llvm/IR/DebugInfo.h"
#include "llvm/IR/InlineAsm.h"
#include "llvm/IR/InstIterator.h"
#include "llvm/IR/Verifier.h"

using namespace mlir;
using namespace segno;

namespace {
struct AttributeTranslation : LLVMTranslationDialectInterface {
  using LLVMTranslationDialectInterface::LLVMTranslationDialectInterface;

  LogicalResult
  amendOperation(Operation *op, ArrayRef<llvm::Instruction *> instructions,
                 NamedAttribute attribute,
                 LLVM::ModuleTranslation &translation) const override {
    if (attribute.getName() ==
        SegnoDialect::PreserveNoneAttrHelper::getNameStr()) {
      if (auto function = dyn_cast<LLVM::LLVMFuncOp>(op))
        translation.lookupFunction(function.getName())
            ->setCallingConv(llvm::CallingConv::PreserveNone);
      for (llvm::Instruction *instruction : instructions)
        if (auto *call = dyn_cast<llvm::CallBase>(instruction))
          call->setCallingConv(llvm::CallingConv::PreserveNone);
    }
    auto number = dyn_cast<IntegerAttr>(attribute.getValue());
    if (number &&
        attribute.getName() == SegnoDialect::SrclocAttrHelper::getNameStr()) {
      llvm::LLVMContext &context = translation.getLLVMContext();
      llvm::Metadata *cookie = llvm::ConstantAsMetadata::get(
          llvm::ConstantInt::get(context, number.getValue()));
      for (llvm::Instruction *instruction : instructions)
        instruction->setMetadata("srcloc", llvm::MDNode::get(context, cookie));
    }
    return success();
  }
};
} // namespace

void segno::registerTranslation(DialectRegistry &registry) {
  registry.addExtension(+[](MLIRContext *, SegnoDialect *dialect) {
    dialect->addInterfaces<AttributeTranslation>();
  });
}

/// Upstream gives the first of `operand_attrs` to the result if there is none.
static void alignOperandAttrs(LLVM::InlineAsmOp op) {
  ArrayAttr given = op.getOperandAttrsAttr();
  if (!given || op.getNumResults() != 0 || given.size() != op.getNumOperands())
    return;
  SmallVector<Attribute> shifted = {DictionaryAttr::get(op.getContext())};
  llvm::append_range(shifted, given);
  op.setOperandAttrsAttr(ArrayAttr::get(op.getContext(), shifted));
}

SmallVector<Location> segno::prepareInlineAssembly(ModuleOp module) {
  SmallVector<Location> places = {module.getLoc()};
  module.walk([&](LLVM::InlineAsmOp op) {
    alignOperandAttrs(op);
    SegnoDialect::SrclocAttrHelper(op.getContext())
        .setAttr(op, Builder(op).getI64IntegerAttr(
                         static_cast<int64_t>(places.size())));
    places.push_back(op.getLoc());
  });
  return places;
}

LogicalResult segno::checkSymbols(ModuleOp module) {
  DenseMap<StringAttr, Operation *> seen;
  for (auto symbol : module.getOps<SymbolOpInterface>()) {
    auto linkage = symbol->getAttrOfType<LLVM::LinkageAttr>("linkage");
    StringRef name = symbol.getName();
    if (linkage && linkage.getLinkage() == LLVM::Linkage::External &&
        (name.empty() || name.starts_with(".L") ||
         name == "_GLOBAL_OFFSET_TABLE_"))
      return emitError(symbol.getLoc())
             << "the name '" << name << "' is the assembler's";
    auto [first, isNew] = seen.try_emplace(symbol.getNameAttr(), symbol);
    if (isNew)
      continue;
    // The compiler's own declaration has no location.
    Operation *own = isa<UnknownLoc>(symbol.getLoc()) ? first->second : symbol;
    return emitError(own->getLoc())
           << "the name '" << name << "' is the runtime's";
  }
  return success();
}

static LogicalResult checkConstraints(llvm::Instruction &instruction,
                                      ArrayRef<Location> assembly) {
  auto *call = dyn_cast<llvm::CallBase>(&instruction);
  if (!call || !call->isInlineAsm())
    return success();
  auto *code = cast<llvm::InlineAsm>(call->getCalledOperand());
  llvm::Error error = llvm::InlineAsm::verify(code->getFunctionType(),
                                              code->getConstraintString());
  if (!error)
    return success();
  uint64_t number = 0;
  if (llvm::MDNode *cookie = call->getMetadata("srcloc"))
    number = llvm::mdconst::extract<llvm::ConstantInt>(cookie->getOperand(0))
                 ->getZExtValue();
  return emitError(assembly[number], "invalid inline assembly: ")
         << toString(std::move(error));
}

LogicalResult segno::checkTranslation(llvm::Module &module, ModuleOp source,
                                      ArrayRef<Location> assembly) {
  for (llvm::Function &function : module)
    for (llvm::Instruction &instruction : instructions(function))
      if (failed(checkConstraints(instruction, assembly)))
        return failure();

  std::string message;
  llvm::raw_string_ostream out(message);
  bool hasBrokenDebugInfo = false;
  bool isBroken = llvm::verifyModule(module, &out, &hasBrokenDebugInfo);
  if (hasBrokenDebugInfo) {
    if (!isBroken)
      emitWarning(source.getLoc(), "dropping invalid debug information: ")
          << StringRef(message).split('\n').first;
    llvm::StripDebugInfo(module);
  }
  if (!isBroken)
    return success();

  Location loc = source.getLoc();
  for (auto function : source.getOps<LLVM::LLVMFuncOp>()) {
    llvm::Function *translated = module.getFunction(function.getName());
    if (translated && llvm::verifyFunction(*translated)) {
      loc = function.getLoc();
      message.clear();
      llvm::verifyFunction(*translated, &out);
      break;
    }
  }
  return emitError(loc, "LLVM rejects this code: ")
         << StringRef(message).rtrim();
}

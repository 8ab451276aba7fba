//===- SegnoDialect.cpp - The segno dialect -------------------------------===//

#include "Dialect/Segno/IR/Bytecode.h"
#include "Dialect/Segno/IR/Syntax.h"
#include "Dialect/Segno/IR/VariantStorage.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/IR/Builders.h"
#include "mlir/IR/DialectImplementation.h"
#include "mlir/Transforms/InliningUtils.h"
#include "segno/Dialect/Segno/IR/Segno.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;

#include "segno/Dialect/Segno/IR/SegnoDialect.cpp.inc"
#include "segno/Dialect/Segno/IR/SegnoEnums.cpp.inc"
#include "segno/Dialect/Segno/IR/SegnoInterfaces.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "segno/Dialect/Segno/IR/SegnoAttrs.cpp.inc"

#define GET_TYPEDEF_CLASSES
#include "segno/Dialect/Segno/IR/SegnoTypes.cpp.inc"

#define GET_OP_CLASSES
#include "segno/Dialect/Segno/IR/SegnoOps.cpp.inc"

namespace {
/// A call is no delimiter, so inlining never changes what a shift captures.
struct SegnoInliner : DialectInlinerInterface {
  using DialectInlinerInterface::DialectInlinerInterface;

  bool isLegalToInline(Region *, Region *, bool, IRMapping &) const final {
    return true;
  }
  bool isLegalToInline(Operation *, Region *, bool, IRMapping &) const final {
    return true;
  }
};

/// A variant's definition is long, as is a wide record, so a module prints each
/// of those once.
struct SegnoAliases : OpAsmDialectInterface {
  using OpAsmDialectInterface::getAlias;
  using OpAsmDialectInterface::OpAsmDialectInterface;

  AliasResult getAlias(Type type, raw_ostream &out) const final {
    constexpr size_t maxInlineFields = 8;
    auto record = dyn_cast<RecordType>(type);
    if (auto variant = dyn_cast<VariantType>(type))
      out << variant.getName();
    else if (record && record.getFields().size() > maxInlineFields)
      out << "record";
    else
      return AliasResult::NoAlias;
    return AliasResult::FinalAlias;
  }
};
} // namespace

void SegnoDialect::initialize() {
  addOperations<
#define GET_OP_LIST
#include "segno/Dialect/Segno/IR/SegnoOps.cpp.inc"
      >();
  registerAttributes();
  registerTypes();
  registerInterfaces();
}

void SegnoDialect::registerAttributes() {
  addAttributes<
#define GET_ATTRDEF_LIST
#include "segno/Dialect/Segno/IR/SegnoAttrs.cpp.inc"
      >();
}

void SegnoDialect::registerTypes() {
  addTypes<
#define GET_TYPEDEF_LIST
#include "segno/Dialect/Segno/IR/SegnoTypes.cpp.inc"
      >();
}

void SegnoDialect::registerInterfaces() {
  addInterfaces<SegnoAliases, SegnoInliner, VersionedBytecode>();
}

Operation *SegnoDialect::materializeConstant(OpBuilder &builder,
                                             Attribute value, Type type,
                                             Location loc) {
  if (!getContext()->getLoadedDialect<arith::ArithDialect>())
    return nullptr;
  return arith::ConstantOp::materialize(builder, value, type, loc);
}

LogicalResult SegnoDialect::verifyOperationAttribute(Operation *op,
                                                     NamedAttribute attribute) {
  StringRef name = attribute.getName();
  auto require = [&](bool holds, StringRef what) -> LogicalResult {
    if (holds)
      return success();
    return op->emitOpError()
           << "is not " << what << ", so cannot be marked '" << name << "'";
  };
  if (name == contractedAttrName || name == UncheckedAttrHelper::getNameStr() ||
      name == ProgramAttrHelper::getNameStr())
    return require(isa<ModuleOp>(op), "a module");
  if (name == OpenAttrHelper::getNameStr()) {
    auto effects = dyn_cast<DictionaryAttr>(attribute.getValue());
    if (!effects)
      return op->emitOpError() << "needs a dictionary for '" << name << "'";
    return require(isa<ModuleOp>(op), "a module");
  }
  if (name == ControlAttrHelper::getNameStr()) {
    if (!isa<UnitAttr>(attribute.getValue()))
      return op->emitOpError() << "cannot give '" << name << "' a value";
    // The dialect does not depend on `func`.
    return require(op->getName().getStringRef() == "func.func" ||
                       isa<FreeOp, ExportOp>(op),
                   "a 'func.func'");
  }
  if (name == ForeignAttrHelper::getNameStr())
    return require(isa<CallOpInterface>(op), "a call");
  if (name == PreserveNoneAttrHelper::getNameStr())
    return require(isa<CallOpInterface, CallableOpInterface>(op),
                   "a function or a call");
  return success();
}

Location segno::getLibraryLoc(MLIRContext *context) {
  return FusedLoc::get({}, LibraryAttr::get(context), context);
}

bool segno::isLibraryLoc(Location loc) {
  if (auto named = dyn_cast<NameLoc>(loc))
    return isLibraryLoc(named.getChildLoc());
  return isa<FusedLocWith<LibraryAttr>>(loc);
}

bool segno::hasExport(ModuleOp module, ExportKind kind) {
  return llvm::any_of(module.getOps<ExportOp>(),
                      [&](ExportOp entry) { return entry.getKind() == kind; });
}

bool segno::isClosed(ModuleOp module) {
  return !module.getOps<CodeOp>().empty();
}

FunctionType segno::getSignature(Type callee, unsigned argumentCount) {
  if (auto fn = dyn_cast<FnType>(callee))
    return fn.getSignature();
  return FunctionType::get(callee.getContext(),
                           SmallVector<Type>(argumentCount, callee), callee);
}

Operation *segno::getDefinition(Value value) {
  auto letrec = value.getDefiningOp<LetRecOp>();
  if (!letrec)
    return value.getDefiningOp();
  unsigned index = cast<OpResult>(value).getResultNumber();
  return letrec.getBody()->back().getOperand(index).getDefiningOp();
}

//===- SchemeDialect.cpp - The scheme dialect -----------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "Dialect/Segno/IR/Bytecode.h"
#include "Dialect/Segno/IR/RestLists.h"
#include "Dialect/Segno/IR/Truth.h"
#include "mlir/Dialect/SCF/IR/SCF.h"
#include "mlir/IR/DialectImplementation.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

#include "segno/Dialect/Scheme/IR/SchemeDialect.cpp.inc"
#include "segno/Dialect/Scheme/IR/SchemeEnums.cpp.inc"

#define GET_ATTRDEF_CLASSES
#include "segno/Dialect/Scheme/IR/SchemeAttrs.cpp.inc"

#define GET_OP_CLASSES
#include "segno/Dialect/Scheme/IR/SchemeOps.cpp.inc"

namespace {
struct Pairs : RestListInterface {
  using RestListInterface::RestListInterface;

  Value buildList(OpBuilder &builder, Location loc,
                  ValueRange elements) const override {
    Type any = builder.getType<AnyType>();
    Value list =
        ConstantOp::create(builder, loc, any, builder.getAttr<NullAttr>());
    for (Value element : llvm::reverse(elements))
      list = PrimitiveOp::create(builder, loc, any, "cons",
                                 ValueRange{element, list});
    return list;
  }

  /// The usual list of one is tested for in line, where it folds away.
  Value packArguments(OpBuilder &builder, Location loc,
                      Value list) const override {
    ImplicitLocOpBuilder b(loc, builder);
    Type any = b.getType<AnyType>();
    auto apply = [&](StringRef name, Value operand) -> Value {
      return PrimitiveOp::create(b, any, name, operand);
    };
    auto unlessSeveral = [&](Value test, function_ref<Value()> usual) {
      auto branch =
          scf::IfOp::create(b, any, TruthOp::create(b, b.getI1Type(), test),
                            /*withElseRegion=*/true);
      OpBuilder::InsertionGuard guard(b);
      b.setInsertionPointToStart(branch.elseBlock());
      scf::YieldOp::create(b, apply("%list->values", list));
      b.setInsertionPointToStart(branch.thenBlock());
      scf::YieldOp::create(b, usual());
      return branch.getResult(0);
    };
    return unlessSeveral(apply("pair?", list), [&] {
      return unlessSeveral(apply("null?", apply("cdr", list)),
                           [&] { return apply("car", list); });
    });
  }

  void markAsContinuation(Operation *procedure) const override {
    SchemeDialect::KindAttrHelper(getContext())
        .setAttr(procedure, ProcedureKindAttr::get(
                                getContext(), ProcedureKind::Continuation));
  }
};

struct Booleans : TruthInterface {
  using TruthInterface::TruthInterface;

  Value buildFalse(OpBuilder &builder, Location loc) const override {
    return ConstantOp::create(builder, loc, builder.getType<AnyType>(),
                              builder.getBoolAttr(false));
  }
  Value buildTest(OpBuilder &builder, Location loc,
                  Value value) const override {
    return TruthOp::create(builder, loc, builder.getI1Type(), value);
  }
};
} // namespace

void SchemeDialect::initialize() {
  addInterfaces<Pairs, Booleans>();
  addAttributes<
#define GET_ATTRDEF_LIST
#include "segno/Dialect/Scheme/IR/SchemeAttrs.cpp.inc"
      >();
  addOperations<
#define GET_OP_LIST
#include "segno/Dialect/Scheme/IR/SchemeOps.cpp.inc"
      >();
  addInterfaces<VersionedBytecode>();
}

Operation *SchemeDialect::materializeConstant(OpBuilder &builder,
                                              Attribute value, Type type,
                                              Location loc) {
  if (isa<AnyType>(type))
    return ConstantOp::create(builder, loc, type, value);
  return arith::ConstantOp::materialize(builder, value, type, loc);
}

LogicalResult
SchemeDialect::verifyOperationAttribute(Operation *op,
                                        NamedAttribute attribute) {
  StringAttr name = attribute.getName();
  Attribute value = attribute.getValue();
  auto require = [&](bool fitsOp, StringRef holder, bool fitsValue,
                     StringRef type) -> LogicalResult {
    if (!fitsOp)
      return op->emitOpError()
             << "is not " << holder << ", so cannot be marked '"
             << name.strref() << "'";
    if (!fitsValue)
      return op->emitOpError()
             << "needs " << type << " for '" << name.strref() << "'";
    return success();
  };
  bool isPrimitive = isa<PrimitiveOp>(op);
  bool isLambda = isa<LambdaOp, CodeOp>(op);
  if (name == getFlonumsAttrHelper().getName())
    return require(isPrimitive, "a primitive", isa<FlonumsAttr>(value),
                   "a #scheme.flonums");
  if (name == getTestedAttrHelper().getName())
    return require(isPrimitive, "a primitive", isa<UnitAttr>(value), "a unit");
  if (name == getKindAttrHelper().getName())
    return require(isLambda, "a lambda", isa<ProcedureKindAttr>(value),
                   "a #scheme.kind");
  if (name == getArityAttrHelper().getName()) {
    auto mask = dyn_cast<IntegerAttr>(value);
    return require(isLambda, "a lambda",
                   mask && !isa<BoolAttr>(mask) &&
                       mask.getType().isSignlessInteger(),
                   "a signless integer");
  }
  return success();
}

static bool isLiteral(Attribute value) {
  return llvm::TypeSwitch<Attribute, bool>(value)
      .Case([](IntegerAttr n) {
        return isa<BoolAttr>(n) ||
               (n.getType().isInteger(64) && n.getValue().isSignedIntN(63));
      })
      .Case([](FloatAttr x) { return x.getType().isF64(); })
      .Case([](CharAttr c) { return c.getCode() <= 0x10FFFF; })
      .Case([](ArrayAttr vector) { return llvm::all_of(vector, isLiteral); })
      .Case([](ListAttr list) {
        return !list.getElements().empty() && isLiteral(list.getElements()) &&
               isLiteral(list.getTail());
      })
      .Case([](DistinctAttr one) { return isLiteral(one.getReferencedAttr()); })
      .Case<FlonumsAttr, ProcedureKindAttr>([](Attribute) { return false; })
      .Default([](Attribute other) {
        return isa<StringAttr>(other) || isa<SchemeDialect>(other.getDialect());
      });
}

LogicalResult ConstantOp::verify() {
  if (!isLiteral(getValue()))
    return emitOpError() << "has a value that is no Scheme literal";
  return success();
}

LogicalResult PrimitiveOp::verify() {
  const Primitive *primitive = lookupPrimitive(getName());
  if (!primitive)
    return emitOpError() << "names no primitive: " << getNameAttr();
  if (primitive->arity != Primitive::variadic &&
      static_cast<size_t>(primitive->arity) != getArgs().size())
    return emitOpError() << getNameAttr() << " takes " << primitive->arity
                         << " operands";
  return success();
}

void PrimitiveOp::getEffects(
    SmallVectorImpl<MemoryEffects::EffectInstance> &effects) {
  Effect effect = lookupPrimitive(getName())->effect;
  if (effect == Effect::Pure)
    return;
  // The allocation keeps CSE from merging two new objects.
  effects.emplace_back(MemoryEffects::Allocate::get(), (*this)->getResult(0));
  effects.emplace_back(MemoryEffects::Read::get());
  if (effect != Effect::Reads)
    effects.emplace_back(MemoryEffects::Write::get());
}

ValueFlow PrimitiveOp::getValueFlow() {
  return lookupPrimitive(getName())->flow;
}

bool PrimitiveOp::neverReturns() {
  return lookupPrimitive(getName())->effect == Effect::Exits;
}

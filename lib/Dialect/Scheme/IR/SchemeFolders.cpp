//===- SchemeFolders.cpp - Primitives on what is already known ------------===//
//
// A primitive folds only where it cannot fail, so no fault is lost.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "mlir/IR/Matchers.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

static std::optional<int64_t> getFixnum(Attribute value) {
  auto integer = dyn_cast_or_null<IntegerAttr>(value);
  if (!integer || isa<BoolAttr>(value))
    return std::nullopt;
  return integer.getInt();
}

static std::optional<DataType> getDataType(Value value) {
  if (isa_and_nonnull<LambdaOp, ResumptionOp, ShifterOp>(getDefinition(value)))
    return DataType::Procedure;
  Attribute literal;
  if (!matchPattern(value, m_Constant(&literal))) {
    Form maker = getForm(value.getDefiningOp());
    return maker.shape == Shape::Make ? std::optional(maker.type)
                                      : std::nullopt;
  }
  if (auto distinct = dyn_cast<DistinctAttr>(literal))
    literal = distinct.getReferencedAttr();
  if (isa<NumberAttr>(literal))
    return std::nullopt;
  if (getFixnum(literal))
    return DataType::Fixnum;
  return llvm::TypeSwitch<Attribute, DataType>(literal)
      .Case([](NullAttr) { return DataType::Null; })
      .Case([](ListAttr) { return DataType::Pair; })
      .Case([](ArrayAttr) { return DataType::Vector; })
      .Case([](StringAttr) { return DataType::String; })
      .Case([](SymbolAttr) { return DataType::Symbol; })
      .Case([](KeywordAttr) { return DataType::Keyword; })
      .Case([](CharAttr) { return DataType::Char; })
      .Case([](FloatAttr) { return DataType::Flonum; })
      .Default(DataType::Other);
}

static std::optional<bool> getTruth(Value value) {
  Attribute literal;
  if (matchPattern(value, m_Constant(&literal)))
    return literal != BoolAttr::get(value.getContext(), false);
  if (getDataType(value))
    return true;
  return std::nullopt;
}

static Attribute foldFixnums(MLIRContext *context, Shape shape, int64_t a,
                             int64_t b) {
  auto boolean = [&](bool holds) { return BoolAttr::get(context, holds); };
  auto fixnum = [&](int64_t n) -> Attribute {
    if (!llvm::isInt<63>(n))
      return nullptr;
    return IntegerAttr::get(IntegerType::get(context, 64), n);
  };
  int64_t product = 0;
  switch (shape) {
  case Shape::Same:
    return boolean(a == b);
  case Shape::Less:
    return boolean(a < b);
  case Shape::Greater:
    return boolean(a > b);
  case Shape::LessOrSame:
    return boolean(a <= b);
  case Shape::GreaterOrSame:
    return boolean(a >= b);
  case Shape::Add:
    return fixnum(a + b);
  case Shape::Subtract:
    return fixnum(a - b);
  case Shape::Multiply:
    return llvm::MulOverflow(a, b, product) ? nullptr : fixnum(product);
  case Shape::Negate:
    return fixnum(-a);
  case Shape::Quotient:
    return b == 0 ? nullptr : fixnum(a / b);
  default:
    return nullptr;
  }
}

/// Returns true for a literal that is `equal?` only to itself.
static bool isImmediate(Attribute literal) {
  return isa_and_nonnull<IntegerAttr, SymbolAttr, KeywordAttr, CharAttr,
                         NullAttr, VoidAttr, EofAttr, UndefinedAttr>(literal);
}

/// Returns true if `object` is only ever read, so that it keeps its fields.
static bool keepsItsFields(Value object) {
  return llvm::all_of(object.getUses(), [](OpOperand &use) {
    Shape shape = getForm(use.getOwner()).shape;
    return use.getOperandNumber() == 0 &&
           (shape == Shape::Test || shape == Shape::Get);
  });
}

/// Returns true if `read` follows `maker` closely, with no store between them.
static bool isStillFresh(Operation *maker, Operation *read) {
  constexpr unsigned maxDistance = 32;
  Operation *op = read;
  for (unsigned distance = 0; distance < maxDistance; ++distance) {
    if (!op->getPrevNode()) {
      op = op->getParentOp();
      if (!isa<BranchOp>(op))
        return false;
      continue;
    }
    op = op->getPrevNode();
    if (op == maker)
      return true;
    auto primitive = dyn_cast<PrimitiveOp>(op);
    if (primitive ? primitive.getName().ends_with("!") ||
                        lookupPrimitive(primitive.getName())->effect ==
                            Effect::Reenters
                  : !isMemoryEffectFree(op) && !isa<ContOp, LambdaOp>(op))
      return false;
  }
  return false;
}

/// Folds the read of a field from an object that was just made.
static Value foldField(PrimitiveOp read, Form form,
                       ArrayRef<Attribute> literals) {
  Value object = read.getArgs().front();
  Form maker = getForm(object.getDefiningOp());
  if (maker.shape != Shape::Make ||
      (form.checksType() ? maker.type != form.type
                         : maker.type == DataType::Pair))
    return nullptr;
  std::optional<int64_t> index =
      form.constant == Form::indexed ? getFixnum(literals[1]) : form.constant;
  if (!index ||
      (maker.type != DataType::Values && !form.isFixed &&
       !keepsItsFields(object) && !isStillFresh(object.getDefiningOp(), read)))
    return nullptr;
  OperandRange fields = object.getDefiningOp()->getOperands();
  return static_cast<size_t>(*index) < fields.size() ? fields[*index] : nullptr;
}

/// Returns true if `value` comes from a primitive that makes no such thing as a
/// values object or the undefined value.
static bool isOrdinaryResult(Value value) {
  auto op = value.getDefiningOp<PrimitiveOp>();
  const Primitive *maker = op ? lookupPrimitive(op.getName()) : nullptr;
  return maker && maker->flow == ValueFlow::None &&
         (!maker->name.starts_with("%") || !isalpha(maker->name[1]));
}

static std::optional<bool> areSame(Value a, Value b,
                                   ArrayRef<Attribute> literals) {
  if (a == b || (isa_and_present<DistinctAttr>(literals[0]) &&
                 literals[0] == literals[1]))
    return true;
  if (llvm::all_of(literals, isImmediate))
    return literals[0] == literals[1];
  std::optional<DataType> first = getDataType(a), second = getDataType(b);
  if (first && second && first != second)
    return false;
  return std::nullopt;
}

OpFoldResult PrimitiveOp::fold(FoldAdaptor adaptor) {
  Form form = getForm(*this);
  if (form.shape == Shape::Call || getArgs().empty())
    return nullptr;
  Value first = getArgs().front();
  ArrayRef<Attribute> literals = adaptor.getArgs();
  auto boolean = [&](std::optional<bool> holds) {
    return holds ? BoolAttr::get(getContext(), *holds) : nullptr;
  };

  switch (form.shape) {
  case Shape::Test:
    if (std::optional<DataType> type = getDataType(first))
      return boolean(type == form.type);
    if (form.type == DataType::Values && isOrdinaryResult(first))
      return boolean(false);
    return nullptr;
  case Shape::Get:
    return foldField(*this, form, literals);
  case Shape::Single:
  case Shape::Defined: {
    std::optional<DataType> type = getDataType(first);
    bool passes = (type && type != DataType::Values &&
                   !isa_and_nonnull<UndefinedAttr>(literals[0])) ||
                  isOrdinaryResult(first) ||
                  getForm(first.getDefiningOp()).shape == form.shape;
    return passes ? first : nullptr;
  }
  case Shape::Not: {
    std::optional<bool> truth = getTruth(first);
    return truth ? boolean(!*truth) : nullptr;
  }
  case Shape::IsIdentity: {
    auto resumption = first.getDefiningOp<ResumptionOp>();
    if (resumption && resumption.getContinuation().getDefiningOp<IdentityOp>())
      return boolean(true);
    return nullptr;
  }
  case Shape::Eq:
  case Shape::Eqv:
  case Shape::Equal:
    return boolean(areSame(first, getArgs()[1], literals));
  default: {
    std::optional<int64_t> a = getFixnum(literals.front());
    std::optional<int64_t> b =
        literals.size() == 1 ? form.constant : getFixnum(literals.back());
    return a && b ? foldFixnums(getContext(), form.shape, *a, *b) : nullptr;
  }
  }
}

OpFoldResult TruthOp::fold(FoldAdaptor) {
  std::optional<bool> truth = getTruth(getValue());
  return truth ? BoolAttr::get(getContext(), *truth) : nullptr;
}

OpFoldResult ConstantOp::fold(FoldAdaptor) { return getValue(); }

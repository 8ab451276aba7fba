//===- SchemeFolders.cpp - Primitives on what is already known ------------===//
//
// A primitive folds only where it cannot fail, so no fault is lost.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Scheme/IR/Primitives.h"
#include "mlir/IR/Matchers.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/ADT/TypeSwitch.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;

static StringRef getPrimitiveName(Value value) {
  auto primitive = value.getDefiningOp<PrimitiveOp>();
  return primitive ? primitive.getName() : "";
}

static std::optional<int64_t> getFixnum(Attribute value) {
  auto integer = dyn_cast_or_null<IntegerAttr>(value);
  if (!integer || isa<BoolAttr>(value))
    return std::nullopt;
  return integer.getInt();
}

/// Returns the one type test that `value` passes, "other" if it passes none of
/// those that fold, or "" if that is not known.
static StringRef getTypeTest(Value value) {
  if (isa_and_nonnull<LambdaOp, ResumptionOp, ShifterOp>(getDefinition(value)))
    return "procedure?";
  Attribute literal;
  if (!matchPattern(value, m_Constant(&literal)))
    return llvm::StringSwitch<StringRef>(getPrimitiveName(value))
        .Case("cons", "pair?")
        .Case("vector", "vector?")
        .Case("box", "box?")
        .Case("%record", "%record?")
        .Case("%values", "%values?")
        .Default("");
  if (auto distinct = dyn_cast<DistinctAttr>(literal))
    literal = distinct.getReferencedAttr();
  if (isa<NumberAttr>(literal))
    return "";
  if (getFixnum(literal))
    return "fixnum?";
  return llvm::TypeSwitch<Attribute, StringRef>(literal)
      .Case([](NullAttr) { return "null?"; })
      .Case([](ListAttr) { return "pair?"; })
      .Case([](ArrayAttr) { return "vector?"; })
      .Case([](StringAttr) { return "string?"; })
      .Case([](SymbolAttr) { return "symbol?"; })
      .Case([](KeywordAttr) { return "keyword?"; })
      .Case([](CharAttr) { return "char?"; })
      .Case([](FloatAttr) { return "flonum?"; })
      .Default(StringRef("other"));
}

static bool isTypeTest(StringRef name) {
  static constexpr StringLiteral tests[] = {
      "procedure?", "pair?",   "vector?", "box?",    "%record?",
      "%values?",   "fixnum?", "null?",   "string?", "symbol?",
      "keyword?",   "char?",   "flonum?"};
  return llvm::is_contained(tests, name);
}

static std::optional<bool> getTruth(Value value) {
  Attribute literal;
  if (matchPattern(value, m_Constant(&literal)))
    return literal != BoolAttr::get(value.getContext(), false);
  if (!getTypeTest(value).empty())
    return true;
  return std::nullopt;
}

static Attribute foldFixnums(MLIRContext *context, StringRef name, int64_t a,
                             int64_t b) {
  using Test = std::optional<bool>;
  if (Test holds = llvm::StringSwitch<Test>(name)
                       .Case("%=", a == b)
                       .Case("%<", a < b)
                       .Case("%>", a > b)
                       .Case("%<=", a <= b)
                       .Case("%>=", a >= b)
                       .Case("zero?", a == 0)
                       .Default(std::nullopt))
    return BoolAttr::get(context, *holds);

  using Number = std::optional<int64_t>;
  int64_t product = 0;
  bool overflows = llvm::MulOverflow(a, b, product);
  Number n = llvm::StringSwitch<Number>(name)
                 .Case("%+", a + b)
                 .Case("%-", a - b)
                 .Case("%*", overflows ? Number() : product)
                 .Case("%negate", -a)
                 .Case("quotient", b == 0 ? Number() : a / b)
                 .Case("add1", a + 1)
                 .Case("sub1", a - 1)
                 .Default(std::nullopt);
  if (!n || !llvm::isInt<63>(*n))
    return nullptr;
  return IntegerAttr::get(IntegerType::get(context, 64), *n);
}

/// Returns true for a literal that is `equal?` only to itself.
static bool isImmediate(Attribute literal) {
  return isa_and_nonnull<IntegerAttr, SymbolAttr, KeywordAttr, CharAttr,
                         NullAttr, VoidAttr, EofAttr, UndefinedAttr>(literal);
}

/// Returns true if `object` is only ever read, so that it keeps its fields.
static bool keepsItsFields(Value object) {
  return llvm::all_of(object.getUses(), [](OpOperand &use) {
    auto user = dyn_cast<PrimitiveOp>(use.getOwner());
    return user && use.getOperandNumber() == 0 &&
           (isTypeTest(user.getName()) ||
            llvm::is_contained({"car", "cdr", "%slot"}, user.getName()));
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
                  : !isMemoryEffectFree(op))
      return false;
  }
  return false;
}

/// Folds the read of a field from an object that was just made.
static Value foldField(PrimitiveOp read, ArrayRef<Attribute> literals) {
  StringRef name = read.getName();
  Value object = read.getArgs().front();
  StringRef maker = getPrimitiveName(object);
  std::optional<int64_t> index;
  if (maker == "cons" && (name == "car" || name == "cdr"))
    index = name == "cdr";
  else if (name == "%slot" && llvm::is_contained({"%record", "%values"}, maker))
    index = getFixnum(literals[1]);
  if (!index || (maker != "%values" && !keepsItsFields(object) &&
                 !isStillFresh(object.getDefiningOp(), read)))
    return nullptr;
  OperandRange fields = object.getDefiningOp()->getOperands();
  return static_cast<size_t>(*index) < fields.size() ? fields[*index] : nullptr;
}

/// Returns true if `value` comes from a primitive that makes no such thing as a
/// values object or the undefined value.
static bool isOrdinaryResult(Value value) {
  const Primitive *maker = lookupPrimitive(getPrimitiveName(value));
  return maker && maker->flow == ValueFlow::None &&
         (!maker->name.starts_with("%") || !isalpha(maker->name[1]));
}

OpFoldResult PrimitiveOp::fold(FoldAdaptor adaptor) {
  if (getArgs().empty())
    return nullptr;
  StringRef name = getName();
  Value first = getArgs().front();
  ArrayRef<Attribute> literals = adaptor.getArgs();
  auto boolean = [&](bool b) { return BoolAttr::get(getContext(), b); };

  StringRef type = getTypeTest(first);
  if (!type.empty() && isTypeTest(name))
    return boolean(name == type);
  if (name == "%values?" && isOrdinaryResult(first))
    return boolean(false);
  if (name == "%single" || name == "%defined") {
    bool known = !type.empty() && type != "%values?" &&
                 !isa_and_nonnull<UndefinedAttr>(literals[0]);
    if (known || isOrdinaryResult(first) || getPrimitiveName(first) == name)
      return first;
    return nullptr;
  }
  if (name == "not") {
    std::optional<bool> truth = getTruth(first);
    return truth ? boolean(!*truth) : nullptr;
  }
  if (name == "%identity?") {
    auto resumption = first.getDefiningOp<ResumptionOp>();
    if (resumption && resumption.getContinuation().getDefiningOp<IdentityOp>())
      return boolean(true);
    return nullptr;
  }
  if (llvm::is_contained({"eq?", "eqv?", "equal?"}, name)) {
    if (first == getArgs()[1])
      return boolean(true);
    if (llvm::all_of(literals, isImmediate))
      return boolean(literals[0] == literals[1]);
    StringRef otherType = getTypeTest(getArgs()[1]);
    if (!type.empty() && !otherType.empty() && type != otherType)
      return boolean(false);
    return nullptr;
  }
  if (llvm::all_of(literals,
                   [](Attribute a) { return getFixnum(a).has_value(); }))
    return foldFixnums(getContext(), name, *getFixnum(literals.front()),
                       *getFixnum(literals.back()));
  return foldField(*this, literals);
}

OpFoldResult TruthOp::fold(FoldAdaptor) {
  std::optional<bool> truth = getTruth(getValue());
  return truth ? BoolAttr::get(getContext(), *truth) : nullptr;
}

OpFoldResult ConstantOp::fold(FoldAdaptor) { return getValue(); }

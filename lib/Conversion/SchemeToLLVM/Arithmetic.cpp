//===- Arithmetic.cpp - Arithmetic on fixnums and flonums -----------------===//
//
// A fixnum is twice its number, so most operations work on it as it is.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SchemeToLLVM/Primitives.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;
using Predicate = WordBuilder::Predicate;

template <typename OpT>
static Value checked(WordBuilder &m, Value a, Value b, Block *otherwise) {
  Type pair =
      LLVM::LLVMStructType::getLiteral(m.getContext(), {m.i64, m.getI1Type()});
  Value both = OpT::create(m, pair, a, b);
  Value overflows = LLVM::ExtractValueOp::create(m, both, 1);
  Value yes = LLVM::ConstantOp::create(m, m.getI1Type(), 1);
  m.expect(LLVM::XOrOp::create(m, overflows, yes), otherwise);
  return LLVM::ExtractValueOp::create(m, both, 0);
}

static constexpr auto add = checked<LLVM::SAddWithOverflowOp>;
static constexpr auto subtract = checked<LLVM::SSubWithOverflowOp>;

static Value multiply(WordBuilder &m, Value a, Value b, Block *otherwise) {
  // Untagging a constant is free.
  if (b.getDefiningOp<LLVM::ConstantOp>())
    std::swap(a, b);
  auto untagged = LLVM::AShrOp::create(m, a, m.word(1));
  untagged.setIsExact(true);
  return checked<LLVM::SMulWithOverflowOp>(m, untagged, b, otherwise);
}

/// Divides by `NarrowOp` if both words are small and not negative, as they
/// usually are, and else by `wide`. LLVM makes that test too, but does not know
/// which way it goes. A constant divisor needs neither, since it multiplies.
template <typename NarrowOp>
static Value divide(WordBuilder &m, Value a, Value b, Block *otherwise,
                    function_ref<Value()> wide) {
  m.expect(m.compare(Predicate::ne, b, m.word(0)), otherwise);
  if (b.getDefiningOp<LLVM::ConstantOp>())
    return wide();
  Block *done = m.addBlock(m.i64);
  m.expect(m.compare(Predicate::ule, LLVM::OrOp::create(m, a, b),
                     m.word(UINT32_MAX)),
           [&] { m.jump(done, wide()); });
  Value narrowA = LLVM::TruncOp::create(m, m.i32, a);
  Value narrowB = LLVM::TruncOp::create(m, m.i32, b);
  Value result = NarrowOp::create(m, narrowA, narrowB);
  m.jump(done, LLVM::ZExtOp::create(m, m.i64, result).getResult());
  m.setInsertionPointToStart(done);
  return done->getArgument(0);
}

static Value quotient(WordBuilder &m, Value a, Value b, Block *otherwise) {
  Value untagged = divide<LLVM::UDivOp>(
      m, a, b, otherwise, [&] { return LLVM::SDivOp::create(m, a, b); });
  return add(m, untagged, untagged, otherwise);
}

static Value truncatedRemainder(WordBuilder &m, Value a, Value b,
                                Block *otherwise) {
  return divide<LLVM::URemOp>(m, a, b, otherwise,
                              [&] { return LLVM::SRemOp::create(m, a, b); });
}

static Value modulo(WordBuilder &m, Value a, Value b, Block *otherwise) {
  return divide<LLVM::URemOp>(m, a, b, otherwise, [&] {
    m.expect(m.compare(Predicate::sgt, b, m.word(0)), otherwise);
    // The usual dividend is not negative, and has the shorter path.
    Block *done = m.addBlock(m.i64);
    m.expect(m.compare(Predicate::sge, a, m.word(0)), [&] {
      Value rest = LLVM::SRemOp::create(m, a, b);
      m.jump(done, m.select(m.equals(rest, 0), rest,
                            LLVM::AddOp::create(m, rest, b)));
    });
    m.jump(done, LLVM::URemOp::create(m, a, b).getResult());
    m.setInsertionPointToStart(done);
    return done->getArgument(0);
  });
}

static Value absolute(WordBuilder &m, Value a, Block *otherwise) {
  m.expect(m.compare(Predicate::ne, a, m.word(INT64_MIN)), otherwise);
  return LLVM::AbsOp::create(m, m.i64, a, /*is_int_min_poison=*/true);
}

static Value shift(WordBuilder &m, Value a, Value b, Block *otherwise) {
  constexpr int64_t farthest = 62;
  Value count = LLVM::AShrOp::create(m, b, m.word(1));
  m.expect(
      m.compare(Predicate::ule, m.add(count, farthest), m.word(2 * farthest)),
      otherwise);
  Value left = LLVM::SMaxOp::create(m, m.i64, count, m.word(0));
  Value right = LLVM::SubOp::create(m, left, count);
  Value raised = LLVM::ShlOp::create(m, a, left);
  m.expect(m.compare(Predicate::eq, LLVM::AShrOp::create(m, raised, left), a),
           otherwise);
  return m.mask(LLVM::AShrOp::create(m, raised, right), ~abi::Value(1));
}

Value scheme::emitOnFixnums(WordBuilder &m, Shape shape, Value a, Value b,
                            Block *otherwise) {
  auto test = [&](Predicate predicate) {
    return toBoolean(m, m.compare(predicate, a, b));
  };
  auto hasParity = [&](int64_t parity) {
    return toBoolean(
        m, m.equals(m.mask(a, abi::makeFixnum(1)), abi::makeFixnum(parity)));
  };
  switch (shape) {
  case Shape::Quotient:
    return quotient(m, a, b, otherwise);
  case Shape::Remainder:
    return truncatedRemainder(m, a, b, otherwise);
  case Shape::Modulo:
    return modulo(m, a, b, otherwise);
  case Shape::Shift:
    return shift(m, a, b, otherwise);
  case Shape::Max:
    return LLVM::SMaxOp::create(m, m.i64, a, b);
  case Shape::Min:
    return LLVM::SMinOp::create(m, m.i64, a, b);
  case Shape::And:
    return LLVM::AndOp::create(m, a, b);
  case Shape::Or:
    return LLVM::OrOp::create(m, a, b);
  case Shape::Xor:
    return LLVM::XOrOp::create(m, a, b);
  case Shape::IsEven:
    return hasParity(0);
  case Shape::IsOdd:
    return hasParity(1);
  case Shape::Same:
    return test(Predicate::eq);
  case Shape::Less:
    return test(Predicate::slt);
  case Shape::Greater:
    return test(Predicate::sgt);
  case Shape::LessOrSame:
    return test(Predicate::sle);
  case Shape::GreaterOrSame:
    return test(Predicate::sge);
  case Shape::Add:
    return add(m, a, b, otherwise);
  case Shape::Subtract:
    return subtract(m, a, b, otherwise);
  case Shape::Multiply:
    return multiply(m, a, b, otherwise);
  case Shape::Divide:
    m.expect(m.equals(truncatedRemainder(m, a, b, otherwise), 0), otherwise);
    return quotient(m, a, b, otherwise);
  case Shape::Negate:
    return subtract(m, b, a, otherwise);
  case Shape::Abs:
    return absolute(m, a, otherwise);
  default:
    llvm_unreachable("no arithmetic on fixnums");
  }
}

Value scheme::emitOnFlonums(WordBuilder &m, Shape shape, Value a, Value b,
                            Block *otherwise) {
  using enum LLVM::FCmpPredicate;
  auto test = [&](LLVM::FCmpPredicate predicate) {
    return toBoolean(m, LLVM::FCmpOp::create(m, predicate, a, b));
  };
  switch (shape) {
  case Shape::Same:
    return test(oeq);
  case Shape::Less:
    return test(olt);
  case Shape::Greater:
    return test(ogt);
  case Shape::LessOrSame:
    return test(ole);
  case Shape::GreaterOrSame:
    return test(oge);
  case Shape::Add:
    return LLVM::FAddOp::create(m, a, b);
  case Shape::Subtract:
    return LLVM::FSubOp::create(m, a, b);
  case Shape::Multiply:
    return LLVM::FMulOp::create(m, a, b);
  case Shape::Divide:
    return LLVM::FDivOp::create(m, a, b);
  case Shape::Negate:
    return LLVM::FNegOp::create(m, a);
  case Shape::Abs:
    return LLVM::FAbsOp::create(m, a);
  case Shape::SquareRoot:
    m.expect(LLVM::FCmpOp::create(m, oge, a, b), otherwise);
    return LLVM::SqrtOp::create(m, a);
  case Shape::ToFlonum:
    return a;
  case Shape::Exponential:
    return LLVM::ExpOp::create(m, a);
  case Shape::Sine:
    return LLVM::SinOp::create(m, a);
  case Shape::Cosine:
    return LLVM::CosOp::create(m, a);
  default:
    llvm_unreachable("no arithmetic on flonums");
  }
}

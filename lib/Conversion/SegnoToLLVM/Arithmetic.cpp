//===- Arithmetic.cpp - Arithmetic on fixnums and flonums -----------------===//
//
// A fixnum is twice its number, so most operations work on it as it is.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Primitives.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;

template <typename OpT>
static Value checked(Machine &m, Value a, Value b, Block *otherwise) {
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

template <int64_t step>
static Value addConstant(Machine &m, Value a, Value, Block *otherwise) {
  return add(m, a, m.word(abi::makeFixnum(step)), otherwise);
}

static Value negate(Machine &m, Value a, Value zero, Block *otherwise) {
  return subtract(m, zero, a, otherwise);
}

static Value multiply(Machine &m, Value a, Value b, Block *otherwise) {
  // Untagging a constant is free.
  if (b.getDefiningOp<LLVM::ConstantOp>())
    std::swap(a, b);
  auto untagged = LLVM::AShrOp::create(m, a, m.word(1));
  untagged.setIsExact(true);
  return checked<LLVM::SMulWithOverflowOp>(m, untagged, b, otherwise);
}

static Value quotient(Machine &m, Value a, Value b, Block *otherwise) {
  m.expect(m.compare(Predicate::ne, b, m.word(0)), otherwise);
  Value untagged = LLVM::SDivOp::create(m, a, b);
  return add(m, untagged, untagged, otherwise);
}

static Value truncatedRemainder(Machine &m, Value a, Value b,
                                Block *otherwise) {
  m.expect(m.compare(Predicate::ne, b, m.word(0)), otherwise);
  return LLVM::SRemOp::create(m, a, b);
}

static Value modulo(Machine &m, Value a, Value b, Block *otherwise) {
  m.expect(m.compare(Predicate::sgt, b, m.word(0)), otherwise);
  // The usual dividend is not negative, and has the shorter path.
  Block *done = m.addBlock(m.i64);
  m.expect(m.compare(Predicate::sge, a, m.word(0)), [&] {
    Value rest = LLVM::SRemOp::create(m, a, b);
    m.jump(done,
           m.select(m.equals(rest, 0), rest, LLVM::AddOp::create(m, rest, b)));
  });
  m.jump(done, LLVM::URemOp::create(m, a, b).getResult());
  m.setInsertionPointToStart(done);
  return done->getArgument(0);
}

static Value absolute(Machine &m, Value a, Value, Block *otherwise) {
  m.expect(m.compare(Predicate::ne, a, m.word(INT64_MIN)), otherwise);
  return LLVM::AbsOp::create(m, m.i64, a, /*is_int_min_poison=*/true);
}

static Value shift(Machine &m, Value a, Value b, Block *otherwise) {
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

template <typename OpT>
static Value unchecked(Machine &m, Value a, Value b, Block *) {
  return OpT::create(m, m.i64, a, b);
}

template <Predicate predicate>
static Value comparison(Machine &m, Value a, Value b, Block *) {
  return m.toBoolean(m.compare(predicate, a, b));
}

template <int64_t parity>
static Value hasParity(Machine &m, Value a, Value, Block *) {
  return m.toBoolean(
      m.equals(m.mask(a, abi::makeFixnum(1)), abi::makeFixnum(parity)));
}

static Value divideExactly(Machine &m, Value a, Value b, Block *otherwise) {
  m.expect(m.equals(truncatedRemainder(m, a, b, otherwise), 0), otherwise);
  return quotient(m, a, b, otherwise);
}

template <typename OpT>
static Value floating(Machine &m, Value a, Value b, Block *) {
  return OpT::create(m, a, b);
}

template <LLVM::FCmpPredicate predicate>
static Value floatTest(Machine &m, Value a, Value b, Block *) {
  return m.toBoolean(LLVM::FCmpOp::create(m, predicate, a, b));
}

template <typename OpT>
static Value floatUnary(Machine &m, Value a, Value, Block *) {
  return OpT::create(m, a);
}

static Value squareRoot(Machine &m, Value a, Value zero, Block *otherwise) {
  m.expect(LLVM::FCmpOp::create(m, LLVM::FCmpPredicate::oge, a, zero),
           otherwise);
  return LLVM::SqrtOp::create(m, a);
}

const Arithmetic *segno::getArithmetic(Operation *op) {
  using enum LLVM::ICmpPredicate;
  using Float = LLVM::FCmpPredicate;
  static const llvm::StringMap<Arithmetic> table = {
      {"%+", {add, floating<LLVM::FAddOp>}},
      {"%-", {subtract, floating<LLVM::FSubOp>}},
      {"%*", {multiply, floating<LLVM::FMulOp>}},
      {"%/", {divideExactly, floating<LLVM::FDivOp>}},
      {"%negate", {negate, floatUnary<LLVM::FNegOp>}},
      {"abs", {absolute, floatUnary<LLVM::FAbsOp>}},
      {"sqrt", {nullptr, squareRoot}},
      {"add1", {addConstant<1>, nullptr}},
      {"sub1", {addConstant<-1>, nullptr}},
      {"quotient", {quotient, nullptr}},
      {"remainder", {truncatedRemainder, nullptr}},
      {"modulo", {modulo, nullptr}},
      {"arithmetic-shift", {shift, nullptr}},
      {"%max", {unchecked<LLVM::SMaxOp>, nullptr}},
      {"%min", {unchecked<LLVM::SMinOp>, nullptr}},
      {"%bitwise-and", {unchecked<LLVM::AndOp>, nullptr}},
      {"%bitwise-ior", {unchecked<LLVM::OrOp>, nullptr}},
      {"%bitwise-xor", {unchecked<LLVM::XOrOp>, nullptr}},
      {"%=", {comparison<eq>, floatTest<Float::oeq>, true}},
      {"%<", {comparison<slt>, floatTest<Float::olt>, true}},
      {"%>", {comparison<sgt>, floatTest<Float::ogt>, true}},
      {"%<=", {comparison<sle>, floatTest<Float::ole>, true}},
      {"%>=", {comparison<sge>, floatTest<Float::oge>, true}},
      {"zero?", {comparison<eq>, floatTest<Float::oeq>, true}},
      {"positive?", {comparison<sgt>, floatTest<Float::ogt>, true}},
      {"negative?", {comparison<slt>, floatTest<Float::olt>, true}},
      {"even?", {hasParity<0>, nullptr, true}},
      {"odd?", {hasParity<1>, nullptr, true}},
  };
  auto primitive = dyn_cast_or_null<scheme::PrimitiveOp>(op);
  auto found = primitive ? table.find(primitive.getName()) : table.end();
  return found == table.end() ? nullptr : &found->second;
}

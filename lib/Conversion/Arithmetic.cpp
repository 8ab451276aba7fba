//===- Arithmetic.cpp - Arithmetic on fixnums -----------------------------===//
//
// A fixnum is twice its number, so most operations work on it as it is.
//
//===----------------------------------------------------------------------===//

#include "Conversion/Primitives.h"
#include "segno/Dialect/Scheme.h"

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

template <typename OpT>
static Value unchecked(Machine &m, Value a, Value b, Block *) {
  return OpT::create(m, m.i64, a, b);
}

/// With one operand, `b` is zero.
template <Predicate predicate>
static Value comparison(Machine &m, Value a, Value b, Block *) {
  return m.toBoolean(m.compare(predicate, a, b));
}

template <int64_t parity>
static Value hasParity(Machine &m, Value a, Value, Block *) {
  return m.toBoolean(
      m.equals(m.mask(a, abi::makeFixnum(1)), abi::makeFixnum(parity)));
}

const FixnumCase *segno::getFixnumCase(Operation *op) {
  static const llvm::StringMap<FixnumCase> cases = {
      {"%+", {add, true}},
      {"%-", {subtract, true}},
      {"%*", {multiply, true}},
      {"add1", {addConstant<1>, true}},
      {"sub1", {addConstant<-1>, true}},
      {"quotient", {quotient, true}},
      {"remainder", {truncatedRemainder, true}},
      {"modulo", {modulo, true}},
      {"abs", {absolute, true}},
      {"%max", {unchecked<LLVM::SMaxOp>, true}},
      {"%min", {unchecked<LLVM::SMinOp>, true}},
      {"%bitwise-and", {unchecked<LLVM::AndOp>, true}},
      {"%bitwise-ior", {unchecked<LLVM::OrOp>, true}},
      {"%bitwise-xor", {unchecked<LLVM::XOrOp>, true}},
      {"%=", {comparison<Predicate::eq>, false}},
      {"%<", {comparison<Predicate::slt>, false}},
      {"%>", {comparison<Predicate::sgt>, false}},
      {"%<=", {comparison<Predicate::sle>, false}},
      {"%>=", {comparison<Predicate::sge>, false}},
      {"zero?", {comparison<Predicate::eq>, false}},
      {"positive?", {comparison<Predicate::sgt>, false}},
      {"negative?", {comparison<Predicate::slt>, false}},
      {"even?", {hasParity<0>, false}},
      {"odd?", {hasParity<1>, false}},
  };
  auto primitive = dyn_cast_or_null<scheme::PrimitiveOp>(op);
  auto found = primitive ? cases.find(primitive.getName()) : cases.end();
  return found == cases.end() ? nullptr : &found->second;
}

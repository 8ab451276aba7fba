//===- Objects.cpp - Type tests, constructors and accessors ---------------===//
//
// Where a check fails, the runtime's function for the primitive repeats it and
// reports the fault, so each message is written once.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SchemeToLLVM/Primitives.h"
#include "Runtime/Core/Frames/Layout.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using namespace segno::scheme;
using Predicate = WordBuilder::Predicate;

/// Returns the kind in the header, if values of the type are objects.
static std::optional<uint8_t> getKind(DataType type) {
  using abi::Kind;
  static constexpr std::pair<DataType, Kind> kinds[] = {
      {DataType::Flonum, Kind::Flonum},
      {DataType::String, abi::stringKind},
      {DataType::Vector, abi::vectorKind},
      {DataType::Box, abi::boxKind},
      {DataType::MutablePair, abi::mutablePairKind},
      {DataType::HashTable, abi::hashTableKind},
      {DataType::HashTrie, abi::hashTrieKind},
      {DataType::Set, abi::setKind},
      {DataType::Record, Kind::Record},
      {DataType::Values, abi::valuesKind}};
  for (auto [each, kind] : kinds)
    if (each == type)
      return llvm::to_underlying(kind);
  return std::nullopt;
}

static Value hasType(WordBuilder &m, Value value, DataType type) {
  auto isImmediate = [&](abi::Immediate kind) {
    return m.equals(m.mask(value, 0xFF), llvm::to_underlying(kind));
  };
  if (std::optional<uint8_t> kind = getKind(type))
    return m.isObjectOfKind(value, *kind);
  switch (type) {
  case DataType::Null:
    return m.equals(value, abi::nullValue);
  case DataType::Pair:
    return m.isPair(value);
  case DataType::Procedure:
    return m.isProcedure(value);
  case DataType::Fixnum:
    return m.isFixnum(value);
  case DataType::Char:
    return isImmediate(abi::Immediate::Char);
  case DataType::Symbol:
    return isImmediate(abi::Immediate::Symbol);
  case DataType::Keyword:
    return isImmediate(abi::Immediate::Keyword);
  default:
    llvm_unreachable("no type to test");
  }
}

namespace {
class PrimitiveEmitter : PrimitiveUse {
public:
  explicit PrimitiveEmitter(const PrimitiveUse &use) : PrimitiveUse(use) {}

  Language::Word emit();

private:
  Value arg(unsigned index) const { return args[index].value; }
  void require(Value condition);
  void requireType();
  Value locateField();
  Value make();
  Value get();
  Value set();
  Value areSame() {
    return toBoolean(m, m.compare(Predicate::eq, arg(0), arg(1)));
  }
  Value areEquivalent(abi::Value mask, abi::Tag tag);
  Value testNumber();
  Value typeHolds();
  Value findMark();

  /// The checks of one primitive share one way out.
  Block *fault = nullptr;
};
} // namespace

void PrimitiveEmitter::require(Value condition) {
  if (!fault) {
    OpBuilder::InsertionGuard guard(m);
    fault = m.addBlock();
    m.setInsertionPointToStart(fault);
    callRuntime();
    m.unreachable();
  }
  m.expect(condition, fault);
}

void PrimitiveEmitter::requireType() {
  if (!form.checksType())
    return;
  std::optional<uint8_t> kind = getKind(form.type);
  if (!isTested)
    require(kind ? m.isObject(arg(0)) : hasType(m, arg(0), form.type));
  bool mustBeMutable = form.shape == Shape::Set;
  if (kind && (!isTested || mustBeMutable))
    require(m.hasKind(arg(0), *kind, mustBeMutable ? abi::immutableFlag : 0));
}

static Value isInRange(WordBuilder &m, Value index, Value object) {
  APInt known;
  if (!matchPattern(index, m_ConstantInt(&known)) || !known.isIntN(16))
    return m.compare(Predicate::ult, index, m.getSize(object));
  // The size is the top of the header, which can be compared in memory.
  return m.compare(Predicate::uge, m.load(object, -abi::ObjectTag),
                   m.word((known.getZExtValue() / 2 + 1) << abi::sizeShift));
}

Value PrimitiveEmitter::locateField() {
  requireType();
  if (form.type == DataType::Pair)
    return m.locateInPair(arg(0), form.constant);
  int64_t bytes =
      form.type == DataType::String ? sizeof(char32_t) : sizeof(abi::Value);
  if (form.constant != Form::indexed)
    return m.offset(m.locatePayload(arg(0)), form.constant * bytes);

  if (form.checksType()) {
    if (!args[1].isFixnum)
      require(m.isFixnum(arg(1)));
    require(isInRange(m, arg(1), arg(0)));
  }
  // A fixnum is twice its number.
  Value distance = LLVM::MulOp::create(m, arg(1), m.word(bytes / 2));
  return LLVM::GEPOp::create(m, m.ptr, m.getI8Type(), m.locatePayload(arg(0)),
                             distance);
}

Value PrimitiveEmitter::make() {
  std::optional<uint8_t> kind = getKind(form.type);
  if (!kind)
    return m.makePair(arg(0), arg(1));
  return m.makeObject(*kind, llvm::map_to_vector(args, [](Language::Word w) {
    return w.value;
  }));
}

Value PrimitiveEmitter::get() {
  if (form.type != DataType::String)
    return m.load(locateField());
  Value code = LLVM::ZExtOp::create(m, m.i64, m.load(locateField(), 0, m.i32));
  return LLVM::OrOp::create(
      m, LLVM::ShlOp::create(m, code, m.word(abi::immediateShift)),
      m.word(llvm::to_underlying(abi::Immediate::Char)));
}

Value PrimitiveEmitter::set() {
  // The runtime remembers which pairs start a list.
  if (form.type == DataType::Pair && form.constant == 1)
    m.store(m.word(abi::trueValue), m.global("segno_cdr_changed", m.i64));
  Value slot = locateField();
  if (args.back().isFixnum)
    m.store(args.back().value, slot);
  else
    m.storeWithBarrier(args.back().value, slot);
  return m.word(abi::voidValue);
}

/// Only two values whose tags match `tag` under `mask` can be equivalent
/// without being the same.
Value PrimitiveEmitter::areEquivalent(abi::Value mask, abi::Tag tag) {
  auto isSimple = [&](Value value) {
    return m.compare(Predicate::ne, m.mask(value, mask), m.word(tag & mask));
  };
  Value settled = LLVM::OrOp::create(m, isSimple(arg(0)), isSimple(arg(1)));
  return m.expect(settled, areSame(),
                  [&]() -> SmallVector<Value> { return {callRuntime()}; })[0];
}

Value PrimitiveEmitter::typeHolds() {
  Value isRecord = hasType(m, arg(0), DataType::Record);
  Block *inspect = m.addBlock(), *done = m.addBlock(m.getI1Type());
  LLVM::CondBrOp::create(m, isRecord, inspect, done, ValueRange(isRecord));
  m.setInsertionPointToStart(inspect);
  Value type = m.locatePayload(m.load(m.locatePayload(arg(0))));
  Value held = m.load(type, form.constant * int64_t(sizeof(abi::Value)));
  m.jump(done, m.compare(Predicate::eq, held, arg(1)));
  m.setInsertionPointToStart(done);
  return toBoolean(m, done->getArgument(0));
}

/// The mark that is sought is most often the newest.
Value PrimitiveEmitter::findMark() {
  Block *search = m.addBlock(), *done = m.addBlock(m.i64);
  auto open = [&](Value record) {
    m.expect(m.compare(Predicate::ne, record, m.word(0)), search);
    return m.locatePayload(record);
  };
  m.expect(m.equals(arg(1), 0), search);
  Value extent = open(m.load(m.global("segno_extent", m.i64)));
  Value mark = open(m.load(extent, offsetof(abi::Extent, mark)));
  m.expect(m.compare(Predicate::eq, m.load(mark, offsetof(abi::MarkEntry, key)),
                     arg(0)),
           search);
  m.jump(done, m.load(mark, offsetof(abi::MarkEntry, value)));
  m.setInsertionPointToStart(search);
  m.jump(done, callRuntime());
  m.setInsertionPointToStart(done);
  return done->getArgument(0);
}

/// A number that is no fixnum is an object.
Value PrimitiveEmitter::testNumber() {
  Block *inspect = m.addBlock(), *done = m.addBlock(m.getI1Type());
  LLVM::CondBrOp::create(m, m.isObject(arg(0)), inspect, done,
                         ValueRange(m.isFixnum(arg(0))));
  m.setInsertionPointToStart(inspect);
  Value holds;
  if (form.shape == Shape::IsNumberOfKind) {
    holds = m.equals(callRuntime(), abi::trueValue);
  } else {
    for (abi::Kind kind : {abi::Kind::Flonum, abi::positiveBignumKind,
                           abi::negativeBignumKind, abi::ratioKind}) {
      Value has = m.hasKind(arg(0), llvm::to_underlying(kind));
      holds = holds ? LLVM::OrOp::create(m, holds, has) : has;
    }
  }
  m.jump(done, holds);
  m.setInsertionPointToStart(done);
  return toBoolean(m, done->getArgument(0));
}

Language::Word PrimitiveEmitter::emit() {
  switch (form.shape) {
  case Shape::Test:
    return {toBoolean(m, hasType(m, arg(0), form.type))};
  case Shape::Make:
    return {make()};
  case Shape::Get:
    return {get()};
  case Shape::Set:
    return {set()};
  case Shape::Length:
    requireType();
    return {m.getSize(arg(0)), /*isFixnum=*/true};
  case Shape::CodePoint:
    requireType();
    return {LLVM::LShrOp::create(m, arg(0), m.word(abi::immediateShift - 1)),
            /*isFixnum=*/true};
  case Shape::IsNumber:
  case Shape::IsNumberOfKind:
    return {testNumber()};
  case Shape::Not:
    return {toBoolean(m, m.equals(arg(0), abi::falseValue))};
  case Shape::Eq:
    return {areSame()};
  case Shape::Eqv:
    return {areEquivalent(abi::tagMask, abi::ObjectTag)};
  case Shape::Equal:
    // Pairs and objects both end in 01.
    return {areEquivalent(3, abi::PairTag)};
  case Shape::Single: {
    // Most results are not objects at all.
    m.expect(m.compare(Predicate::ne, m.mask(arg(0), abi::tagMask),
                       m.word(abi::ObjectTag)),
             {}, [&] {
               Value several = m.hasKind(arg(0), *getKind(DataType::Values));
               require(
                   m.compare(Predicate::eq, several,
                             LLVM::ConstantOp::create(m, m.getI1Type(), 0)));
               return SmallVector<Value>();
             });
    return args[0];
  }
  case Shape::Defined:
    require(m.compare(Predicate::ne, arg(0), m.word(abi::undefinedValue)));
    return args[0];
  case Shape::TypeHolds:
    return {typeHolds()};
  case Shape::FindMark:
    return {findMark()};
  case Shape::GetFrames:
    return {m.load(m.global("segno_frames", m.i64))};
  case Shape::SetFrames:
    m.store(arg(0), m.global("segno_frames", m.i64));
    return {m.word(abi::voidValue)};
  case Shape::IsIdentity:
    return {
        toBoolean(m, m.compare(Predicate::eq, arg(0), host.getIdentity(m)))};
  case Shape::Resumption:
    return args[0];
  default:
    return {callRuntime()};
  }
}

Language::Word scheme::emitPrimitive(const PrimitiveUse &use) {
  return PrimitiveEmitter(use).emit();
}

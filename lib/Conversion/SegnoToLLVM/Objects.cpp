//===- Objects.cpp - Type tests, constructors and accessors ---------------===//
//
// Where a check fails, the runtime's function for the primitive repeats it and
// reports the fault, so each message is written once.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/Primitives.h"

using namespace mlir;
using namespace segno;
using abi::Kind;
using Predicate = Machine::Predicate;
using Use = const PrimitiveUse &;

static constexpr int64_t wordBytes = sizeof(abi::Value);
static constexpr int64_t headerOffset = -abi::ObjectTag;
static constexpr int64_t payloadOffset = headerOffset + wordBytes;

Value segno::hasTag(Machine &m, Value value, abi::Tag tag) {
  return m.equals(m.mask(value, abi::tagMask), tag);
}

Value segno::isFixnum(Machine &m, Value value) {
  return m.equals(m.mask(value, 1), 0);
}

static Value fill(Machine &m, ArrayRef<Value> words, abi::Tag tag) {
  Value address = m.allocate(words.size());
  for (auto [index, word] : llvm::enumerate(words))
    m.store(word, address, static_cast<int64_t>(index) * wordBytes);
  return m.toWord(m.offset(address, tag));
}

Value segno::makeObject(Machine &m, Kind kind, ArrayRef<Value> words) {
  SmallVector<Value> all = {m.word(abi::makeHeader(kind, words.size()))};
  llvm::append_range(all, words);
  return fill(m, all, abi::ObjectTag);
}

/// Tests the kind of an object, and that it has none of `flags`.
static Value headerIs(Machine &m, Value object, Kind kind,
                      abi::Value flags = 0) {
  // Compared in memory, the kind's own byte needs no register and no mask.
  if (flags == 0 && llvm::endianness::native == llvm::endianness::little)
    return m.compare(
        Predicate::eq,
        m.load(object, headerOffset + abi::kindShift / CHAR_BIT, m.getI8Type()),
        LLVM::ConstantOp::create(m, m.getI8Type(), static_cast<int64_t>(kind)));
  abi::Value kindMask = abi::Value(0xFF) << abi::kindShift;
  return m.equals(m.mask(m.load(object, headerOffset), kindMask | flags),
                  abi::makeHeader(kind, 0) & kindMask);
}

static Value hasKind(Machine &m, Value value, Kind kind) {
  Block *inspect = m.addBlock(), *done = m.addBlock(m.getI1Type());
  Value isObject = hasTag(m, value, abi::ObjectTag);
  LLVM::CondBrOp::create(m, isObject, inspect, done, ValueRange(isObject));
  m.setInsertionPointToStart(inspect);
  m.jump(done, headerIs(m, value, kind));
  m.setInsertionPointToStart(done);
  return done->getArgument(0);
}

Value segno::unboxFlonum(Machine &m, Value value, Block *otherwise) {
  m.expect(hasTag(m, value, abi::ObjectTag), otherwise);
  m.expect(headerIs(m, value, Kind::Flonum), otherwise);
  return m.load(value, payloadOffset, m.getF64Type());
}

static Value getSize(Machine &m, Value object) {
  Value size = LLVM::LShrOp::create(m, m.load(object, headerOffset),
                                    m.word(abi::sizeShift));
  return LLVM::ShlOp::create(m, size, m.word(1));
}

/// Returns the address of the element with a fixnum index.
static Value getElement(Machine &m, Value object, Value index,
                        int64_t elementBytes = wordBytes) {
  Value bytes = LLVM::MulOp::create(m, index, m.word(elementBytes / 2));
  return LLVM::GEPOp::create(m, m.ptr, m.getI8Type(),
                             m.offset(object, payloadOffset), bytes);
}

namespace {
/// The checks of one primitive, which share one way out.
class Checks {
public:
  explicit Checks(Use use) : use(use), m(use.machine) {}

  void require(Value condition) {
    if (!fault) {
      OpBuilder::InsertionGuard guard(m);
      fault = m.addBlock();
      m.setInsertionPointToStart(fault);
      use.callRuntime();
      m.unreachable();
    }
    m.expect(condition, fault);
  }

  void requireKind(Kind kind, abi::Value absentFlags = 0) {
    if (!use.isTested)
      require(hasTag(m, use.args[0], abi::ObjectTag));
    if (!use.isTested || absentFlags != 0)
      require(headerIs(m, use.args[0], kind, absentFlags));
  }

  void requireIndex() {
    if (!use.isFixnum[1])
      require(isFixnum(m, use.args[1]));
    require(m.compare(Predicate::ult, use.args[1], getSize(m, use.args[0])));
  }

private:
  Use use;
  Machine &m;
  Block *fault = nullptr;
};
} // namespace

static Value storeLastOperand(Use use, Value slot) {
  if (use.isFixnum.back())
    use.machine.store(use.args.back(), slot);
  else
    use.machine.storeWithBarrier(use.args.back(), slot);
  return use.machine.word(abi::voidValue);
}

//===----------------------------------------------------------------------===//
// Tests
//===----------------------------------------------------------------------===//

template <abi::Value word>
static Value isWord(Use use) {
  return use.machine.toBoolean(use.machine.equals(use.args[0], word));
}

template <abi::Tag tag>
static Value isTagged(Use use) {
  return use.machine.toBoolean(hasTag(use.machine, use.args[0], tag));
}

template <Kind kind>
static Value isKind(Use use) {
  return use.machine.toBoolean(hasKind(use.machine, use.args[0], kind));
}

static Value hasLowByte(Machine &m, Value value, abi::Immediate kind) {
  return m.equals(m.mask(value, 0xFF), static_cast<uint64_t>(kind));
}

template <abi::Immediate kind>
static Value isImmediate(Use use) {
  return use.machine.toBoolean(hasLowByte(use.machine, use.args[0], kind));
}

static Value isFixnumValue(Use use) {
  return use.machine.toBoolean(isFixnum(use.machine, use.args[0]));
}

static Value isSame(Use use) {
  Machine &m = use.machine;
  return m.toBoolean(m.compare(Predicate::eq, use.args[0], use.args[1]));
}

static Value isIdentityValue(Use use) {
  Machine &m = use.machine;
  return m.toBoolean(m.compare(Predicate::eq, use.args[0], use.getIdentity()));
}

/// Only two values whose tags match `tag` under `mask` can be equivalent
/// without being the same.
template <abi::Value mask, abi::Tag tag>
static Value isEquivalent(Use use) {
  Machine &m = use.machine;
  auto isSimple = [&](Value value) {
    return m.compare(Predicate::ne, m.mask(value, mask), m.word(tag & mask));
  };
  Value settled =
      LLVM::OrOp::create(m, isSimple(use.args[0]), isSimple(use.args[1]));
  return m.expect(settled, isSame(use), [&]() -> SmallVector<Value> {
    return {use.callRuntime()};
  })[0];
}

static Value requireSingle(Use use) {
  Machine &m = use.machine;
  Value several = hasKind(m, use.args[0], Kind::Values);
  Value no = LLVM::ConstantOp::create(m, m.getI1Type(), 0);
  Checks(use).require(m.compare(Predicate::eq, several, no));
  return use.args[0];
}

static Value requireDefined(Use use) {
  Machine &m = use.machine;
  Checks(use).require(
      m.compare(Predicate::ne, use.args[0], m.word(abi::undefinedValue)));
  return use.args[0];
}

//===----------------------------------------------------------------------===//
// Constructors and accessors
//===----------------------------------------------------------------------===//

Value segno::makePair(Machine &m, Value car, Value cdr) {
  return fill(m, {car, cdr}, abi::PairTag);
}

static Value cons(Use use) {
  return makePair(use.machine, use.args[0], use.args[1]);
}

template <Kind kind>
static Value makeKind(Use use) {
  return makeObject(use.machine, kind, use.args);
}

template <int64_t index>
static Value locateInPair(Use use) {
  if (!use.isTested)
    Checks(use).require(hasTag(use.machine, use.args[0], abi::PairTag));
  return use.machine.offset(use.args[0], index * wordBytes - abi::PairTag);
}

template <abi::Value absentFlags>
static Value locateInBox(Use use) {
  Checks(use).requireKind(Kind::Box, absentFlags);
  return use.machine.offset(use.args[0], payloadOffset);
}

template <abi::Value absentFlags>
static Value locateInVector(Use use) {
  Checks checks(use);
  checks.requireKind(Kind::Vector, absentFlags);
  checks.requireIndex();
  return getElement(use.machine, use.args[0], use.args[1]);
}

static Value locateSlot(Use use) {
  return getElement(use.machine, use.args[0], use.args[1]);
}

static Value locateFrames(Use use) {
  return use.machine.global("segno_frames", use.machine.i64);
}

template <Value (*locate)(Use)>
static Value readAt(Use use) {
  return use.machine.load(locate(use));
}

template <Value (*locate)(Use)>
static Value writeAt(Use use) {
  return storeLastOperand(use, locate(use));
}

static Value setCdr(Use use) {
  Machine &m = use.machine;
  m.store(m.word(abi::trueValue), m.global("segno_cdr_changed", m.i64));
  return writeAt<locateInPair<1>>(use);
}

static Value setFrames(Use use) {
  use.machine.store(use.args[0], locateFrames(use));
  return use.machine.word(abi::voidValue);
}

template <Kind kind>
static Value getLength(Use use) {
  Checks(use).requireKind(kind);
  return getSize(use.machine, use.args[0]);
}

static Value getCharacter(Use use) {
  Machine &m = use.machine;
  Checks checks(use);
  checks.requireKind(Kind::String);
  checks.requireIndex();
  Value address = getElement(m, use.args[0], use.args[1], sizeof(char32_t));
  Value code = LLVM::ZExtOp::create(m, m.i64, m.load(address, 0, m.i32));
  return LLVM::OrOp::create(
      m, LLVM::ShlOp::create(m, code, m.word(abi::immediateShift)),
      m.word(static_cast<uint64_t>(abi::Immediate::Char)));
}

static Value getCodePoint(Use use) {
  Machine &m = use.machine;
  Checks(use).require(hasLowByte(m, use.args[0], abi::Immediate::Char));
  return LLVM::LShrOp::create(m, use.args[0], m.word(abi::immediateShift - 1));
}

const OpenPrimitive *segno::getOpenPrimitive(StringRef name) {
  using enum OpenPrimitive::Trait;
  using abi::Immediate, abi::immutableFlag;
  static const llvm::StringMap<OpenPrimitive> primitives = {
      {"eq?", {isSame}},
      {"eqv?", {isEquivalent<abi::tagMask, abi::ObjectTag>}},
      // Pairs and objects both end in 01.
      {"equal?", {isEquivalent<3, abi::PairTag>}},
      {"not", {isWord<abi::falseValue>}},
      {"null?", {isWord<abi::nullValue>}},
      {"pair?", {isTagged<abi::PairTag>}},
      {"procedure?", {isTagged<abi::ClosureTag>}},
      {"fixnum?", {isFixnumValue}},
      {"flonum?", {isKind<Kind::Flonum>}},
      {"char?", {isImmediate<Immediate::Char>}},
      {"symbol?", {isImmediate<Immediate::Symbol>}},
      {"keyword?", {isImmediate<Immediate::Keyword>}},
      {"string?", {isKind<Kind::String>}},
      {"vector?", {isKind<Kind::Vector>}},
      {"box?", {isKind<Kind::Box>}},
      {"mpair?", {isKind<Kind::MutablePair>}},
      {"%table?", {isKind<Kind::HashTable>}},
      {"%trie?", {isKind<Kind::HashTrie>}},
      {"%set?", {isKind<Kind::Set>}},
      {"%record?", {isKind<Kind::Record>}},
      {"%values?", {isKind<Kind::Values>}},
      {"%identity?", {isIdentityValue}},
      {"%single", {requireSingle}},
      {"%defined", {requireDefined}},
      {"cons", {cons, MakesPair}},
      {"vector", {makeKind<Kind::Vector>, MakesObject}},
      {"box", {makeKind<Kind::Box>, MakesObject}},
      {"mcons", {makeKind<Kind::MutablePair>, MakesObject}},
      {"%set", {makeKind<Kind::Set>, MakesObject}},
      {"%record", {makeKind<Kind::Record>, MakesObject}},
      {"%values", {makeKind<Kind::Values>, MakesObject}},
      {"car", {readAt<locateInPair<0>>, None, "pair?"}},
      {"cdr", {readAt<locateInPair<1>>, None, "pair?"}},
      {"unbox", {readAt<locateInBox<0>>, None, "box?"}},
      {"vector-ref", {readAt<locateInVector<0>>, None, "vector?"}},
      {"%slot", {readAt<locateSlot>}},
      {"%frames", {readAt<locateFrames>}},
      {"%set-car!", {writeAt<locateInPair<0>>, Stores, "pair?"}},
      {"%set-cdr!", {setCdr, Stores, "pair?"}},
      {"set-box!", {writeAt<locateInBox<immutableFlag>>, Stores, "box?"}},
      {"vector-set!",
       {writeAt<locateInVector<immutableFlag>>, Stores, "vector?"}},
      {"%set-slot!", {writeAt<locateSlot>, Stores}},
      {"%set-frames!", {setFrames}},
      {"vector-length", {getLength<Kind::Vector>, GivesFixnum, "vector?"}},
      {"string-length", {getLength<Kind::String>, GivesFixnum, "string?"}},
      {"string-ref", {getCharacter, None, "string?"}},
      {"char->integer", {getCodePoint, GivesFixnum}},
  };
  auto found = primitives.find(name);
  return found == primitives.end() ? nullptr : &found->second;
}

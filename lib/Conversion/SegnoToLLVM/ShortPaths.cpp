//===- ShortPaths.cpp - Steps on the frames, in line ----------------------===//
//
// The *short path* of a step takes its common cases, which pass at most one
// frame or winder. It tests all that it needs before it changes anything.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/ShortPaths.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using abi::Extent;
using abi::Frame;
using Predicate = Machine::Predicate;

#define FIELD(record, Type, name)                                              \
  m.load(m.locatePayload(record), offsetof(Type, name))

static Value locateTop(Machine &m) {
  return m.global("segno_top_frame", m.i64);
}
static Value locateExtent(Machine &m) {
  return m.global("segno_extent", m.i64);
}

/// Goes on in the extent outside `top`.
static void pop(Machine &m, Value top) {
  Value next = FIELD(top, Frame, next), extent = FIELD(top, Frame, extent);
  m.store(next, locateTop(m));
  m.store(extent, locateExtent(m));
}

static std::optional<int64_t> matchFixnum(Value word) {
  APInt bits;
  if (!matchPattern(word, m_ConstantInt(&bits)) || bits[0])
    return std::nullopt;
  return bits.getSExtValue() >> 1;
}

namespace {
class ShortPath {
public:
  ShortPath(Registers &r, ArrayRef<Value> args)
      : m(r.m), parent(r.parent), args(args), hp(m.hp) {}

  /// Returns the step's word. `call` emits all the other cases.
  Value emit(FrameStep step, function_ref<Value()> call);

private:
  /// Each returns null, having emitted nothing, if there is no short path.
  Value emitStep(FrameStep step);
  Value pushPrompt();
  Value capture(bool leaves);
  Value cutAcrossOne(Value top, Value extent);
  Value requirePeeked(Value top);
  Value remove();
  Value resume();
  Value resumeAcrossOne(int64_t mode, abi::Value type);
  Value jump();
  Value land();
  Value getRemover();
  Value takePending();
  Value addWinder();
  Value addMark(Value kind, Value segment);
  Value missMark();

  void require(Value condition);
  /// Gives `word` as the step's if the condition holds, and else goes on.
  void finishIf(Value condition, function_ref<Value()> word);
  void finish(Value word);
  /// Returns `yes` if the condition holds, and else what `no` makes.
  Words choose(Value condition, ValueRange yes, function_ref<Words()> no);

  Value null() { return m.word(0); }
  Value isNull(Value word) { return m.equals(word, 0); }
  Value same(Value a, Value b) { return m.compare(Predicate::eq, a, b); }
  Value both(Value a, Value b) { return LLVM::AndOp::create(m, a, b); }
  Value hasBits(Value word, uint64_t mask, uint64_t bits) {
    return m.equals(m.mask(word, mask), bits);
  }
  Value getTop() { return m.load(locateTop(m)); }
  Value getExtent() { return m.load(locateExtent(m)); }
  void setExtent(Value entries) { m.store(entries, locateExtent(m)); }
  Value makeRecord(ArrayRef<Value> fields) {
    return m.makeObject(abi::Kind::Record, fields);
  }
  /// Returns the record that `makeRecord` will make next.
  Value getNextRecord() { return m.toWord(m.offset(m.hp, abi::ObjectTag)); }

  Value findWinder(Value entries);
  Words readHead(Value entries);
  Value requirePrompt(Value key);
  Value isDirectlyInside(Value outside);
  void push(Value shape, Value key, Value outside, ValueRange data = {});
  void delimit(Value outside, Value key, int64_t mode, abi::Value type,
               Value inside, Value word);

  Machine &m;
  ModuleEmitter &parent;
  ArrayRef<Value> args;
  /// As the step found it.
  Value hp;
  Block *slow = nullptr, *done = nullptr;
};
} // namespace

void ShortPath::require(Value condition) {
  if (!slow)
    slow = m.addBlock();
  m.expect(condition, slow);
}

void ShortPath::finish(Value word) {
  if (!done)
    done = m.addBlock({m.i64, m.ptr});
  m.jump(done, {word, std::exchange(m.hp, hp)});
}

void ShortPath::finishIf(Value condition, function_ref<Value()> word) {
  Block *yes = m.addBlock(), *no = m.addBlock();
  m.branch(condition, yes, no);
  m.setInsertionPointToStart(yes);
  finish(word());
  m.setInsertionPointToStart(no);
}

Words ShortPath::choose(Value condition, ValueRange yes,
                        function_ref<Words()> no) {
  Block *other = m.addBlock(), *join = m.addBlock(yes.getTypes());
  LLVM::CondBrOp::create(m, condition, join, yes, other, ValueRange());
  m.setInsertionPointToStart(other);
  m.jump(join, no());
  m.setInsertionPointToStart(join);
  return Words(join->getArguments());
}

Value ShortPath::emit(FrameStep step, function_ref<Value()> call) {
  Value word = emitStep(step);
  if (!word)
    return call();
  if (!slow && !done)
    return word;
  finish(word);
  if (slow) {
    m.setInsertionPointToStart(slow);
    finish(call());
  }
  m.setInsertionPointToStart(done);
  m.hp = done->getArgument(1);
  return done->getArgument(0);
}

Value ShortPath::emitStep(FrameStep step) {
  switch (step) {
  case FrameStep::PushPrompt:
    return pushPrompt();
  case FrameStep::HasPrompt: {
    if (matchFixnum(args[0]) != 1)
      return nullptr;
    require(m.compare(Predicate::ne, getTop(), null()));
    return requirePrompt(args[1]);
  }
  case FrameStep::Peek:
  case FrameStep::Cut:
    return capture(/*leaves=*/step == FrameStep::Cut);
  case FrameStep::Stay: {
    std::optional<int64_t> type = matchFixnum(args[0]);
    if (!type)
      return nullptr;
    require(hasBits(FIELD(getTop(), Frame, shape), Frame::typeMask,
                    abi::makeFixnum(*type) << Frame::typeShift));
    return null();
  }
  case FrameStep::Remove:
    return remove();
  case FrameStep::Resume:
    return resume();
  case FrameStep::Jump:
    return jump();
  case FrameStep::Proceed:
    return land();
  case FrameStep::Remover:
    return getRemover();
  case FrameStep::IsPending:
    return takePending();
  case FrameStep::MakeTag:
    return makeRecord(null());
  case FrameStep::AddWinder:
    return addWinder();
  case FrameStep::AddMark:
    return addMark(m.word(Extent::Mark), null());
  case FrameStep::AddTailMark:
    return addMark(m.select(same(args[3], parent.getIdentity(m)),
                            m.word(Extent::LastMark), m.word(Extent::TailMark)),
                   args[2]);
  case FrameStep::ReplaceMark:
    return missMark();
  case FrameStep::Leave:
    setExtent(FIELD(getExtent(), Extent, next));
    return null();
  default:
    return nullptr;
  }
}

Value ShortPath::findWinder(Value entries) {
  return choose(isNull(entries), null(),
                [&] { return Words{FIELD(entries, Extent, winder)}; })[0];
}

/// Returns the top frame, which must be a prompt with `key`.
Value ShortPath::requirePrompt(Value key) {
  Value top = getTop();
  require(same(FIELD(top, Frame, key), key));
  require(hasBits(FIELD(top, Frame, shape), Frame::kindMask, Frame::Prompt));
  return top;
}

Value ShortPath::isDirectlyInside(Value outside) {
  return both(same(outside, parent.getIdentity(m)), isNull(getExtent()));
}

/// The caller sets the extent.
void ShortPath::push(Value shape, Value key, Value outside, ValueRange data) {
  Words fields = {shape, key, outside, getExtent(), getTop()};
  llvm::append_range(fields, data);
  m.store(makeRecord(fields), locateTop(m));
}

/// Pushes a prompt that has no data, and makes `inside` the extent. A reset
/// that is directly inside one like it needs no frame, and the step gives
/// `word`.
void ShortPath::delimit(Value outside, Value key, int64_t mode, abi::Value type,
                        Value inside, Value word) {
  Value shape = m.word(Frame::makePromptShape(mode, type, /*hasData=*/false));
  if (mode > abi::ZeroMode) {
    Block *tail = m.addBlock(), *apart = m.addBlock();
    m.branch(isDirectlyInside(outside), tail, apart);
    m.setInsertionPointToStart(tail);
    Value top = getTop();
    Block *sameKey = m.addBlock();
    m.branch(same(FIELD(top, Frame, key), key), sameKey, apart);
    m.setInsertionPointToStart(sameKey);
    require(same(FIELD(top, Frame, shape), shape));
    setExtent(inside);
    finish(word);
    m.setInsertionPointToStart(apart);
  }
  push(shape, key, outside);
  setExtent(inside);
}

Value ShortPath::pushPrompt() {
  std::optional<int64_t> mode = matchFixnum(args[2]);
  std::optional<int64_t> type = matchFixnum(args[3]);
  bool hasData = matchFixnum(args[4]) != 0;
  if (!mode || !type || *mode == abi::BarrierMode ||
      (hasData && *mode != abi::RemoverMode))
    return nullptr;
  Value outside = matchFixnum(args[0]) == 0 ? parent.getIdentity(m) : args[0];
  if (*mode == abi::RemoverMode) {
    push(m.word(Frame::makePromptShape(*mode, abi::makeFixnum(*type), hasData)),
         args[1], outside, args.drop_front(4));
    setExtent(null());
  } else {
    delimit(outside, args[1], *mode, abi::makeFixnum(*type), null(), null());
  }
  return null();
}

Value ShortPath::capture(bool leaves) {
  Value segment = args[0], key = args[2];
  std::optional<int64_t> selector = matchFixnum(args[1]);
  std::optional<int64_t> seeker = matchFixnum(args[3]);
  if (!selector || !seeker || *selector == 0 || *selector > 1)
    return nullptr;
  bool isHandler = *selector < 0, isDropped = matchFixnum(segment) == 0;
  Value top = getTop(), extent = getExtent();
  Value shape = FIELD(top, Frame, shape);
  auto makeContinuation = [&](Value own, Value copies) {
    return makeRecord({m.mask(own, ~(Frame::wide | Frame::checked)), key,
                       segment, extent, copies});
  };
  auto peekAgain = [&] {
    Value last = requirePeeked(top);
    require(same(FIELD(last, Frame, key), key));
    return makeContinuation(FIELD(last, Frame, shape),
                            FIELD(last, Frame, next));
  };
  bool isForJump = abi::Seeker(*seeker) == abi::Seeker::CallCC;
  Value crosses = m.compare(Predicate::ne, FIELD(top, Frame, key), key);
  if (isHandler || isDropped || (!leaves && !isForJump))
    require(same(FIELD(top, Frame, key), key));
  else if (leaves)
    finishIf(crosses, [&] { return cutAcrossOne(top, extent); });
  else
    finishIf(crosses, peekAgain);
  if (!isHandler && !isForJump) {
    Block *other = m.addBlock();
    m.expect(
        both(hasBits(shape, Frame::kindMask | Frame::checked | Frame::typeMask,
                     0),
             isNull(extent)),
        other);
    finish(segment);
    m.setInsertionPointToStart(other);
  }

  // Only a prompt that is put back needs its complaint.
  bool keepsComplaint = leaves && !isDropped && !isHandler;
  require(hasBits(shape,
                  Frame::kindMask | (keepsComplaint ? Frame::checked : 0),
                  isHandler ? Frame::Handler : Frame::Prompt));
  if (isHandler)
    require(
        same(FIELD(FIELD(top, Frame, data), abi::Clause, selector), args[1]));
  if (leaves) {
    require(isNull(findWinder(extent)));
    setExtent(null());
  }
  if (isDropped)
    return segment;
  if (isHandler)
    return makeRecord({shape, key, segment, extent, null(),
                       FIELD(top, Frame, data), FIELD(top, Frame, more)});
  return makeContinuation(shape, null());
}

/// Returns the last continuation that `peek` made under the same frames.
Value ShortPath::requirePeeked(Value top) {
  require(same(m.load(m.global("segno_peeked_top", m.i64)), top));
  return m.load(m.global("segno_peeked", m.i64));
}

/// Programs with two tags cross one frame about as often as none.
Value ShortPath::cutAcrossOne(Value top, Value extent) {
  Value shape = FIELD(top, Frame, shape), prompt = FIELD(top, Frame, next);
  require(hasBits(shape, Frame::wide, 0));
  require(isNull(FIELD(top, Frame, extent)));
  require(same(FIELD(prompt, Frame, key), args[2]));
  Value own = FIELD(prompt, Frame, shape);
  require(hasBits(own, Frame::kindMask | Frame::wide, Frame::Prompt));
  require(isNull(findWinder(extent)));
  Value copy = makeRecord({shape, FIELD(top, Frame, key),
                           FIELD(top, Frame, outside), null(), null()});
  m.store(prompt, locateTop(m));
  setExtent(null());
  return makeRecord({own, args[2], args[0], extent, copy});
}

Value ShortPath::remove() {
  std::optional<int64_t> type = matchFixnum(args[0]);
  if (!type)
    return nullptr;
  Value top = getTop(), shape = FIELD(top, Frame, shape);
  Value fits =
      hasBits(shape, Frame::removable | Frame::typeMask,
              Frame::removable | abi::makeFixnum(*type) << Frame::typeShift);
  // A handler's answer goes to its return clause, and a clause's does not.
  require(LLVM::OrOp::create(m, fits,
                             hasBits(shape, Frame::kindMask, Frame::Handler)));
  Value outside = FIELD(top, Frame, outside);
  pop(m, top);
  return outside;
}

Value ShortPath::resume() {
  Value outside = args[0], k = args[1];
  std::optional<int64_t> mode = matchFixnum(args[2]);
  std::optional<int64_t> number = matchFixnum(args[3]);
  if (!mode || !number || matchFixnum(outside))
    return nullptr;
  abi::Value type = abi::makeFixnum(*number);
  auto open = [&] {
    Value crossed = FIELD(k, Frame, next);
    if (*mode >= abi::ZeroMode)
      finishIf(m.compare(Predicate::ne, crossed, null()),
               [&] { return resumeAcrossOne(*mode, type); });
    else
      require(isNull(crossed));
    if (*mode != abi::HandlerMode)
      require(hasBits(FIELD(k, Frame, shape), Frame::checked | Frame::typeMask,
                      type << Frame::typeShift));
    Value extent = FIELD(k, Frame, extent);
    require(isNull(findWinder(extent)));
    return Words{FIELD(k, Frame, outside), extent};
  };
  Words held;
  if (*mode == abi::HandlerMode) {
    held = open();
  } else if (type == 0) {
    held = m.expect(m.isProcedure(k), {k, null()},
                    [&] { return SmallVector<Value>(open()); });
  } else {
    require(m.isObject(k));
    held = open();
  }

  if (*mode >= abi::ZeroMode) {
    delimit(outside, args[4], *mode, type, held[1], held[0]);
    return held[0];
  }
  if (*mode == abi::HandlerMode)
    push(FIELD(k, Frame, shape), FIELD(k, Frame, key), outside,
         {FIELD(k, Frame, data), FIELD(k, Frame, more)});
  else
    require(isDirectlyInside(outside));
  setExtent(held[1]);
  return held[0];
}

Value ShortPath::resumeAcrossOne(int64_t mode, abi::Value type) {
  Value outside = args[0], k = args[1], copy = FIELD(k, Frame, next);
  Value shape = FIELD(copy, Frame, shape), extent = FIELD(k, Frame, extent);
  require(hasBits(FIELD(k, Frame, shape), Frame::checked | Frame::typeMask,
                  type << Frame::typeShift));
  require(hasBits(shape, Frame::wide, 0));
  require(isNull(LLVM::OrOp::create(m, FIELD(copy, Frame, next),
                                    FIELD(copy, Frame, extent))));
  require(isNull(findWinder(extent)));
  if (mode > abi::ZeroMode)
    require(m.compare(Predicate::ne, outside, parent.getIdentity(m)));
  Value key = FIELD(copy, Frame, key), inner = FIELD(copy, Frame, outside);
  Value segment = FIELD(k, Frame, outside);
  Value prompt =
      makeRecord({m.word(Frame::makePromptShape(mode, type, /*hasData=*/false)),
                  args[4], outside, getExtent(), getTop()});
  m.store(makeRecord({shape, key, inner, null(), prompt}), locateTop(m));
  setExtent(extent);
  return segment;
}

/// It may leave or enter one winder, as a generator does by turns.
Value ShortPath::jump() {
  Value k = args[0], top = getTop(), crossed = FIELD(k, Frame, next);
  Value segment = FIELD(k, Frame, outside), extent = FIELD(k, Frame, extent);
  finishIf(m.compare(Predicate::ne, crossed, null()), [&] {
    Value last = requirePeeked(top);
    require(same(FIELD(last, Frame, next), crossed));
    Value winder = findWinder(extent);
    require(same(winder, findWinder(getExtent())));
    setExtent(extent);
    return segment;
  });
  require(same(FIELD(top, Frame, key), FIELD(k, Frame, key)));
  require(hasBits(
      LLVM::XOrOp::create(m, FIELD(top, Frame, shape), FIELD(k, Frame, shape)),
      Frame::kindMask | Frame::typeMask, 0));
  Words here = readHead(getExtent()), there = readHead(extent);
  finishIf(same(here[1], there[1]), [&] {
    setExtent(extent);
    return segment;
  });

  Value enters = m.compare(Predicate::ugt, there[0], here[0]);
  Value winder = m.select(enters, there[1], here[1]);
  Value next = FIELD(winder, Extent, next);
  Words head = readHead(next);
  require(same(head[1], m.select(enters, here[1], there[1])));
  // The runtime knows which marks an after thunk sees.
  require(LLVM::OrOp::create(m, enters,
                             isNull(LLVM::OrOp::create(m, head[2], there[2]))));
  m.store(m.select(enters, FIELD(winder, abi::PairEntry, first),
                   FIELD(winder, abi::PairEntry, second)),
          m.global("segno_pending_winder", m.i64));
  setExtent(makeRecord({m.add(head[0], Extent::Landing), next, head[1], head[2],
                        k, m.select(enters, null(), top)}));
  return segment;
}

/// Ends such a jump, once its winder has run.
Value ShortPath::land() {
  Value work = getExtent();
  require(
      hasBits(FIELD(work, Extent, shape), Extent::kindMask, Extent::Landing));
  Value counted = FIELD(work, abi::PairEntry, second);
  require(LLVM::OrOp::create(m, isNull(counted), same(counted, getTop())));
  setExtent(FIELD(FIELD(work, abi::PairEntry, first), Frame, extent));
  return null();
}

Value ShortPath::getRemover() {
  std::optional<int64_t> wantsDatum = matchFixnum(args[0]);
  if (!wantsDatum)
    return nullptr;
  Value top = getTop();
  Value mode = LLVM::AShrOp::create(m, FIELD(top, Frame, shape),
                                    m.word(Frame::modeShift));
  finishIf(m.equals(mode, int64_t(abi::RemoverMode)), [&] {
    return *wantsDatum ? FIELD(top, Frame, more) : FIELD(top, Frame, data);
  });
  return null();
}

Value ShortPath::takePending() {
  Value pending = m.global("segno_pending_winder", m.i64);
  Value thunk = m.load(pending);
  return m.expect(isNull(thunk), null(), [&]() -> SmallVector<Value> {
    m.store(null(), pending);
    return {thunk};
  })[0];
}

/// Returns the count of winders, in its place in a shape, and the nearest
/// winder and mark.
Words ShortPath::readHead(Value entries) {
  return choose(isNull(entries), {null(), null(), null()}, [&] {
    return Words{m.mask(FIELD(entries, Extent, shape), ~Extent::kindMask),
                 FIELD(entries, Extent, winder), FIELD(entries, Extent, mark)};
  });
}

Value ShortPath::addWinder() {
  Value next = getExtent();
  Words head = readHead(next);
  setExtent(
      makeRecord({m.add(head[0], 1 << Extent::countShift | Extent::Winder),
                  next, getNextRecord(), head[2], args[0], args[1]}));
  return null();
}

Value ShortPath::addMark(Value kind, Value segment) {
  Value next = getExtent();
  Words head = readHead(next);
  setExtent(makeRecord({LLVM::OrOp::create(m, head[0], kind), next, head[1],
                        getNextRecord(), args[0], args[1], head[2], segment}));
  return segment;
}

/// The case of `replace_mark` that replaces nothing.
Value ShortPath::missMark() {
  Value extent = getExtent();
  auto none = [&] { return null(); };
  finishIf(isNull(extent), none);
  finishIf(m.compare(Predicate::ne, FIELD(extent, Extent, mark), extent), none);
  require(m.compare(Predicate::ne, FIELD(extent, abi::MarkEntry, segment),
                    args[2]));
  return null();
}

Value segno::emitShortPath(Registers &r, FrameStep step, ArrayRef<Value> args,
                           function_ref<Value()> call) {
  return ShortPath(r, args).emit(step, call);
}

Value segno::emitReturns(Machine &m, Value segment, Value answer,
                         Value identity) {
  SmallVector<Type> state = {m.i64, m.i64, m.ptr};
  Block *run = m.addBlock(state), *look = m.addBlock({m.i64, m.ptr});
  Block *prompt = m.addBlock(), *other = m.addBlock(), *joint = m.addBlock();
  Block *done = m.addBlock();
  m.jump(run, {segment, answer, m.hp});

  m.setInsertionPointToStart(run);
  m.hp = run->getArgument(2);
  answer = m.call(m.makeThrow(run->getArgument(0), run->getArgument(1)), {});
  m.jump(look, {answer, m.hp});

  m.setInsertionPointToStart(look);
  answer = look->getArgument(0);
  m.hp = look->getArgument(1);
  Value top = m.load(locateTop(m));
  Value kind = m.mask(FIELD(top, Frame, shape), Frame::kindMask);
  m.branch(m.equals(kind, Frame::Prompt), prompt, other);

  m.setInsertionPointToStart(prompt);
  Value outside = FIELD(top, Frame, outside);
  pop(m, top);
  LLVM::CondBrOp::create(m, m.compare(Predicate::eq, outside, identity), look,
                         ValueRange{answer, m.hp}, run,
                         ValueRange{outside, answer, m.hp});

  m.setInsertionPointToStart(other);
  m.branch(m.equals(kind, Frame::Joint), joint, done);
  m.setInsertionPointToStart(joint);
  m.jump(run,
         {m.callRuntime("segno_frames_pop_joint", {}, m.i64), answer, m.hp});
  m.setInsertionPointToStart(done);
  return answer;
}

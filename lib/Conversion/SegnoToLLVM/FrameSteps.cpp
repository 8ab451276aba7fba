//===- FrameSteps.cpp - Steps on the list of frames -----------------------===//
//
// Each step is a function of the runtime. ShortPaths.cpp has the common cases
// that are also emitted in line.
//
//===----------------------------------------------------------------------===//

#include "Conversion/SegnoToLLVM/FunctionEmitter.h"
#include "Conversion/SegnoToLLVM/ShortPaths.h"
#include "Conversion/SegnoToLLVM/Words.h"
#include "Runtime/Core/Frames/Layout.h"
#include "mlir/IR/Matchers.h"

using namespace mlir;
using namespace segno;
using Predicate = Machine::Predicate;

namespace {
/// What the runtime's function for a step takes and does.
struct Routine {
  enum Trait : uint8_t { Allocates = 1, MayFail = 2 };

  template <typename Result, typename... Operands>
  static constexpr Routine of(Result (*)(Operands...), unsigned traits) {
    return {sizeof...(Operands), !std::is_void_v<Result>, traits};
  }

  unsigned arity;
  bool givesWord;
  unsigned traits;
};
} // namespace

static Routine getRoutine(FrameStep step) {
  using enum Routine::Trait;
#define ROUTINE(Step, name, traits)                                            \
  case FrameStep::Step:                                                        \
    return Routine::of(decltype (&abi::segno_frames_##name)(), traits)
  switch (step) {
    ROUTINE(Enter, enter, Allocates);
    ROUTINE(Run, run, Allocates);
    ROUTINE(TakeAbort, take_abort, 0);
    ROUTINE(Unwind, unwind, Allocates | MayFail);
    ROUTINE(Proceed, proceed, Allocates | MayFail);
    ROUTINE(IsPending, is_pending, 0);
    ROUTINE(PushPrompt, push_prompt, Allocates);
    ROUTINE(PushHandler, push_handler, Allocates);
    ROUTINE(AddClause, add_clause, Allocates);
    ROUTINE(FindPrompt, find_prompt, MayFail);
    ROUTINE(FindClause, find_clause, 0);
    ROUTINE(FindInPlace, find_in_place, 0);
    ROUTINE(Cut, cut, Allocates | MayFail);
    ROUTINE(Peek, peek, Allocates | MayFail);
    ROUTINE(Stay, stay, Allocates | MayFail);
    ROUTINE(Remove, remove, Allocates | MayFail);
    ROUTINE(Resume, resume, Allocates | MayFail);
    ROUTINE(Jump, jump, Allocates | MayFail);
    ROUTINE(Discard, discard, Allocates);
    ROUTINE(Hide, hide, Allocates);
    ROUTINE(Unhide, unhide, 0);
    ROUTINE(AddCleanup, add_cleanup, Allocates);
    ROUTINE(AddWinder, add_winder, Allocates);
    ROUTINE(AddOwner, add_owner, Allocates);
    ROUTINE(Leave, leave, 0);
    ROUTINE(Release, release, 0);
    ROUTINE(Attach, attach, Allocates);
    ROUTINE(Attachment, attachment, 0);
    ROUTINE(MakeTag, make_tag, Allocates);
    ROUTINE(HasPrompt, has_prompt, 0);
    ROUTINE(Remover, remover, 0);
    ROUTINE(AddMark, add_mark, Allocates);
    ROUTINE(AddTailMark, add_tail_mark, Allocates);
    ROUTINE(ReplaceMark, replace_mark, Allocates);
  case FrameStep::Segment:
    return {1, true, 0};
  }
#undef ROUTINE
  llvm_unreachable("unknown step");
}

static bool isSearch(FrameStep step) {
  return step == FrameStep::FindClause || step == FrameStep::FindPrompt ||
         step == FrameStep::FindInPlace;
}

/// Returns what the last such search found if the frames are the same, and
/// else what `search` gives.
static Value searchOnce(Machine &m, FrameStep step, Value selector, Value key,
                        function_ref<Value()> search) {
  APInt number, constantKey;
  if (!matchPattern(selector, m_ConstantInt(&number)))
    return search();
  abi::Value bits = number.getZExtValue();
  bool isConstant = matchPattern(key, m_ConstantInt(&constantKey));
  Value index;
  if (isConstant) {
    index = m.word(abi::getFoundIndex(bits, constantKey.getZExtValue()));
  } else {
    Value hash = LLVM::XOrOp::create(m, m.word(bits >> 1),
                                     LLVM::LShrOp::create(m, key, m.word(8)));
    index = m.add(m.mask(hash, abi::foundFrameCount - 1), abi::foundFrameCount);
  }
  Type entryType = LLVM::LLVMArrayType::get(m.i64, sizeof(abi::FoundFrame) /
                                                       sizeof(abi::Value));
  Value table =
      m.global("segno_found_frames",
               LLVM::LLVMArrayType::get(entryType, 2 * abi::foundFrameCount));
  Value entry = LLVM::GEPOp::create(m, m.ptr, entryType, table, index);

  Block *miss = m.addBlock(), *done = m.addBlock(m.i64);
  auto expect = [&](size_t field, Value word) {
    m.expect(m.compare(Predicate::eq, m.load(entry, int64_t(field)), word),
             miss);
  };
  expect(offsetof(abi::FoundFrame, top),
         m.load(m.global("segno_top_frame", m.i64)));
  expect(offsetof(abi::FoundFrame, selector), selector);
  if (!isConstant || constantKey != abi::noTag)
    expect(offsetof(abi::FoundFrame, key), key);
  Value found = m.load(entry, offsetof(abi::FoundFrame, found));
  if (step != FrameStep::FindInPlace)
    LLVM::AssumeOp::create(m, m.compare(Predicate::ne, found, m.word(0)));
  m.jump(done, found);
  m.setInsertionPointToStart(miss);
  m.jump(done, search());
  m.setInsertionPointToStart(done);
  return done->getArgument(0);
}

void segno::emitFrameStep(Registers &r, FramesOp op) {
  Machine &m = r.m;
  FrameStep step = op.getStep();
  Routine routine = getRoutine(step);
  if (op.getArgs().size() > routine.arity) {
    op.emitOpError("has too many operands for its step");
    r.parent.hadError = true;
  }
  bool opens = r.parent.speculate;
  if (routine.traits & Routine::Allocates)
    r.reserve(op, opens ? shortPathWords : 0);

  Words args;
  for (Value arg : op.getArgs()) {
    APInt number;
    bool isNumber =
        arg.getType().isInteger() && matchPattern(arg, m_ConstantInt(&number));
    args.push_back(isNumber ? m.word(number.getZExtValue())
                            : r.read(arg).value);
  }
  args.resize(routine.arity, args.size() < routine.arity ? m.word(0) : nullptr);
  if (step == FrameStep::Segment)
    return r.bind(op.getResult(0), args[0]);
  auto call = [&] {
    if (routine.traits & Routine::MayFail)
      r.parent.setSite(m, op.getLoc());
    Value word =
        m.callRuntime(("segno_frames_" + stringifyFrameStep(step)).str(), args,
                      routine.givesWord ? m.i64 : nullptr);
    return word ? word : m.word(0);
  };

  Value word;
  if (op.runsThunk() || op.neverReturns()) {
    r.leaveToC(op, [&] { word = call(); });
    unsigned next = 0;
    return r.bindWords(op.getResults(),
                       [&] { return m.receive(word, next++); });
  }
  if (isSearch(step))
    word = searchOnce(m, step, args[0], args[1], call);
  else
    word = opens ? emitShortPath(r, step, args, call) : call();
  for (Value result : op.getResults())
    r.bind(result, result.getType().isInteger(1)
                       ? m.compare(Predicate::ne, word, m.word(0))
                       : word);
}

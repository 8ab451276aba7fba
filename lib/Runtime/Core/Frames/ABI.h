//===- ABI.h - The steps that compiled code takes on the frames -----------===//
//
// docs/frames.md has the design. Each number here is passed as a fixnum, and a
// segment may be null for the identity. Operands that a step leaves out at the
// end are null.
//
// A delimiter is sought by a *key*, which is its tag, and a *selector*: a
// prompt's least level, or a negative number for an effect. A *type* is a
// number for the types of an answer.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_FRAMES_ABI_H
#define SEGNO_LIB_RUNTIME_CORE_FRAMES_ABI_H

#include "Runtime/Core/ABI.h"

namespace segno::abi {

/// The key of a delimiter that has no tag.
constexpr Value noTag = OtherTag;

/// A frame has room for a type of so many bits.
constexpr unsigned typeNumberBits = 23;

/// A prompt's mode is its level, or one of these. The last two instead say
/// what a resumption puts around its continuation, if not a prompt.
enum Mode : int8_t {
  ZeroMode = 0,
  FormMode = -1,
  /// Its data is a *remover*, which `shift0` calls before it goes on outside.
  RemoverMode = -2,
  /// No composable continuation may hold it, and no jump may enter it. Its key
  /// must be new.
  BarrierMode = -5,
  NoDelimiterMode = -3,
  HandlerMode = -4,
};

/// An operator that may find no delimiter, for the message.
enum class Seeker : uint8_t {
  Shift,
  Shift0,
  Control,
  Control0,
  CallCC,
  Abort,
  Escape,
  Clause,
  Composable,
  /// The application of a `CallCC`'s continuation.
  Jump,
  /// These had found theirs, before a winder moved them.
  LostAbort,
  LostEscape,
};

/// The last answer of a search. Each collection empties it.
struct FoundFrame {
  Value top, selector, key, found;
};
constexpr unsigned foundFrameCount = 64;
/// Those with no tag have the first half, so that their key needs no test.
constexpr unsigned getFoundIndex(Value selector, Value key) {
  return (selector >> 1 ^ (key == noTag ? 0 : key >> 8)) % foundFrameCount +
         (key == noTag ? 0 : foundFrameCount);
}

/// A handler that other objects can reach may hold a clause twice: as a
/// function that captures, and under this selector as one that runs in place.
constexpr Value getInPlaceSelector(Value selector) {
  return selector - makeFixnum(1);
}

// NOLINTBEGIN(readability-identifier-naming): these are C symbols.
extern "C" {
extern SEGNO_PER_HEAP Value segno_top_frame;
/// That of the present segment, or null.
extern SEGNO_PER_HEAP Value segno_extent;
/// What `is_pending` will give.
extern SEGNO_PER_HEAP Value segno_pending_winder;
/// The frames that `peek` last copied for a jump, as a continuation with no
/// segment, and the top frame then. While that is still on top, another peek
/// shares the copies, and a jump to them leaves the list as it is.
extern SEGNO_PER_HEAP Value segno_peeked;
extern SEGNO_PER_HEAP Value segno_peeked_top;
extern SEGNO_PER_HEAP FoundFrame segno_found_frames[2 * foundFrameCount];

// Running. The first three need `segno_hp` and `segno_sp`.

/// Runs `thunk` on frames of its own, which no operator can leave.
Value segno_frames_enter(Value thunk);
/// Runs `thunk`, which pushes a delimiter that nothing will capture or cross.
Value segno_frames_run(Value thunk);
/// Drops all that is inside a delimiter, and gives it what `thunk` does. For a
/// handler, `thunk` runs outside. The selector 0 finds the root.
[[noreturn]] void segno_frames_unwind(Value selector, Value key, Value thunk,
                                      Value type, Value runsCleanups,
                                      Value seeker);
/// After `run`, gives the thunk that must run outside its handler, or null.
Value segno_frames_take_abort();
/// Gives the thunk of a winder that the last step has stopped at, or null. The
/// caller runs it, and then takes the step `proceed`.
Value segno_frames_is_pending();
/// Does the rest of the step that stopped, and may stop again.
void segno_frames_proceed();
/// Pops the joint on top, and gives its first segment. Only the driver does so.
Value segno_frames_pop_joint();

// Delimiters.

/// `data` is null, a remover, or else a *complaint*: a thunk that reports an
/// answer of another type. `datum` is any value to keep with a remover.
void segno_frames_push_prompt(Value outside, Value key, Value mode, Value type,
                              Value data, Value datum = 0);
/// `finish` is null, or the segment of the return clause.
void segno_frames_push_handler(Value outside, Value finish, Value key,
                               Value clauses, Value type, Value resultType);
Value segno_frames_add_clause(Value clauses, Value selector, Value clause);
/// Fails if there is none.
Value segno_frames_find_prompt(Value selector, Value key, Value seeker);
/// Gives null if there is none.
Value segno_frames_find_clause(Value selector, Value key);
/// Takes a selector from `getInPlaceSelector`. Gives null unless the nearest
/// handler of the effect has such a clause, and no object has winders.
Value segno_frames_find_in_place(Value selector, Value key);
Value segno_frames_has_prompt(Value selector, Value key);
/// Gives that of the prompt on top, or its datum, or null if it has none.
Value segno_frames_remover(Value wantsDatum);
/// Goes on inside the prompt on top, with answers of `type`.
void segno_frames_stay(Value type);
/// Pops the delimiter on top if it lets itself be removed, and gives the
/// segment to go on in.
Value segno_frames_remove(Value type);
/// Goes on outside a handler, until `unhide`.
void segno_frames_hide(Value selector, Value key);
void segno_frames_unhide();
Value segno_frames_make_tag();

// Continuations.

/// Gives the continuation up to a delimiter. `jump` takes only what this gives
/// to `Seeker::CallCC`.
Value segno_frames_peek(Value segment, Value selector, Value key, Value seeker);
/// The same, and leaves that delimiter on top. With a null segment it only
/// leaves, and the result is of no use.
Value segno_frames_cut(Value segment, Value selector, Value key, Value seeker);
/// Pushes `k` on the frames, and gives its segment. `key` is for the prompt
/// that goes around it, if the mode has one.
Value segno_frames_resume(Value outside, Value k, Value mode, Value type,
                          Value key);
/// Puts `k` in place of what is inside its delimiter, and gives its segment.
Value segno_frames_jump(Value k);
/// Gives a function that acts as `function`, and remembers `k`.
Value segno_frames_attach(Value function, Value k, Value mode);
/// Gives such a function if its `k` has clean-ups, and null for any other
/// value.
Value segno_frames_attachment(Value function);
/// Has those clean-ups run once the present segment has returned.
void segno_frames_discard(Value outside, Value attached);

// The extent.

void segno_frames_add_cleanup(Value thunk);
void segno_frames_add_winder(Value before, Value after);
/// Makes the clean-ups of `k` count as this extent's, until `release`.
void segno_frames_add_owner(Value k, Value mode);
void segno_frames_release(Value k);
void segno_frames_add_mark(Value key, Value value);
/// The same, and gives `segment`, which will leave the mark and go on with
/// `outside`.
Value segno_frames_add_tail_mark(Value key, Value value, Value segment,
                                 Value outside);
/// If `segment` is what leaves the newest marks, puts this one among them, in
/// place of any for its key. Otherwise gives null.
Value segno_frames_replace_mark(Value key, Value value, Value segment);
/// Gives the value of the mark for `key` that has `index` others inside it, or
/// null. It needs no frames.
Value segno_frames_find_mark(Value key, Value index);
/// Drops the newest entry, with the marks in tail position of it.
void segno_frames_leave();
}
// NOLINTEND(readability-identifier-naming)

} // namespace segno::abi

#endif // SEGNO_LIB_RUNTIME_CORE_FRAMES_ABI_H

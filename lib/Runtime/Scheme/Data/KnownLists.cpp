//===- KnownLists.cpp - `list?` in amortised constant time ----------------===//
//
// A pair has no bit to spare, so what is known about it lies in a table, by its
// address. Only landmarks are entered: the one pair in sixteen whose address
// has a certain hash. A check walks until it meets a landmark that is known,
// and then enters those that it passed, each with the length from there on.
//
// The collector knows nothing of this. A check drops the entries of young pairs
// if there has been a collection, and all entries after a major one or a
// `set-cdr!`. Walking those pairs again costs no more than collecting them did.
//
// Most lists are checked once or twice, and the table would only slow that. So
// it is not used until checks have taken more steps than the program has
// allocated words, and is put aside when it answers nothing between two
// collections.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/AddressMap.h"
#include "Runtime/Scheme/Control/Faults.h"
#include "Runtime/Scheme/Data/Lists.h"
#include "Runtime/Scheme/Text/Symbols.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace segno::abi {
Value segno_cdr_changed = falseValue;
} // namespace segno::abi

namespace segno::runtime {

/// The length of whatever is not a list.
static constexpr int64_t noLength = -1;
/// Added to a length in the table, where 0 is no entry.
static constexpr int64_t lengthBias = 2;
/// So many pairs are walked sooner than one is looked up.
static constexpr int64_t shortLength = 32;
/// A shorter walk is no reason to start using the tables.
static constexpr int64_t cheapWalk = 256;
/// The count of words lags by what is in the nursery, so it is given a start.
static constexpr int64_t unpaidSteps = 1 << 16;
/// Or garbage from long ago would pay for a loop of checks.
static constexpr int64_t prepaidWalks = 4;

namespace {
class KnownLists {
public:
  int64_t measure(Value list) {
    if (isInUse)
      dropStaleEntries();
    if (!isInUse)
      return measureByWalking(list);
    if (std::exchange(lastList, list) == list)
      hasHit = true;
    else
      lastLength = measureByLandmarks(list);
    return lastLength;
  }

  /// All the steps that the checks of long lists have taken.
  int64_t steps = 0;

private:
  AddressMap &getTable(Value pair) { return isYoung(pair) ? young : old; }
  void dropStaleEntries();
  void review(int64_t lastSteps);
  int64_t measureByWalking(Value list);
  int64_t measureByLandmarks(Value list);

  AddressMap young, old;
  /// A loop often checks one list again and again.
  Value lastList = nullValue;
  int64_t lastLength = 0;
  bool isInUse = false;
  /// What the look-ups since the last collection have done.
  bool hasMissed = false, hasHit = false;
  /// The counts of collections when the tables were last right.
  uint64_t collections = 0, majorCollections = 0;
  /// The steps that allocation has paid for, and the words that paid.
  int64_t paidSteps = 0;
  uint64_t paidWords = 0;
};
} // namespace
static KnownLists knownLists;

static void printStatistics() {
  fflush(stdout);
  fprintf(stderr, "segno: %" PRId64 " steps in checks of long lists\n",
          knownLists.steps);
}

/// The golden ratio spreads landmarks evenly over pairs that lie side by side.
static bool isLandmark(Value pair) {
  return pair / (2 * sizeof(Value)) * 0x9E3779B97F4A7C15 >> 60 == 0;
}

void KnownLists::dropStaleEntries() {
  if (segno_cdr_changed == falseValue && collections == segno_collections())
    return;
  young.release();
  lastList = nullValue;
  lastLength = 0;
  bool areAllStale = segno_cdr_changed != falseValue ||
                     majorCollections != getMajorCollectionCount();
  if (areAllStale)
    old.release();
  if (areAllStale || (hasMissed && !hasHit)) {
    isInUse = false;
    paidSteps = steps;
    paidWords = countWordsUsed();
  }
  hasMissed = hasHit = false;
  collections = segno_collections();
  majorCollections = getMajorCollectionCount();
  segno_cdr_changed = falseValue;
}

/// Starts to use the tables, unless allocation has paid for the steps so far.
[[gnu::noinline]] void KnownLists::review(int64_t lastSteps) {
  static bool isFirst = true;
  if (std::exchange(isFirst, false))
    if (const char *wanted = getenv("SEGNO_STATS"); wanted && *wanted == '1')
      atexit(printStatistics);

  uint64_t words = countWordsUsed();
  paidSteps += int64_t(words - std::exchange(paidWords, words));
  paidSteps = std::min(paidSteps, steps + prepaidWalks * lastSteps);
  if (steps > paidSteps + unpaidSteps) {
    dropStaleEntries();
    isInUse = true;
  }
}

int64_t KnownLists::measureByWalking(Value list) {
  ListWalk walk = walkList(list);
  steps += walk.steps;
  if (walk.steps < cheapWalk)
    paidSteps += walk.steps;
  else if (steps > paidSteps + unpaidSteps)
    review(walk.steps);
  return walk.end == nullValue ? walk.steps : noLength;
}

int64_t KnownLists::measureByLandmarks(Value list) {
  int64_t passed = 0, unknown = 0, lengthLeft = noLength;
  // `mark` finds a cycle, by Brent's method.
  for (Value rest = list, mark = falseValue;; rest = cdr(rest)) {
    if (!isPair(rest) || rest == mark) {
      lengthLeft = rest == nullValue ? 0 : noLength;
      break;
    }
    if (isLandmark(rest)) [[unlikely]] {
      if (uint64_t entry = getTable(rest).lookup(rest)) {
        lengthLeft = int64_t(entry) - lengthBias;
        hasHit = true;
        break;
      }
      hasMissed = true;
      ++unknown;
    }
    if (std::has_single_bit(uint64_t(++passed)))
      mark = rest;
  }
  steps += passed;

  auto getLength = [&](int64_t index) {
    return lengthLeft == noLength ? noLength : lengthLeft + passed - index;
  };
  for (int64_t index = 0; unknown; ++index, ++steps, list = cdr(list)) {
    if (isLandmark(list)) {
      getTable(list)[list] = getLength(index) + lengthBias;
      --unknown;
    }
  }
  return getLength(0);
}

[[gnu::noinline]] static int64_t measureLongList(Value afterShortPart) {
  int64_t length = knownLists.measure(afterShortPart);
  return length == noLength ? noLength : shortLength + length;
}

[[gnu::always_inline]] static inline int64_t measureList(Value list) {
  int64_t length = 0;
  for (; isPair(list); list = cdr(list))
    if (++length == shortLength) [[unlikely]]
      return measureLongList(cdr(list));
  return list == nullValue ? length : noLength;
}

Value segno_is_known_list(Value value) {
  return makeBoolean(measureList(value) != noLength);
}

Value segno_check_known_list(Value who, Value list) {
  int64_t length = measureList(list);
  if (length == noLength)
    failArgument(getName(who), "list?", list);
  return makeFixnum(length);
}

} // namespace segno::runtime

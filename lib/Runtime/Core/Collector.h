//===- Collector.h - What a collection offers to those who hold roots -----===//

#ifndef SEGNO_LIB_RUNTIME_CORE_COLLECTOR_H
#define SEGNO_LIB_RUNTIME_CORE_COLLECTOR_H

#include "Runtime/Core/Buffer.h"
#include "Runtime/Core/Value.h"

namespace segno::runtime {

/// What precedes an object with `largeFlag` in its mapping.
struct LargeObject {
  size_t bytes;
  bool isMarked;

  Value get() const {
    return addTag(reinterpret_cast<const Value *>(this + 1), ObjectTag);
  }
  static LargeObject &of(Value object) {
    return reinterpret_cast<LargeObject *>(&getHeader(object))[-1];
  }
};

/// The marks of a table that the immediates of one kind index.
struct WeakIndices {
  enum class Mark : uint8_t { Free, Unseen, Seen };
  StaticBuffer<Mark> marks;
  /// Runs after each major collection.
  void (*sweep)();
  WeakIndices *next;
};

/// Which of the sixteen kinds an immediate has.
inline size_t getImmediateNumber(Value value) { return value >> 4 & 15; }

/// One collection. Collectors.h has the two kinds.
class Collector {
public:
  /// Keeps what `roots` lead to. They are updated by the collection's end, and
  /// must stay where they are until then.
  virtual void trace(std::span<Value> roots) = 0;
  /// Once all is traced: where `value` will be, or 0 if it is dead. A dead
  /// object can still be read.
  virtual Value findSurvivor(Value value) const = 0;

  const bool isMajor;

protected:
  explicit Collector(bool isMajor) : isMajor(isMajor) {}
  ~Collector() = default;
};

/// The parts of the runtime that hold addresses outside the heap. Each sets its
/// hooks when first used, so that other programs do not link it.
struct CollectorHooks {
  void (*traceRegisters)(Collector &);
  void (*traceHandles)(Collector &);
  void (*traceBlocks)(Collector &);
  std::span<Value> (*getOwnedRoots)(Value owner);
  void (*sweepOwners)(const Collector &);
  void (*moveIdentities)(const Collector &);
  /// By the number of a kind of immediate. Kinds may share a table.
  WeakIndices *weakIndices[16];
  /// Each table once, in a list.
  WeakIndices *firstWeakIndices;
};
extern SEGNO_PER_HEAP CollectorHooks collectorHooks;

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_COLLECTOR_H

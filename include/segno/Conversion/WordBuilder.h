//===- WordBuilder.h - Segno's values, in the LLVM dialect ----------------===//
//
// A builder for the code that a `Language` emits. A `!segno.any` is one word,
// and its low bits tell the collector what it is:
//
//   …0     a fixnum: twice the number
//   …001   a pair: two traced words
//   …011   a closure
//   …101   an object: a header with a kind and a size, then so many words
//   …0111  an immediate, whose other bits are the language's own
//
// The words of the kinds 16 to 63 are traced, and those of 80 to 127 are not.
// The other kinds are taken.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_CONVERSION_WORDBUILDER_H
#define SEGNO_CONVERSION_WORDBUILDER_H

#include "mlir/Dialect/LLVMIR/LLVMDialect.h"

namespace segno {

class SymbolPool;

class WordBuilder : public mlir::ImplicitLocOpBuilder {
public:
  using Value = mlir::Value;
  using Predicate = mlir::LLVM::ICmpPredicate;

  WordBuilder(SymbolPool &symbols, mlir::Location loc);

  // Words.
  Value word(uint64_t bits);
  Value add(Value a, int64_t b);
  Value mask(Value a, uint64_t bits);
  Value compare(Predicate predicate, Value a, Value b);
  Value equals(Value a, uint64_t b) {
    return compare(Predicate::eq, a, word(b));
  }
  Value select(Value condition, Value a, Value b);
  Value toWord(Value pointer);

  // Memory. An address is a pointer or a word.
  Value addressOf(llvm::StringRef symbol);
  Value offset(Value address, int64_t bytes);
  Value load(Value address, int64_t bytes = 0, mlir::Type type = nullptr);
  void store(Value value, Value address, int64_t bytes = 0);
  /// Stores a collected value into an object or a global.
  void storeWithBarrier(Value value, Value slot);

  // Tests, which give an `i1`.
  Value isFixnum(Value value);
  Value isPair(Value value);
  Value isProcedure(Value value);
  Value isObject(Value value);
  Value isObjectOfKind(Value value, uint8_t kind);
  /// Tests the kind of what is known to be an object, and that its header has
  /// none of `flags`.
  Value hasKind(Value object, uint8_t kind, uint64_t flags = 0);

  // Pairs and objects. The op's `Demand` must cover what it makes.
  Value makePair(Value first, Value second);
  Value makeObject(uint8_t kind, llvm::ArrayRef<Value> words);
  Value locateInPair(Value pair, int64_t index);
  Value locatePayload(Value object);
  /// Returns the size in an object's header, as a fixnum.
  Value getSize(Value object);
  /// Returns an `f64`, and goes to `otherwise` with any value but a flonum.
  Value unboxFlonum(Value value, mlir::Block *otherwise);

  // Control.
  mlir::Block *addBlock(mlir::TypeRange arguments = {});
  void jump(mlir::Block *to, mlir::ValueRange arguments = {});
  void branch(Value condition, mlir::Block *yes, mlir::Block *no);
  /// Goes on if the condition holds, which is likely, and else to `otherwise`.
  void expect(Value condition, mlir::Block *otherwise);
  /// The same, where `leave` emits the rare case and ends its block.
  void expect(Value condition, llvm::function_ref<void()> leave);
  /// Returns `usual` if the condition holds, and else what `rare` makes.
  llvm::SmallVector<Value>
  expect(Value condition, mlir::ValueRange usual,
         llvm::function_ref<llvm::SmallVector<Value>()> rare);
  void unreachable();

  /// Calls a C function, which it declares. `result` is null for none.
  Value callRuntime(llvm::StringRef name, mlir::ValueRange arguments,
                    mlir::Type result);
  /// Returns the address of a C variable, which it declares.
  Value global(llvm::StringRef name, mlir::Type type);

  /// Tells the runtime where the nursery is free, for a call that may unwind.
  void saveHeapPointer();

  mlir::Type i64, i32, ptr;

protected:
  /// Returns the address of so many words. A poll must have allowed them.
  Value allocate(unsigned words);

  SymbolPool &symbols;
  /// The next free word of the nursery.
  Value hp;
};

} // namespace segno

#endif // SEGNO_CONVERSION_WORDBUILDER_H

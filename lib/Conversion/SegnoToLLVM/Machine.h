//===- Machine.h - The run-time model, in the LLVM dialect ----------------===//
//
// A builder that knows words, objects, polls and the calling convention, and
// nothing of CCS. Every compiled function has the one prototype
//
//   (hp, sp, w0, …, w7) -> (hp, word)
//
// and finds word `i` of what it is passed in a register, or in
// `segno_arguments[i]` when it has run out of them:
//
//               w0      w1  w2              w3 … w7
//   known call  words 0 to 7
//   procedure   itself  k   count and site  words 0 to 4
//   throw       itself                      word 0
//
// A return is like a throw, so the identity's code just returns.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MACHINE_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MACHINE_H

#include "Runtime/ABI.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/IR/BuiltinOps.h"
#include "llvm/ADT/StringSet.h"

namespace segno {

/// The LLVM functions and globals of a module.
class SymbolPool {
public:
  explicit SymbolPool(mlir::ModuleOp module);

  /// Returns an unused symbol that looks like `name`.
  std::string reserveName(llvm::StringRef name);
  /// Adds a function with the prototype above, and an empty entry block.
  mlir::LLVM::LLVMFuncOp addFunction(mlir::Location loc, llvm::StringRef name);
  mlir::LLVM::LLVMFuncOp declareRuntime(llvm::StringRef name,
                                        mlir::LLVM::LLVMFunctionType type);
  void declareRuntimeGlobal(llvm::StringRef name, mlir::Type type);

  mlir::OpBuilder atEnd() { return mlir::OpBuilder::atBlockEnd(body); }
  mlir::LLVM::LLVMFunctionType getPrototype() const { return prototype; }

private:
  mlir::Block *body;
  mlir::LLVM::LLVMFunctionType prototype;
  llvm::StringMap<mlir::Operation *> symbols;
};

/// A function to call, and its words.
struct Transfer {
  /// One of these is set.
  mlir::LLVM::LLVMFuncOp function;
  mlir::Value code;
  /// Null where the callee does not look.
  llvm::SmallVector<mlir::Value, 8> registers;
};

class Machine : public mlir::ImplicitLocOpBuilder {
public:
  using Value = mlir::Value;
  using Predicate = mlir::LLVM::ICmpPredicate;

  static constexpr unsigned registerWords = 8;
  enum Register : uint8_t { Self, Continuation, Count, FirstArgument };
  static constexpr unsigned procedureRegisterWords =
      registerWords - FirstArgument;
  /// An entry makes a rest list up to this long in line, ahead of its poll.
  static constexpr unsigned inlineRestLength = 3;
  /// What a poll allows. The rest of the slack is for such a list.
  static constexpr unsigned budgetWords =
      abi::nurserySlackWords - 2 * inlineRestLength;
  static constexpr unsigned siteShift = 32;
  /// The count that a typed call of several words passes.
  static constexpr uint32_t typedCount = ~0U;
  /// Stands in for `preserve_none`, which the LLVM dialect lacks. It too passes
  /// ten words in registers, and saves none.
  static constexpr auto convention = mlir::LLVM::CConv::GHC;

  Machine(SymbolPool &symbols, mlir::Location loc);

  /// Starts to emit a function from `SymbolPool::addFunction`.
  void enter(mlir::LLVM::LLVMFuncOp function);
  Value getRegister(unsigned index) { return entry->getArgument(2 + index); }

  // Words.
  Value word(uint64_t bits);
  Value add(Value a, int64_t b);
  Value mask(Value a, uint64_t bits);
  Value compare(Predicate predicate, Value a, Value b);
  Value equals(Value a, uint64_t b) {
    return compare(Predicate::eq, a, word(b));
  }
  Value select(Value condition, Value a, Value b);
  Value toBoolean(Value condition);
  Value addressOf(llvm::StringRef symbol);
  Value toWord(Value pointer);
  /// Casts between a type of another dialect and its lowering.
  Value castTo(mlir::Type type, Value value);

  // Memory. An address is a pointer or a word.
  Value offset(Value address, int64_t bytes);
  Value load(Value address, int64_t bytes = 0, mlir::Type type = nullptr);
  void store(Value value, Value address, int64_t bytes = 0);
  /// Returns the address of one of the runtime's variables.
  Value global(llvm::StringRef name, mlir::Type type);
  /// Stores a managed value that may be young into an object or a global.
  void storeWithBarrier(Value value, Value slot);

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

  // The runtime.
  Value callRuntime(llvm::StringRef name, mlir::ValueRange arguments,
                    mlir::Type result);
  void setSite(uint32_t site);

  // The heap. `roots` are updated to where the collector has moved them.
  void poll(llvm::MutableArrayRef<Value> roots);
  /// Returns the address of so many words. A poll must have allowed them.
  Value allocate(unsigned words);
  /// Runs `call`, giving it the top of a root stack that holds `roots`.
  void withRoots(llvm::MutableArrayRef<Value> roots,
                 llvm::function_ref<void(Value sp)> call);
  /// Runs `call`, which calls C code that may come back.
  void leaveToC(llvm::MutableArrayRef<Value> roots,
                llvm::function_ref<void()> call);
  /// Picks up the allocation pointer and the root stack in a function that C
  /// calls, runs `body`, and puts them back.
  void enterFromC(llvm::function_ref<void()> body);

  // Passing words.
  Value getBuffer();
  /// Returns the first `count` words, and stores the others in the buffer.
  llvm::SmallVector<Value, 8> pass(llvm::ArrayRef<Value> words, unsigned count);
  /// Returns word `index` of those that `pass` left in `registers`.
  Value receive(llvm::ArrayRef<Value> registers, unsigned index);
  /// In a procedure's entry, leaves all the arguments in the buffer.
  void spillArguments();
  Value loadCode(Value closure, size_t descriptorOffset);
  Transfer makeThrow(Value continuation, llvm::ArrayRef<Value> words);

  // Calls.
  Value call(const Transfer &transfer, llvm::MutableArrayRef<Value> roots);
  void tailCall(const Transfer &transfer);
  void returnWords(llvm::ArrayRef<Value> words);

  SymbolPool &symbols;
  mlir::Type i64, i32, ptr;
  /// The next free word of the nursery.
  Value hp;

private:
  mlir::LLVM::CallOp createCall(const Transfer &transfer, Value top);

  mlir::Block *entry = nullptr;
  Value sp;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_MACHINE_H

//===- FunctionEmitter.h - One native function ----------------------------===//
//
// Walks a CCS term from the top down, keeping the register that holds each
// value. A label takes all the values that are live there, so the collector can
// move any of them and no SSA form needs repair.
//
// A term is emitted at most twice. The fast copy assumes that arithmetic stays
// on fixnums or flonums, as guessed. So it checks each tag once, boxes and
// spills no number, and polls only where it allocates. Where that fails it goes
// to the same place in the general copy, which calls the runtime, and returns
// to the fast one at the next loop header.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_CONVERSION_SEGNOTOLLVM_FUNCTIONEMITTER_H
#define SEGNO_LIB_CONVERSION_SEGNOTOLLVM_FUNCTIONEMITTER_H

#include "Conversion/SegnoToLLVM/ModuleEmitter.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include <map>

namespace segno {

class FunctionEmitter {
public:
  FunctionEmitter(ModuleEmitter &parent, const Abstraction &abstraction,
                  mlir::LLVM::LLVMFuncOp function);

  /// Emits the function that known uses call.
  void emitWorker();
  /// Emits the function that the abstraction's descriptor names.
  void emitEntry();

private:
  using Value = mlir::Value;
  using Operation = mlir::Operation;
  using Words = llvm::SmallVector<Value, 8>;

  /// What holds a value at run time. For a cell that is a variable, its
  /// content.
  struct Binding {
    /// Null for a flonum that has no box yet.
    Value value;
    bool isManaged = false;
    bool isFixnum = false;
    /// The unboxed number, if it is known to be a flonum.
    Value flonum = nullptr;

    bool isRoot() const { return value && isManaged && !isFixnum; }
  };

  /// The budgets that allow nothing. Arithmetic in the general copy leaves its
  /// poll to the end of the term, rather than saving all the roots each time.
  enum : int8_t { PollDue = -1, PollOwed = -2 };

  /// All that is known at a point in the emitted code.
  struct State {
    State(int budget = PollDue, bool isGeneral = false)
        : budget(budget), isGeneral(isGeneral) {}

    llvm::SmallDenseMap<Value, Binding, 8> bindings;
    /// The words that may still be allocated without a poll.
    int budget;
    bool isGeneral;
  };

  /// A point that has been left, to go on from later.
  struct Edge {
    State state;
    mlir::Block *block;
    Value hp;
  };

  struct Label {
    Operation *start = nullptr;
    bool isGeneral = false;
    /// Whether only one edge can lead here, so that it needs no block.
    bool hasOneEdge = false;
    /// Null until what the label may assume has been settled.
    mlir::Block *block = nullptr;
    llvm::SmallVector<Binding> inputs;
    int budget = PollDue;
    llvm::SmallVector<Edge, 0> waiting;
  };

  // FunctionEmitter.cpp: values and terms.
  Binding read(Value value);
  void bind(Value value, Value held, bool isFixnum = false);
  void bindWords(mlir::ValueRange values, llvm::function_ref<Value()> nextWord);
  Words toWords(mlir::ValueRange values);
  Words toWords(llvm::ArrayRef<Binding> bindings);
  void withRoots(llvm::ArrayRef<Value> live,
                 llvm::function_ref<void(llvm::MutableArrayRef<Value>)> action);
  /// Makes sure that a poll allows `op` to allocate so many words.
  void reserve(Operation *op, unsigned words);
  unsigned countWordsToRead(mlir::ValueRange values);
  void fillClosure(const Abstraction &abstraction, Value closure);
  Value allocateClosure(const Abstraction &abstraction);
  void loadCaptures(Value closure);
  void reloadCaptures();
  void emitBody();
  void emitTerm(Operation *op, bool isLabelled = false);
  void emitClosures(Operation *op);
  void emitBranch(BranchOp branch);

  // Transfers.cpp: throws and calls.
  Words getEnvironment(const Abstraction &target);
  Transfer makeKnownCall(const Abstraction &target, Words words);
  Transfer makeCall(CallOp call, Value k);
  /// Returns true if a throw to `k` stays in this function.
  bool isLabel(Value k);
  void emitThrow(Value k, llvm::ArrayRef<Binding> args);
  void emitCall(CallOp call);
  void emitDelimit(DelimitOp delimit);
  void emitNativeCall(const Transfer &transfer, Value k);
  void reenterUnderIdentity();
  void receiveArguments(LambdaOp lambda);
  void receiveRest(LambdaOp lambda, Value count);

  // Labels.cpp: joins, loops and the two copies.
  Edge leave(Operation *start);
  void resume(Edge edge);
  Label &getLabel(Operation *start, bool isGeneral);
  void jumpToBody(const Abstraction &target, llvm::ArrayRef<Binding> args);
  void jumpTo(Label &label);
  void settle(Label &label, llvm::function_ref<Number(Value)> getNumber);
  void connect(Label &label);
  /// Leads `edge`, if anything takes it, to the general copy of `start`.
  void goGeneral(Edge edge, Operation *start);
  void emitLabels();

  // Numbers.cpp: the fast copy's arithmetic.
  static Number getNumber(const Binding &binding);
  bool emitArithmetic(Operation *op);
  Value emitOnFixnums(Operation *op, mlir::Block *otherwise);
  Value emitOnFlonums(Operation *op, mlir::Block *otherwise);
  /// Boxes those of `values` that are unboxed, ahead of `op`.
  void boxFlonums(Operation *op, llvm::ArrayRef<Value> values);
  void boxOperands(Operation *op);

  // Operations.cpp: all else that is not control.
  void emitOperation(Operation *op);

  void emitPrimitive(scheme::PrimitiveOp primitive);
  void emitTruth(scheme::TruthOp truth);
  void emitCell(RefOp cell);
  void emitGet(GetOp get);
  void emitSet(SetOp set);
  Value getContents(Value cell);
  /// Emits `op`, a call to C code that may come back, by `call`.
  void leaveToC(Operation *op, llvm::function_ref<void()> call);
  void emitForeign(Operation *op);

  ModuleEmitter &parent;
  ClosurePlan &plan;
  const Abstraction &self;
  Machine m;
  State state;
  std::map<std::pair<Operation *, bool>, Label> labels;
  /// The labels to emit. Fast ones go first, and later ones before earlier, so
  /// that a join comes after all that lead to it.
  std::map<std::pair<bool, unsigned>, Label *, std::greater<>> agenda;
};

} // namespace segno

#endif // SEGNO_LIB_CONVERSION_SEGNOTOLLVM_FUNCTIONEMITTER_H

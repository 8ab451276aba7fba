//===- FlowGraph.h - The constraints of the control analysis --------------===//
//
// Functions flow along directed edges, as in 0CFA, but a node holds only a few.
// One more is unified with the last, as in Steensgaard's analysis. So each edge
// carries a bounded number of functions, and solving takes near-linear time.
// Functions of different types stay apart, and a call skips those of another.
//
// Data has no nodes of its own: a value holds every function inside it. Storing
// into a value reverses the edges that lead to it, which reaches its aliases.
//
//===----------------------------------------------------------------------===//

#ifndef SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_FLOWGRAPH_H
#define SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_FLOWGRAPH_H

#include "Dialect/Segno/Analysis/Boundary.h"

#include <array>
#include <deque>

namespace segno {

class FlowGraph {
public:
  /// The functions that a value is or holds.
  enum class Node : unsigned { None };
  /// A computation: what it can reach, and what its delimiter can answer.
  enum class Context : unsigned {};
  /// A function as a value, or several that have been unified.
  enum class Function : unsigned {};

  /// What a call and its callee exchange. The last parameter stands for all the
  /// further ones too, and the result for all results.
  struct Signature {
    static constexpr unsigned size = 5;
    std::array<Node, size> parameters = {};
    Node result = Node::None;
    Context context = {};
    /// Null if it is dynamic or not known.
    FnType type;

    Node &getParameter(unsigned index) {
      return parameters[std::min(index, size - 1)];
    }
  };

  FlowGraph() : nodes(1) {}

  Node addNode();
  /// A node that is `signature`'s function, and can hold nothing else.
  Node addFunction(Signature signature, mlir::Type type);
  Signature addSignature();
  Context addContext();

  void addFlow(Node from, Node to);
  void addStore(Node value, Node container);
  /// Calls each function in `callee`.
  void addCall(Node callee, const Signature &call);
  void addKnownCall(const Signature &callee, const Signature &call);

  /// An operator with one of `keys` is not part of `reach`, so that a boundary
  /// can take it away.
  void addReach(Context context, Reach reach, Boundary::Keys keys = 0);
  /// `inner` runs as a part of `outer`, behind `boundary`.
  void addNesting(Context inner, Context outer, Boundary boundary = {});
  /// Puts two contexts under the same delimiters.
  void join(Context a, Context b);

  Node getAnswer(Context context) const { return get(context).answer; }
  /// A context that reaches all that runs under the same delimiters.
  Context getSurroundings(Context context);

  /// Lets a typed call enter a function that has no type. Must precede `solve`.
  void distrustTypes() { trustsTypes = false; }

  /// Returns the number of steps taken.
  size_t solve();

  Reach getReach(Context context) const {
    return get(context).reach |
           Reach(get(context).keys != 0 ? Reach::Handled : 0U);
  }
  unsigned getAnswerClass(Context context);
  /// Calls `visit` with a number for each class of functions in `node`.
  void forEachFunction(Node node, llvm::function_ref<void(unsigned)> visit);
  /// The same, for those that a call of `type` enters.
  void forEachCallee(Node node, FnType type,
                     llvm::function_ref<void(unsigned)> visit);

private:
  struct NodeData {
    llvm::SmallVector<Function, 2> functions;
    llvm::SmallVector<Node, 2> targets, sources;
    llvm::SmallVector<unsigned, 0> calls;
    bool isExact = false, isStoredInto = false;
  };
  struct Nesting {
    Context outer;
    Boundary boundary;
  };
  struct ContextData {
    Reach reach;
    Node answer = Node::None;
    /// The parent in the union-find forest.
    Context leader = {};
    std::optional<Context> surroundings;
    llvm::SmallVector<Nesting, 1> nestings;
    Boundary::Keys keys = 0;
  };
  struct FunctionData {
    Signature signature;
    Function leader;
  };

  NodeData &get(Node node) { return nodes[llvm::to_underlying(node)]; }
  ContextData &get(Context context) {
    return contexts[llvm::to_underlying(context)];
  }
  const ContextData &get(Context context) const {
    return contexts[llvm::to_underlying(context)];
  }
  FunctionData &get(Function function) {
    return functions[llvm::to_underlying(function)];
  }
  template <typename Id>
  Id find(Id id);

  void addEdge(Node from, Node to);
  bool mayEnter(Function function, FnType type);
  void enter(Function function, const Signature &call);
  void arrive(Function function, Node node);
  void unify(Function a, Function b);
  void reverseSources(Node node);
  void pass(Context inner, Nesting nesting);

  bool trustsTypes = true;
  std::deque<NodeData> nodes;
  std::deque<ContextData> contexts;
  std::deque<FunctionData> functions;
  std::deque<Signature> calls;

  llvm::SmallVector<std::pair<Function, Node>> arrivals;
  llvm::SmallVector<Node> storedInto;
  llvm::SmallVector<std::pair<Context, Nesting>> passes;
};

} // namespace segno

#endif // SEGNO_LIB_DIALECT_SEGNO_ANALYSIS_FLOWGRAPH_H

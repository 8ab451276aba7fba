//===- FlowGraph.cpp - The constraints of the control analysis ------------===//

#include "Dialect/Segno/Analysis/FlowGraph.h"

using namespace segno;

/// How many functions a node tells apart.
static constexpr unsigned maxFunctions = 8;

template <typename Id>
Id FlowGraph::find(Id id) {
  while (get(id).leader != id)
    id = get(id).leader = get(get(id).leader).leader;
  return id;
}

//===----------------------------------------------------------------------===//
// Values
//===----------------------------------------------------------------------===//

FlowGraph::Node FlowGraph::addNode() {
  nodes.emplace_back();
  return static_cast<Node>(nodes.size() - 1);
}

FlowGraph::Signature FlowGraph::addSignature() {
  Signature signature;
  for (Node &parameter : signature.parameters)
    parameter = addNode();
  signature.result = addNode();
  signature.context = addContext();
  return signature;
}

FlowGraph::Node FlowGraph::addFunction(Signature signature, mlir::Type type) {
  signature.type = llvm::dyn_cast_if_present<FnType>(type);
  auto function = static_cast<Function>(functions.size());
  functions.push_back({signature, function});
  Node node = addNode();
  get(node).functions.push_back(function);
  get(node).isExact = true;
  return node;
}

void FlowGraph::addEdge(Node from, Node to) {
  get(from).targets.push_back(to);
  for (Function function : get(from).functions)
    arrivals.emplace_back(function, to);
}

void FlowGraph::addFlow(Node from, Node to) {
  if (from == Node::None || to == Node::None || from == to)
    return;
  addEdge(from, to);
  if (get(from).isExact)
    return;
  get(to).sources.push_back(from);
  if (get(to).isStoredInto)
    storedInto.push_back(to);
}

void FlowGraph::addStore(Node value, Node container) {
  if (value == Node::None || container == Node::None || value == container ||
      get(container).isExact)
    return;
  addFlow(value, container);
  storedInto.push_back(container);
}

void FlowGraph::reverseSources(Node node) {
  get(node).isStoredInto = true;
  for (Node source : std::exchange(get(node).sources, {})) {
    addEdge(node, source);
    storedInto.push_back(source);
  }
}

void FlowGraph::addCall(Node callee, const Signature &call) {
  if (callee == Node::None)
    return;
  get(callee).calls.push_back(calls.size());
  calls.push_back(call);
  for (Function function : get(callee).functions)
    enter(function, call);
}

bool FlowGraph::mayEnter(Function function, FnType type) {
  FnType own = get(function).signature.type;
  return !type || own == type || (!own && !trustsTypes);
}

void FlowGraph::enter(Function function, const Signature &call) {
  if (mayEnter(function, call.type))
    addKnownCall(get(function).signature, call);
}

void FlowGraph::addKnownCall(const Signature &callee, const Signature &call) {
  for (auto [argument, parameter] :
       llvm::zip_equal(call.parameters, callee.parameters))
    addFlow(argument, parameter);
  addFlow(callee.result, call.result);
  addNesting(callee.context, call.context);
}

void FlowGraph::arrive(Function function, Node node) {
  NodeData &data = get(node);
  function = find(function);
  if (llvm::any_of(data.functions,
                   [&](Function held) { return find(held) == function; }))
    return;
  if (data.functions.size() >= maxFunctions)
    for (Function held : llvm::reverse(data.functions))
      if (get(held).signature.type == get(function).signature.type)
        return unify(find(held), function);
  data.functions.push_back(function);
  for (Node target : data.targets)
    arrivals.emplace_back(function, target);
  for (unsigned call : data.calls)
    enter(function, calls[call]);
}

/// Whoever calls one of the two now calls the other as well.
void FlowGraph::unify(Function a, Function b) {
  assert(a != b && find(a) == a && find(b) == b && "expected two leaders");
  get(b).leader = a;
  addKnownCall(get(a).signature, get(b).signature);
  addKnownCall(get(b).signature, get(a).signature);
}

void FlowGraph::forEachFunction(Node node,
                                llvm::function_ref<void(unsigned)> visit) {
  for (Function function : get(node).functions)
    visit(llvm::to_underlying(find(function)));
}

void FlowGraph::forEachCallee(Node node, FnType type,
                              llvm::function_ref<void(unsigned)> visit) {
  for (Function function : get(node).functions)
    if (mayEnter(function, type))
      visit(llvm::to_underlying(find(function)));
}

//===----------------------------------------------------------------------===//
// Contexts
//===----------------------------------------------------------------------===//

FlowGraph::Context FlowGraph::addContext() {
  auto context = static_cast<Context>(contexts.size());
  ContextData &data = contexts.emplace_back();
  data.answer = addNode();
  data.leader = context;
  return context;
}

void FlowGraph::addReach(Context context, Reach reach, Boundary::Keys keys) {
  ContextData &data = get(context);
  if ((data.reach | reach) == data.reach && (data.keys | keys) == data.keys)
    return;
  data.keys |= keys;
  data.reach |= reach;
  for (Nesting nesting : data.nestings)
    passes.emplace_back(context, nesting);
}

void FlowGraph::addNesting(Context inner, Context outer, Boundary boundary) {
  get(inner).nestings.push_back({outer, boundary});
  if (getReach(inner) != Reach())
    passes.emplace_back(inner, get(inner).nestings.back());
}

/// Only a capture shares its answers with the caller. That keeps apart the
/// delimiters under which one plain function is called.
void FlowGraph::pass(Context inner, Nesting nesting) {
  const Boundary &boundary = nesting.boundary;
  bool losesKeys = boundary.skipsDelimiters || boundary.kind == Boundary::Form;
  Reach reach = boundary.filter(losesKeys ? getReach(inner) : get(inner).reach);
  Boundary::Keys keys = losesKeys ? 0 : get(inner).keys & ~boundary.stops;
  addReach(nesting.outer, reach, keys);
  if (reach.mayCapture() || keys != 0)
    join(inner, nesting.outer);
}

FlowGraph::Context FlowGraph::getSurroundings(Context context) {
  if (std::optional<Context> known = get(context).surroundings)
    return *known;
  auto surroundings = static_cast<Context>(contexts.size());
  contexts.push_back({Reach(), getAnswer(context), context, surroundings, {}});
  get(context).surroundings = surroundings;
  addNesting(context, surroundings);
  return surroundings;
}

void FlowGraph::join(Context a, Context b) {
  if (find(a) == find(b))
    return;
  get(find(a)).leader = find(b);
  addFlow(getAnswer(a), getAnswer(b));
  addFlow(getAnswer(b), getAnswer(a));
  addNesting(getSurroundings(a), getSurroundings(b));
  addNesting(getSurroundings(b), getSurroundings(a));
}

unsigned FlowGraph::getAnswerClass(Context context) {
  return llvm::to_underlying(find(context));
}

size_t FlowGraph::solve() {
  for (size_t steps = 0;; ++steps) {
    if (!arrivals.empty()) {
      auto [function, node] = arrivals.pop_back_val();
      arrive(function, node);
    } else if (!storedInto.empty()) {
      reverseSources(storedInto.pop_back_val());
    } else if (!passes.empty()) {
      auto [inner, nesting] = passes.pop_back_val();
      pass(inner, nesting);
    } else {
      return steps;
    }
  }
}

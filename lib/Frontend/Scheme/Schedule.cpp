//===- Schedule.cpp - The order of a block's definitions ------------------===//
//
// A block has the scope of `letrec*`, and SSA wants definitions first. Lambdas,
// constants and the library's definitions *float*: each goes just before the
// first statement that reaches it, grouped by strongly connected components,
// and is dropped if none does. Other statements keep their order.
//
// Code that statement `i` reaches cannot run before `i` does. So a use needs a
// check only if it is reached from a statement at or before the definition. Its
// variable then gets a cell, which is undefined until the definition has run.
// Ghuloum and Dybvig, "Fixing Letrec (reloaded)", has the idea.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Core.h"

using namespace llvm;

namespace segno::frontend {
namespace {

struct Statement {
  Expr *expr;
  /// The references to the block's variables that it holds.
  SmallVector<Expr *, 2> uses;
  /// The first statement that does not float, from this one on.
  unsigned nextFixed = 0;
  /// Tarjan's numbers; zero until the statement is reached.
  unsigned number = 0, lowest = 0;
  bool isPlaced = false;
  bool usesItself = false;
};

struct BlockState {
  std::vector<Statement> statements;
  unsigned current = 0;
};

struct Place {
  BlockState *block;
  unsigned index;
  bool hasCell = false;
};
using Places = DenseMap<const Variable *, Place>;

bool floats(const Expr *statement) {
  return statement->kind == Expr::Define && !statement->variables.empty() &&
         (statement->variable()->known || statement->variable()->isLibrary);
}

/// Orders one block whose uses are all known.
class BlockScheduler {
public:
  BlockScheduler(BlockState &block, Places &places, CoreBuilder b)
      : statements(block.statements), places(places), b(b) {}

  SmallVector<Expr *> run() {
    unsigned nextFixed = statements.size();
    for (unsigned i = statements.size(); i-- != 0;) {
      nextFixed = floats(statements[i].expr) ? nextFixed : i;
      statements[i].nextFixed = nextFixed;
    }
    for (now = 0; now < statements.size(); ++now) {
      Statement &statement = statements[now];
      if (!floats(statement.expr)) {
        followUses(statement);
        order.push_back(statement.expr);
      } else if (Variable *variable = statement.expr->variable();
                 places.at(variable).hasCell) {
        order.push_back(b.make(Expr::Set, b.ref(variable), variable));
      }
    }
    return order;
  }

private:
  void declare(Variable *variable) {
    Statement initial{b.make(Expr::Declare, {}, variable), {}};
    if (variable->shadowed) {
      initial.expr = b.make(Expr::Declare, b.ref(variable->shadowed), variable);
      initial.uses.push_back(initial.expr->last());
      initial.nextFixed = now;
      followUses(initial);
    }
    order.push_back(initial.expr);
  }

  void followUses(Statement &user) {
    unsigned earliestRun = std::max(now, user.nextFixed);
    for (Expr *use : user.uses) {
      Variable *variable = use->variable();
      Place &place = places.find(variable)->second;
      Statement &definition = statements[place.index];
      use->isChecked = !variable->isLibrary && earliestRun <= place.index;
      bool isCapturedEarly = !floats(definition.expr) && now <= place.index;
      if ((use->isChecked || isCapturedEarly) &&
          !std::exchange(place.hasCell, true))
        declare(variable);

      if (!floats(definition.expr))
        continue;
      user.usesItself |= &definition == &user;
      if (definition.number == 0)
        reach(definition);
      if (!definition.isPlaced)
        user.lowest = std::min(user.lowest, definition.lowest);
    }
  }

  void reach(Statement &statement) {
    statement.number = statement.lowest = ++reached;
    size_t base = stack.size();
    stack.push_back(&statement);
    followUses(statement);
    if (statement.lowest != statement.number)
      return;

    SmallVector<Expr *> group;
    for (Statement *member : drop_begin(stack, base)) {
      member->isPlaced = true;
      group.push_back(member->expr);
    }
    stack.truncate(base);
    // In a cycle, the library's variables are initialised as they are written.
    sort(group, [](const Expr *left, const Expr *right) {
      return left->loc.getPointer() < right->loc.getPointer();
    });
    order.push_back(group.size() > 1 || statement.usesItself
                        ? b.make(Expr::Group, group)
                        : statement.expr);
  }

  std::vector<Statement> &statements;
  Places &places;
  CoreBuilder b;
  /// The statement that is being placed.
  unsigned now = 0;
  unsigned reached = 0;
  SmallVector<Statement *> stack;
  SmallVector<Expr *> order;
};

class Scheduler {
public:
  explicit Scheduler(Arena &arena) : arena(arena) {}

  void visit(Expr *expr) {
    foldTests(expr);
    if (expr->kind == Expr::Block)
      return visitBlock(expr);
    if (expr->kind == Expr::Ref || expr->kind == Expr::Set)
      if (auto it = places.find(expr->variable()); it != places.end()) {
        BlockState &block = *it->second.block;
        block.statements[block.current].uses.push_back(expr);
      }
    for (Expr *operand : expr->operands)
      visit(operand);
  }

private:
  /// Takes the branch of each constant test, so that the other reaches nothing.
  static void foldTests(Expr *expr) {
    while (expr->kind == Expr::If) {
      if (expr->operands[0]->kind != Expr::Constant)
        return;
      *expr = *expr->operands[expr->operands[0]->datum->isFalse() ? 2 : 1];
    }
  }

  void visitBlock(Expr *block) {
    BlockState state;
    for (Expr *expr : block->operands) {
      if (expr->kind == Expr::Define)
        for (Variable *variable : expr->variables)
          places.try_emplace(
              variable,
              Place{&state, static_cast<unsigned>(state.statements.size())});
      if (expr->isFixedDefinition() && (expr->last()->kind == Expr::Lambda ||
                                        expr->last()->kind == Expr::Constant))
        expr->variable()->known = expr->last();
      state.statements.emplace_back().expr = expr;
    }
    for (; state.current < state.statements.size(); ++state.current)
      visit(state.statements[state.current].expr);
    block->operands = arena.copy<Expr *>(
        BlockScheduler(state, places, CoreBuilder(arena, block->loc)).run());
  }

  Arena &arena;
  Places places;
};

} // namespace

void schedule(Expr *program, Arena &arena) { Scheduler(arena).visit(program); }

} // namespace segno::frontend

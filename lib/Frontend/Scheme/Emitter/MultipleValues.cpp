//===- MultipleValues.cpp - Where zero or several values can arrive -------===//
//
// Zero or several values travel as one object, which must be refused where one
// value is wanted. To spare most programs that check, this follows results from
// where such objects are made, through tail positions. Known procedures are
// told apart; all other procedures and all delimiters share one node.
//
//===----------------------------------------------------------------------===//

#include "Frontend/Scheme/Emitter/Core.h"

using namespace llvm;

namespace segno::frontend {
namespace {

class ResultFlow {
public:
  DenseSet<const Expr *> run(const Expr *program) {
    // Each statement has a delimiter.
    for (const Expr *statement : program->operands)
      visit(statement, &unknown);
    if (continuationEscapes && hasUnknownNonUnaryCall)
      flow(&multiple, &resumed);

    DenseSet<const Expr *> reached;
    SmallVector<const Expr *> worklist{&multiple};
    while (!worklist.empty())
      for (const Expr *next : successors[worklist.pop_back_val()])
        if (reached.insert(next).second)
          worklist.push_back(next);
    return reached;
  }

private:
  void flow(const Expr *from, const Expr *to) {
    if (to)
      successors[from].push_back(to);
  }

  /// Visits `expr`, whose results become those of `sink` if that is not null.
  void visit(const Expr *expr, const Expr *sink) {
    auto takeFrom = [&](const Expr *source) {
      flow(source, expr);
      flow(expr, sink);
    };
    switch (expr->kind) {
    case Expr::If:
      visit(expr->operands[1], sink);
      return visitOperands(expr->operands.take_front(), expr->last(), sink);
    case Expr::Block:
      return visitOperands(expr, sink);
    case Expr::Define:
      if (expr->variables.size() == 1 && expr->variable()->known &&
          expr->last()->kind == Expr::Lambda)
        return visitOperands(expr->last(), expr->last());
      return visitOperands(expr, nullptr);
    case Expr::Lambda:
      return visitOperands(expr, &unknown);
    case Expr::Ref:
      if (const Expr *known = expr->variable()->known)
        flow(known, &unknown);
      continuationEscapes |= continuations.contains(expr->variable());
      return;
    case Expr::Call:
      return takeFrom(visitCall(expr));
    case Expr::Primitive:
      if (expr->name == "%values" || expr->name == "%list->values")
        takeFrom(&multiple);
      return visitOperands(expr, nullptr);
    case Expr::Pack:
      return visitOperands(expr, &packed);
    case Expr::Unpack:
      takeFrom(&packed);
      return visitOperands(expr, nullptr);
    case Expr::Reset:
      takeFrom(&unknown);
      return visitOperands(expr, &unknown);
    case Expr::Shift:
    case Expr::CallCC:
      // No program sees a segment. It gets what the library has packed, or what
      // a delimiter returns.
      if (expr->op.kind == ShiftKind::Segment) {
        takeFrom(&packed);
        takeFrom(&unknown);
      } else {
        continuations.insert(expr->variable());
        takeFrom(&resumed);
      }
      return visitOperands(expr, expr->kind == Expr::Shift ? &unknown : expr);
    case Expr::Wind:
    case Expr::Mark:
      flow(expr, sink);
      return visitOperands(expr, expr);
    case Expr::Abort:
      return visitOperands(expr, &unknown);
    default:
      return visitOperands(expr, nullptr);
    }
  }

  void visitOperands(Exprs leading, const Expr *last, const Expr *sink) {
    for (const Expr *operand : leading)
      visit(operand, nullptr);
    visit(last, sink);
  }

  void visitOperands(const Expr *expr, const Expr *sinkOfLast) {
    if (!expr->operands.empty())
      visitOperands(expr->operands.drop_back(), expr->last(), sinkOfLast);
  }

  /// Returns where the call's results come from.
  const Expr *visitCall(const Expr *call) {
    for (const Expr *argument : call->operands.drop_front())
      visit(argument, nullptr);
    const Expr *callee = call->operands.front();
    const Variable *variable =
        callee->kind == Expr::Ref ? callee->variable() : nullptr;
    if (variable && variable->known)
      return variable->known;

    bool isUnary = call->operands.size() == 2 && !call->spreads;
    if (continuations.contains(variable) && !variable->isAssigned) {
      if (!isUnary)
        flow(&multiple, &resumed);
    } else {
      hasUnknownNonUnaryCall |= !isUnary;
      visit(callee, nullptr);
    }
    return &unknown;
  }

  /// Nodes for: what makes multiple values; the results of unknown procedures
  /// and delimiters; what continuations are given; and what is packed.
  Expr multiple{}, unknown{}, resumed{}, packed{};
  DenseMap<const Expr *, SmallVector<const Expr *, 1>> successors;
  DenseSet<const Variable *> continuations;
  bool continuationEscapes = false;
  bool hasUnknownNonUnaryCall = false;
};

} // namespace

DenseSet<const Expr *> findMultipleValues(const Expr *program) {
  return ResultFlow().run(program);
}

} // namespace segno::frontend

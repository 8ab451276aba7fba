//===- Positions.cpp - Where each op stands in the text -------------------===//

#include "Dialect/Segno/Utils/Positions.h"

using namespace mlir;
using namespace segno;

void Positions::number(Operation *op) {
  unsigned first = spans.size();
  spans[op].first = first;
  for (Region &region : op->getRegions())
    for (Operation &child : region.getOps())
      number(&child);
  spans[op].second = spans.size();
}

bool Positions::contains(Operation *outer, Operation *inner) const {
  auto [begin, end] = spans.at(outer);
  unsigned position = get(inner);
  return begin <= position && position < end;
}

bool Positions::follows(Operation *op, Operation *later) const {
  unsigned position = get(later);
  return get(op) < position && position < getEnd(&op->getBlock()->back());
}

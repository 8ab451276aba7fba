//===- PackLiveValues.cpp - Bounds the number of live values --------------===//
//
// Every frame, join and poll copies all that is live, so a long
// `(list (f 1) (f 2) …)` would make quadratic code. Where too many dynamic
// values are live, this puts some in a record, and reads each back where it is
// used.
//
// A record must not keep a dead value alive. So a function or continuation gets
// one only if it uses all that is in it. Otherwise the parts that it does use
// are read out just before it, and packed again if they are too many.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Closures/Plan.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/ADT/ScopedHashTable.h"
#include <deque>

namespace segno {
#define GEN_PASS_DEF_SEGNOPACKLIVEVALUES
#include "segno/Dialect/Segno/Transforms/Passes.h.inc"
} // namespace segno

using namespace mlir;
using namespace segno;

namespace {
/// A stretch of the text, in positions of ops.
struct Span {
  unsigned begin = UINT_MAX, end = 0;

  bool contains(Span other) const {
    return begin <= other.begin && other.end <= end;
  }
  bool overlaps(Span other) const {
    return begin < other.end && other.begin < end;
  }
  Span join(Span other) const {
    return {std::min(begin, other.begin), std::max(end, other.end)};
  }
};

/// A value of the program, or a record of items.
struct Item {
  /// Returns true if the value, or every value in the record, is used in
  /// `span`.
  bool isAllUsedIn(Span span);
  /// The same for any value. For a record it may wrongly be true.
  bool mayBeUsedIn(Span span) {
    return fields.empty() ? isAllUsedIn(span) : span.overlaps(hull);
  }

  /// Counts the items in the order that they were made.
  size_t number = 0;
  /// The value's uses, in order.
  SmallVector<unsigned, 2> uses;
  SmallVector<Item *, 0> fields;
  /// How deeply records are nested in it.
  unsigned depth = 0;
  /// Holds all the uses.
  Span hull;
  /// Holds a use of each value. It saves looking at them all each time.
  Span witness;
};

/// Where an item is: in `value`, or else in a field of `record`.
struct Place {
  Value value;
  Item *record = nullptr;
  unsigned index = 0;
};

class Packer {
public:
  Packer(Operation *root, unsigned maxLive)
      : positions(root), maxLive(maxLive), builder(root) {
    Places::ScopeTy scope(places);
    visitRegions(root, {});
  }

private:
  /// The items that are live and in no record.
  using Live = SmallVector<Item *, 32>;
  using Places = llvm::ScopedHashTable<Item *, Place>;

  Item &addItem() {
    storage.emplace_back().number = storage.size();
    return storage.back();
  }
  void define(ValueRange values, Live &live);
  Value read(Item *item);
  void pack(Live &live);
  void unpackUsed(Item *item, Span span, Live &into);
  void standBefore(Operation *op);
  void visit(Block &block, Live live);
  void visitAbstraction(Operation *op, Operation *before, const Live &outer);
  void visitRegions(Operation *op, const Live &live);

  Positions positions;
  unsigned maxLive;
  OpBuilder builder;
  Location loc = builder.getUnknownLoc();
  std::deque<Item> storage;
  DenseMap<Value, Item *> items;
  Places places;
  /// What has been read from records for the present op.
  DenseMap<Item *, Value> reads;
};
} // namespace

bool Item::isAllUsedIn(Span span) {
  if (span.contains(witness))
    return true;
  if (!span.overlaps(hull))
    return false;
  if (fields.empty()) {
    auto *first = llvm::lower_bound(uses, span.begin);
    auto *last = llvm::lower_bound(uses, span.end);
    if (first == last)
      return false;
    // Later spans shrink from both ends.
    unsigned middle = first[(last - first) / 2];
    witness = {middle, middle + 1};
    return true;
  }
  Span joined;
  for (Item *field : fields) {
    if (!field->isAllUsedIn(span))
      return false;
    joined = joined.join(field->witness);
  }
  witness = joined;
  return true;
}

void Packer::define(ValueRange values, Live &live) {
  for (Value value : values) {
    // A call is only known while it names its lambda.
    if (!isa<AnyType>(value.getType()) || value.use_empty() ||
        isStatic(value) || getDefinition<LambdaOp>(value))
      continue;
    Item &item = addItem();
    for (Operation *user : value.getUsers())
      item.uses.push_back(positions.get(user));
    llvm::sort(item.uses);
    item.hull = item.witness = {item.uses.front(), item.uses.back() + 1};
    items[value] = &item;
    places.insert(&item, {value});
    live.push_back(&item);
  }
}

void Packer::standBefore(Operation *op) {
  builder.setInsertionPoint(op);
  loc = op->getLoc();
  reads.clear();
}

Value Packer::read(Item *item) {
  Place place = places.lookup(item);
  if (place.value)
    return place.value;
  if (Value known = reads.lookup(item))
    return known;
  Value record = read(place.record);
  return reads[item] = FieldOp::create(builder, loc, record.getType(), record,
                                       place.index);
}

void Packer::pack(Live &live) {
  size_t recordSize = std::max(maxLive * 2 / 3, 2U);
  while (live.size() > maxLive) {
    // The shallowest keep the way to a value short. Of those, the ones that die
    // last keep their record whole the longest.
    llvm::sort(live, [](Item *a, Item *b) {
      return std::tie(a->depth, b->hull.end, a->number) <
             std::tie(b->depth, a->hull.end, b->number);
    });
    Item &record = addItem();
    record.fields.assign(live.begin(), live.begin() + recordSize);
    record.depth = record.fields.back()->depth + 1;
    SmallVector<Value> values;
    for (Item *field : record.fields) {
      values.push_back(read(field));
      places.insert(field, {nullptr, &record, unsigned(values.size() - 1)});
      record.hull = record.hull.join(field->hull);
      record.witness = record.witness.join(field->witness);
    }
    places.insert(
        &record,
        {PackOp::create(builder, loc, builder.getType<AnyType>(), values)});
    live.erase(live.begin(), live.begin() + recordSize);
    live.push_back(&record);
  }
}

/// Adds the largest parts of `item` that hold nothing but what `span` uses.
void Packer::unpackUsed(Item *item, Span span, Live &into) {
  if (item->isAllUsedIn(span)) {
    if (!places.lookup(item).value)
      places.insert(item, {read(item)});
    into.push_back(item);
  } else if (span.overlaps(item->hull)) {
    for (Item *field : item->fields)
      unpackUsed(field, span, into);
  }
}

void Packer::visitAbstraction(Operation *op, Operation *before,
                              const Live &outer) {
  Places::ScopeTy scope(places);
  standBefore(before);
  Live captured;
  for (Item *item : outer)
    unpackUsed(item, {positions.get(op), positions.getEnd(op)}, captured);
  pack(captured);
  visitRegions(op, captured);
}

void Packer::visitRegions(Operation *op, const Live &live) {
  for (Region &region : op->getRegions()) {
    if (!isa<LetRecOp>(op))
      visit(region.front(), live);
    else
      for (Operation &member : region.front().without_terminator())
        visitAbstraction(&member, op, live);
  }
}

void Packer::visit(Block &block, Live live) {
  Places::ScopeTy scope(places);
  define(block.getArguments(), live);
  unsigned end = positions.getEnd(&block.back());
  for (Operation &op : block) {
    standBefore(&op);
    if (live.size() > maxLive) {
      Span rest = {positions.get(&op), end};
      llvm::erase_if(live,
                     [&](Item *item) { return !item->mayBeUsedIn(rest); });
      pack(live);
    }
    if (isAbstraction(&op))
      visitAbstraction(&op, &op, live);
    else if (isa<LetRecOp, BranchOp>(op))
      visitRegions(&op, live);
    else
      op.walk([&](Operation *user) {
        for (OpOperand &use : user->getOpOperands())
          if (Item *item = items.lookup(use.get()))
            use.set(read(item));
      });
    define(op.getResults(), live);
  }
}

namespace {
struct PackLiveValuesPass
    : segno::impl::SegnoPackLiveValuesBase<PackLiveValuesPass> {
  using Base::Base;

  void runOnOperation() override {
    if (maxLive < 2) {
      emitError(getOperation().getLoc(), "max-live must be at least 2");
      return signalPassFailure();
    }
    if (!getOperation()->hasAttr(SegnoDialect::contractedAttrName))
      return markAllAnalysesPreserved();
    for (Operation &op : getOperation().getOps())
      if (isa<LambdaOp, LetRecOp>(op))
        Packer packer(&op, maxLive);
  }
};
} // namespace

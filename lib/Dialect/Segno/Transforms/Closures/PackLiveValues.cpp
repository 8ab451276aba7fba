//===- PackLiveValues.cpp - Bounds the number of live values --------------===//
//
// Every frame, join and poll copies all that is live, so a long
// `(list (f 1) (f 2) …)` would make quadratic code. Where too many values are
// live, this puts some in a record, and reads each back where it is used.
//
// Dynamic values are packed anywhere. The others, which are typed values, cells
// and local functions, may stay in registers or need no room at all. So they
// are packed for another native function, which would copy them anyway, and
// else only if they are heap objects already, outside any loop. A loop reads
// them before it starts. The size of a native function bounds those that stay.
//
// A record must not keep a dead value alive. So a function or continuation gets
// one only if it uses all that is in it. Otherwise the parts that it does use
// are read out just before it, and packed again if they are too many.
//
//===----------------------------------------------------------------------===//

#include "Dialect/Segno/Transforms/Closures/Plan.h"
#include "segno/Dialect/Segno/Transforms/Passes.h"
#include "llvm/ADT/ScopedHashTable.h"
#include "llvm/Support/SaveAndRestore.h"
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
  /// The same for any value.
  bool isUsedIn(Span span);
  /// Is quicker, and for a record may wrongly be true.
  bool mayBeUsedIn(Span span) {
    return fields.empty() ? isAllUsedIn(span) : span.overlaps(hull);
  }

  /// Whether it holds only dynamic values. If not, it holds none.
  bool isDynamic = false;
  /// Whether it is on the heap even if nothing packs it.
  bool isObject = true;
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

using Items = SmallVector<Item *, 32>;

/// The items that are live and in no record.
struct Live {
  Items dynamic, others;

  void add(Item *item) { (item->isDynamic ? dynamic : others).push_back(item); }
  auto getAll() const { return llvm::concat<Item *const>(dynamic, others); }
};

class Packer {
public:
  Packer(Operation *root, const ClosureSketch &sketch, unsigned maxLive)
      : sketch(sketch), positions(sketch.positions), maxLive(maxLive),
        builder(root) {
    Places::ScopeTy scope(places);
    visitRegions(root, {});
  }

private:
  using Places = llvm::ScopedHashTable<Item *, Place>;

  /// The outermost loop of the present native function, if any.
  struct Loop {
    Operation *letrec = nullptr;
    /// What has been read from records before it.
    DenseMap<Item *, Value> reads;
  };

  Item &addItem() {
    storage.emplace_back().number = storage.size();
    return storage.back();
  }
  Span getSpan(Operation *op) const {
    return {positions.get(op), positions.getEnd(op)};
  }
  bool capturesNothing(Operation *op, const Live &live) const;
  Operation *getFunction(Operation *op) const;
  bool isObject(Value value) const;
  void define(ValueRange values, Live &live);
  Value read(Item *item);
  void pack(Items &live);
  void packIf(Items &live, function_ref<bool(Item *)> mayPack);
  void unpackUsed(Item *item, Span span, Live &into);
  void standBefore(Operation *op);
  void visit(Block &block, Live live);
  void visitAbstraction(Operation *op, const Live &outer,
                        ArrayRef<Item *> siblings = {});
  void visitRegions(Operation *op, const Live &live);

  const ClosureSketch &sketch;
  const Positions &positions;
  unsigned maxLive;
  OpBuilder builder;
  Location loc = builder.getUnknownLoc();
  std::deque<Item> storage;
  DenseMap<Value, Item *> items;
  Places places;
  /// What has been read from records for the present op.
  DenseMap<Item *, Value> reads;
  Loop loop;
};
} // namespace

bool Item::isUsedIn(Span span) {
  return mayBeUsedIn(span) &&
         (fields.empty() ||
          llvm::any_of(fields, [&](Item *f) { return f->isUsedIn(span); }));
}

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

bool Packer::capturesNothing(Operation *op, const Live &live) const {
  return isa<LambdaOp, LetRecOp>(op) &&
         llvm::none_of(live.getAll(), [span = getSpan(op)](Item *item) {
           return item->isUsedIn(span);
         });
}

/// Returns the abstraction whose native function `op` is part of.
Operation *Packer::getFunction(Operation *op) const {
  do
    op = op->getParentOp();
  while (op && !sketch.isFunction(op));
  return op;
}

bool Packer::isObject(Value value) const {
  if (const Abstraction *lambda = sketch.lookup(value))
    return lambda->escapes;
  auto cell = value.getDefiningOp<RefOp>();
  if (!cell)
    return isManaged(value.getType()) && !isa<TensorType>(value.getType());
  Operation *function = getFunction(cell);
  return llvm::any_of(value.getUses(), [&](OpOperand &use) {
    return !isa<GetOp, SetOp>(use.getOwner()) || use.getOperandNumber() != 0 ||
           getFunction(use.getOwner()) != function;
  });
}

void Packer::define(ValueRange values, Live &live) {
  for (Value value : values) {
    if (isa<ContType>(value.getType()) || value.use_empty() || isStatic(value))
      continue;
    Item &item = addItem();
    item.isDynamic =
        isa<AnyType>(value.getType()) && !getDefinition<LambdaOp>(value);
    item.isObject = isObject(value);
    for (Operation *user : value.getUsers())
      item.uses.push_back(positions.get(user));
    llvm::sort(item.uses);
    item.hull = item.witness = {item.uses.front(), item.uses.back() + 1};
    items[value] = &item;
    places.insert(&item, {value});
    live.add(&item);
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
  bool isHoisted = loop.letrec && !item->isDynamic;
  DenseMap<Item *, Value> &known = isHoisted ? loop.reads : reads;
  if (Value value = known.lookup(item))
    return value;
  Value record = read(place.record);
  if (item->isDynamic)
    return known[item] = FieldOp::create(builder, loc, record.getType(), record,
                                         place.index);
  OpBuilder::InsertionGuard guard(builder);
  if (isHoisted)
    builder.setInsertionPoint(loop.letrec);
  Type type = cast<RecordType>(record.getType()).getFields()[place.index];
  return known[item] = ExtractOp::create(builder, loc, type, record,
                                         place.index, /*case_number=*/nullptr);
}

static Value createRecord(OpBuilder &builder, Location loc, ValueRange fields,
                          bool isDynamic) {
  if (isDynamic)
    return PackOp::create(builder, loc, builder.getType<AnyType>(), fields);
  auto type = builder.getType<RecordType>(llvm::to_vector(fields.getTypes()));
  return MakeOp::create(builder, loc, type, fields, /*case_number=*/nullptr);
}

void Packer::pack(Items &live) {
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
    record.isDynamic = live.front()->isDynamic;
    record.depth = record.fields.back()->depth + 1;
    SmallVector<Value> values;
    for (Item *field : record.fields) {
      values.push_back(read(field));
      places.insert(field, {nullptr, &record, unsigned(values.size() - 1)});
      record.hull = record.hull.join(field->hull);
      record.witness = record.witness.join(field->witness);
    }
    places.insert(&record,
                  {createRecord(builder, loc, values, record.isDynamic)});
    live.erase(live.begin(), live.begin() + recordSize);
    live.push_back(&record);
  }
}

void Packer::packIf(Items &live, function_ref<bool(Item *)> mayPack) {
  Items chosen = llvm::filter_to_vector<32>(live, mayPack);
  llvm::erase_if(live, mayPack);
  pack(chosen);
  live.append(chosen);
}

/// Adds the largest parts of `item` that hold nothing but what `span` uses.
void Packer::unpackUsed(Item *item, Span span, Live &into) {
  if (item->isAllUsedIn(span)) {
    if (!places.lookup(item).value)
      places.insert(item, {read(item)});
    into.add(item);
  } else if (span.overlaps(item->hull)) {
    for (Item *field : item->fields)
      unpackUsed(field, span, into);
  }
}

void Packer::visitAbstraction(Operation *op, const Live &outer,
                              ArrayRef<Item *> siblings) {
  Places::ScopeTy scope(places);
  auto letrec = dyn_cast<LetRecOp>(op->getParentOp());
  standBefore(letrec ? letrec : op);
  Span span = getSpan(op);
  Live captured;
  for (Item *item : outer.getAll())
    unpackUsed(item, span, captured);
  pack(captured.dynamic);
  bool isFunction = sketch.isFunction(op);
  // A delimiter's body takes its tensors over. In a record they would count as
  // shared, and the next write would copy them.
  if (isFunction)
    packIf(captured.others, [&](Item *item) {
      return !isa<DelimitOp>(op) ||
             !isa<TensorType>(places.lookup(item).value.getType());
    });
  for (Item *sibling : siblings)
    unpackUsed(sibling, span, captured);

  std::optional<llvm::SaveAndRestore<Loop>> inside;
  if (isFunction || (letrec && !loop.letrec))
    inside.emplace(loop, Loop{letrec, DenseMap<Item *, Value>()});
  visitRegions(op, captured);
}

void Packer::visitRegions(Operation *op, const Live &live) {
  auto letrec = dyn_cast<LetRecOp>(op);
  if (!letrec) {
    for (Region &region : op->getRegions())
      visit(region.front(), live);
    return;
  }
  auto members = letrec.getBody()->without_terminator();
  Live names;
  if (!capturesNothing(op, live))
    for (Operation &member : members)
      define(member.getResults(), names);
  for (Operation &member : members)
    visitAbstraction(&member, live, names.others);
}

void Packer::visit(Block &block, Live live) {
  Places::ScopeTy scope(places);
  define(block.getArguments(), live);
  unsigned end = positions.getEnd(&block.back());
  for (Operation &op : block) {
    standBefore(&op);
    auto isCrowded = [&](Items &some) {
      if (some.size() > maxLive)
        llvm::erase_if(some,
                       [rest = Span{positions.get(&op), end}](Item *item) {
                         return !item->mayBeUsedIn(rest);
                       });
      return some.size() > maxLive;
    };
    if (isCrowded(live.dynamic))
      pack(live.dynamic);
    if (!loop.letrec && isCrowded(live.others))
      packIf(live.others, [](Item *item) { return item->isObject; });
    auto readOperands = [&](Operation *user) {
      for (OpOperand &use : user->getOpOperands())
        if (Item *item = items.lookup(use.get()))
          use.set(read(item));
    };
    if (sketch.isAbstraction(&op)) {
      visitAbstraction(&op, live);
    } else if (isa<LetRecOp, BranchOp>(op)) {
      readOperands(&op);
      visitRegions(&op, live);
    } else {
      op.walk(readOperands);
    }
    if (!capturesNothing(&op, live))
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
    ClosureSketch sketch(getOperation());
    for (Operation &op : getOperation().getOps())
      if (isa<LambdaOp, LetRecOp>(op))
        Packer packer(&op, sketch, maxLive);
  }
};
} // namespace

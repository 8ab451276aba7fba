//===- Packing.cpp - Bounds the number of live values ---------------------===//

#include "Conversion/SegnoToLLVM/Packing.h"
#include "Conversion/SegnoToLLVM/Closures.h"
#include "segno/Dialect/Scheme/IR/Scheme.h"
#include <deque>

using namespace mlir;
using namespace segno;

/// Well above the number of registers, so that hot code is left alone.
static constexpr size_t maxLive = 24;
static constexpr size_t recordSize = 16;

namespace {
struct PlacedUse {
  unsigned position;
  OpOperand *operand;
};

struct Live {
  Value value;
  /// The uses still to come, in the order of the text.
  ArrayRef<PlacedUse> uses;
  /// How deeply records are nested in it.
  unsigned depth = 0;
};

class Packer {
public:
  void run(Operation *op) {
    number(op);
    visit(op->getRegion(0).front(), {});
  }

private:
  void number(Operation *op);
  Live track(Value value, SmallVector<PlacedUse, 0> uses);
  void define(ValueRange values, SmallVectorImpl<Live> &live);
  void visit(Block &block, SmallVector<Live> live);
  /// Returns the new record.
  Block::iterator pack(Block::iterator place, SmallVectorImpl<Live> &live);

  /// The position of each op, and the first after all that it holds.
  DenseMap<Operation *, std::pair<unsigned, unsigned>> spans;
  std::deque<SmallVector<PlacedUse, 0>> storage;
};
} // namespace

/// Keeps the shallowest first. Packing those keeps the way to a value short.
static void insert(SmallVectorImpl<Live> &live, Live entry) {
  live.insert(
      llvm::partition_point(
          live, [&](const Live &each) { return each.depth <= entry.depth; }),
      entry);
}

void Packer::number(Operation *op) {
  unsigned first = spans.size();
  spans[op].first = first;
  for (Region &region : op->getRegions())
    for (Operation &child : region.getOps())
      number(&child);
  spans[op].second = spans.size();
}

Live Packer::track(Value value, SmallVector<PlacedUse, 0> uses) {
  llvm::sort(uses,
             [](PlacedUse a, PlacedUse b) { return a.position < b.position; });
  return {value, storage.emplace_back(std::move(uses))};
}

void Packer::define(ValueRange values, SmallVectorImpl<Live> &live) {
  for (Value value : values) {
    // A call is only known while it names its lambda.
    if (!isa<AnyType>(value.getType()) || isStatic(value) ||
        getDefinition<LambdaOp>(value))
      continue;
    SmallVector<PlacedUse, 0> uses;
    for (OpOperand &use : value.getUses())
      uses.push_back({spans.at(use.getOwner()).first, &use});
    insert(live, track(value, std::move(uses)));
  }
}

/// Returns true if the ops in the regions of `op` are emitted one by one.
static bool holdsTerms(Operation *op) {
  if (auto delimit = dyn_cast<DelimitOp>(op))
    return !getDelimitedJump(delimit);
  return isa<LambdaOp, ContOp, LetRecOp, BranchOp>(op);
}

Block::iterator Packer::pack(Block::iterator place,
                             SmallVectorImpl<Live> &live) {
  ArrayRef<Live> fields = ArrayRef(live).take_front(recordSize);
  OpBuilder builder(&*place);
  Location loc = place->getLoc();
  Type any = builder.getType<AnyType>();
  Value record = scheme::PrimitiveOp::create(
      builder, loc, any, "%record",
      llvm::map_to_vector(fields, [](const Live &each) { return each.value; }));

  SmallVector<PlacedUse, 0> reads;
  for (auto [index, field] : llvm::enumerate(fields)) {
    for (auto [position, operand] : field.uses) {
      Operation *user = operand->getOwner();
      while (!holdsTerms(user->getParentOp()))
        user = user->getParentOp();
      builder.setInsertionPoint(user);
      Value slot = scheme::ConstantOp::create(
          builder, loc, any,
          builder.getI64IntegerAttr(static_cast<int64_t>(index)));
      auto read = scheme::PrimitiveOp::create(builder, loc, any, "%slot",
                                              ValueRange{record, slot});
      operand->set(read);
      reads.push_back({position, &read->getOpOperand(0)});
    }
  }
  Live packed = track(record, std::move(reads));
  packed.depth = fields.back().depth + 1;
  live.erase(live.begin(), live.begin() + recordSize);
  insert(live, packed);
  return record.getDefiningOp()->getIterator();
}

void Packer::visit(Block &block, SmallVector<Live> live) {
  define(block.getArguments(), live);
  unsigned end = spans.at(&block.back()).second;
  // Ahead of the reads that packing has added for an op.
  Block::iterator place = block.begin();
  for (Operation &op : block) {
    auto span = spans.find(&op);
    if (span == spans.end())
      continue;
    llvm::erase_if(live, [&](Live &each) {
      auto from = [&](unsigned position) {
        return llvm::partition_point(
            each.uses, [&](PlacedUse use) { return use.position < position; });
      };
      each.uses = ArrayRef(from(span->second.first), from(end));
      return each.uses.empty();
    });
    while (live.size() > maxLive)
      place = std::next(pack(place, live));
    if (holdsTerms(&op))
      for (Region &region : op.getRegions())
        visit(region.front(), live);
    define(op.getResults(), live);
    place = std::next(op.getIterator());
  }
}

void segno::packLiveValues(ModuleOp module) {
  for (Operation &op : module.getOps())
    if (isa<LambdaOp, LetRecOp>(op))
      Packer().run(&op);
}

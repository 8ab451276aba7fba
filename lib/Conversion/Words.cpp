//===- Words.cpp - Typed values as machine words --------------------------===//

#include "Conversion/Words.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "segno/Dialect/Segno.h"

using namespace mlir;
using namespace segno;

static constexpr unsigned wordBits = 64;

void segno::addManagedTypeConversions(LLVMTypeConverter &converter) {
  converter.addConversion([](Type type) -> std::optional<Type> {
    if (!isManaged(type))
      return std::nullopt;
    return IntegerType::get(type.getContext(), wordBits);
  });
}

static std::optional<SmallVector<Type>> getMembers(Type type) {
  if (auto record = dyn_cast<LLVM::LLVMStructType>(type))
    return llvm::to_vector(record.getBody());
  if (auto array = dyn_cast<LLVM::LLVMArrayType>(type))
    return SmallVector<Type>(array.getNumElements(), array.getElementType());
  return std::nullopt;
}

/// Returns 0 if the size is not known.
static unsigned getBits(Type scalar) {
  if (isa<LLVM::LLVMPointerType>(scalar))
    return wordBits;
  llvm::TypeSize size = LLVM::getPrimitiveTypeSizeInBits(scalar);
  return size.isScalable() ? 0 : size.getFixedValue();
}

bool segno::fitsInWords(Type type) {
  if (auto members = getMembers(type))
    return llvm::all_of(*members, fitsInWords);
  return getBits(type) != 0;
}

unsigned segno::countWords(Type type) {
  if (auto members = getMembers(type))
    return llvm::sum_of(llvm::map_range(*members, countWords), 0U);
  return llvm::divideCeil(getBits(type), wordBits);
}

static Value resize(ImplicitLocOpBuilder &builder, Value value, unsigned bits) {
  unsigned from = value.getType().getIntOrFloatBitWidth();
  Type type = builder.getIntegerType(bits);
  if (from < bits)
    return LLVM::ZExtOp::create(builder, type, value);
  if (from > bits)
    return LLVM::TruncOp::create(builder, type, value);
  return value;
}

static Value getOffset(ImplicitLocOpBuilder &builder, Type type, unsigned bit) {
  return LLVM::ConstantOp::create(builder, type,
                                  builder.getIntegerAttr(type, bit));
}

void segno::appendWords(ImplicitLocOpBuilder &builder, Value value,
                        SmallVectorImpl<Value> &words) {
  Type type = value.getType();
  if (auto members = getMembers(type)) {
    for (int64_t index : llvm::seq<int64_t>(std::ssize(*members)))
      appendWords(builder, LLVM::ExtractValueOp::create(builder, value, index),
                  words);
    return;
  }
  unsigned bits = getBits(type);
  Type integer = builder.getIntegerType(bits);
  if (isa<LLVM::LLVMPointerType>(type))
    value = LLVM::PtrToIntOp::create(builder, integer, value);
  else if (type != integer)
    value = LLVM::BitcastOp::create(builder, integer, value);
  words.push_back(resize(builder, value, wordBits));
  for (unsigned bit = wordBits; bit < bits; bit += wordBits) {
    Value high =
        LLVM::LShrOp::create(builder, value, getOffset(builder, integer, bit));
    words.push_back(resize(builder, high, wordBits));
  }
}

Value segno::assembleWords(ImplicitLocOpBuilder &builder, Type type,
                           function_ref<Value()> nextWord) {
  if (auto members = getMembers(type)) {
    Value whole = LLVM::PoisonOp::create(builder, type);
    for (auto [index, member] : llvm::enumerate(*members))
      whole = LLVM::InsertValueOp::create(
          builder, whole, assembleWords(builder, member, nextWord),
          static_cast<int64_t>(index));
    return whole;
  }
  unsigned bits = getBits(type);
  Value value = resize(builder, nextWord(), bits);
  for (unsigned bit = wordBits; bit < bits; bit += wordBits) {
    Value high = resize(builder, nextWord(), bits);
    high = LLVM::ShlOp::create(builder, high,
                               getOffset(builder, value.getType(), bit));
    value = LLVM::OrOp::create(builder, value, high);
  }
  if (isa<LLVM::LLVMPointerType>(type))
    return LLVM::IntToPtrOp::create(builder, type, value);
  if (type != value.getType())
    return LLVM::BitcastOp::create(builder, type, value);
  return value;
}

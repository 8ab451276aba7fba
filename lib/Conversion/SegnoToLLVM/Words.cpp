//===- Words.cpp - Typed values as machine words --------------------------===//

#include "Conversion/SegnoToLLVM/Words.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "segno/Dialect/Segno/IR/Segno.h"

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

/// Goes by way of an integer only if the two types differ in size.
static Value reinterpret(ImplicitLocOpBuilder &builder, Value value,
                         Type type) {
  auto cast = [&](Type to) {
    if (value.getType() != to)
      value = LLVM::BitcastOp::create(builder, to, value);
  };
  if (unsigned from = getBits(value.getType()); from != getBits(type)) {
    cast(builder.getIntegerType(from));
    value = resize(builder, value, getBits(type));
  }
  cast(type);
  return value;
}

static Value getIndex(ImplicitLocOpBuilder &builder, unsigned index) {
  return LLVM::ConstantOp::create(builder, builder.getI32IntegerAttr(index));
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
  Type word = builder.getI64Type();
  unsigned count = countWords(type);
  if (isa<LLVM::LLVMPointerType>(type))
    return words.push_back(LLVM::PtrToIntOp::create(builder, word, value));
  if (count == 1)
    return words.push_back(reinterpret(builder, value, word));
  value = reinterpret(builder, value, VectorType::get(count, word));
  for (unsigned index : llvm::seq(count))
    words.push_back(LLVM::ExtractElementOp::create(builder, value,
                                                   getIndex(builder, index)));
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
  unsigned count = countWords(type);
  if (isa<LLVM::LLVMPointerType>(type))
    return LLVM::IntToPtrOp::create(builder, type, nextWord());
  if (count == 1)
    return reinterpret(builder, nextWord(), type);
  Value words = LLVM::PoisonOp::create(
      builder, VectorType::get(count, builder.getI64Type()));
  for (unsigned index : llvm::seq(count)) {
    Value word = nextWord();
    words = LLVM::InsertElementOp::create(builder, words, word,
                                          getIndex(builder, index));
  }
  return reinterpret(builder, words, type);
}

//===- MemoryBuilders.cpp - Sizes, addresses and runtime calls ------------===//

#include "Conversion/FuncToSegno/MemoryBuilders.h"
#include "mlir/Conversion/LLVMCommon/TypeConverter.h"
#include "mlir/Dialect/Arith/IR/Arith.h"
#include "mlir/Dialect/LLVMIR/LLVMDialect.h"
#include "mlir/Dialect/MemRef/IR/MemRef.h"

using namespace mlir;
using namespace segno;

func::CallOp segno::callRuntime(OpBuilder &builder, Location loc,
                                StringRef name, ValueRange args,
                                TypeRange results) {
  auto module = builder.getBlock()->getParentOp()->getParentOfType<ModuleOp>();
  if (!module.lookupSymbol(name)) {
    // At the start, where the next look-up finds it at once.
    auto top = OpBuilder::atBlockBegin(module.getBody());
    func::FuncOp::create(top, top.getUnknownLoc(), name,
                         top.getFunctionType(args.getTypes(), results))
        .setPrivate();
  }
  return func::CallOp::create(builder, loc, name, results, args);
}

uint64_t segno::getElementSize(MemRefType type, Operation *scope) {
  Type element =
      LLVMTypeConverter(type.getContext()).convertType(type.getElementType());
  // Managed values, which only the back end converts, are words.
  return element ? DataLayout::closest(scope).getTypeSize(element)
                 : sizeof(uint64_t);
}

Value segno::createElementCount(OpBuilder &builder, Value memref) {
  Location loc = memref.getLoc();
  auto layout = memref::ExtractStridedMetadataOp::create(builder, loc, memref);
  Value count = arith::ConstantIndexOp::create(builder, loc, 1);
  if (cast<MemRefType>(memref.getType()).getLayout().isIdentity()) {
    for (Value size : layout.getSizes())
      count = arith::MulIOp::create(builder, loc, count, size);
  } else {
    // One more than the offset of the last element.
    Value one = count;
    count = arith::AddIOp::create(builder, loc, one, layout.getOffset());
    for (auto [size, stride] :
         llvm::zip_equal(layout.getSizes(), layout.getStrides())) {
      Value last = arith::SubIOp::create(builder, loc, size, one);
      Value reach = arith::MulIOp::create(builder, loc, last, stride);
      count = arith::AddIOp::create(builder, loc, count, reach);
    }
  }
  return arith::IndexCastOp::create(builder, loc, builder.getI64Type(), count);
}

Value segno::createSizeOf(OpBuilder &builder, Location loc, Type type) {
  Type pointer = builder.getType<LLVM::LLVMPointerType>();
  Value null = LLVM::ZeroOp::create(builder, loc, pointer);
  Value second = LLVM::GEPOp::create(builder, loc, pointer, type, null,
                                     ArrayRef<LLVM::GEPArg>{1});
  return LLVM::PtrToIntOp::create(builder, loc, builder.getI64Type(), second);
}

Value segno::createAddress(OpBuilder &builder, Value memref) {
  Location loc = memref.getLoc();
  return arith::IndexCastOp::create(
      builder, loc, builder.getI64Type(),
      memref::ExtractAlignedPointerAsIndexOp::create(builder, loc, memref));
}

Value segno::createAllocatedPointer(OpBuilder &builder, Value memref) {
  // No memref op gives this pointer, which opens the descriptor.
  Location loc = memref.getLoc();
  Value base = memref::ExtractStridedMetadataOp::create(builder, loc, memref)
                   .getBaseBuffer();
  Type pointer = LLVM::LLVMPointerType::get(builder.getContext());
  Type descriptor = LLVM::LLVMStructType::getLiteral(
      builder.getContext(), {pointer, pointer, builder.getI64Type()});
  auto cast =
      UnrealizedConversionCastOp::create(builder, loc, descriptor, base);
  return LLVM::ExtractValueOp::create(builder, loc, cast.getResult(0),
                                      ArrayRef<int64_t>{0});
}

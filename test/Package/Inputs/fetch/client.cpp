// Prints a type of the segno dialect.

#include "mlir/IR/Builders.h"
#include "segno/Dialect/Segno.h"

int main() {
  mlir::MLIRContext context;
  context.loadDialect<segno::SegnoDialect>();
  mlir::Builder builder(&context);
  llvm::outs() << segno::FnType::get(
                      builder.getFunctionType(builder.getI1Type(), {}))
               << "\n";
}

//===- segno.cpp - The compiler's driver ----------------------------------===//

#include "TermCommand.h"
#include "segno/Pipeline/Registration.h"

int main(int argc, char **argv) {
  if (argc < 2 || llvm::StringRef(argv[1]) != "term") {
    llvm::errs() << "usage: segno term VERB [OPTION...] [TERM]\n";
    return 1;
  }
  return segno::runOnLargeStack(
      [&] { return segno::runTermCommand({argv + 2, argv + argc}); });
}

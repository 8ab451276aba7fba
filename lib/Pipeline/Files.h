//===- Files.h - Output files and temporary ones --------------------------===//

#ifndef SEGNO_LIB_PIPELINE_FILES_H
#define SEGNO_LIB_PIPELINE_FILES_H

#include "llvm/Support/Error.h"

namespace segno {

/// Makes an empty file in the system's temporary folder, and returns its path.
llvm::Expected<std::string> createTemporaryFile(llvm::StringRef suffix);

/// Replaces the file that `path` leads to, whole or not at all. Devices, pipes
/// and `-`, which is standard output, are written to.
llvm::Error writeFile(llvm::StringRef path, llvm::StringRef contents,
                      bool isExecutable);

} // namespace segno

#endif // SEGNO_LIB_PIPELINE_FILES_H

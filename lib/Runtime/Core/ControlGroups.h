//===- ControlGroups.h - The memory that Linux allows the process ---------===//

#ifndef SEGNO_LIB_RUNTIME_CORE_CONTROLGROUPS_H
#define SEGNO_LIB_RUNTIME_CORE_CONTROLGROUPS_H

#include <cstddef>

namespace segno::runtime {

/// The least limit on the groups in the file `membership` and on those around
/// them, or `SIZE_MAX`. The groups are mounted at or under `mount`.
size_t getControlGroupLimit(const char *membership, const char *mount);

} // namespace segno::runtime

#endif // SEGNO_LIB_RUNTIME_CORE_CONTROLGROUPS_H

//===- ControlGroups.cpp - The memory that Linux allows the process -------===//
//
// Each line of a process's membership file is `number:controllers:path`. That
// of cgroup v2 names no controllers. Under v1, `memory` has a tree of its own.
//
//===----------------------------------------------------------------------===//

#include "Runtime/Core/ControlGroups.h"

#include <algorithm>
#include <climits>
#include <cstdint>
#include <cstdlib>
#include <fcntl.h>
#include <initializer_list>
#include <span>
#include <string_view>
#include <unistd.h>

namespace segno::runtime {

/// Gives no text if the file cannot be read. A NUL follows the text.
static std::string_view readFile(const char *path, std::span<char> room) {
  ssize_t size = 0;
  if (int file = open(path, O_RDONLY | O_CLOEXEC); file >= 0) {
    size = std::max<ssize_t>(read(file, room.data(), room.size() - 1), 0);
    close(file);
  }
  room[size] = '\0';
  return {room.data(), size_t(size)};
}

/// Removes the text up to the first separator, and that too.
static std::string_view takeField(std::string_view &text, char separator) {
  std::string_view field(text.data(),
                         std::min(text.find(separator), text.size()));
  text.remove_prefix(std::min(field.size() + 1, text.size()));
  return field;
}

/// The path of the group that has this controller, with no slash at its end.
static std::string_view findGroup(std::string_view membership,
                                  std::string_view controller) {
  while (!membership.empty()) {
    std::string_view line = takeField(membership, '\n');
    takeField(line, ':');
    std::string_view controllers = takeField(line, ':');
    do {
      if (takeField(controllers, ',') == controller)
        return line.starts_with('/') && line != "/" ? line : "";
    } while (!controllers.empty());
  }
  return "";
}

static size_t getTreeLimit(std::string_view mount, std::string_view tree,
                           std::string_view group, std::string_view file) {
  char path[PATH_MAX];
  if (mount.size() + tree.size() + group.size() + file.size() >= sizeof(path))
    return SIZE_MAX;
  auto getPath = [&](std::string_view last) {
    char *next = path;
    for (std::string_view part : {mount, tree, group, last})
      next = std::ranges::copy(part, next).out;
    *next = '\0';
    return path;
  };
  // A container may mount its own group as the root, and yet see whole paths.
  while (!group.empty() && access(getPath(""), F_OK) != 0)
    group.remove_prefix(std::min(group.find('/', 1), group.size()));

  for (size_t least = SIZE_MAX;;
       group.remove_suffix(group.size() - group.rfind('/'))) {
    char text[32];
    // No limit is spelt `max`.
    if (size_t limit =
            strtoull(readFile(getPath(file), text).data(), nullptr, 10))
      least = std::min(least, limit);
    if (group.empty())
      return least;
  }
}

size_t getControlGroupLimit(const char *membership, const char *mount) {
  char room[8192];
  std::string_view groups = readFile(membership, room);
  return std::min(getTreeLimit(mount, "", findGroup(groups, ""), "/memory.max"),
                  getTreeLimit(mount, "/memory", findGroup(groups, "memory"),
                               "/memory.limit_in_bytes"));
}

} // namespace segno::runtime

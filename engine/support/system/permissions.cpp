#include "support/system/permissions.hpp"

#include <sys/xattr.h>
#include <unistd.h>

namespace wordrec {
namespace {

/// False if the model has such an ACL, and the file does not get it.
bool copy_acl(const char* attribute, const std::string& model, const File& file) {
  const ssize_t size = getxattr(model.c_str(), attribute, nullptr, 0);
  if (size <= 0) {
    // The new file may have one from its folder.
    fremovexattr(file.descriptor(), attribute);
    return true;
  }
  std::string acl(static_cast<std::size_t>(size), '\0');
  return getxattr(model.c_str(), attribute, acl.data(), acl.size()) == size &&
         fsetxattr(file.descriptor(), attribute, acl.data(), acl.size(), 0) == 0;
}

}  // namespace

void copy_permissions(const std::string& model, const File& file) {
  struct stat status {};
  if (stat(model.c_str(), &status) != 0) return;
  // Only root can give a file away, and others only to a group of their own.
  const bool has_group = fchown(file.descriptor(), status.st_uid, status.st_gid) == 0 ||
                         fchown(file.descriptor(), static_cast<uid_t>(-1), status.st_gid) == 0 ||
                         file.status().st_gid == status.st_gid;
  // With an ACL, the group's bits are the most that anyone in it gets, and may be more than the group had.
  const bool is_alike = copy_acl("system.posix_acl_access", model, file) && has_group;
  const mode_t mode = (status.st_mode & 0777) | S_IWUSR;
  fchmod(file.descriptor(), is_alike ? mode : (mode & 0707) | (mode & mode << 3 & 0070));
  // This kind would be changed by a later chmod.
  if (has_group) copy_acl("system.nfs4_acl", model, file);
}

}  // namespace wordrec

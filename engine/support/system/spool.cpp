#include "support/system/spool.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

namespace wordrec {

void Spool::store_block() {
  if (stored_sizes_.empty()) {
    const char* chosen = std::getenv("TMPDIR");
    const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
    std::string path = folder + "/wordrec-XXXXXX";
    const std::string name = "a temporary file in " + shown_name(folder) + " (TMPDIR)";
    file_ = File(mkostemp(path.data(), O_CLOEXEC), name);
    if (file_.descriptor() < 0) file_.fail_to("create");
    unlink(path.c_str());
  }
  file_.write(view_of(last_));
  stored_sizes_.push_back(last_.size());
  last_.resize(0);
}

}  // namespace wordrec

#include "support/system/spool.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cstdlib>

namespace wordrec {
namespace {

File nameless_file() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string path = folder + "/wordrec-XXXXXX";
  const std::string name = "a temporary file in " + shown_name(folder) + " (TMPDIR)";
  File file(mkostemp(path.data(), O_CLOEXEC), name);
  if (file.descriptor() < 0) file.fail_to("create");
  unlink(path.c_str());
  return file;
}

}  // namespace

Spool::Block Spool::store(const Writer& writer) {
  std::unique_lock lock(mutex_);
  const Block block{.offset = size_, .size = writer.bytes.size()};
  size_ += block.size;
  if (size_ <= bytes_in_memory_) {
    append(first_blocks_, view_of(writer.bytes));
    return block;
  }
  if (file_.descriptor() < 0) file_ = nameless_file();
  lock.unlock();
  file_.write_at(block.offset - first_blocks_.size(), view_of(writer.bytes));
  return block;
}

Spool::Reader Spool::load(Block block, Text& room) const {
  if (block.offset + block.size <= first_blocks_.size()) return {first_blocks_.data() + block.offset};
  room.resize(block.size);
  if (file_.read_at(block.offset - first_blocks_.size(), room.data(), block.size) < block.size)
    file_.fail_to("read back");
  return {room.data()};
}

}  // namespace wordrec

#pragma once

#include "kernel/blocks/radix_group.hpp"
#include "oracles/count/count_oracle.hpp"

namespace wordrec {

/// Room for the answer to a group query. It hides from a strategy whether the oracle gives that as a whole
/// number or as frames.
class AskedGroup {
 public:
  /// Asks for the next `width` blocks, and returns read(answer).
  template <BlockScan Scan, class Read>
  auto ask(Scan& scan, std::size_t width, const Read& read) {
    if constexpr (FramingScan<Scan>) {
      if (scan.gives_frames() && !kernel::is_radix_group(scan.ones_beyond(width), width)) {
        scan.ask_framed_group(width, framed_);
        return read(framed_);
      }
    }
    scan.ask_group(width, whole_);
    return read(whole_);
  }

 private:
  mpz_class whole_;
  kernel::FramedAnswer framed_;
};

}  // namespace wordrec

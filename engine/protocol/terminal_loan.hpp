#pragma once

#include <fcntl.h>
#include <unistd.h>

#include <csignal>

#include "support/system/file.hpp"

namespace wordrec {

/// While it lives, another process group may read our terminal, as a shell's foreground job does.
class TerminalLoan {
 public:
  explicit TerminalLoan(pid_t group) : terminal_(open("/dev/tty", O_RDWR | O_CLOEXEC), "the terminal") {
    is_granted_ = tcgetpgrp(terminal_.descriptor()) == getpgrp() && hand_to(group);
  }
  TerminalLoan(const TerminalLoan&) = delete;
  TerminalLoan& operator=(const TerminalLoan&) = delete;
  ~TerminalLoan() {
    if (is_granted_) hand_to(getpgrp());
  }

  /// False if we are in the background ourselves.
  [[nodiscard]] bool is_granted() const { return is_granted_; }

 private:
  bool hand_to(pid_t group) {
    // Taking the terminal back from the background would otherwise stop this process.
    sigset_t stop;
    sigset_t before;
    sigemptyset(&stop);
    sigaddset(&stop, SIGTTOU);
    pthread_sigmask(SIG_BLOCK, &stop, &before);
    const bool handed = tcsetpgrp(terminal_.descriptor(), group) == 0;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return handed;
  }

  File terminal_;
  bool is_granted_ = false;
};

}  // namespace wordrec

#include "worker.hpp"

#include <algorithm>
#include <cfenv>
#include <set>

#include "wordrec/error.hpp"

namespace wordrec::python {

namespace {

/// Those with a thread. The GIL guards this. It is never destroyed, since a worker may be destroyed later.
std::set<Worker*>& live_workers() {
  static auto* const workers = new std::set<Worker*>;
  return *workers;
}

}  // namespace

std::string as_keyword(const NamedOption& option) {
  std::string keyword(option.name);
  std::ranges::replace(keyword, '-', '_');
  if (option.is_label) return keyword;
  return keyword + (option.value.empty() ? "=" : "=\"" + std::string(option.value) + "\"");
}

OptionSpeller speller_for(std::vector<std::string> keywords) {
  return [keywords = std::move(keywords)](const NamedOption& option) {
    const std::string keyword = as_keyword(option);
    return option.is_label || std::ranges::count(keywords, keyword.substr(0, keyword.find('='))) > 0 ? keyword
                                                                                                     : "";
  };
}

void Mailbox::post(std::function<void()> step) {
  constexpr std::size_t most_steps = 8;
  std::unique_lock lock(mutex_);
  changed_.wait(lock, stop_.get_token(), [&] { return steps_.size() < most_steps; });
  if (stop_.stop_requested()) throw Cancelled("the work was cancelled");
  steps_.push_back(std::move(step));
  ++posted_;
  changed_.notify_all();
}

void Mailbox::call(std::function<void()> step) {
  post(std::move(step));
  std::unique_lock lock(mutex_);
  if (!changed_.wait(lock, stop_.get_token(), [&] { return done_ == posted_; }))
    throw Cancelled("the work was cancelled");
}

Control Mailbox::control(std::size_t threads) {
  const auto warn = [this](const std::string& message) {
    post([message] { call_python(py::module_::import("wordrec._errors").attr("warn"), message); });
  };
  return {.threads = threads,
          .on_warning = warn,
          .stop = stop_.get_token(),
          .refuses_large_words = true,
          .spell_option = as_keyword};
}

Worker::Worker(std::function<void(Mailbox&)> work) {
  // The engine's threads end with the last thread that has called it. After this, they wait for the next
  // call.
  thread_local bool has_called = false;
  if (!std::exchange(has_called, true)) controlled({.threads = 1}, [] {});
  thread_ = std::make_unique<std::thread>([mailbox = mailbox_.get(), work = std::move(work)] {
    // A new thread inherits the rounding mode, and this one rounds the figures of rows.
    fesetmode(FE_DFL_MODE);
    std::exception_ptr error;
    try {
      work(*mailbox);
    } catch (...) {
      error = std::current_exception();
    }
    const std::lock_guard lock(mailbox->mutex_);
    mailbox->error_ = error;
    mailbox->ended_ = true;
    mailbox->changed_.notify_all();
  });
  live_workers().insert(this);
}

void Worker::end() noexcept {
  live_workers().erase(this);
  if (!thread_) return;
  if (getpid() != process_) {
    // In a forked child the thread does not exist, and the locks of the mailbox may be held for good.
    [[maybe_unused]] const std::pair abandoned(thread_.release(), mailbox_.release());
    return;
  }
  mailbox_->stop_.request_stop();
  // The work never needs the GIL, so to keep it here is safe, also while the interpreter shuts down.
  thread_->join();
  thread_.reset();
}

void Worker::end_all() {
  while (!live_workers().empty()) (*live_workers().begin())->end();
}

bool Worker::take_step() {
  if (!thread_) return false;
  Mailbox& box = *mailbox_;
  std::function<void()> step;
  for (bool has_news = false; !has_news;) {
    if (getpid() != process_)
      throw UsageError(
          "this call began before a fork, and its threads stayed behind; make it again in this process");
    if (or_sleep_at_shutdown(PyErr_CheckSignals) != 0) throw py::error_already_set();
    without_gil([&] {
      std::unique_lock lock(box.mutex_);
      has_news = box.changed_.wait_for(lock, std::chrono::milliseconds(50),
                                       [&] { return !box.steps_.empty() || box.ended_; });
      if (!box.steps_.empty()) {
        step = std::move(box.steps_.front());
        box.steps_.pop_front();
      }
    });
  }
  // Another Python thread may have ended the work.
  if (!thread_) return false;
  if (!step && box.error_) std::rethrow_exception(std::exchange(box.error_, nullptr));
  if (!step) return false;
  step();
  const std::lock_guard lock(box.mutex_);
  ++box.done_;
  box.changed_.notify_all();
  return true;
}

}  // namespace wordrec::python

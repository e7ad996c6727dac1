#include "worker.hpp"

#include <thread>

#include "wordrec/error.hpp"

namespace wordrec::python {

using namespace std::chrono_literals;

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
    post([message] { py::module_::import("wordrec._errors").attr("warn")(message); });
  };
  return {threads, 0, warn, nullptr, stop_.get_token(), true};
}

Worker::Worker(std::function<void(Mailbox&)> work) {
  std::thread([mailbox = mailbox_, work = std::move(work)] {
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
  }).detach();
}

Worker::~Worker() {
  mailbox_->stop_.request_stop();
  // The work never needs the GIL, so to keep it here is safe, also while the interpreter shuts down.
  std::unique_lock lock(mailbox_->mutex_);
  mailbox_->changed_.wait_for(lock, 700ms, [&] { return mailbox_->ended_; });
}

bool Worker::take_step() {
  Mailbox& box = *mailbox_;
  std::function<void()> step;
  for (bool has_news = false; !has_news;) {
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    // Not by a guard: at shutdown, taking the GIL back ends a daemon thread by unwinding, which a destructor
    // cannot do.
    PyThreadState* const state = PyEval_SaveThread();
    {
      std::unique_lock lock(box.mutex_);
      has_news = box.changed_.wait_for(lock, 50ms, [&] { return !box.steps_.empty() || box.ended_; });
      if (!box.steps_.empty()) {
        step = std::move(box.steps_.front());
        box.steps_.pop_front();
      }
    }
    PyEval_RestoreThread(state);
  }
  if (!step && box.error_) std::rethrow_exception(std::exchange(box.error_, nullptr));
  if (!step) return false;
  step();
  const std::lock_guard lock(box.mutex_);
  ++box.done_;
  box.changed_.notify_all();
  return true;
}

}  // namespace wordrec::python

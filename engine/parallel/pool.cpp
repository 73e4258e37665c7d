#include "engine/parallel/pool.hpp"

#include <csignal>
#include <mutex>
#include <thread>
#include <utility>  // Asio 1.74 uses std::exchange without including it

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/signal_set.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/thread_pool.hpp>

namespace brpsim {

namespace asio = boost::asio;

void run_jobs(std::size_t jobs, const std::function<void(std::size_t)>& work, const PoolOptions& options,
              std::atomic<bool>& stop) {
  if (jobs == 0) return;
  std::mutex failure_mutex;
  std::exception_ptr failure;
  const auto guarded = [&](const auto& action) {
    try {
      action();
    } catch (...) {
      const std::scoped_lock lock(failure_mutex);
      if (!failure) failure = std::current_exception();
      stop = true;
    }
  };

  asio::io_context caller;
  asio::steady_timer timer(caller);
  std::function<void()> tick = [&] {
    timer.expires_after(std::chrono::milliseconds(100));
    timer.async_wait([&](const boost::system::error_code&) {
      if (options.on_tick) guarded(options.on_tick);
      tick();
    });
  };
  tick();

  // Workers take the next job themselves, so the queue does not grow with the number of jobs.
  const std::size_t threads = std::clamp<std::size_t>(options.threads, 1, jobs);
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> working = threads;
  asio::thread_pool pool(threads);
  for (std::size_t worker = 0; worker < threads; ++worker) {
    asio::post(pool, [&] {
      for (std::size_t job = next++; job < jobs && !stop; job = next++) guarded([&] { work(job); });
      if (--working == 0) caller.stop();
    });
  }
  caller.run();
  pool.join();
  if (failure) std::rethrow_exception(failure);
}

struct SignalWatch::Listener {
  asio::io_context context;
  asio::signal_set signals{context, SIGINT, SIGTERM};
  int number = 0;
};

SignalWatch::SignalWatch() : listener_(std::make_unique<Listener>()) {
  listener_->signals.async_wait([this](const boost::system::error_code& failed, int number) {
    if (!failed) listener_->number = number;
  });
}

SignalWatch::~SignalWatch() = default;

int SignalWatch::received() {
  listener_->context.poll();
  return listener_->number;
}

}  // namespace brpsim

#include <mpi.h>

#include <array>
#include <chrono>
#include <cstdio>
#include <mutex>
#include <thread>

#include "engine/base/interrupt.hpp"
#include "tools/cli/cluster.hpp"
#include "tools/cli/command_line.hpp"
#include "tools/cli/options.hpp"
#include "tools/cli/terminal.hpp"

namespace thermocline::cli {
namespace {

constexpr int leader = 0;

enum Tag { begin, ask, assign, results, finished };

void send(int rank, Tag tag, const std::string& bytes) {
  MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, MPI_COMM_WORLD);
}

struct Message {
  int rank;
  int tag;
  std::string bytes;
};

/// Sleeps between looks, because a blocking call would spin on a core that has cases to run.
Message receive(int rank) {
  MPI_Status status;
  for (int arrived = 0;; std::this_thread::sleep_for(std::chrono::microseconds(200))) {
    // The first look may only bring in what the second then finds.
    for (int look = 0; look < 2 && arrived == 0; ++look)
      MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    if (arrived != 0) break;
  }
  int size = 0;
  MPI_Get_count(&status, MPI_BYTE, &size);
  Message message{status.MPI_SOURCE, status.MPI_TAG, std::string(static_cast<std::size_t>(size), '\0')};
  MPI_Recv(message.bytes.data(), size, MPI_BYTE, message.rank, message.tag, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

class LeadersQueue final : public WorkQueue {
 public:
  CaseRange take(std::size_t wanted) override {
    const std::lock_guard lock(mutex_);
    send(leader, ask, std::to_string(wanted));
    const std::string answer = receive(leader).bytes;
    return {std::stoull(answer), std::stoull(answer.substr(answer.find(' ')))};
  }

  void put(const CaseBlock& block) override {
    const std::lock_guard lock(mutex_);
    send(leader, results, block.to_bytes());
  }

  void poll() override { stop_if_asked(); }

 private:
  std::mutex mutex_;
};

class MpiCluster final : public Cluster {
 public:
  MpiCluster(int& argc, char**& argv) {
    int provided = 0;
    MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
      complain("error: this MPI library cannot be called from several threads; use sweep --shard in a job array");
      MPI_Abort(MPI_COMM_WORLD, failure);
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  ~MpiCluster() override {
    if (!has_begun_ && is_leader()) announce("");
    if (!has_begun_ && !is_leader()) (void)receive(leader);
    MPI_Finalize();
  }

  [[nodiscard]] bool is_leader() const override { return rank_ == leader; }

  void serve(const Study& study, WorkQueue& queue) override {
    announce(study.layout().fingerprint);
    for (int working = size_ - 1; working > 0;) {
      const Message message = receive(MPI_ANY_SOURCE);
      if (message.tag == ask) {
        const CaseRange range = queue.take(std::stoull(message.bytes));
        send(message.rank, assign, std::to_string(range.first) + " " + std::to_string(range.count));
      } else if (message.tag == results) {
        queue.put(CaseBlock::from_bytes(message.bytes));
      } else {
        --working;
        if (!message.bytes.empty()) warn({"rank " + std::to_string(message.rank) + " has stopped: " + message.bytes});
      }
    }
  }

  void follow(const std::function<std::unique_ptr<Study>()>& load, std::size_t threads) override {
    const std::string fingerprint = receive(leader).bytes;
    has_begun_ = true;
    if (fingerprint.empty()) return;
    std::string trouble;
    try {
      const std::unique_ptr<Study> study = load();
      if (study->layout().fingerprint != fingerprint) throw Error("it sees other input files than rank 0");
      LeadersQueue queue;
      work(*study, queue, threads);
    } catch (const std::exception& error) {
      trouble = error.what();
    }
    send(leader, finished, trouble);
  }

 private:
  void announce(const std::string& fingerprint) {
    has_begun_ = true;
    for (int rank = 1; rank < size_; ++rank) send(rank, begin, fingerprint);
  }

  int rank_ = 0;
  int size_ = 1;
  bool has_begun_ = false;
};

}  // namespace
}  // namespace thermocline::cli

int main(int argc, char** argv) {
  using namespace thermocline::cli;
  int status = done;
  {
    MpiCluster cluster(argc, argv);
    // One rank speaks for all, and does whatever is not a sweep.
    if (!cluster.is_leader() &&
        (std::freopen("/dev/null", "w", stdout) == nullptr || std::freopen("/dev/null", "w", stderr) == nullptr))
      return failure;
    status = run_command_line(argc, argv, &cluster);
    if (!cluster.is_leader()) status = done;
  }
  return status;
}

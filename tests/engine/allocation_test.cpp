#include <atomic>
#include <cstdlib>
#include <new>

#include "tests/support.hpp"

namespace {

std::atomic<std::size_t> allocations = 0;

}  // namespace

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size == 0 ? 1 : size)) return memory;
  throw std::bad_alloc();
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace thermocline::test {
namespace {

TEST(FastSolver, AllocatesNothingWhileStepping) {
  for (const std::string name : {"year-electric", "substation", "heat-pump", "booster-primary"}) {
    const auto allocations_for = [&](const std::string& duration) {
      const Scenario scenario = read_scenario(example(name, {"tank.nodes=12", "simulation.duration=" + duration}));
      const std::size_t before = allocations;
      (void)simulate(scenario, {.solver = Solver::fast});
      return allocations - before;
    };
    const std::size_t short_run = allocations_for("2 d");
    EXPECT_GT(short_run, 0U);
    EXPECT_EQ(allocations_for("30 d"), short_run) << name;
  }
}

}  // namespace
}  // namespace thermocline::test

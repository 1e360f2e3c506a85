"""What a step costs from Python, and how runs scale over threads. Needs the package on the path."""
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import thermocline as tc

STEPS = 20_000
ROUNDS = 5


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def step_through(live: tc.Simulation, changes: list[dict[str, str]]) -> None:
    for change in changes:
        live.advance(60, change)


def batch(plants: list[tc.Scenario], threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(partial(tc.run, solver="fast"), plants))


def main() -> None:
    setpoints = [{"heaters.0.control.off_above": f"{58 + step % 3} °C"} for step in range(STEPS)]
    for kind in ("electric", "heat-pump"):
        start = tc.Simulation(tc.example(kind).set({"simulation.duration": "30 d"}), solver="fast")
        for name, changes in (("as it is", [{}] * STEPS), ("with a new setpoint", setpoints)):
            best = min(seconds(partial(step_through, start.copy(), changes)) for _ in range(ROUNDS))
            print(f"{kind}, a 60 s step {name}: {1e6 * best / STEPS:.1f} µs")

    year = tc.example("electric").set({"simulation.duration": "365 d"})
    plants = [year.set({"tank.volume": f"{100 + 5 * case} l"}) for case in range(24)]
    gains = sorted(seconds(partial(batch, plants, 1)) / seconds(partial(batch, plants, 2)) for _ in range(ROUNDS))
    print(f"two threads run {len(plants)} years {gains[ROUNDS // 2]:.2f} times as fast as one")


if __name__ == "__main__":
    main()

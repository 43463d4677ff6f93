"""Prints FPsim's months lived by women aged 15–49, per CPU second. Runs in FPsim's own environment."""

import time

import fpsim


def woman_months_per_second(agents: int, years: int) -> float:
    sim = fpsim.Sim(location="kenya", n_agents=agents, start=2000, stop=2000 + years, verbose=0)
    sim.init()
    months, seconds = 0, 0.0
    for _ in range(12 * years):
        people = sim.people
        months += int((people.alive & people.female & (people.age >= 15) & (people.age < 50)).sum())
        began = time.process_time()
        sim.run_one_step()
        seconds += time.process_time() - began
    return months / seconds


if __name__ == "__main__":
    woman_months_per_second(500, 1)  # its own compiling is not counted
    print(woman_months_per_second(20_000, 10))

"""The model's rules, one month at a time: slow, plain, and the check on kernel.py.

It keeps to the Python that numba can compile, so that tests can afford many women.
"""

import numpy as np

from fertsim.simulation.counts import INTERVAL_STEP, Counts
from fertsim.simulation.inputs import EventProbabilities

SINGLE, MARRIED, PARTED = range(3)
NO_MORE, LATER, NOW = range(3)
BIRTH, MISCARRIAGE, ABORTION = range(3)
GESTATION = (9, 2, 3)


def live_monthly(p: EventProbabilities, women: int, random: np.random.Generator, counts: Counts) -> None:
    """Live out `women` lives and add them to `counts`."""
    for number in range(women):
        batch = number % len(counts.births)
        status, sterile, survived = SINGLE, False, True
        rank = random.random()  # her place in the distribution of intended children, kept for life
        fecundity = p.fecundability_multiples[random.integers(0, len(p.fecundability_multiples))]
        steadfast = random.random() < p.in_force[0]["lifelong_inclination"]
        child_deaths = np.full(counts.births_by_order.shape[1], -1)
        births = living = last_birth = 0
        due, outcome = -1, BIRTH
        resumes = 0  # the month from which she may use a method again
        first_chance = 0  # the month from which she can next conceive
        inclination, decision_group, patience, rounding, spacing_from = random.random(), 0, 0.0, 0.0, -1

        for month in range(420):
            age = month // 12
            now = p.in_force[age]
            counts.months_lived[batch, age] += 1
            decides = False
            sterile = sterile or random.random() < p.sterility[month]

            if status != MARRIED:
                if random.random() < (p.marriage[month] if status == SINGLE else p.new_union[month]):
                    counts.single_until[month] += status == SINGLE
                    counts.married_change[month] += 1
                    status, resumes, decides = MARRIED, max(resumes, month + 1), True
            elif random.random() < p.divorce[month] or random.random() < p.widowhood[month]:
                status, decides = PARTED, True
                counts.married_change[month] -= 1

            if month == due and outcome == BIRTH:
                counts.births[batch, age] += 1
                counts.births_by_order[age, births] += 1
                counts.births_outside_unions[age] += status != MARRIED
                if births:
                    steps = (month - last_birth) // INTERVAL_STEP
                    counts.intervals[age, min(steps, counts.intervals.shape[1] - 1)] += 1
                child_lives = 0
                while child_lives < 420 and random.random() >= p.child_death[p.child_table[age], child_lives]:
                    child_lives += 1
                child_deaths[births] = month + child_lives
                births, living, last_birth, decides = births + 1, living + 1, month, True
                feeding = 0.0
                if random.random() < now["breastfeeding_start"]:
                    stretch = 1 + now["breastfeeding_variation"] * (random.exponential() - 1)
                    feeding = min(
                        now["breastfeeding_months"] / now["breastfeeding_start"] * stretch, child_lives
                    )
                postpartum = int(2 + now["breastfeeding_effect"] * feeding + random.random())
                resumes, first_chance = month + 3, month + postpartum + 1
            elif month == due:
                (counts.miscarriages if outcome == MISCARRIAGE else counts.abortions)[age] += 1
                resumes = month + 2  # after the one post-loss month

            for child in range(births):
                if child_deaths[child] == month:
                    living, decides = living - 1, True

            if decides:
                inclination = inclination if steadfast else random.random()
                decision_group, spacing_from = age // 5, -1
                irregular, one = now["irregular_spacing"] if births else 0.0, random.exponential()
                patience = (1 - irregular) * (one + random.gamma(3)) / 4 + irregular * one
                rounding = random.random()

            if month > due and month >= resumes:
                if spacing_from < 0:
                    spacing_from = max(month, first_chance)
                # Read anew each month, these move only when her life or the inputs in force do.
                wants = int(rank > p.intends_at_most[age, min(living, p.intends_at_most.shape[1] - 1)])
                wait = now["spacing_months"] * (1.0 if births else now["first_wait"])
                waiting = status != MARRIED or month < spacing_from + int(patience * wait + rounding)
                wish = (LATER if waiting else NOW) if wants else NO_MORE
                using = int(wish != NOW and inclination < p.use[age, wants, decision_group])
                if using and status == MARRIED:
                    counts.users_change[month] += 1
                    counts.users_change[month + 1] -= 1

                risk = fecundity * (1.0 if status == MARRIED else now["exposure_outside_unions"])
                if wish != NOW and not using:
                    half_as_careful = wish == LATER and status == MARRIED
                    risk *= (1 + now["non_user_risk"]) / 2 if half_as_careful else now["non_user_risk"]
                can_conceive = risk > 0 and not sterile and month >= first_chance
                if can_conceive and random.random() < 1 - (1 - p.conception[using, month]) ** risk:
                    if random.random() < p.miscarriage[age]:
                        outcome = MISCARRIAGE
                    elif random.random() < p.abortion[age, using, wish]:
                        outcome = ABORTION
                    else:
                        outcome = BIRTH
                    due = month + GESTATION[outcome]

            if random.random() < p.death[month]:
                survived = False
                break

        if status == SINGLE:
            counts.single_until[month + 1] += 1
        elif status == MARRIED:
            counts.married_change[month + 1] -= 1
        counts.parity[int(survived), births] += 1

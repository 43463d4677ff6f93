"""The model's rules, one month at a time: slow, plain, and the check on kernel.py.

It keeps to the Python that numba can compile, so that tests can afford many women.
"""

import numpy as np

from fertsim.simulation.counts import Counts
from fertsim.simulation.inputs import EventProbabilities

SINGLE, MARRIED, PARTED = range(3)
BIRTH, MISCARRIAGE, ABORTION = range(3)
GESTATION = (9, 2, 3)


def live_monthly(
    probabilities: EventProbabilities, women: int, random: np.random.Generator, counts: Counts
) -> None:
    """Live out `women` lives and add them to `counts`."""
    for number in range(women):
        batch = number % len(counts.births)
        status, sterile, survived = SINGLE, False, True
        rank = random.random()  # her place in the distribution of intended children, kept for life
        child_deaths = np.full(counts.births_by_order.shape[1], -1)
        births = living = 0
        due, outcome = -1, BIRTH
        first_chance = 0  # the month from which she can next conceive
        inclination, decision_group, planned_months, spacing_from = 0.0, 0, 0, -1

        for month in range(420):
            age = month // 12
            now = probabilities.in_force[age]
            counts.months_lived[batch, age] += 1
            decides = False
            sterile = sterile or random.random() < probabilities.sterility[month]

            if status == SINGLE:
                if random.random() < probabilities.marriage[month]:
                    status, first_chance, decides = MARRIED, month + 1, True
                    counts.single_until[month] += 1
                    counts.married_change[month] += 1
            elif status == MARRIED and (
                random.random() < probabilities.divorce[month]
                or random.random() < probabilities.widowhood[month]
            ):
                status = PARTED
                counts.married_change[month] -= 1

            if month == due and outcome == BIRTH:
                counts.births[batch, age] += 1
                counts.births_by_order[age, births] += 1
                child_lives = 0
                while child_lives < 420 and random.random() >= probabilities.child_death[child_lives]:
                    child_lives += 1
                child_deaths[births] = month + child_lives
                births, living, decides = births + 1, living + 1, True
                feeding = 0.0
                if random.random() < now["breastfeeding_start"]:
                    stretch = 1 + now["breastfeeding_variation"] * (random.exponential() - 1)
                    feeding = min(
                        now["breastfeeding_months"] / now["breastfeeding_start"] * stretch, child_lives
                    )
                postpartum = int(2 + 0.5 * feeding + random.random())
                first_chance = month + postpartum + 1
            elif month == due:
                (counts.miscarriages if outcome == MISCARRIAGE else counts.abortions)[age] += 1
                first_chance = month + 2  # after the one post-loss month

            for child in range(births):
                if child_deaths[child] == month:
                    living, decides = living - 1, True

            if decides:
                inclination, decision_group, spacing_from = random.random(), age // 5, -1
                planned_months = int(random.gamma(4, now["spacing_months"] / 4) + random.random())

            if status == MARRIED and not sterile and month > due and month >= first_chance:
                if spacing_from < 0:
                    spacing_from = month
                # Read anew each month, these two move only when her children or the inputs in force do.
                wants = int(
                    rank
                    > probabilities.intends_at_most[
                        age, min(living, probabilities.intends_at_most.shape[1] - 1)
                    ]
                )
                user = inclination < probabilities.use[age, wants, decision_group]
                using = int(user and (not wants or month < spacing_from + planned_months))
                if random.random() < probabilities.conception[using, month]:
                    if random.random() < probabilities.miscarriage[age]:
                        outcome = MISCARRIAGE
                    elif random.random() < probabilities.abortion[age, using, wants]:
                        outcome = ABORTION
                    else:
                        outcome = BIRTH
                    due = month + GESTATION[outcome]

            if random.random() < probabilities.death[month]:
                survived = False
                break

        if status == SINGLE:
            counts.single_until[month + 1] += 1
        elif status == MARRIED:
            counts.married_change[month + 1] -= 1
        counts.parity[int(survived), births] += 1

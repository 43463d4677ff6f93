"""The event-driven engine. monthly.py states the same rules plainly, and tests hold the two together.

Everything compiled lives in this one file, because numba's cache does not notice edits to any other.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fertsim.arrays import Floats
from fertsim.simulation.counts import Counts
from fertsim.simulation.inputs import EventProbabilities

Diary = NDArray[np.int32]

MONTHS = 420
# Survival curves are padded with zeros to a power of two, which lets the search run without branches.
_PADDED = 512

# A diary row is (woman, event, first month, month after the last).
EVENTS = (
    "life", "marriage", "divorce", "widowhood", "sterility", "spacing", "stopping",
    "birth", "miscarriage", "abortion", "unfinished pregnancy", "breastfeeding", "child death",
)  # fmt: skip
(
    _LIFE, _MARRIAGE, _DIVORCE, _WIDOWHOOD, _STERILITY, _SPACING, _STOPPING,
    _BIRTH, _MISCARRIAGE, _ABORTION, _UNFINISHED, _BREASTFEEDING, _CHILD_DEATH,
) = range(len(EVENTS))  # fmt: skip
MOST_EVENTS_IN_A_LIFE = 512

# One random stream for each kind of decision. The first five are drawn once in a life.
(
    _MARRIES, _INTENDS, _TURNS_STERILE, _LOSES_HUSBAND, _DIES,
    _USES, _PLANS, _ROUNDS_PLAN, _CONCEIVES, _MISCARRIES, _ABORTS,
    _CHILD_DIES, _BREASTFEEDS, _ROUNDS_POSTPARTUM, _DIVORCES,
) = range(15)  # fmt: skip
_LIFELONG_DRAWS = 5
# Steps of a Kronecker sequence: the fractions of √2, √3, √5, √7 and √11, in 64 bits.
_LATTICE = np.array([int((prime**0.5 % 1) * 2**64) for prime in (2, 3, 5, 7, 11)], dtype=np.uint64)


@njit
def _mix(bits: np.uint64) -> np.uint64:
    """The finaliser of Steele, Lea and Flood's SplitMix64."""
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@njit
def _derive(key: np.uint64, counter: int) -> np.uint64:
    return _mix(key + np.uint64(counter + 1) * np.uint64(0x9E3779B97F4A7C15))


@njit
def _unit(bits: np.uint64) -> float:
    """A number strictly between 0 and 1."""
    return float(np.int64(bits >> np.uint64(12)) + 0.5) * 2.0**-52


@njit
def _draw(woman: np.uint64, stream: int, count: int) -> float:
    return _unit(_derive(woman, count * 16 + stream))


@njit
def _planned_months(woman: np.uint64, decision: int, mean: float) -> int:
    """Gamma with an SD of half its mean, which is the sum of four exponentials; rounded at random."""
    bits = _derive(woman, decision * 16 + _PLANS)
    product = 1.0
    for quarter in range(4):
        product *= float(np.int64((bits >> np.uint64(16 * quarter)) & np.uint64(0xFFFF)) + 0.5) / 65536
    return int(-np.log(product) * mean / 4 + _draw(woman, _ROUNDS_PLAN, decision))


@njit
def _survival(chance: Floats) -> Floats:
    """The chance that the event has not happened before each month."""
    curve = np.zeros(_PADDED)
    curve[0] = 1.0
    for month in range(MONTHS):
        curve[month + 1] = curve[month] * (1.0 - chance[month])
    return curve


@njit(inline="always")
def _event_month(survival: Floats, threshold: float) -> int:
    """The month in which survival falls to the threshold; MONTHS if it never does."""
    month = MONTHS
    if survival[MONTHS] <= threshold:
        month = 0
        for step in (256, 128, 64, 32, 16, 8, 4, 2, 1):
            month += step * (survival[np.uint64(month + step)] > threshold)
    return month


@njit
def _next_reviews(probabilities: EventProbabilities) -> NDArray[np.int64]:
    """For each age, the next month in which intended family size or the level of use changes."""
    reviews = np.full(35, MONTHS)
    for age in range(33, -1, -1):
        same = True
        for size in range(probabilities.intends_at_most.shape[1]):
            same &= probabilities.intends_at_most[age, size] == probabilities.intends_at_most[age + 1, size]
        for group in range(7):
            for wants in range(2):
                same &= probabilities.use[age, wants, group] == probabilities.use[age + 1, wants, group]
        reviews[age] = reviews[age + 1] if same else 12 * (age + 1)
    return reviews


@njit
def _note(diary: Diary | None, row: int, woman: int, event: int, start: int, end: int) -> int:
    if diary is not None:
        diary[row, 0], diary[row, 1], diary[row, 2], diary[row, 3] = woman, event, start, end
    return row + 1


def live(
    probabilities: EventProbabilities,
    seed: int,
    stratified: bool,
    first: int,
    last: int,
    counts: Counts,
    diary: Diary | None,
) -> int:
    """Live out women `first` to `last` − 1 and add them to `counts`. Returns the number of diary rows.

    Every draw is keyed by (seed, woman, stream, count), so a woman is the same in every cohort and scenario.
    This is one long function because numba's calls with many arrays cost more than the work between them.
    """
    alive, single, fertile = (
        _survival(probabilities.death),
        _survival(probabilities.marriage),
        _survival(probabilities.sterility),
    )
    dissolution = np.empty(MONTHS)
    for month in range(MONTHS):
        dissolution[month] = 1 - (1 - probabilities.divorce[month]) * (1 - probabilities.widowhood[month])
    together, child_alive = _survival(dissolution), _survival(probabilities.child_death)
    not_conceived, not_conceived_using = (
        _survival(probabilities.conception[0]),
        _survival(probabilities.conception[1]),
    )
    reviews = _next_reviews(probabilities)
    intends_at_most, use, abortion = probabilities.intends_at_most, probabilities.use, probabilities.abortion
    miscarriage, in_force = probabilities.miscarriage, probabilities.in_force
    most_intended = intends_at_most.shape[1] - 1
    births_at, months_lived, by_order, miscarriages, abortions, single_until, married_change, parity = counts

    batches = births_at.shape[0]
    women_key, lattice_key = _derive(np.uint64(seed), 0), _derive(np.uint64(seed), 1)
    shifts = np.empty((batches, _LIFELONG_DRAWS), np.uint64)
    for batch in range(batches):
        for stream in range(_LIFELONG_DRAWS):
            shifts[batch, stream] = _derive(lattice_key, batch * _LIFELONG_DRAWS + stream)
    lifelong = np.empty(_LIFELONG_DRAWS)
    child_deaths = np.empty(by_order.shape[1], np.int64)
    women_in_batch = np.zeros(batches, np.int64)
    row = 0
    batch, place = first % batches - 1, first // batches

    for number in range(first, last):
        batch += 1
        if batch == batches:
            batch, place = 0, place + 1
        woman = _derive(women_key, number)
        for stream in range(_LIFELONG_DRAWS):
            # A randomly shifted lattice spreads each batch evenly, while each woman's draws stay uniform.
            if stratified:
                lifelong[stream] = _unit(shifts[batch, stream] + np.uint64(place) * _LATTICE[stream])
            else:
                lifelong[stream] = _draw(woman, stream, 0)

        death_month = _event_month(alive, lifelong[_DIES])
        life_end = min(death_month + 1, MONTHS)
        women_in_batch[batch] += 1
        for age in range(life_end // 12, 35):
            months_lived[batch, age] -= min(12, 12 * (age + 1) - life_end)
        wedding = _event_month(single, lifelong[_MARRIES])
        sterile_from = _event_month(fertile, lifelong[_TURNS_STERILE])
        single_until[min(wedding, life_end)] += 1
        row = _note(diary, row, number, _LIFE, 0, life_end)
        if sterile_from < life_end:
            row = _note(diary, row, number, _STERILITY, sterile_from, life_end)
        births = 0

        if wedding < life_end:
            parting = _event_month(together, together[wedding + 1] * lifelong[_LOSES_HUSBAND])
            marriage_end = min(parting, life_end)
            married_change[wedding] += 1
            married_change[marriage_end] -= 1
            row = _note(diary, row, number, _MARRIAGE, wedding, marriage_end)
            if diary is not None and parting < life_end:
                divorced = _draw(woman, _DIVORCES, 0) * dissolution[parting] < probabilities.divorce[parting]
                row = _note(diary, row, number, _DIVORCE if divorced else _WIDOWHOOD, parting, parting)

            rank = lifelong[_INTENDS]
            exposure_end = min(marriage_end, sterile_from)
            month, decided_in, must_decide = wedding + 1, wedding, True
            losses = children_lost = deaths_ahead = 0
            next_death, spacing_from, spacing_end, decision = MONTHS, 0, 0, 0
            inclination = 0.0
            conception_draw = _draw(woman, _CONCEIVES, 0)

            # Each turn covers a stretch of waiting in which her chance of conceiving follows one curve.
            while month < exposure_end:
                while next_death <= month:
                    children_lost += 1
                    decided_in, must_decide = max(decided_in, next_death), True
                    deaths_ahead -= 1
                    next_death = child_deaths[deaths_ahead - 1] if deaths_ahead else MONTHS
                if must_decide:
                    decision = births * 128 + children_lost
                    inclination = _draw(woman, _USES, decision)
                    spacing_from, spacing_end, must_decide = month, -1, False

                age = month // 12
                wants = int(rank > intends_at_most[age, min(births - children_lost, most_intended)])
                using = inclination < use[age, wants, decided_in // 60]
                until = min(exposure_end, next_death, reviews[age])
                if using and wants:
                    if spacing_end < 0:
                        spacing_end = spacing_from + _planned_months(
                            woman, decision, in_force[age]["spacing_months"]
                        )
                    using = month < spacing_end
                    if using:
                        until = min(until, spacing_end)

                if using:
                    threshold, left = not_conceived_using[month] * conception_draw, not_conceived_using[until]
                    conceived = until if left > threshold else _event_month(not_conceived_using, threshold)
                    row = _note(diary, row, number, _SPACING if wants else _STOPPING, month, conceived)
                else:
                    threshold, left = not_conceived[month] * conception_draw, not_conceived[until]
                    conceived = until if left > threshold else _event_month(not_conceived, threshold)
                if conceived == until:
                    # What is left of her draw is again uniform, so one draw serves the whole wait.
                    month, conception_draw = until, threshold / left
                    continue

                age, attempt = conceived // 12, births * 128 + losses
                if _draw(woman, _MISCARRIES, attempt) < miscarriage[age]:
                    outcome, ends = _MISCARRIAGE, conceived + 2
                elif _draw(woman, _ABORTS, attempt) < abortion[age, int(using), wants]:
                    outcome, ends = _ABORTION, conceived + 3
                else:
                    outcome, ends = _BIRTH, conceived + 9
                if ends >= life_end:
                    row = _note(diary, row, number, _UNFINISHED, conceived, life_end)
                    break
                row = _note(diary, row, number, outcome, conceived, ends)
                age = ends // 12

                if outcome == _BIRTH:
                    births_at[batch, age] += 1
                    by_order[age, births] += 1
                    now, feeding = in_force[age], 0.0
                    feeding_draw = _draw(woman, _BREASTFEEDS, births) / now["breastfeeding_start"]
                    if feeding_draw < 1:
                        stretch = 1 - now["breastfeeding_variation"] * (1 + np.log(feeding_draw))
                        feeding = now["breastfeeding_months"] / now["breastfeeding_start"] * stretch
                    child_lives = _event_month(child_alive, _draw(woman, _CHILD_DIES, births))
                    if ends + child_lives < MONTHS:
                        feeding = min(feeding, child_lives)
                        # Kept sorted with the soonest last.
                        slot = deaths_ahead
                        while slot and child_deaths[slot - 1] < ends + child_lives:
                            child_deaths[slot] = child_deaths[slot - 1]
                            slot -= 1
                        child_deaths[slot] = ends + child_lives
                        next_death, deaths_ahead = child_deaths[deaths_ahead], deaths_ahead + 1
                        if ends + child_lives < life_end:
                            row = _note(
                                diary, row, number, _CHILD_DEATH, ends + child_lives, ends + child_lives
                            )
                    if feeding >= 0.5:
                        row = _note(
                            diary, row, number, _BREASTFEEDING, ends, min(ends + int(feeding + 0.5), life_end)
                        )
                    month = ends + int(2 + feeding / 2 + _draw(woman, _ROUNDS_POSTPARTUM, births)) + 1
                    births, losses, decided_in, must_decide = births + 1, 0, ends, True
                else:
                    if outcome == _MISCARRIAGE:
                        miscarriages[age] += 1
                    else:
                        abortions[age] += 1
                    month, losses = ends + 2, losses + 1
                conception_draw = _draw(woman, _CONCEIVES, births * 128 + losses)

        parity[int(death_month == MONTHS), births] += 1

    for batch in range(batches):
        for age in range(35):
            months_lived[batch, age] += 12 * women_in_batch[batch]
    return row

"""The event-driven engine. monthly.py states the same rules plainly, and tests hold the two together.

Everything compiled lives in this one file, because numba's cache does not notice edits to any other.
"""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from fertsim.arrays import Floats
from fertsim.simulation.counts import INTERVAL_STEP, Counts
from fertsim.simulation.inputs import EventProbabilities

Diary = NDArray[np.int32]

MONTHS = 420
# Survival curves are padded with zeros to a power of two, which lets the search run without branches.
_PADDED = 512
_GUIDE_STEPS = 2048

# A diary row is (woman, event, first month, month after the last).
EVENTS = (
    "life", "marriage", "divorce", "widowhood", "sterility", "spacing", "stopping",
    "birth", "miscarriage", "abortion", "unfinished pregnancy", "breastfeeding", "child death",
)  # fmt: skip
(
    _LIFE, _MARRIAGE, _DIVORCE, _WIDOWHOOD, _STERILITY, _SPACING, _STOPPING,
    _BIRTH, _MISCARRIAGE, _ABORTION, _UNFINISHED, _BREASTFEEDING, _CHILD_DEATH,
) = range(len(EVENTS))  # fmt: skip
MOST_EVENTS_IN_A_LIFE = 768
_MOST_UNIONS = 48
_NO_MORE, _LATER, _NOW = range(3)

# One random stream for each kind of decision. The first five are drawn once in a life.
(
    _MARRIES, _INTENDS, _TURNS_STERILE, _LOSES_HUSBAND, _DIES,
    _USES, _PLANS, _ROUNDS_PLAN, _CONCEIVES, _MISCARRIES, _ABORTS,
    _CHILD_DIES, _BREASTFEEDS, _ROUNDS_POSTPARTUM, _DIVORCES, _UNITES_AGAIN,
) = range(16)  # fmt: skip
_LIFELONG_DRAWS = 5
# Two more that last for life. All sixteen streams are taken, so these are later counts of the first.
_FECUNDITY, _STANCE = 1, 2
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
def _patience(woman: np.uint64, decision: int, irregular: float) -> float:
    """Her wait as a multiple of the mean: the mean of four exponentials, moved by `irregular` toward the last."""
    bits = _derive(woman, decision * 16 + _PLANS)
    product = last = 1.0
    for quarter in range(4):
        last = float(np.int64((bits >> np.uint64(16 * quarter)) & np.uint64(0xFFFF)) + 0.5) / 65536
        product *= last
    regular = -np.log(product) / 4
    return regular + irregular * (-np.log(last) - regular) if irregular else regular


@njit
def _log_survival(chance: Floats) -> Floats:
    """In logarithms, a multiple of the hazard is a multiple of the curve's fall."""
    curve = np.full(_PADDED, -np.inf)
    curve[0] = 0.0
    for month in range(MONTHS):
        curve[month + 1] = curve[month] + np.log1p(-chance[month])
    return curve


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


@njit(inline="always")
def _event_in_row(curves: Floats, row: int, threshold: float) -> int:
    """As `_event_month`, for one of several curves: taking the row as an array would cost more than the search."""
    month = MONTHS
    if curves[row, MONTHS] <= threshold:
        month = 0
        for step in (256, 128, 64, 32, 16, 8, 4, 2, 1):
            month += step * (curves[np.uint64(row), np.uint64(month + step)] > threshold)
    return month


@njit
def _guide(survival: Floats) -> NDArray[np.int16]:
    """For each of many equal steps of the threshold, the earliest month in which the event can come."""
    guide = np.empty(_GUIDE_STEPS, np.int16)
    for step in range(_GUIDE_STEPS):
        guide[step] = _event_month(survival, (step + 1) / _GUIDE_STEPS)
    return guide


@njit(inline="always")
def _guided_month(survival: Floats, guide: NDArray[np.int16], draw: float) -> int:
    """The same as `_event_month`, and quicker for an event that comes to most women."""
    month = np.int64(guide[np.uint64(draw * _GUIDE_STEPS)])
    while survival[np.uint64(month + 1)] > draw:
        month += 1
    return int(month)


@njit
def _copy(curve: Floats, curves: Floats, row: int) -> None:
    """Assigning a slice would add seconds of compiling."""
    for month in range(_PADDED):
        curves[row, month] = curve[month]


@njit
def _next_reviews(probabilities: EventProbabilities) -> NDArray[np.int64]:
    """For each age, the next month in which an input changes that bears on her wish, her method or her risk."""
    reviews = np.full(35, MONTHS)
    for age in range(33, -1, -1):
        now, then = probabilities.in_force[age], probabilities.in_force[age + 1]
        same = (
            now["intended_children"] == then["intended_children"]
            and now["contraceptive_use"] == then["contraceptive_use"]
            and now["spacing_months"] == then["spacing_months"]
            and now["first_wait"] == then["first_wait"]
            and now["exposure_outside_unions"] == then["exposure_outside_unions"]
        )
        reviews[age] = reviews[age + 1] if same else 12 * (age + 1)
    return reviews


@njit
def _age(month: int) -> np.uint64:
    """Unsigned, which spares numba a test for a negative number at each division and each index."""
    return np.uint64(month) // np.uint64(12)


@njit
def _note(diary: Diary | None, row: int, woman: int, event: int, start: int, end: int) -> int:
    if diary is not None:
        diary[row, 0], diary[row, 1], diary[row, 2], diary[row, 3] = woman, event, start, end
    return row + 1


def live(
    p: EventProbabilities,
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
    alive, single, fertile = _survival(p.death), _survival(p.marriage), _survival(p.sterility)
    dissolution = np.empty(MONTHS)
    for month in range(MONTHS):
        dissolution[month] = 1 - (1 - p.divorce[month]) * (1 - p.widowhood[month])
    together, alone = _survival(dissolution), _survival(p.new_union)
    child_alive, not_conceived = np.empty((len(p.child_death), _PADDED)), np.empty((2, _PADDED))
    for table in range(len(child_alive)):
        _copy(_survival(p.child_death[table]), child_alive, table)
    for table in range(2):
        _copy(_log_survival(p.conception[table]), not_conceived, table)
    single_guide, fertile_guide, reviews = _guide(single), _guide(fertile), _next_reviews(p)
    intends_at_most, use, abortion, miscarriage = p.intends_at_most, p.use, p.abortion, p.miscarriage
    in_force, child_table, multiples = p.in_force, p.child_table, p.fecundability_multiples
    most_intended = intends_at_most.shape[1] - 1
    # Work that a rule at its neutral value does not need is skipped.
    non_user_risk, steadfast_share = in_force[0]["non_user_risk"], in_force[0]["lifelong_inclination"]
    all_plan = non_user_risk < 1 or in_force[0]["abortion_by_wish"] > 0
    couples_differ, exposed_outside = multiples[0] != 1, False
    for year in range(35):
        exposed_outside |= in_force[year]["exposure_outside_unions"] > 0
    (
        births_at, months_lived, by_order, miscarriages, abortions, single_until, married_change, parity,
        users_change, births_outside, intervals,
    ) = counts  # fmt: skip

    batches = births_at.shape[0]
    women_key, lattice_key = _derive(np.uint64(seed), 0), _derive(np.uint64(seed), 1)
    shifts = np.empty((batches, _LIFELONG_DRAWS), np.uint64)
    for batch in range(batches):
        for stream in range(_LIFELONG_DRAWS):
            shifts[batch, stream] = _derive(lattice_key, batch * _LIFELONG_DRAWS + stream)
    lifelong = np.empty(_LIFELONG_DRAWS)
    child_deaths = np.empty(by_order.shape[1], np.int64)
    union_starts, union_ends = np.empty(_MOST_UNIONS + 1, np.int64), np.empty(_MOST_UNIONS + 1, np.int64)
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
        for year in range(life_end // 12, 35):
            months_lived[batch, year] -= min(12, 12 * (year + 1) - life_end)
        wedding = _guided_month(single, single_guide, lifelong[_MARRIES])
        sterile_from = _guided_month(fertile, fertile_guide, lifelong[_TURNS_STERILE])
        single_until[min(wedding, life_end)] += 1
        row = _note(diary, row, number, _LIFE, 0, life_end)
        if sterile_from < life_end:
            row = _note(diary, row, number, _STERILITY, sterile_from, life_end)

        # Unions do not depend on births, so they are all laid out first. The list ends in one that never comes.
        unions = 0
        while wedding < life_end and unions < _MOST_UNIONS:
            lasts = _draw(woman, _LOSES_HUSBAND, unions) if unions else lifelong[_LOSES_HUSBAND]
            parting = _event_month(together, together[wedding + 1] * lasts)
            union_starts[unions], union_ends[unions] = wedding, min(parting, life_end)
            married_change[wedding] += 1
            married_change[union_ends[unions]] -= 1
            row = _note(diary, row, number, _MARRIAGE, wedding, union_ends[unions])
            wedding = MONTHS
            if parting < life_end:
                if diary is not None:
                    divorced = _draw(woman, _DIVORCES, unions) * dissolution[parting] < p.divorce[parting]
                    row = _note(diary, row, number, _DIVORCE if divorced else _WIDOWHOOD, parting, parting)
                wedding = _event_month(alone, alone[parting + 1] * _draw(woman, _UNITES_AGAIN, unions))
            unions += 1
        union_starts[unions], union_ends[unions] = life_end, MONTHS + 2

        rank = lifelong[_INTENDS]
        fecundity = multiples[int(_draw(woman, 0, _FECUNDITY) * len(multiples))] if couples_differ else 1.0
        stance = _draw(woman, 0, _STANCE) / steadfast_share if steadfast_share else 1.0
        month = births = losses = children_lost = deaths_ahead = last_birth = first_chance = 0
        union = decided_in = decision = spacing_from = 0
        next_death, in_union, must_decide = MONTHS, False, True
        turns = union_starts[0]  # the month in which she next enters or leaves a union
        inclination = patience = rounding = 0.0
        # She conceives when the log of her chance of not having conceived has fallen by this much.
        fall_left = np.log(_draw(woman, _CONCEIVES, 0))
        if not exposed_outside:
            month = turns

        # Each turn covers a stretch of months in which her wish, her method and her risk stay the same.
        while month < life_end:
            if turns <= month:
                decided_in, must_decide, in_union = max(decided_in, turns), True, not in_union
                if in_union:
                    month, turns = max(month, turns + 1), union_ends[union]
                else:
                    union += 1
                    turns = union_starts[union]
                    month = month if exposed_outside else max(month, turns)
                continue
            while next_death <= month:
                children_lost += 1
                decided_in, must_decide = max(decided_in, next_death), True
                deaths_ahead -= 1
                next_death = child_deaths[deaths_ahead - 1] if deaths_ahead else MONTHS
            if must_decide:
                decision = (2 * union + (not in_union)) * 8192 + births * 128 + children_lost
                inclination = stance if stance < 1 else _draw(woman, _USES, decision)
                spacing_from, patience, must_decide = max(month, first_chance), -1.0, False

            age = _age(month)
            now = in_force[age]
            wish = int(rank > intends_at_most[age, np.uint64(min(births - children_lost, most_intended))])
            using = inclination < use[age, wish, np.uint64(decided_in) // np.uint64(60)]
            until = min(turns, next_death, reviews[age])
            if wish == _LATER and in_union:
                wish = _NOW
                if using or all_plan:
                    if patience < 0:
                        patience = _patience(woman, decision, now["irregular_spacing"] if births else 0.0)
                        rounding = _draw(woman, _ROUNDS_PLAN, decision)
                    wait = now["spacing_months"] * (1.0 if births else now["first_wait"])
                    spacing_end = spacing_from + int(patience * wait + rounding)
                    if month < spacing_end:
                        wish, until = _LATER, min(until, spacing_end)
                    else:
                        using = False
            risk = fecundity if in_union else fecundity * now["exposure_outside_unions"]
            if wish != _NOW and not using:
                risk *= (1 + non_user_risk) / 2 if wish == _LATER and in_union else non_user_risk

            method, conceived = int(using), until
            exposed_from, exposed_until = max(month, first_chance), min(until, sterile_from)
            if exposed_from < exposed_until:
                level = not_conceived[method, np.uint64(exposed_from)]
                fall = risk * (not_conceived[method, np.uint64(exposed_until)] - level)
                if fall > fall_left:
                    fall_left -= fall
                else:
                    # The hazard changes little within a wait, so the first month's mostly tells its length.
                    needed = fall_left / risk
                    slope = not_conceived[method, np.uint64(exposed_from + 1)] - level
                    found = exposed_from + int(min(needed / (slope - 1e-300), MONTHS - exposed_from))
                    before, after = (
                        not_conceived[method, np.uint64(found)],
                        not_conceived[method, np.uint64(found + 1)],
                    )
                    if (before <= level + needed) | (after > level + needed):
                        found = _event_in_row(not_conceived, method, level + needed)
                    conceived = min(max(found, exposed_from), exposed_until - 1)
                if using:
                    ends = min(conceived, exposed_until)
                    row = _note(diary, row, number, _SPACING if wish else _STOPPING, exposed_from, ends)
            if using and in_union:
                users_change[month] += 1
                users_change[min(conceived + 1, until)] -= 1
            if conceived == until:
                month = until
                continue

            age, attempt = _age(conceived), births * 128 + losses
            if _draw(woman, _MISCARRIES, attempt) < miscarriage[age]:
                outcome, ends = _MISCARRIAGE, conceived + 2
            elif _draw(woman, _ABORTS, attempt) < abortion[age, method, wish]:
                outcome, ends = _ABORTION, conceived + 3
            else:
                outcome, ends = _BIRTH, conceived + 9
            if ends >= life_end:
                row = _note(diary, row, number, _UNFINISHED, conceived, life_end)
                break
            row = _note(diary, row, number, outcome, conceived, ends)
            age = _age(ends)

            if outcome == _BIRTH:
                births_at[batch, age] += 1
                by_order[age, births] += 1
                if not in_union or turns <= ends:
                    then = union
                    while union_ends[then] <= ends:
                        then += 1
                    births_outside[age] += ends < union_starts[then]
                if births:
                    steps = np.uint64(ends - last_birth) // np.uint64(INTERVAL_STEP)
                    intervals[age, min(steps, np.uint64(intervals.shape[1] - 1))] += 1
                now, feeding = in_force[age], 0.0
                feeding_draw = _draw(woman, _BREASTFEEDS, births) / now["breastfeeding_start"]
                if feeding_draw < 1:
                    stretch = 1 - now["breastfeeding_variation"] * (1 + np.log(feeding_draw))
                    feeding = now["breastfeeding_months"] / now["breastfeeding_start"] * stretch
                child_lives = _event_in_row(child_alive, child_table[age], _draw(woman, _CHILD_DIES, births))
                if ends + child_lives < MONTHS:
                    feeding, dies = min(feeding, child_lives), ends + child_lives
                    # Kept sorted with the soonest last.
                    slot = deaths_ahead
                    while slot and child_deaths[slot - 1] < dies:
                        child_deaths[slot] = child_deaths[slot - 1]
                        slot -= 1
                    child_deaths[slot] = dies
                    next_death, deaths_ahead = child_deaths[deaths_ahead], deaths_ahead + 1
                    if dies < life_end:
                        row = _note(diary, row, number, _CHILD_DEATH, dies, dies)
                if feeding >= 0.5:
                    weaned = min(ends + int(feeding + 0.5), life_end)
                    row = _note(diary, row, number, _BREASTFEEDING, ends, weaned)
                postpartum = (
                    2 + now["breastfeeding_effect"] * feeding + _draw(woman, _ROUNDS_POSTPARTUM, births)
                )
                month, first_chance, last_birth = ends + 3, ends + int(postpartum) + 1, ends
                births, losses, decided_in, must_decide = births + 1, 0, ends, True
            else:
                if outcome == _MISCARRIAGE:
                    miscarriages[age] += 1
                else:
                    abortions[age] += 1
                month, losses = ends + 2, losses + 1
            fall_left = np.log(_draw(woman, _CONCEIVES, births * 128 + losses))

        parity[int(death_month == MONTHS), births] += 1

    for batch in range(batches):
        for year in range(35):
            months_lived[batch, year] += 12 * women_in_batch[batch]
    return row

"""The event-driven engine. monthly.py states the same rules plainly, and tests hold the two together.

Everything compiled lives in this one file, because numba's cache does not notice edits to any other.
Indexes in the inner loop are unsigned, which spares numba a test for a negative number at each.
"""

from typing import Any

import numpy as np
from numba import njit
from numpy import uint64
from numpy.typing import NDArray

from fertsim.arrays import Floats
from fertsim.simulation.counts import BATCHES, INTERVAL_STEP, MOST_BIRTHS, Counts
from fertsim.simulation.inputs import EventProbabilities
from fertsim.simulation.schedules import MOST_INTENDED

Diary = NDArray[np.int32]
Record = np.void
Records = NDArray[Any]

MONTHS = 420
_GUIDE_STEPS = 2048
# The chance that an event has not come before each month, or its logarithm. For each of many equal steps of
# its fall, `guide` has the earliest month in which the curve can get there.
_CURVE = np.dtype(
    [("height", float, MONTHS + 2), ("steps_per_fall", float), ("guide", np.int16, _GUIDE_STEPS + 1)],
    align=True,
)
# The first two are of not conceiving, in logarithms. The last is the first of one for each child life table.
_NO_METHOD, _ON_A_METHOD, _ALIVE, _SINGLE, _FERTILE, _TOGETHER, _ALONE, _CHILD_ALIVE = range(8)
# What the inner loop reads at one age, side by side.
_YEAR = np.dtype(
    [
        ("intends_at_most", float, MOST_INTENDED + 1),
        ("use", float, (2, 7)),
        ("wait", float, 2),  # for a first child, and for a later one
        ("exposure_outside_unions", float),
        ("review", np.int64),
        ("miscarriage", float),
        ("abortion", float, (2, 3)),
        ("feeding_if_begun", float),
        ("child_curve", uint64),
    ]
)
# What is settled before she begins. The months are those of her death, first union, its end, and sterility.
_FATE = np.dtype(
    [("key", uint64), ("draws", float, 5)]
    + [(name, np.int64) for name in ("death", "wedding", "parting", "sterility")]
)
# Women whose fates are drawn together, so that the processor can overlap their look-ups.
_FATES_AT_ONCE = 32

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
_LATTICE = np.array([int((prime**0.5 % 1) * 2**64) for prime in (2, 3, 5, 7, 11)], dtype=uint64)

_BITS_OF_ONE = np.float64(1).view(uint64)
_LOG_CENTRES = 1 + (np.arange(256) + 0.5) / 256
# Lowered by the most that `_log`'s series can exceed, so that the logarithm of a draw is always negative.
_LOG_TABLE = np.column_stack([1 / _LOG_CENTRES, np.log(_LOG_CENTRES) - 4e-12])


@njit
def _mix(bits: uint64) -> uint64:
    """The finaliser of Steele, Lea and Flood's SplitMix64."""
    bits = (bits ^ (bits >> uint64(30))) * uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> uint64(27))) * uint64(0x94D049BB133111EB)
    return bits ^ (bits >> uint64(31))


@njit
def _derive(key: uint64, counter: int) -> uint64:
    return _mix(key + uint64(counter + 1) * uint64(0x9E3779B97F4A7C15))


@njit
def _one_point(fraction: uint64) -> float:
    """The number between 1 and 2 with these 52 bits after the point."""
    return float(uint64(_BITS_OF_ONE | fraction).view(np.float64))


@njit
def _unit(bits: uint64) -> float:
    """A number strictly between 0 and 1."""
    return _one_point(bits >> uint64(12)) - (1 - 2.0**-53)


@njit
def _draw(woman: uint64, stream: int, count: int) -> float:
    return _unit(_derive(woman, count * 16 + stream))


@njit(forceinline=True, fastmath={"contract"})
def _log(share: float) -> float:
    """Right to eleven decimals. A call to the C library's would first put away every register."""
    bits = np.float64(share).view(uint64)
    fraction, exponent = bits & uint64(2**52 - 1), np.int64(bits >> uint64(52)) - 1023
    row = fraction >> uint64(44)
    rest = _one_point(fraction) * _LOG_TABLE[row, 0] - 1
    return float(exponent * np.log(2.0) + _LOG_TABLE[row, 1] + rest + rest * rest * (rest * (1 / 3) - 0.5))


@njit(forceinline=True)
def _patience(woman: uint64, decision: int, irregular: float) -> float:
    """Her wait as a multiple of the mean: the mean of four exponentials, moved by `irregular` toward the last."""
    bits = _derive(woman, decision * 16 + _PLANS)
    product = last = 1.0
    for quarter in range(4):
        last = _one_point(((bits >> uint64(16 * quarter)) & uint64(0xFFFF)) << uint64(36)) - (1 - 2.0**-17)
        product *= last
    regular = -_log(product) / 4
    return regular + irregular * (-_log(last) - regular) if irregular else regular


@njit(forceinline=True)
def _guide_step(curve: Record, height: float) -> uint64:
    return uint64(np.int64(min((curve["height"][0] - height) * curve["steps_per_fall"], _GUIDE_STEPS)))


@njit
def _trace(curve: Record, chance: Floats, in_logs: bool) -> None:
    """In logarithms, a multiple of the hazard is a multiple of the curve's fall."""
    height = curve["height"]
    height[0], height[MONTHS + 1] = 0.0 if in_logs else 1.0, -np.inf
    for month in range(MONTHS):
        if in_logs:
            height[month + 1] = height[month] + np.log1p(-chance[month])
        else:
            height[month + 1] = height[month] * (1.0 - chance[month])
    curve["steps_per_fall"] = (_GUIDE_STEPS - 1) / max(height[0] - height[MONTHS], 1e-9)
    step = 0
    for month in range(MONTHS + 1):
        while step <= np.int64(_guide_step(curve, height[month + 1])):
            curve["guide"][step] = month
            step += 1


@njit(forceinline=True)
def _event_month(curve: Record, threshold: float) -> int:
    """The month in which the curve falls to the threshold; MONTHS if it never does."""
    month = uint64(curve["guide"][_guide_step(curve, threshold)])
    while curve["height"][month + uint64(1)] > threshold:
        month += uint64(1)
    return int(np.int64(month))


@njit(forceinline=True)
def _event_after(curve: Record, month: int, draw: float) -> int:
    return _event_month(curve, curve["height"][uint64(month + 1)] * draw)


@njit
def _curves(p: EventProbabilities) -> Records:
    curves, dissolution = np.empty(_CHILD_ALIVE + len(p.child_death), _CURVE), np.empty(MONTHS)
    for month in range(MONTHS):
        dissolution[month] = 1 - (1 - p.divorce[month]) * (1 - p.widowhood[month])
    for method in (_NO_METHOD, _ON_A_METHOD):
        _trace(curves[method], p.conception[method], True)
    for place, chance in enumerate((p.death, p.marriage, p.sterility, dissolution, p.new_union)):
        _trace(curves[_ALIVE + place], chance, False)
    for table in range(len(p.child_death)):
        _trace(curves[_CHILD_ALIVE + table], p.child_death[table], False)
    return curves


@njit
def _must_review(now: Record, then: Record) -> bool:
    """Whether an input changes that bears on her wish, her method or her risk."""
    return bool(
        now["intended_children"] != then["intended_children"]
        or now["contraceptive_use"] != then["contraceptive_use"]
        or now["spacing_months"] != then["spacing_months"]
        or now["first_wait"] != then["first_wait"]
        or now["exposure_outside_unions"] != then["exposure_outside_unions"]
    )


@njit
def _years(p: EventProbabilities) -> Records:
    """Copied one by one: assigning a slice would add seconds of compiling."""
    years, review = np.empty(35, _YEAR), MONTHS
    for age in range(34, -1, -1):
        year, now = years[age], p.in_force[age]
        if age < 34 and _must_review(now, p.in_force[age + 1]):
            review = 12 * (age + 1)
        for children in range(MOST_INTENDED + 1):
            year["intends_at_most"][children] = p.intends_at_most[age, children]
        for row in range(2):
            for group in range(7):
                year["use"][row, group] = p.use[age, row, group]
            for wish in range(3):
                year["abortion"][row, wish] = p.abortion[age, row, wish]
        year["wait"][0], year["wait"][1] = now["spacing_months"] * now["first_wait"], now["spacing_months"]
        year["exposure_outside_unions"] = now["exposure_outside_unions"]
        year["review"], year["miscarriage"] = review, p.miscarriage[age]
        year["feeding_if_begun"] = now["breastfeeding_months"] / now["breastfeeding_start"]
        year["child_curve"] = _CHILD_ALIVE + p.child_table[age]
    return years


@njit
def _lattice_shifts(key: uint64) -> NDArray[uint64]:
    shifts = np.empty((BATCHES, _LIFELONG_DRAWS), uint64)
    for batch in range(BATCHES):
        for stream in range(_LIFELONG_DRAWS):
            shifts[batch, stream] = _derive(key, batch * _LIFELONG_DRAWS + stream)
    return shifts


@njit(forceinline=True)
def _draw_fates(
    fates: Records, first: int, key: uint64, stratified: bool, shifts: NDArray[uint64], curves: Records
) -> None:
    for place in range(_FATES_AT_ONCE):
        fate, number = fates[place], uint64(first + place)
        fate["key"] = _derive(key, first + place)
        if stratified:
            # A randomly shifted lattice spreads each batch evenly, while each woman's draws stay uniform.
            rank, batch = divmod(number, uint64(BATCHES))
            for stream in range(_LIFELONG_DRAWS):
                fate["draws"][stream] = _unit(shifts[batch, stream] + rank * _LATTICE[stream])
        else:
            for stream in range(_LIFELONG_DRAWS):
                fate["draws"][stream] = _draw(fate["key"], stream, 0)
    for place in range(_FATES_AT_ONCE):
        fate = fates[place]
        fate["death"] = _event_month(curves[_ALIVE], fate["draws"][_DIES])
        fate["wedding"] = _event_month(curves[_SINGLE], fate["draws"][_MARRIES])
        fate["sterility"] = _event_month(curves[_FERTILE], fate["draws"][_TURNS_STERILE])
    for place in range(_FATES_AT_ONCE):
        fate = fates[place]
        wedding = min(fate["wedding"], MONTHS - 1)
        fate["parting"] = _event_after(curves[_TOGETHER], wedding, fate["draws"][_LOSES_HUSBAND])


@njit
def _age(month: int) -> uint64:
    """A short number is divided more quickly."""
    return uint64(np.uint16(month)) // uint64(12)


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
    curves, years, shifts = _curves(p), _years(p), _lattice_shifts(_derive(uint64(seed), 1))
    for_life, multiples = p.in_force[0], p.fecundability_multiples
    # Work that a rule at its neutral value does not need is skipped.
    non_user_risk, steadfast_share = for_life["non_user_risk"], for_life["lifelong_inclination"]
    all_plan = non_user_risk < 1 or for_life["abortion_by_wish"] > 0
    couples_differ, unite_again = multiples[0] != 1, curves[_ALONE]["height"][MONTHS] < 1
    exposed_outside = False
    for year in range(35):
        exposed_outside |= years[year]["exposure_outside_unions"] > 0
    irregular, log_feeding_start = for_life["irregular_spacing"], np.log(for_life["breastfeeding_start"])
    feeding_variation, feeding_effect = for_life["breastfeeding_variation"], for_life["breastfeeding_effect"]
    (
        births_at, months_lived, by_order, miscarriages, abortions, single_until, married_change, parity,
        users_change, births_outside, intervals,
    ) = counts  # fmt: skip

    women_key, fates = _derive(uint64(seed), 0), np.empty(_FATES_AT_ONCE, _FATE)
    child_deaths = np.empty(MOST_BIRTHS, np.int64)
    union_starts, union_ends = np.empty(_MOST_UNIONS + 1, np.int64), np.empty(_MOST_UNIONS + 1, np.int64)
    women_in_batch = np.zeros(BATCHES, np.int64)
    row = 0

    for number in range(first, last):
        batch, place = uint64(number) % uint64(BATCHES), uint64(number - first) % uint64(_FATES_AT_ONCE)
        if not place:
            _draw_fates(fates, number, women_key, stratified, shifts, curves)
        fate = fates[place]
        woman, wedding, parting = fate["key"], fate["wedding"], fate["parting"]
        life_end, sterile_from = min(fate["death"] + 1, MONTHS), fate["sterility"]
        women_in_batch[batch] += 1
        if life_end < MONTHS:
            for year in range(life_end // 12, 35):
                months_lived[batch, year] -= min(12, 12 * (year + 1) - life_end)
        single_until[uint64(min(wedding, life_end))] += 1
        row = _note(diary, row, number, _LIFE, 0, life_end)
        if sterile_from < life_end:
            row = _note(diary, row, number, _STERILITY, sterile_from, life_end)

        # Unions do not depend on births, so they are all laid out first. The list ends in one that never comes.
        unions = 0
        while wedding < life_end and unions < _MOST_UNIONS:
            if unions:
                parting = _event_after(curves[_TOGETHER], wedding, _draw(woman, _LOSES_HUSBAND, unions))
            parting = min(parting, life_end)
            union_starts[uint64(unions)], union_ends[uint64(unions)] = wedding, parting
            married_change[uint64(wedding)] += 1
            married_change[uint64(parting)] -= 1
            row = _note(diary, row, number, _MARRIAGE, wedding, parting)
            if diary is not None and parting < life_end:
                dissolution = 1 - (1 - p.divorce[parting]) * (1 - p.widowhood[parting])
                divorced = _draw(woman, _DIVORCES, unions) * dissolution < p.divorce[parting]
                row = _note(diary, row, number, _DIVORCE if divorced else _WIDOWHOOD, parting, parting)
            wedding = MONTHS
            if unite_again and parting < life_end:
                wedding = _event_after(curves[_ALONE], parting, _draw(woman, _UNITES_AGAIN, unions))
            unions += 1
        union_starts[uint64(unions)], union_ends[uint64(unions)] = life_end, MONTHS + 2

        rank = fate["draws"][_INTENDS]
        fecundity = multiples[int(_draw(woman, 0, _FECUNDITY) * len(multiples))] if couples_differ else 1.0
        stance = _draw(woman, 0, _STANCE) / steadfast_share if steadfast_share else 1.0
        month = births = losses = children_lost = deaths_ahead = last_birth = first_chance = 0
        union = decided_in = decision = spacing_from = 0
        next_death, in_union, must_decide = MONTHS, False, True
        turns = union_starts[0]  # the month in which she next enters or leaves a union
        inclination = patience = rounding = 0.0
        # She conceives when the log of her chance of not having conceived has fallen by this much.
        fall_left = _log(_draw(woman, _CONCEIVES, 0))
        if not exposed_outside:  # nothing can happen until the month after her wedding
            decided_in, month, turns, in_union = turns, turns + 1, union_ends[0], True

        # Each turn covers a stretch of months in which her wish, her method and her risk stay the same.
        while month < life_end:
            if turns <= month:
                decided_in, must_decide, in_union = max(decided_in, turns), True, not in_union
                if in_union:
                    month, turns = max(month, turns + 1), union_ends[uint64(union)]
                else:
                    union += 1
                    turns = union_starts[uint64(union)]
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

            now = years[_age(month)]
            wish = int(rank > now["intends_at_most"][uint64(min(births - children_lost, MOST_INTENDED))])
            using = inclination < now["use"][wish, uint64(np.uint16(decided_in)) // uint64(60)]
            until = min(turns, next_death, now["review"])
            if wish == _LATER and in_union:
                wish = _NOW
                if using or all_plan:
                    if patience < 0:
                        patience = _patience(woman, decision, irregular if births else 0.0)
                        rounding = _draw(woman, _ROUNDS_PLAN, decision)
                    spacing_end = spacing_from + int(patience * now["wait"][uint64(births > 0)] + rounding)
                    if month < spacing_end:
                        wish, until = _LATER, min(until, spacing_end)
                    else:
                        using = False
            risk = fecundity if in_union else fecundity * now["exposure_outside_unions"]
            if non_user_risk < 1 and wish != _NOW and not using:
                risk *= (1 + non_user_risk) / 2 if wish == _LATER and in_union else non_user_risk

            method, conceived = uint64(using), until
            exposed_from, exposed_until = max(month, first_chance), min(until, sterile_from)
            if exposed_from < exposed_until:
                curve = curves[method]
                level = curve["height"][uint64(exposed_from)]
                fall = risk * (curve["height"][uint64(exposed_until)] - level)
                if fall > fall_left:
                    fall_left -= fall
                else:
                    found = _event_month(curve, level + fall_left / risk)
                    conceived = min(max(found, exposed_from), exposed_until - 1)
                if using:
                    ends = min(conceived, exposed_until)
                    row = _note(diary, row, number, _SPACING if wish else _STOPPING, exposed_from, ends)
            if using and in_union:
                users_change[uint64(month)] += 1
                users_change[uint64(min(conceived + 1, until))] -= 1
            if conceived == until:
                month = until
                continue

            now, attempt = years[_age(conceived)], births * 128 + losses
            miscarries = _draw(woman, _MISCARRIES, attempt) < now["miscarriage"]
            # Both are drawn, so that the processor has one branch to guess and not two.
            lost = miscarries | (_draw(woman, _ABORTS, attempt) < now["abortion"][method, uint64(wish)])
            ends = conceived + 3 - miscarries if lost else conceived + 9
            if ends >= life_end:
                row = _note(diary, row, number, _UNFINISHED, conceived, life_end)
                break
            age = _age(ends)

            if lost:
                row = _note(diary, row, number, _MISCARRIAGE if miscarries else _ABORTION, conceived, ends)
                miscarriages[age] += miscarries
                abortions[age] += not miscarries
                month, losses = ends + 2, losses + 1
            else:
                row = _note(diary, row, number, _BIRTH, conceived, ends)
                births_at[batch, age] += 1
                by_order[age, uint64(births)] += 1
                if not in_union or turns <= ends:
                    then = union
                    while union_ends[then] <= ends:
                        then += 1
                    births_outside[age] += ends < union_starts[then]
                steps = uint64(ends - last_birth) // uint64(INTERVAL_STEP)
                intervals[age, min(steps, uint64(intervals.shape[1] - 1))] += births > 0
                # Negative for those who begin to breastfeed.
                reluctance = _log(_draw(woman, _BREASTFEEDS, births)) - log_feeding_start
                stretch = (1 - feeding_variation * (1 + reluctance)) * (reluctance < 0)
                feeding = years[age]["feeding_if_begun"] * stretch
                curve, frailty = curves[years[age]["child_curve"]], _draw(woman, _CHILD_DIES, births)
                if curve["height"][uint64(MONTHS - ends)] <= frailty:
                    child_lives = _event_month(curve, frailty)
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
                postpartum = 2 + feeding_effect * feeding + _draw(woman, _ROUNDS_POSTPARTUM, births)
                month, first_chance, last_birth = ends + 3, ends + int(postpartum) + 1, ends
                births, losses, decided_in, must_decide = births + 1, 0, ends, True
            fall_left = _log(_draw(woman, _CONCEIVES, births * 128 + losses))

        parity[uint64(fate["death"] == MONTHS), uint64(births)] += 1

    for each in range(BATCHES):
        for year in range(35):
            months_lived[each, year] += 12 * women_in_batch[each]
    return row

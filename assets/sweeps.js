// Asks for a slider's sweep (fertsim/experiments/sweep.py) before it moves, follows it from that, and asks for the
// exact run when it rests. assets/preview.js draws.
(function (fertsim) {
  "use strict";
  const DWELL_MS = 60; // a pointer that only crosses a slider asks for nothing
  const REST_MS = 120; // still for so long, or let go, a slider is at rest
  const SLOW_REST_MS = 350; // at most, where it moves in slow steps
  const REFUSED_MS = 10000;
  const SWEEPS_KEPT = 24;
  const FADE = 0.15; // the share of a slider's range over which an exact run still corrects the sweep
  const sweeps = new Map(); // by subject: the finest so far, and when to ask again
  let fetching = null; // the subject that the server is working on
  let attended = null; // the key of the slider last pointed at, focused or touched
  let exact = null; // the last full answer: its settings, and its charts
  let previewed = null; // the slot, while it shows a preview
  let movedAt = -Infinity;
  let isSlow = false;
  let frame = null;
  let dwellTimer, restTimer;

  const isSwept = (key) => fertsim.page()?.swept.includes(key);
  const isSettled = () => document.body.dataset.state === "settled";
  const answerIn = (id) => window.dash_component_api.getLayout({ chart: id }).props.data;

  // A sweep depends on every setting but its slider's, so all who differ only in that can share it.
  const apartFrom = (key, values) => ({ ...values, [key]: document.querySelector(`[data-slider="${key}"]`).dataset.low });
  const subjectOf = (key, values = fertsim.page().values) => JSON.stringify([key, apartFrom(key, values)]);

  const askForSweep = fertsim.channel("sweep", ({ sweep, done, busy }, { argument, values }) => {
    const subject = subjectOf(argument, values);
    const kept = sweeps.get(subject) ?? {};
    sweeps.set(subject, kept);
    if (sweeps.size > SWEEPS_KEPT) sweeps.delete(sweeps.keys().next().value);
    if (sweep && sweep.fineness >= (kept.sweep?.fineness ?? 0)) kept.sweep = sweep;
    if (!done) return;
    if (fetching === subject) fetching = null;
    kept.askAt = kept.sweep && !busy ? Infinity : Date.now() + REFUSED_MS;
  });

  function stopFetching() {
    if (fetching) fertsim.drop("sweep");
    fetching = null;
  }

  function fetchSweep() {
    const subject = attended && subjectOf(attended);
    if (!subject || subject === fetching || sweeps.get(subject)?.askAt > Date.now()) return;
    stopFetching();
    fetching = subject;
    askForSweep({ argument: attended, values: apartFrom(attended, fertsim.page().values) });
  }

  function between({ values }, value) {
    const below = Math.max(values.findLastIndex((each, place) => each <= value && place < values.length - 1), 0);
    const share = Math.min(Math.max((value - values[below]) / (values[below + 1] - values[below]), 0), 1);
    const mix = (one, other) => (one === null || other === null ? null : one + share * (other - one));
    return { nearest: below + Math.round(share), one: (list) => mix(list[below], list[below + 1]), row: (rows) => rows[below].map((each, year) => mix(each, rows[below + 1][year])) };
  }

  // The curves at a value of the slider. `known` is an exact chart and its value, which nearby curves are shifted to meet.
  fertsim.curvesAt = function (sweep, value, known) {
    const { values, firstYear } = sweep;
    const here = between(sweep, value);
    const lastYear = sweep.lastYear[here.nearest];
    const curves = { years: Array.from({ length: lastYear - firstYear + 1 }, (_, place) => firstYear + place), replacement: here.one(sweep.replacement) };
    const pull = known && Math.exp(-(((value - known.value) / (values.at(-1) - values[0]) / FADE) ** 2));
    const table = known && new Map(known.chart.rows.map((cells) => [cells[0], cells]));
    for (const [name, { heading, rows }] of Object.entries(sweep.curves)) {
      const there = known && between(sweep, known.value).row(rows);
      const column = known?.chart.headings.indexOf(heading);
      let gap = 0;
      curves[name] = here.row(rows).slice(0, curves.years.length).map((height, place) => {
        const truth = table?.get(firstYear + place)?.[column];
        if (Number.isFinite(truth) && there[place] !== null) gap = pull * (truth - there[place]);
        return height === null ? null : height + gap;
      });
    }
    return curves;
  };

  function rest() {
    restTimer = clearTimeout(restTimer);
    stopFetching(); // the exact run goes first, and what was simulated of the sweep stays in the cache
    fertsim.ask({ previewed: true });
  }

  // The first move is drawn at once. A mouse may report more before the next frame, and only the last of those is.
  function onceAFrame(draw) {
    if (frame) return (frame.draw = draw);
    frame = {};
    requestAnimationFrame(() => {
      const last = frame.draw;
      frame = null;
      last?.();
    });
    draw();
  }

  function awaitRest() {
    const gap = performance.now() - movedAt;
    movedAt = performance.now();
    isSlow = 2 * gap > REST_MS && gap < SLOW_REST_MS;
    // A slow device may hold the next move already, and gives it just before its next frame.
    const timer = setTimeout(() => requestAnimationFrame(() => restTimer === timer && rest()), isSlow ? Math.min(2 * gap + 50, SLOW_REST_MS) : REST_MS);
    restTimer = timer;
  }

  // Whether a preview has taken care of the slider's move.
  fertsim.follow = function (key) {
    if (!isSwept(key)) return false;
    const subject = subjectOf(key);
    const sweep = sweeps.get(subject)?.sweep;
    const slot = sweep && document.getElementById(sweep.slot);
    attended = key;
    restTimer = clearTimeout(restTimer);
    if (!sweep) fetchSweep();
    if (!slot?.querySelector(".nsewdrag") || document.body.classList.contains("outdated")) return false;
    if (document.body.dataset.state !== "previewing" && !isSettled()) fertsim.drop("answer");
    document.body.dataset.state = "previewing";
    const number = (values) => Number(values[key].replace(",", "."));
    const isKnown = exact?.charts[slot.id] && subjectOf(key, exact.values) === subject;
    const known = isKnown ? { value: number(exact.values), chart: exact.charts[slot.id] } : undefined;
    previewed = slot;
    const value = number(fertsim.page().values);
    onceAFrame(() => previewed && fertsim.showPreview(slot, fertsim.curvesAt(sweep, value, known), sweep.isPlayed));
    awaitRest();
    return true;
  };

  // Each move drops the question before it, so whatever is heard here was asked since the last.
  document.addEventListener("answer-heard", ({ detail: { reply, question } }) => {
    if (previewed && (reply.seen || reply.done || reply.offline)) {
      fertsim.endPreview(previewed, answerIn(previewed.id), question.previewed && reply.seen);
      previewed = null;
    }
    const isFull = reply.done || (reply.seen && question.previewed && !reply.busy);
    if (!isFull || !reply.seen || reply.error || !fertsim.page().swept.length) return;
    const slots = [...document.querySelectorAll(".chart")];
    exact = { values: question.values, charts: Object.fromEntries(slots.map(({ id }) => [id, answerIn(id)])) };
    if (reply.done && !reply.busy) fetchSweep();
  });

  function attend({ type, target }) {
    const key = target.closest?.(".slider")?.querySelector("[data-slider]").dataset.slider;
    const isPointing = type === "pointerover";
    clearTimeout(dwellTimer);
    if (!isSwept(key)) return isPointing || (attended = null);
    if (!isPointing && target.type !== "range") return (attended = null);
    attended = key;
    if (!isPointing) return previewed || fetchSweep(); // not while an exact run is awaited
    dwellTimer = setTimeout(() => isSettled() && fetchSweep(), DWELL_MS);
  }
  for (const type of ["pointerover", "pointerdown", "focusin", "keydown"]) document.addEventListener(type, attend);
  for (const type of ["mouseup", "touchend"]) document.addEventListener(type, () => restTimer && rest());
  document.addEventListener("keyup", () => restTimer && !isSlow && rest()); // but not between quick taps
})((window.fertsim ??= {}));

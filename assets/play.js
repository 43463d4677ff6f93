// Play the years. The charts of fertsim/teaching/mechanism/play_charts.py bring all their frames, so none needs a request.
(function () {
  "use strict";
  const YEAR_MS = 450;
  const SLOTS = ["sweep", "lexis", "column"];
  const CONTROLS = `
    <button class="primary" data-step="0">Play</button>
    <button data-step="-1" aria-label="A year back">‹</button>
    <button data-step="1" aria-label="A year on">›</button>
    <input type="range" step="1" aria-label="Year">
    <span aria-hidden="true"></span>`;
  const films = {}; // by slot: the chart as it came, and its frames by year
  let year = null;
  let timer = null;
  let painting = false;

  const part = (selector) => document.querySelector(`#player ${selector}`);

  function frameOf({ chart, frames }) {
    const { shapes, title = chart.title, heights = [] } = frames[year];
    const { data, layout } = chart.figure;
    const figure = {
      data: data.map((trace, place) => (heights[place] ? { ...trace, y: heights[place] } : trace)),
      layout: { ...layout, shapes: [...layout.shapes, ...shapes], meta: undefined },
    };
    const withHeights = (cells, row) => cells.map((cell, place) => (heights[place - 1] ? heights[place - 1][row] : cell));
    return { ...chart, title, figure, rows: heights.length ? chart.rows.map(withHeights) : chart.rows };
  }

  function paint() {
    painting = false;
    for (const [id, film] of Object.entries(films)) {
      if (film.frames[year]) fertsim.drawChart(document.getElementById(id), frameOf(film));
    }
  }

  function goTo(wanted) {
    const scrubber = part("input");
    year = Math.min(Math.max(wanted, Number(scrubber.min)), Number(scrubber.max));
    scrubber.value = year;
    scrubber.setAttribute("aria-valuetext", films.column.frames[year]?.title ?? year);
    part("span").textContent = `Year ${year}`;
    // A fast scrub asks for more frames than can be drawn.
    if (!painting) requestAnimationFrame(paint);
    painting = true;
  }

  const atEnd = () => year >= Number(part("input").max);

  function pauseAt(wanted) {
    clearInterval(timer);
    timer = null;
    part("button").textContent = "Play";
    goTo(wanted);
    fertsim.keep({ at: String(year) });
  }

  function play() {
    goTo(atEnd() ? 0 : year);
    part("button").textContent = "Pause";
    fertsim.keep({ at: "" });
    timer = setInterval(() => (atEnd() ? pauseAt(year) : goTo(year + 1)), YEAR_MS);
  }

  const toggle = () => (timer ? pauseAt(year) : play());

  function build() {
    const player = document.getElementById("player");
    player.innerHTML = CONTROLS;
    player.addEventListener("click", ({ target }) => {
      if (target.dataset.step === "0") toggle();
      else if (target.dataset.step) pauseAt(year + Number(target.dataset.step));
    });
    part("input").addEventListener("input", ({ target }) => pauseAt(Number(target.value)));
    part("input").addEventListener("keydown", (event) => {
      if (event.key !== " ") return;
      event.preventDefault();
      toggle();
    });
  }

  function begin() {
    const linked = parseInt(fertsim.page().values.at);
    if (!Number.isNaN(linked)) return goTo(linked);
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return goTo(films.sweep.still);
    goTo(0);
    play();
  }

  document.addEventListener("chart-drawn", ({ target: slot }) => {
    const meta = slot.chart.figure.layout.meta;
    if (!meta?.frames) return;
    films[slot.id] = { chart: slot.chart, ...meta };
    if (!SLOTS.every((id) => films[id])) return;
    if (year === null) build();
    const years = Object.keys(meta.frames).map(Number);
    Object.assign(part("input"), { min: Math.min(...years), max: Math.max(...years) });
    if (year === null) begin();
    else goTo(year);
  });
})();

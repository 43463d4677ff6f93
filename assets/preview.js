// Draws the curves of assets/sweeps.js on a layer over Plotly's axes, as fertsim/experiments/charts.py will draw the exact ones.
(function (fertsim) {
  "use strict";
  const REACHES = [0.5, 1, 2, 4, 8, 16, 32];
  const NARROWEST_FIRST = REACHES.flatMap((down) => REACHES.map((up) => [down, up])).sort((one, other) => one[0] + one[1] - other[0] - other[1]);
  const ROOM_FOR_LABELS = 0.13;
  const LINES = ["period", "cohort", "adjusted"]; // in the chart's order
  const LINE_HEIGHT = 1.3;
  const STALE = ".slot, .chart > :is(figcaption, .tools, .scroller, h2), .chart:not(.previewed)";

  // The twin of tfr_range, and with `close` that of play_charts._close_range: the exact run must find the axis in place.
  fertsim.tfrRange = function ({ period, cohort }, close) {
    const centre = Math.round(cohort[0] * 4) / 4;
    const [lowest, highest] = [Math.min(...period, ...cohort), Math.max(...period, ...cohort)];
    const fits = ([low, high]) => highest + ROOM_FOR_LABELS * (high - low) <= high && (!low || low <= lowest - ROOM_FOR_LABELS * (high - low));
    const [low, high] = NARROWEST_FIRST.map(([down, up]) => [Math.max(centre - down, 0), centre + up]).find(fits) ?? [0, highest];
    const step = (high - low) / 10;
    return close ? [step * Math.max(Math.floor(lowest / step - 0.2), 0), step * Math.ceil(highest / step + 0.2)] : [low, high];
  };

  // Where the yearly rate goes beyond both cohort levels by more than a sweep's own error. The deepest first.
  function belliesOf({ years, period, cohort }) {
    const bellies = [-1, 1].map((sign) => {
      const edge = sign * Math.max(sign * cohort[0], sign * cohort.at(-1));
      const beyond = period.map((rate) => sign * (rate - edge));
      const depth = Math.max(...beyond);
      const at = beyond.indexOf(depth);
      let [from, to] = [at, at];
      while (from > 0 && beyond[from] > 0) from--;
      while (to < years.length - 1 && beyond[to] > 0) to++;
      return { isDip: sign < 0, edge, depth, at, from, to };
    });
    return bellies.filter(({ depth, edge }) => depth > Math.max(0.012, 0.004 * edge)).sort((one, other) => other.depth - one.depth);
  }

  // Plotly keeps the axes. They seldom change, and only then is anything laid out.
  function frameOf(plot, xRange, yRange) {
    const { xaxis, yaxis } = plot.layout;
    if (String([xaxis.range, yaxis.range]) !== String([xRange, yRange])) {
      Plotly.react(plot, plot.data, { ...plot.layout, annotations: [], xaxis: { ...xaxis, range: xRange }, yaxis: { ...yaxis, range: yRange } });
    }
    const [left, top, width, height] = ["x", "y", "width", "height"].map((name) => Number(plot.querySelector(".nsewdrag").getAttribute(name)));
    const x = (year) => left + (width * (year - xRange[0])) / (xRange[1] - xRange[0]);
    const y = (rate) => top + (height * (yRange[1] - rate)) / (yRange[1] - yRange[0]);
    return { left, top, width, height, x, y };
  }

  function pathOf({ x, y }, years, rates) {
    const step = (rate, place) => (rate === null ? "" : `${Number.isFinite(rates[place - 1]) ? "L" : "M"}${x(years[place]).toFixed(1)},${y(rate).toFixed(1)}`);
    return rates.map(step).join("");
  }

  function strokeOf({ color, width, dash }) {
    const unit = Math.max(width, 3);
    return `fill="none" stroke="${color}" stroke-width="${width}" stroke-dasharray="${{ dash: 3 * unit, dot: unit }[dash] ?? "none"}"`;
  }

  // `y` is the middle of the rows, which hold nothing that a user wrote.
  function words(rows, x, y, style) {
    const row = (text, place) => `<text x="${x}" y="${y}" dy="${0.36 + LINE_HEIGHT * (place - (rows.length - 1) / 2)}em" ${style}>${text}</text>`;
    return rows.map(row).join("");
  }

  function layerOf(slot, curves, bellies, closeRange) {
    const plot = slot.querySelector(".plot");
    const { years, period, cohort, replacement } = curves;
    const xRange = [plot.layout.xaxis.range[0], years.at(-1)];
    // Cohorts that stand at their mean age begin before the first that the sweep holds, and end beyond the chart.
    const onChart = (curves.drawn_at ?? years).filter((year) => year <= xRange[1] + 1);
    const shown = { ...curves, cohort: [cohort[0], ...cohort.slice(0, onChart.length)] };
    const [low, high] = fertsim.tfrRange(shown, closeRange);
    const frame = frameOf(plot, xRange, [low, high]);
    const { left, top, width, height, x, y } = frame;
    const size = plot.layout.font.size;
    const halfRow = 0.65 * size + 2;

    const traces = slot.chart.figure.data.filter((trace) => trace.line);
    const lines = LINES.filter((name) => curves[name]).map((name, place) => ({ ...traces[place], x: name === "cohort" ? [years[0] - 1, ...onChart] : years, y: shown[name] }));
    const colour = lines[0].line.color;
    const inside = lines.map((line) => `<path class="curve" d="${pathOf(frame, line.x, line.y)}" ${strokeOf(line.line)}/>`);
    const over = [];

    for (const { isDip, edge, at, from, to } of bellies) {
      const side = `0 ${isDip ? y(edge) : top} ${left + width} ${isDip ? top + height - y(edge) : y(edge) - top}`;
      const outline = `${pathOf(frame, years.slice(from, to + 1), period.slice(from, to + 1))}V${y(edge)}H${x(years[from])}Z`;
      inside.push(`${windowOn(...side.split(" "))}<path d="${outline}" fill="${colour}" opacity="0.16"/></svg>`);
      if (!slot.chart.directLabels) continue;
      const [across, up] = [x(years[at]), y(period[at])];
      over.push(`<circle cx="${across}" cy="${up}" r="5" fill="${colour}" stroke="white" stroke-width="1.5"/>`);
      over.push(words([`≈ ${period[at].toFixed(2)}`], across, up + (isDip ? 1 : -1) * (6 + halfRow), `fill="${colour}" text-anchor="middle"`));
    }
    if (slot.chart.directLabels && low < replacement && replacement < high) {
      inside.unshift(`<path d="M${left},${y(replacement)}h${width}" ${strokeOf({ color: "var(--muted)", width: 1, dash: "dot" })}/>`);
      const level = y(replacement) + (cohort.at(-1) > replacement ? halfRow : -halfRow);
      over.push(words([`Replacement ${replacement.toFixed(2)}`], left + width - 2, level, `fill="var(--muted)" text-anchor="end"`));
    }
    const figure = { data: lines, layout: { ...slot.chart.figure.layout, yaxis: { range: [low, high] }, annotations: [] } };
    for (const { text, y: share, font } of fertsim.sized({ ...slot.chart, figure }, plot.layout.width, plot.layout.height, size).layout.annotations) {
      over.push(words(text.replace(/<\/?b>/g, "").split("<br>"), left + width + 6, top + height * (1 - share), `fill="${font.color}" font-weight="bold"`));
    }
    return `${windowOn(left, top, width, height)}${inside.join("")}</svg>${over.join("")}`;
  }

  // Opens an element that clips what it holds, and keeps the layer's coordinates.
  const windowOn = (x, y, width, height) => `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">`;

  // In the title's place: figures alone, marked as rough.
  function readingOf({ period, cohort }, [belly]) {
    const yearly = belly ? `Yearly ${belly.isDip ? "low" : "high"} ≈ ${period[belly.at].toFixed(2)}` : `Yearly rate → ≈ ${period.at(-1).toFixed(2)}`;
    const families = `Families ${cohort[0].toFixed(2)} → ≈ ${cohort.at(-1).toFixed(2)}`;
    return `<span class="families">${families}</span> <span class="yearly">${yearly}</span> <small>preview</small>`;
  }

  function markStale(slot, isStale) {
    slot.classList.toggle("previewed", isStale);
    for (const part of document.querySelectorAll(isStale ? STALE : ".stale")) {
      part.classList.toggle("stale", isStale);
      // The story stays in reach, so that a screen reader hears its successor.
      if (part.closest(".chart")) part.inert = isStale;
    }
  }

  fertsim.showPreview = function (slot, curves, closeRange) {
    if (!slot.querySelector(".preview")) {
      slot.querySelector(".plot").insertAdjacentHTML("beforeend", `<svg class="preview" aria-hidden="true"></svg>`);
      slot.insertAdjacentHTML("beforeend", `<div class="reading" aria-hidden="true"></div>`);
    }
    if (!slot.classList.contains("previewed")) markStale(slot, true);
    slot.held = true;
    const bellies = belliesOf(curves);
    slot.querySelector(".preview").innerHTML = layerOf(slot, curves, bellies, closeRange);
    slot.querySelector(".reading").innerHTML = readingOf(curves, bellies);
    slot.dispatchEvent(new CustomEvent("preview-drawn", { bubbles: true, detail: curves }));
  };

  // The layer stays until Plotly has drawn the chart under it, so that no frame is empty or old.
  fertsim.endPreview = function (slot, chart) {
    Object.assign(slot, { held: false, lastContent: null });
    fertsim.drawChart(slot, chart);
  };

  document.addEventListener("chart-drawn", ({ target: slot }) => {
    if (slot.classList.contains("previewed") && !slot.held) markStale(slot, false);
  });
})((window.fertsim ??= {}));

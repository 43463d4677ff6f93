// Draws the curves of assets/sweeps.js on a layer over Plotly's axes, as fertsim/experiments/charts.py will draw the exact ones.
(function (fertsim) {
  "use strict";
  const REACHES = [0.5, 1, 2, 4, 8, 16, 32];
  const NARROWEST_FIRST = REACHES.flatMap((down) => REACHES.map((up) => [down, up])).sort((one, other) => one[0] + one[1] - other[0] - other[1]);
  const ROOM_FOR_LABELS = 0.13;
  const LINES = ["period", "cohort", "adjusted"]; // in the chart's order
  const LINE_HEIGHT = 1.3;
  const STALE = ".slot, .previewed > :is(figcaption, .tools, .scroller), .chart:not(.previewed)";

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

  // Plotly's choice of ticks. For it to draw a new scale would cost several frames.
  fertsim.ticksOf = function ([low, high], pixels) {
    const rough = (high - low) / (Math.min(Math.max(pixels / 40, 4), 9) + 1);
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [2, 5, 10].find((multiple) => multiple > rough / power);
    const [first, last] = [Math.ceil(low / step - 1e-6), Math.floor(high / step + 1e-6)];
    return Array.from({ length: last - first + 1 }, (_, place) => Number(((first + place) * step).toFixed(6)));
  };

  const boxOf = (plot) => ["x", "y", "width", "height"].map((name) => Number(plot.querySelector(".nsewdrag").getAttribute(name)));

  // Plotly keeps the years, and the room for the ticks' labels. Those seldom change, and only then is anything laid out.
  function frameOf(plot, xRange, yRange) {
    const { xaxis, yaxis } = plot.layout;
    const digits = (range) => Math.max(...fertsim.ticksOf(range, boxOf(plot).at(-1)).map((tick) => String(tick).length));
    if (String(xaxis.range) !== String(xRange) || digits(yaxis.range) !== digits(yRange)) {
      Plotly.react(plot, plot.data, { ...plot.layout, annotations: [], xaxis: { ...xaxis, range: xRange }, yaxis: { ...yaxis, range: yRange } });
    }
    const [left, top, width, height] = boxOf(plot);
    const x = (year) => left + (width * (year - xRange[0])) / (xRange[1] - xRange[0]);
    const y = (rate) => top + (height * (yRange[1] - rate)) / (yRange[1] - yRange[0]);
    return { left, top, width, height, x, y, yRange, layout: plot.layout, size: plot.layout.font.size };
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

  // Shows only so much of the content, which keeps the layer's coordinates.
  const clipped = (content, x, y, width, height) => `<svg x="${x}" y="${y}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">${content}</svg>`;
  const halfRow = ({ size }) => (LINE_HEIGHT * size) / 2 + 2;
  const dot = (x, y) => `<circle cx="${x}" cy="${y}" r="5" fill="var(--period)" stroke="white" stroke-width="1.5"/>`;

  function scaleOf({ left, top, width, height, y, yRange, layout }) {
    const ticks = fertsim.ticksOf(yRange, height);
    const grid = ticks.map(y).filter((at) => at > top + 1 && at < top + height - 1).map((at) => `M${left},${at}h${width}`);
    const labels = ticks.map((tick) => words([tick], left - 1, y(tick), `class="tick" fill="${layout.font.color}" text-anchor="end"`));
    return `<path d="${grid.join("")}" stroke="${layout.yaxis.gridcolor}" shape-rendering="crispEdges"/>${labels.join("")}`;
  }

  function shadeOf(frame, { years, period }, { isDip, edge, from, to }) {
    const { left, top, width, height, x, y } = frame;
    const outline = `${pathOf(frame, years.slice(from, to + 1), period.slice(from, to + 1))}V${y(edge)}H${x(years[from])}Z`;
    const [start, end] = isDip ? [y(edge), top + height] : [top, y(edge)];
    return clipped(`<path d="${outline}" fill="var(--period)" opacity="0.16"/>`, left, start, width, end - start);
  }

  function extremeOf(frame, { years, period }, { isDip, at }) {
    const [x, y] = [frame.x(years[at]), frame.y(period[at])];
    return dot(x, y) + words([`≈ ${period[at].toFixed(2)}`], x, y + (isDip ? 1 : -1) * (6 + halfRow(frame)), `fill="var(--period)" text-anchor="middle"`);
  }

  function replacementOf(frame, { cohort, replacement }) {
    const { left, top, width, height } = frame;
    const y = frame.y(replacement);
    if (replacement === null || y <= top || y >= top + height) return "";
    const line = `<path d="M${left},${y}h${width}" ${strokeOf({ color: "var(--muted)", width: 1, dash: "dot" })}/>`;
    const level = y + (cohort.at(-1) > replacement ? 1 : -1) * halfRow(frame);
    return line + words([`Replacement ${replacement.toFixed(2)}`], left + width - 2, level, `fill="var(--muted)" text-anchor="end"`);
  }

  function namesOf({ left, top, width, height, size, yRange, layout }, chart, lines) {
    const figure = { data: lines, layout: { ...chart.figure.layout, yaxis: { range: yRange }, annotations: [] } };
    const name = ({ text, y, font }) => words(text.replace(/<\/?b>/g, "").split("<br>"), left + width + 6, top + height * (1 - y), `fill="${font.color}" font-weight="bold"`);
    return fertsim.sized({ ...chart, figure }, layout.width, layout.height, size).layout.annotations.map(name);
  }

  // The year that is being played, and a veil over those to come.
  function markerOf({ left, top, width, height, x, y, layout }, { years, period }) {
    const year = layout.shapes?.find(({ type }) => type === "circle")?.xanchor;
    if (!years.includes(year)) return "";
    const veil = `<path d="M${x(year)},${top}H${left + width}v${height}H${x(year)}Z" fill="white" opacity="0.75"/>`;
    return `${veil}<path d="M${x(year)},${top}v${height}" stroke="var(--period)" stroke-width="1.5"/>${dot(x(year), y(period[years.indexOf(year)]))}`;
  }

  function layerOf(slot, curves, bellies, isPlayed) {
    const { chart } = slot;
    const { years, cohort } = curves;
    // Cohorts that stand at their mean age begin before the first that the sweep holds, and end beyond the chart.
    const cohortYears = [years[0] - 1, ...(curves.drawn_at ?? years).filter((year) => year <= years.at(-1) + 1)];
    const shown = { ...curves, cohort: [cohort[0], ...cohort].slice(0, cohortYears.length) };
    slot.previewRange = fertsim.tfrRange(shown, isPlayed);
    const frame = frameOf(slot.querySelector(".plot"), [years[0], years.at(-1)], slot.previewRange);

    const styles = chart.figure.data.filter((trace) => trace.line);
    const lines = LINES.filter((name) => curves[name]).map((name, place) => ({ ...styles[place], x: name === "cohort" ? cohortYears : years, y: shown[name] }));
    const paths = lines.map(({ x, y, line }) => `<path class="curve" d="${pathOf(frame, x, y)}" ${strokeOf(line)}/>`);
    const plotted = [clipped(paths.join(""), frame.left, frame.top, frame.width, frame.height), ...bellies.map((belly) => shadeOf(frame, curves, belly))];
    if (isPlayed) return [scaleOf(frame), ...plotted, markerOf(frame, curves)].join("");
    return [scaleOf(frame), replacementOf(frame, curves), ...plotted, ...bellies.map((belly) => extremeOf(frame, curves, belly)), ...namesOf(frame, chart, lines)].join("");
  }

  // In the title's place: figures alone, marked as rough.
  function readingOf({ period, cohort }, [belly]) {
    const yearly = belly ? `Yearly ${belly.isDip ? "low" : "high"} ≈ ${period[belly.at].toFixed(2)}` : `Yearly rate ≈ ${period.at(-1).toFixed(2)}`;
    const families = `Families ≈ ${cohort.at(-1).toFixed(2)} (from ${cohort[0].toFixed(2)})`;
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

  fertsim.showPreview = function (slot, curves, isPlayed) {
    if (!slot.querySelector(".preview")) {
      slot.querySelector(".plot").insertAdjacentHTML("beforeend", `<svg class="preview" aria-hidden="true"></svg>`);
      slot.insertAdjacentHTML("beforeend", `<div class="reading" aria-hidden="true"></div>`);
    }
    if (!slot.classList.contains("previewed")) markStale(slot, true);
    slot.held = true;
    const bellies = belliesOf(curves);
    slot.querySelector(".preview").innerHTML = layerOf(slot, curves, bellies, isPlayed);
    slot.querySelector(".reading").innerHTML = readingOf(curves, bellies);
    slot.dispatchEvent(new CustomEvent("preview-drawn", { bubbles: true, detail: curves }));
  };

  // The layer stays until Plotly has drawn the chart under it, so that no frame is empty or old.
  fertsim.endPreview = function (slot, chart, isItsRun) {
    const range = slot.previewRange;
    const heights = chart.figure.data.filter((trace) => trace.line).slice(0, 2).flatMap((trace) => trace.y);
    const fits = isItsRun && heights.every((height) => range[0] <= height && height <= range[1]);
    Object.assign(slot, { held: false, lastContent: null, keptAxis: fits && { range, under: identityOf(chart) } });
    fertsim.drawChart(slot, chart);
  };

  // On the edge between two axes, a preview and its exact run may fall on different sides. The preview's axis stays.
  const identityOf = ({ title, figure }) => `${title} ${figure.layout.yaxis?.range}`;
  fertsim.onKeptAxis = function ({ chart, keptAxis }) {
    if (!keptAxis || keptAxis.under !== identityOf(chart)) return chart;
    const { layout } = chart.figure;
    return { ...chart, figure: { ...chart.figure, layout: { ...layout, yaxis: { ...layout.yaxis, range: keptAxis.range } } } };
  };

  document.addEventListener("chart-drawn", ({ target: slot }) => {
    if (slot.classList.contains("previewed") && !slot.held) markStale(slot, false);
  });
})((window.fertsim ??= {}));

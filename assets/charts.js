// Draws a Chart (fertsim/charts/chart.py) in its slot, with its table of numbers and its downloads.
(function (fertsim) {
  "use strict";
  const CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };
  const NARROW_PX = 560;
  const LABEL_WIDTH_EM = 12.4; // enough for the widest system fonts
  const NARROW_LABEL_WIDTH_EM = 7.6;
  const PICTURE = { width: 1100, height: 680 };
  const INSIDE = `
    <h2></h2>
    <div class="plot" role="img"></div>
    <figcaption><span class="chart-note"></span> <span class="source"></span></figcaption>
    <div class="tools">
      <button data-tool="table" aria-expanded="false">Table</button>
      <button data-tool="csv" aria-label="Download as CSV">CSV</button>
      <button data-tool="png" aria-label="Download as PNG">PNG</button>
      <button data-tool="svg" aria-label="Download as SVG">SVG</button>
    </div>
    <div class="scroller" role="group" tabindex="0" hidden></div>`;

  const plotlyLoaded = new Promise((loaded) => document.addEventListener("DOMContentLoaded", loaded));
  const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

  function wrap(text, width) {
    const lines = [""];
    for (const word of text.match(/\([^)]{0,17}\)\S*|\S+/g) ?? []) {
      if (lines.at(-1) && lines.at(-1).length + word.length >= width) lines.push(word);
      else lines.push(`${lines.pop()} ${word}`.trim());
    }
    return lines;
  }

  // Names each line in the right margin, level with its end, and pushed apart where ends are close.
  function labelLines(figure, height, narrow) {
    const { layout } = figure;
    const size = layout.font.size;
    const lines = figure.data.filter((trace) => trace.showlegend && trace.line && trace.y.some((y) => y !== null));
    const heights = lines.flatMap((trace) => trace.y).filter((y) => y !== null);
    const [low, high] = layout.yaxis.range ?? [Math.min(...heights), Math.max(...heights)];
    const room = height - layout.margin.t - layout.margin.b;
    const labels = lines.map((trace) => {
      const rows = narrow ? wrap(trace.name.replace(/ \(\w+ TFR\)/, ""), 11) : wrap(trace.name, 19);
      const wanted = (room * (trace.y.findLast((y) => y !== null) - low)) / (high - low || 1);
      trace.showlegend = false;
      return { rows, colour: trace.line.color, half: rows.length * size * 0.65 + 3, at: wanted };
    });
    labels.sort((one, other) => one.at - other.at);
    for (let pass = 0; pass < 40; pass++) {
      labels.forEach((label, place) => {
        const below = labels[place - 1];
        const overlap = below ? below.at + below.half + label.half - label.at : 0;
        if (overlap > 0) [below.at, label.at] = [below.at - overlap / 2, label.at + overlap / 2];
        label.at = Math.min(Math.max(label.at, label.half), room - label.half);
      });
    }
    const inMargin = { xref: "paper", yref: "paper", x: 1, xanchor: "left", yanchor: "middle", align: "left" };
    for (const { rows, colour, at } of labels) {
      const text = `<b>${rows.join("<br>")}</b>`;
      layout.annotations.push({ ...inMargin, y: at / room, text, font: { color: colour }, showarrow: false, xshift: 4 });
    }
    layout.margin.r = (narrow ? NARROW_LABEL_WIDTH_EM : LABEL_WIDTH_EM) * size;
    layout.showlegend = figure.data.some((trace) => trace.showlegend);
  }

  function sized(chart, width, height, fontSize, margin = {}) {
    const figure = structuredClone(chart.figure);
    Object.assign(figure.layout, { width, height });
    Object.assign(figure.layout.margin, margin);
    figure.layout.font.size = fontSize;
    const narrow = width < NARROW_PX;
    if (chart.directLabels && (!narrow || figure.layout.meta?.labelsWhenNarrow)) labelLines(figure, height, narrow);
    return figure;
  }

  async function redraw(slot) {
    await plotlyLoaded;
    // A drag's next move comes just before the next frame. Let it reach the server first, which then works while we draw.
    if (document.querySelector("[data-slider] :active")) await new Promise(requestAnimationFrame);
    const plot = slot.querySelector(".plot");
    if (slot.held) return; // by a preview, which draws it when it ends
    if (!plot?.clientWidth) return; // folded away; drawn when it gets a size
    plot.drawnAt = `${plot.clientWidth} ${plot.clientHeight}`;
    const fontSize = parseFloat(getComputedStyle(plot).fontSize);
    const { data, layout } = sized(fertsim.onKeptAxis(slot), plot.clientWidth, plot.clientHeight, fontSize);
    await Plotly.react(plot, data, layout, CONFIG);
    slot.dispatchEvent(new CustomEvent("chart-drawn", { bubbles: true }));
  }

  const resized = new ResizeObserver((entries) => {
    for (const { target: plot } of entries) {
      if (plot.isConnected && plot.drawnAt !== `${plot.clientWidth} ${plot.clientHeight}`) redraw(plot.parentNode);
    }
  });

  function fillTable(slot) {
    const { title, headings, rows } = slot.chart;
    const table = document.createElement("table");
    const addRow = (part, cells, scope) => {
      const row = part.insertRow();
      cells.forEach((value, place) => {
        const isHeading = scope === "col" || place === 0;
        const cell = row.appendChild(document.createElement(isHeading ? "th" : "td"));
        if (isHeading) cell.scope = scope;
        const isFigure = typeof value === "number" && place > 0;
        const digits = Math.abs(value) >= 1000 || Number.isInteger(value) ? 0 : 4;
        cell.textContent = isFigure ? value.toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits }) : (value ?? "–");
      });
    };
    addRow(table.createTHead(), headings, "col");
    const body = table.createTBody();
    for (const cells of rows) addRow(body, cells, "row");
    const scroller = slot.querySelector(".scroller");
    scroller.setAttribute("aria-label", `Numbers of the chart: ${title}`);
    scroller.replaceChildren(table);
  }

  function csv({ headings, rows }) {
    const field = (value) => {
      if (typeof value !== "string") return value ?? "";
      // A spreadsheet would run text that starts like a formula.
      return `"${(/^\s*[=+\-@]|^[\t\r]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
    };
    const lines = [headings, ...rows].map((cells) => cells.map(field).join(",") + "\r\n");
    return new Blob(["\ufeff", ...lines], { type: "text/csv" });
  }

  // A picture leaves the page, so it takes its title and source along.
  async function picture(slot, format) {
    const { chart } = slot;
    const title = wrap(chart.title, 95).map(literal);
    const caption = wrap(`${chart.note} Source: ${chart.source}.`, 170).map(literal);
    const margin = { t: 58 + chart.figure.layout.margin.t + 26 * title.length, b: 70 + 16 * caption.length };
    // A chart of many rows needs the height that it has on the page.
    const height = Math.max(PICTURE.height, slot.querySelector(".plot").clientHeight + 120);
    const figure = sized(chart, PICTURE.width, height, 14, margin);
    figure.layout.title = { text: `<b>${title.join("<br>")}</b>`, x: 0.02, y: 1 - 27 / height, yanchor: "top", font: { size: 19 } };
    const atFoot = { xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", yshift: -58 };
    figure.layout.annotations.push({ ...atFoot, text: caption.join("<br>"), align: "left", showarrow: false, font: { size: 11 } });
    const address = await Plotly.toImage(figure, { format, ...PICTURE, height, scale: format === "png" ? 2 : 1 });
    return (await fetch(address)).blob();
  }

  document.addEventListener("click", async ({ target }) => {
    const tool = target.dataset.tool;
    if (!tool) return;
    const slot = target.closest(".chart");
    if (tool === "table") {
      const scroller = slot.querySelector(".scroller");
      scroller.hidden = !scroller.hidden;
      target.setAttribute("aria-expanded", !scroller.hidden);
      fillTable(slot);
    } else {
      fertsim.save(`fertsim-${slot.id}.${tool}`, tool === "csv" ? csv(slot.chart) : await picture(slot, tool));
    }
  });

  fertsim.sized = sized;
  fertsim.drawChart = function (slot, chart) {
    slot.hidden = !chart;
    const text = JSON.stringify(chart);
    if (!chart || slot.lastContent === text) return;
    Object.assign(slot, { chart, lastContent: text });
    if (!slot.firstChild) {
      slot.innerHTML = INSIDE;
      resized.observe(slot.querySelector(".plot"));
    }
    slot.querySelector("h2").textContent = chart.title;
    slot.querySelector(".plot").setAttribute("aria-label", `Chart: ${chart.title}`);
    slot.querySelector(".chart-note").textContent = chart.note;
    slot.querySelector(".source").textContent = `Source: ${chart.source}.`;
    if (!slot.querySelector(".scroller").hidden) fillTable(slot);
    redraw(slot);
  };

  // The callback of the stores that the slots hold.
  ((window.dash_clientside ??= {}).fertsim ??= {}).drawCharts = function () {
    const { triggered, inputs_list: [stores] } = window.dash_clientside.callback_context;
    const changed = new Set(triggered.map((each) => each.prop_id));
    for (const { id, value } of stores) {
      if (value !== undefined && changed.has(`${JSON.stringify(id)}.data`)) fertsim.drawChart(document.getElementById(id.chart), value);
    }
  };
})((window.fertsim ??= {}));

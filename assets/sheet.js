// A file's sheet as a grid to mark cells on (layouts/components/sheet.py), and cells pasted in place of a file.
// Only the cells in sight are drawn, and the server sends them a tile at a time, so a sheet may have any length.
window.fertsim = window.fertsim || {};

(function (fertsim) {
  "use strict";
  const [HEIGHT, WIDTH, SIDE] = [22, 84, 52];
  const ROWS_IN_SIGHT = 13;
  const TALLEST = 4e6; // browsers cap an element's height
  const MEANINGS = { value: "read as a value", age: "read as an age", year: "read as a year", unplaced: "not understood" };
  const STEPS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

  let sheet = null; // as the server describes it
  let scroller, cells, status;
  let tiles = new Map();
  let outdated = new Map(); // shown until the tiles of a new reading arrive
  let awaited = null;
  let markWhenKnown = null;
  let first = { row: 0, column: 0 };
  let anchor = first;
  let focus = first;
  let whole = ""; // "row" or "column"
  let dragging = false;
  let openedFor = "";
  const lines = new Map();

  const clamp = (number, highest) => Math.max(0, Math.min(number, highest));
  const span = (side) => [anchor[side], focus[side]].sort((a, b) => a - b);
  const within = (number, [low, high]) => low <= number && number <= high;
  const letters = (column) => (column >= 26 ? letters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
  const corner = (row, column) => `${row - (row % sheet.tile[0])},${column - (column % sheet.tile[1])}`;
  const columnsInSight = () => Math.max(1, Math.floor((scroller.clientWidth - SIDE) / WIDTH));
  const lastFirst = () => ({ row: Math.max(sheet.rows - ROWS_IN_SIGHT, 0), column: Math.max(sheet.columns - columnsInSight(), 0) });
  const room = () => ({ row: scroller.scrollHeight - scroller.clientHeight, column: scroller.scrollWidth - scroller.clientWidth });

  function element(className, attributes = {}, text = "") {
    const made = Object.assign(document.createElement("div"), { className, textContent: text });
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    return made;
  }

  function cellAt(row, column) {
    const key = corner(row, column);
    if (!tiles.has(key) && !awaited) {
      awaited = setTimeout(() => ((awaited = null), draw()), 10000); // asks again if no answer comes
      fertsim.act("sheet-cells", key);
    }
    const tile = tiles.get(key) ?? outdated.get(key);
    const at = (table) => table[row - tile.row]?.[column - tile.column] ?? "";
    return tile ? { text: at(tile.texts), fate: at(tile.fates) } : { text: "", fate: "" };
  }

  // As a spreadsheet names it; null until the rows' numbers have arrived.
  function selection() {
    const [top, bottom] = span("row").map((row) => lines.get(row));
    const [left, right] = span("column").map(letters);
    if (whole === "column") return `${left}:${right}`;
    if (!top || !bottom) return null;
    return whole === "row" ? `${top}:${bottom}` : [...new Set([left + top, right + bottom])].join(":");
  }

  function drawCell(row, column) {
    const { text, fate } = cellAt(row, column);
    const selected = (whole === "column" || within(row, span("row"))) && (whole === "row" || within(column, span("column")));
    const cell = element(MEANINGS[fate] ? fate : fate && "set-aside", { role: "gridcell", "aria-colindex": column + 2, "aria-selected": selected }, text);
    Object.assign(cell.dataset, { row, column });
    cell.title = fate ? `${text}: ${MEANINGS[fate] ?? `set aside (${fate})`}` : text;
    if (!fate && text.length > 10 && [1, 2, 3].every((next) => column + next >= sheet.columns || !cellAt(row, column + next).text)) {
      cell.classList.add("spills");
    }
    if (row === focus.row && column === focus.column) {
      cell.classList.add("current");
      cell.id = `sheet-cell-${row}-${column}`;
      scroller.setAttribute("aria-activedescendant", cell.id);
    }
    return cell;
  }

  function draw() {
    if (!sheet) return;
    const from = (start, count, end) => Array.from({ length: Math.min(count, end - start) }, (_, step) => start + step);
    const columns = from(first.column, columnsInSight() + 1, sheet.columns);
    const top = element("", { role: "row", "aria-rowindex": 1 });
    top.append(element("", { role: "columnheader" }, "Row"));
    top.append(...columns.map((column) => element("", { role: "columnheader", "data-column": column }, letters(column))));
    scroller.removeAttribute("aria-activedescendant");
    const rows = from(first.row, ROWS_IN_SIGHT, sheet.rows).map((row) => {
      const line = element("", { role: "row", "aria-rowindex": row + 2 });
      const drawn = columns.map((column) => drawCell(row, column));
      line.append(element("", { role: "rowheader", "data-row": row }, lines.get(row) ?? "…"), ...drawn);
      return line;
    });
    cells.style.width = `${scroller.clientWidth}px`;
    cells.replaceChildren(top, ...rows);
    const [range, current] = [selection(), cells.querySelector(".current")];
    const words = range?.includes(":") ? `${range} selected` : `${range ?? "…"}  ${current?.title ?? ""}`;
    if (status.textContent !== words) status.textContent = words;
    if (markWhenKnown && range) mark(markWhenKnown);
  }

  function mark(key) {
    const range = selection();
    markWhenKnown = range ? null : key;
    if (range) fertsim.set({ [key]: range, ...sheet.settings });
  }

  function moveTo(row, column, extend) {
    focus = { row: clamp(row, sheet.rows - 1), column: clamp(column, sheet.columns - 1) };
    if (!extend) [anchor, whole] = [focus, ""];
    const inSight = (side, count) => Math.max(Math.min(first[side], focus[side]), focus[side] - count + 1);
    first = { row: inSight("row", ROWS_IN_SIGHT), column: inSight("column", columnsInSight()) };
    const offset = (side) => (first[side] / (lastFirst()[side] || 1)) * room()[side];
    scroller.scrollTo(offset("column"), offset("row"));
    draw();
  }

  function scrolled() {
    const at = (side, offset) => clamp(Math.round((offset / (room()[side] || 1)) * lastFirst()[side]), lastFirst()[side]);
    first = { row: at("row", scroller.scrollTop), column: at("column", scroller.scrollLeft) };
    draw();
  }

  function keyed(event) {
    const { key, shiftKey } = event;
    const far = event.ctrlKey || event.metaKey;
    const button = !far && !event.altKey && /^[a-z]$/i.test(key) && document.querySelector(`[data-letter="${key.toLowerCase()}"]`);
    if (STEPS[key]) {
      const [down, across] = STEPS[key].map((step) => step * (far ? 1e9 : 1));
      moveTo(focus.row + down, focus.column + across, shiftKey);
    } else if (key === "PageDown" || key === "PageUp") {
      moveTo(focus.row + (key === "PageUp" ? -ROWS_IN_SIGHT : ROWS_IN_SIGHT), focus.column, shiftKey);
    } else if (key === "Home" || key === "End") {
      const end = key === "End" ? Infinity : 0;
      moveTo(far ? end : focus.row, end, shiftKey);
    } else if (key === " " && (far || shiftKey)) {
      whole = far ? "column" : "row";
      draw();
    } else if (button) mark(button.dataset.mark);
    else return;
    event.preventDefault();
  }

  function pointedAt(event, extend) {
    const { row, column } = document.elementFromPoint(event.clientX, event.clientY)?.dataset ?? {};
    if (row === undefined && column === undefined) return false;
    moveTo(Number(row ?? first.row), Number(column ?? first.column), extend);
    if (!extend) whole = row === undefined ? "column" : column === undefined ? "row" : "";
    draw();
    return true;
  }

  function build(host) {
    scroller = element("sheet-scroller", { role: "grid", tabindex: 0, "aria-label": "The file’s cells", "aria-multiselectable": true });
    cells = element("sheet-window", { role: "rowgroup" });
    status = element("sheet-status", { role: "status" });
    const view = element("sheet-view");
    view.append(cells);
    scroller.append(view, element("sheet-extent"));
    for (const [name, size] of Object.entries({ "cell-height": HEIGHT, "cell-width": WIDTH, "side-width": SIDE })) {
      scroller.style.setProperty(`--${name}`, `${size}px`);
    }
    host.replaceChildren(scroller, status);
    scroller.addEventListener("scroll", scrolled);
    scroller.addEventListener("keydown", keyed);
    cells.addEventListener("pointerdown", (event) => {
      if (event.pointerType === "touch" || event.button) return;
      event.preventDefault();
      scroller.focus({ preventScroll: true });
      dragging = pointedAt(event, event.shiftKey);
    });
    // A finger's drag scrolls, so its second tap gives the other corner.
    cells.addEventListener("pointerup", (event) => {
      if (event.pointerType !== "touch") return;
      const extend = scroller.dataset.tapped === "once";
      if (pointedAt(event, extend)) scroller.dataset.tapped = extend || whole ? "" : "once";
    });
    new ResizeObserver(draw).observe(scroller);
  }

  function take(tile) {
    tiles.set(`${tile.row},${tile.column}`, tile);
    tile.lines.forEach((line, step) => lines.set(tile.row + step, line));
  }

  function show(host, next) {
    if (!host.firstChild) build(host);
    const same = next.id === sheet?.id;
    [outdated, tiles, sheet] = [same ? tiles : new Map(), new Map(), next];
    const extent = scroller.lastChild.style;
    extent.height = `${Math.min((sheet.rows + 1) * HEIGHT, TALLEST)}px`;
    extent.width = `${SIDE + sheet.columns * WIDTH}px`;
    scroller.style.height = `${(Math.min(sheet.rows, ROWS_IN_SIGHT) + 1) * HEIGHT + 18}px`;
    scroller.setAttribute("aria-rowcount", sheet.rows + 1);
    scroller.setAttribute("aria-colcount", sheet.columns + 1);
    if (!same) lines.clear();
    take(sheet.cells);
    if (same) draw();
    else moveTo(0, 0);
    if (sheet.opens && openedFor !== sheet.id) fertsim.keep({ [sheet.opens]: "1" });
    if (sheet.opens) openedFor = sheet.id;
  }

  function heard() {
    const host = document.querySelector(".sheet-grid");
    const [next, tile] = ["file-sheet", "file-cells"].map((id) => JSON.parse(document.getElementById(id).textContent || "null"));
    if (!next) {
      sheet = null;
      return host.replaceChildren();
    }
    if (next.stamp !== sheet?.stamp) show(host, next);
    if (tile?.stamp === sheet.stamp && !tiles.has(`${tile.row},${tile.column}`)) {
      clearTimeout(awaited);
      awaited = null;
      take(tile);
      draw();
    }
  }

  const observed = new WeakSet();
  document.addEventListener("values-shown", () => {
    const slots = document.getElementById("file-sheet")?.parentElement;
    if (!slots || observed.has(slots)) return;
    observed.add(slots);
    new MutationObserver(heard).observe(slots, { childList: true, characterData: true, subtree: true });
    heard();
  });
  document.addEventListener("click", ({ target }) => {
    if (!target.dataset.mark || !sheet) return;
    mark(target.dataset.mark);
    scroller.dataset.tapped = "";
  });
  document.addEventListener("pointerup", () => (dragging = false));
  document.addEventListener("pointermove", (event) => {
    if (!dragging || (pointedAt(event, true) && event.clientY > scroller.getBoundingClientRect().top + HEIGHT)) return;
    const box = scroller.getBoundingClientRect();
    const beyond = (at, low, high) => (at > high ? 1 : at < low ? -1 : 0);
    const down = whole === "column" ? 0 : beyond(event.clientY, box.top + HEIGHT, box.bottom);
    moveTo(focus.row + down, focus.column + beyond(event.clientX, box.left, box.right), true);
  });

  // Cells pasted into the box for it, or onto the page, are a file like any other.
  document.addEventListener("paste", (event) => {
    const box = document.querySelector("[data-paste]");
    const text = event.clipboardData.getData("text/plain");
    const elsewhere = event.target !== box && (event.target.closest?.("input, textarea") || !/\t.*\n/.test(text));
    if (!box?.closest(".data-source").checkVisibility() || elsewhere || !text.trim()) return;
    event.preventDefault();
    fertsim.act("upload", "", [new File([text], box.dataset.paste)]);
  });
})(window.fertsim);

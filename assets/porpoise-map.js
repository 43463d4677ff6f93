// Lays a real link over each tile of a map (fertsim/teaching/mechanism/porpoise_map_charts.py). Tab enters the map; arrows move in it.
(function () {
  "use strict";
  const MOVES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

  function addTiles(slot) {
    const tiles = Object.assign(document.createElement("div"), { className: "tiles" });
    tiles.setAttribute("role", "group");
    tiles.addEventListener("focusin", ({ target }) => {
      for (const link of tiles.children) link.tabIndex = link === target ? 0 : -1;
    });
    tiles.addEventListener("keydown", (event) => {
      if (!MOVES[event.key] || event.altKey || event.metaKey) return;
      event.preventDefault();
      const [right, down] = MOVES[event.key];
      const place = [...tiles.children].indexOf(event.target);
      const column = (place % tiles.columns) + right;
      if (column >= 0 && column < tiles.columns) tiles.children[place + right + down * tiles.columns]?.focus();
    });
    slot.querySelector(".plot").after(tiles);
    return tiles;
  }

  document.addEventListener("chart-drawn", ({ target: slot }) => {
    const rows = slot.chart.figure.layout.meta?.links;
    if (!rows) return;
    const tiles = slot.querySelector(".tiles") ?? addTiles(slot);
    const links = rows.flat();
    // The elements stay when a draft is refined, so that the keyboard's focus does too.
    if (tiles.children.length !== links.length) {
      const blank = (_, place) => Object.assign(document.createElement("a"), { tabIndex: place ? -1 : 0 });
      tiles.replaceChildren(...links.map(blank));
    }
    links.forEach(({ name, href }, place) => Object.assign(tiles.children[place], { href: document.documentElement.dataset.root + href, title: name }));
    tiles.setAttribute("aria-label", slot.chart.title);
    tiles.columns = rows[0].length;
    const area = slot.querySelector(".nsewdrag").getBoundingClientRect();
    const frame = slot.querySelector(".plot").getBoundingClientRect();
    tiles.style.cssText = `grid-template-columns: repeat(${tiles.columns}, 1fr); width: ${area.width}px;
      height: ${area.height}px; margin: ${area.top - frame.top}px 0 0 ${area.left - frame.left}px`;
  });
})();

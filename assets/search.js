// A box that finds one among many options: Search in layouts/components/controls.py.
// The browser's own list suggests them. Any other text goes to the server, which knows the other spellings.
window.fertsim = window.fertsim || {};

(function (fertsim) {
  "use strict";
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
  const holderOf = (target) => target.closest?.("[data-search]");

  function build(holder) {
    const { box: id, options, unlisted } = holder.dataset;
    const offered = JSON.parse(options);
    holder.names = new Map([...offered, ...JSON.parse(unlisted)]);
    const list = make("datalist", { id: `${id}-list` });
    // Firefox shows and searches the label alone, so it repeats the name.
    for (const [, name, others] of offered) list.append(make("option", { value: name, label: others ? `${name} · ${others}` : name }));
    const box = make("input", { id, type: "text", autocomplete: "off", spellcheck: false, maxLength: 100, enterKeyHint: "search" });
    box.setAttribute("list", list.id);
    holder.append(box, list);
  }

  function show(holder) {
    const value = fertsim.page().values[holder.dataset.search];
    const box = holder.firstChild;
    holder.dataset.value = value;
    box.value = box.placeholder = holder.names.get(value) ?? value;
  }

  // The start of a name is enough once the list suggests nothing else. Three letters may be another country's code.
  function onlySuggestion(holder, text) {
    const typed = text.toLowerCase();
    const suggested = [...holder.firstChild.list.options].filter(({ label }) => label.toLowerCase().includes(typed));
    return typed.length > 3 && suggested.length === 1 && suggested[0].value.toLowerCase().startsWith(typed) && suggested[0].value;
  }

  function find(holder) {
    const key = holder.dataset.search;
    const text = holder.firstChild.value.trim();
    const meant = onlySuggestion(holder, text) || text;
    const [value] = [...holder.names].find(([, name]) => name === meant) ?? [];
    if (value) fertsim.found({ [key]: value });
    else if (text) fertsim.act("find", `${key}=${text}`);
  }

  fertsim.found = function (values) {
    for (const [key, value] of Object.entries(values)) {
      const holder = document.querySelector(`[data-search="${key}"]`);
      fertsim.showTrouble("action", null);
      fertsim.choose(key, value);
      show(holder);
      // On a phone the keyboard would hide the answer. Elsewhere the next letter starts a new search.
      if (matchMedia("(pointer: coarse)").matches) holder.firstChild.blur();
      else if (document.activeElement === holder.firstChild) holder.firstChild.select();
    }
  };

  document.addEventListener("values-shown", () => {
    for (const holder of document.querySelectorAll("[data-search]")) {
      if (!holder.firstChild) build(holder);
      if (holder.dataset.value !== fertsim.page().values[holder.dataset.search]) show(holder);
    }
  });
  // The list offers only what matches the text, so the name gives way to its placeholder while the user searches.
  for (const type of ["focusin", "pointerdown"]) {
    document.addEventListener(type, ({ target }) => {
      if (holderOf(target) && target.value === target.placeholder) target.value = "";
    });
  }
  document.addEventListener("focusout", ({ target }) => holderOf(target) && show(holderOf(target)));
  document.addEventListener("change", ({ target }) => holderOf(target) && find(holderOf(target)));
  document.addEventListener("input", ({ target, inputType }) => {
    const picked = !inputType || inputType === "insertReplacementText";
    const holder = holderOf(target);
    if (picked && holder && [...holder.names.values()].includes(target.value)) find(holder);
  });
})(window.fertsim);

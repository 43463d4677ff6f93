// The values of a page's controls: hears them, keeps them in the address, and shows new ones.
// Every value is text, spelt as in a link. layouts/components/controls.py makes the elements that are found here.
window.fertsim = window.fertsim || {};

(function (fertsim) {
  "use strict";
  const ADDRESS_DELAY_MS = 250; // Safari refuses more than a hundred changes of address in ten seconds
  const BOX_WIDTH = 5; // characters
  let page = null;
  let addressTimer;
  const untold = new Map();

  const all = (selector) => document.querySelectorAll(selector);
  const setProps = (id, props) => window.dash_clientside.set_props(id, props);
  const asNumber = (text) => parseFloat(text.replace(",", "."));
  const widgetOf = (key) => document.getElementById(JSON.stringify({ control: key }));
  const storageKey = () => `fertsim:${page.path}`;

  // A long value is shown rounded, and stays what it is.
  function inBox(key, text) {
    const decimals = document.querySelector(`[data-entry="${key}"]`)?.dataset.decimals;
    const rounds = decimals && text.length > BOX_WIDTH && Number.isFinite(Number(text));
    return rounds ? String(Number(Number(text).toFixed(decimals))) : text;
  }

  function query(only) {
    const pairs = Object.entries(page.values).filter(
      ([key, text]) => page.values[page.follows[key]] !== text && (!only || only.includes(key)),
    );
    return "?" + new URLSearchParams([["v", page.version], ...pairs]);
  }

  function writeAddress() {
    history.replaceState(null, "", location.pathname + query());
    try {
      if (page.remembered) localStorage.setItem(storageKey(), query());
    } catch {} // storage may be full or forbidden, and the address still holds everything
  }

  function remembered() {
    try {
      return page.remembered && localStorage.getItem(storageKey());
    } catch {
      return null;
    }
  }

  // Brings the elements that Dash does not manage into line with the values.
  function decorate() {
    if (!page) return;
    for (const part of all("[data-when]")) {
      const among = JSON.parse(part.dataset.among).includes(page.values[part.dataset.when]);
      part.hidden = part.dataset.unless ? among : !among;
    }
    for (const track of all("[data-slider]:empty")) {
      const { slider: key, low: min, high: max, step } = track.dataset;
      const value = asNumber(page.values[key]);
      track.append(Object.assign(document.createElement("input"), { type: "range", min, max, step, value }));
    }
    for (const track of all("[data-start]")) {
      const { low, high, start } = track.dataset;
      const share = (asNumber(page.values[start]) - low) / (high - low);
      track.style.setProperty("--start", Math.min(Math.max(share || 0, 0), 1));
    }
    for (const link of all("[data-carry]")) link.href = link.dataset.carry + query(link.dataset.only?.split(" "));
    // Dash's inputs take no accessible name of their own.
    for (const widget of all("[data-name] input")) {
      const { name: usual, otherName } = widget.closest("[data-name]").dataset;
      const name = otherName && !widget.closest(".control").querySelector("[data-unless]").hidden ? otherName : usual;
      if (widget.getAttribute("aria-label") !== name) widget.setAttribute("aria-label", name);
    }
    // Dash calls its labels options of a list box, which hides the real inputs in them from screen readers.
    for (const part of all(".dash-options-list[role], .dash-options-list-option:is([role], [aria-selected])")) {
      part.removeAttribute("role");
      part.removeAttribute("aria-selected");
    }
    document.dispatchEvent(new Event("values-shown")); // for a page's own script to do the same
  }

  function show(key, text, source) {
    const entry = document.querySelector(`[data-entry="${key}"] input`);
    if (entry && source !== "entry") {
      // Telling Dash costs a render of the page, so in a drag that waits until the slider is still.
      entry.value = inBox(key, text);
      if (source === "slider") untold.set(entry.id, key);
      else setProps(entry.id, { value: entry.value });
    }
    const menu = document.querySelector(`[data-entry="${key}"] select`);
    if (menu) menu.value = text;
    const fold = document.querySelector(`[data-fold="${key}"]`);
    if (fold) fold.open = text === "1";
    const slider = document.querySelector(`[data-slider="${key}"] input`);
    if (slider && source !== "slider" && Number.isFinite(asNumber(text))) slider.value = asNumber(text);
    const widget = widgetOf(key);
    if (widget && source !== "widget") {
      const isCheckbox = widget.querySelector("input[type=checkbox]");
      setProps({ control: key }, { value: isCheckbox ? (text === "1" ? ["1"] : []) : text });
    }
  }

  function whenStill() {
    writeAddress();
    decorate();
    for (const [id, key] of untold) {
      if (document.activeElement.id !== id) setProps(id, { value: inBox(key, page.values[key]) });
    }
    untold.clear();
  }

  function store(texts, source) {
    for (const [key, text] of Object.entries(texts)) {
      if (page.values[key] === text) continue;
      page.values[key] = text;
      show(key, text, source);
    }
    if (source !== "slider") decorate(); // a quarter of the work of a frame, so a slider's waits until it is still or let go
    clearTimeout(addressTimer);
    addressTimer = setTimeout(whenStill, ADDRESS_DELAY_MS);
  }

  fertsim.keep = (texts) => store(texts); // for values that the page's answer does not depend on
  fertsim.set = function (texts) {
    store(texts);
    fertsim.ask();
  };

  function heard(key, text, source) {
    if (!page || page.values[key] === text) return;
    const followers = Object.keys(page.follows).filter(
      (follower) => page.follows[follower] === key && page.values[follower] === page.values[key],
    );
    store({ [key]: text }, source);
    if (followers.length) store(Object.fromEntries(followers.map((follower) => [follower, text])));
    if (page.actions[key]) fertsim.act(page.actions[key]);
    else if (source !== "slider" || !fertsim.follow(key)) fertsim.ask();
  }

  fertsim.choose = (key, text) => heard(key, text, "search");
  fertsim.page = () => page;
  fertsim.link = () => location.origin + location.pathname + query();

  Object.assign(((window.dash_clientside ??= {}).fertsim ??= {}), {
    opened(setup) {
      if (!setup) return;
      page = structuredClone(setup);
      document.title = page.title;
      const instead = fertsim.queryOnArrival(page, remembered());
      if (instead) return location.replace(location.pathname + instead);
      new MutationObserver((changes) => {
        if (changes.some(({ target }) => target instanceof HTMLElement && !target.closest(".chart"))) decorate();
      }).observe(document.getElementById("site"), { childList: true, subtree: true, attributeFilter: ["aria-selected"] });
      decorate();
      fertsim.ask();
    },

    moved() {
      const { triggered, inputs_list: [widgets] } = window.dash_clientside.callback_context;
      const stirred = new Set(triggered.map((each) => each.prop_id));
      for (const { id, value } of widgets) {
        if (!page || !stirred.has(`${JSON.stringify(id)}.value`) || value === null || value === undefined) continue;
        const text = Array.isArray(value) ? String(value.length) : String(value);
        heard(id.control, text, "widget");
      }
    },
  });

  document.addEventListener("input", ({ target }) => {
    const track = target.closest("[data-slider]");
    if (!track) return;
    // A starting value may lie between two steps. The nearer stands for it, so that a change can be taken back.
    const start = page.values[track.dataset.start] ?? "";
    const isBack = Math.abs(target.value - asNumber(start)) < track.dataset.step / 2;
    heard(track.dataset.slider, isBack ? start : target.value, "slider");
  });
  document.addEventListener("change", ({ target }) => {
    if (target.type === "range") return decorate();
    const entry = target.closest("[data-entry]");
    if (!entry) return;
    const [key, text] = [entry.dataset.entry, target.value.trim()];
    const start = page?.values[page.follows[key]];
    heard(key, start !== undefined && text === inBox(key, start) ? start : text, "entry");
  });
  document.addEventListener(
    "toggle",
    ({ target }) => target.dataset.fold && heard(target.dataset.fold, target.open ? "1" : "0"),
    true, // toggle does not bubble
  );
})(window.fertsim);

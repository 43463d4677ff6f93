// The Briefing page's scenario editor. Its one value, "scenarios", is the comparison file's list of them as JSON.
window.fertsim = window.fertsim || {};

(function (fertsim) {
  "use strict";
  const MODES = { add: "changes by", to: "goes to" };
  const REACHES = { period: "women of all ages", cohort: "one generation after another" };
  let editor, given, setup, scenarios;
  let drawn = null; // the page's values, as last seen
  let open = 0; // the scenario that is unfolded
  const undone = []; // for each step, the values that it replaced

  function make(tag, properties = {}, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(properties)) {
      if (name.includes("-")) element.setAttribute(name, value);
      else element[name] = value;
    }
    element.append(...children.filter(Boolean));
    return element;
  }

  const button = (words, onclick, properties) => make("button", { type: "button", onclick, ...properties }, words);
  const choices = (words, chosen) =>
    Object.entries(words).map(([value, text]) => make("option", { value, selected: value === chosen }, text));
  const movesOf = (change) => Object.keys(MODES).flatMap((mode) => Object.keys(change[mode] ?? {}).map((name) => [mode, name]));
  const newChange = (lever) => ({ add: { [lever]: 0 }, start: setup.firstYear, over: 10, by: "period", lag: setup.usualLag });

  // Only a change by period has a lag.
  function reachBy(change, by) {
    change.by = by;
    change.lag = by === "period" ? setup.usualLag : undefined;
  }

  function baselineOf(scenario) {
    const told = document.getElementById("baseline-values")?.textContent;
    return scenario.starting_from ? (scenario.starting_from.parameters ?? {}) : JSON.parse(told || "{}");
  }

  // As Comparison.quantities: a country has unions where the 1984 study has marriages.
  function wordedFor({ baseline, own_baseline: file }) {
    const preset = baseline !== "file" ? baseline : !file.includes('"fitted_to"') && file.match(/"preset":"(.*?)"/)?.[1];
    if (given.ofMarriage.includes(preset)) return given;
    return { ...given, levers: { ...given.levers, ...given.inACountry.levers }, examples: given.inACountry.examples };
  }

  const gist = ({ changes }) => JSON.stringify(changes.map((change) => [change.add ?? {}, change.to ?? {}, change.lasting]));

  // An example's name states its amounts, and must not reach a briefing once they are others.
  function dropOutdatedName(scenario, place) {
    const example = [...given.examples, ...given.inACountry.examples].find((each) => each.name === scenario.name);
    const box = document.getElementById(`editor-${place}-name`);
    if (example && box && place === open && gist(example) !== gist(scenario)) scenario.name = box.value = "";
  }

  // With `focus`, the editor's shape has changed: it is drawn anew, and the keyboard goes to that element.
  function commit(focus) {
    scenarios.forEach(dropOutdatedName);
    const text = JSON.stringify(scenarios);
    if (text !== drawn.scenarios) undone.push({ scenarios: drawn.scenarios });
    drawn = { ...drawn, scenarios: text };
    if (focus) draw(focus);
    fertsim.set({ scenarios: text });
  }

  function undo() {
    const earlier = undone.pop();
    drawn = { ...drawn, ...earlier };
    read(drawn.scenarios);
    draw(undone.length ? "editor-undo" : "editor-add");
    fertsim.set(earlier);
  }

  // What is not a number is kept as typed, so that the server names it and nothing is lost.
  function numberBox(holder, key, { low, high, whole }, properties, optional = false) {
    const box = make("input", { type: "text", value: holder[key] ?? "", maxLength: 24, autocomplete: "off", ...properties });
    box.inputMode = low < 0 ? "text" : "decimal";
    const judge = () => {
      const value = holder[key];
      const right = typeof value === "number" ? value >= low && value <= high && (!whole || value % 1 === 0) : value == null;
      if (right) box.removeAttribute("aria-invalid");
      else box.setAttribute("aria-invalid", "true");
    };
    box.onchange = () => {
      const text = box.value.trim();
      const number = text ? Number(text.replace(",", ".").replace("−", "-")) : NaN;
      holder[key] = Number.isFinite(number) ? number : optional && !text ? undefined : text;
      judge();
      commit();
    };
    judge();
    return box;
  }

  function moveRows(scenario, change, [mode, name], id) {
    const lever = setup.levers[name];
    const taken = movesOf(change).map(([, other]) => other);
    const free = Object.entries(setup.levers).filter(([other]) => other === name || !taken.includes(other));
    const group = (label, byPeriod) =>
      make("optgroup", { label }, ...free.filter(([, each]) => each.byPeriod === byPeriod).map(([value, each]) => make("option", { value, selected: value === name }, each.label)));

    function replace(newMode, newName, focus) {
      const [before, base] = [change[mode][name], baselineOf(scenario)[newName] ?? setup.levers[newName].to.low];
      let value = newMode === "to" ? base : 0;
      if (newName === name && typeof before === "number") value = newMode === "to" ? base + before : before - base;
      delete change[mode][name];
      change[newMode] = { ...change[newMode], [newName]: Number(value.toFixed(6)) };
      if (!setup.levers[newName].byPeriod) reachBy(change, "cohort");
      commit(`${id}-${newName}-${focus}`);
    }

    function remove() {
      delete change[mode][name];
      if (!movesOf(change).length) scenario.changes.splice(scenario.changes.indexOf(change), 1);
      commit(`editor-${open}-add`);
    }

    const own = `${id}-${name}`;
    const hint = make("p", { className: "help", id: `${own}-hint` });
    hint.refresh = () => {
      const base = baselineOf(scenario)[name];
      const from = base === undefined ? "" : ` Starts at ${Number(base.toFixed(3))}.`;
      const text = `${lever.meaning}${from} It stays between ${lever.to.low} and ${lever.to.high}.`;
      if (hint.textContent !== text) hint.textContent = text;
    };
    return [
      make("div", { className: "line" },
        make("select", { id: `${own}-lever`, "aria-label": "Lever", onchange: (event) => replace(mode, event.target.value, "lever") },
          group("Levers", true), group("By generation only", false)),
        button("Remove", remove, { "aria-label": `Remove the change in ${lever.label}` })),
      make("div", { className: "line" },
        make("select", { id: `${own}-mode`, className: "short", "aria-label": `How ${lever.label} moves`, onchange: (event) => replace(event.target.value, name, "mode") },
          ...choices(MODES, mode)),
        numberBox(change[mode], name, lever[mode], { "aria-label": `${lever.label} ${MODES[mode]}`, "aria-describedby": hint.id }),
        make("span", { className: "unit" }, lever.unit === "0–1" ? "(a share: 0.05 is 5%)" : lever.unit)),
      hint,
    ];
  }

  function changeBox(scenario, change, number) {
    const id = `editor-${open}-${number}`;
    const timed = (key, properties) =>
      make("label", {}, setup.timing[key].label, numberBox(change, key, setup.timing[key], properties, key === "lasting"));
    const reach = make("select", { id: `${id}-reach`, onchange: () => (reachBy(change, reach.value), commit(reach.id)) }, ...choices(REACHES, change.by ?? "cohort"));
    reach.options[0].disabled = movesOf(change).some(([, name]) => !setup.levers[name].byPeriod);
    return make("div", { className: "change", role: "group", "aria-label": `Change ${number + 1}` },
      ...movesOf(change).flatMap((move) => moveRows(scenario, change, move, id)),
      make("div", { className: "timing" },
        timed("start"),
        timed("over", { placeholder: "10" }),
        timed("lasting", { placeholder: "for good" })),
      make("label", { className: "line" }, "Reaches", reach),
      change.by === "period" &&
        make("label", { className: "line" }, `${setup.timing.lag.label} (assumed)`, numberBox(change, "lag", setup.timing.lag, { placeholder: "0" }, true)));
  }

  function insides(scenario, place) {
    const name = make("input", { type: "text", id: `editor-${place}-name`, value: scenario.name ?? "", maxLength: setup.longestName, autocomplete: "off", placeholder: "If empty, named after its changes" });
    name.onchange = () => ((scenario.name = name.value), commit());

    function addChange() {
      const used = scenario.changes.flatMap(movesOf).map(([, lever]) => lever);
      const lever = Object.keys(setup.levers).find((each) => setup.levers[each].byPeriod && !used.includes(each)) ?? "intended_children";
      commit(`editor-${place}-${scenario.changes.push(newChange(lever)) - 1}-${lever}-lever`);
    }

    const useBaseline = () => (delete scenario.starting_from, commit(name.id));
    const remove = () => (scenarios.splice(place, 1), (open = -1), commit("editor-undo"));
    return make("div", { className: "insides" },
      make("label", { className: "line" }, "Name", name),
      scenario.starting_from && make("p", { className: "help" }, "It starts from its own file’s values. ", button("Start from the baseline", useBaseline)),
      ...scenario.changes.map((change, number) => changeBox(scenario, change, number)),
      make("div", { className: "line" },
        button("Add a change", addChange, { id: `editor-${place}-add`, disabled: scenario.changes.length >= setup.mostChanges }),
        button("Remove scenario", remove)));
  }

  function card(scenario, place) {
    const words = make("span", { className: "words" });
    words.refresh = () => {
      const told = (change) => movesOf(change).map(([mode, name]) => `${setup.levers[name].label} ${MODES[mode]} ${change[mode][name]}`);
      const text = scenario.name || scenario.changes.flatMap(told).join(", ") || "No change yet";
      if (words.textContent !== text) words.textContent = text;
    };
    const id = `editor-${place}`;
    const toggle = () => ((open = open === place ? -1 : place), draw(id));
    const head = button(make("b", {}, setup.letters[place]), toggle, { id, className: "head", "aria-expanded": open === place });
    head.append(words, make("span", { className: "unit" }, open === place ? "Close" : "Edit"));
    return make("div", { className: "scenario", style: `--colour: ${setup.colours[place]}` }, head, open === place && insides(scenario, place));
  }

  function draw(focus) {
    const full = scenarios.length >= setup.letters.length;
    const add = (scenario, unfold) => {
      const place = scenarios.push(structuredClone(scenario)) - 1;
      open = unfold ? place : -1;
      commit(`editor-${place}${unfold ? "-name" : ""}`);
    };
    const blank = { name: "", changes: [newChange("intended_children")] };
    const unused = setup.examples.filter((example) => !scenarios.some((scenario) => scenario.name === example.name || gist(scenario) === gist(example)));
    editor.replaceChildren(
      ...scenarios.map(card),
      make("div", { className: "line" },
        button("Add a scenario", () => add(blank, true), { id: "editor-add", disabled: full }),
        button("Remove all", () => ((scenarios = []), commit("editor-add")), { disabled: !scenarios.length }),
        button("Undo", undo, { id: "editor-undo" })),
      full
        ? make("p", { className: "help" }, "Five is the most. Remove one to add another.")
        : make("div", { className: "examples" }, unused.length > 0 && make("span", { className: "help" }, "Or add an example:"),
          ...unused.map((example) => button(example.name, () => add(example, false)))),
    );
    refresh();
    document.getElementById(focus)?.focus();
  }

  function refresh() {
    for (const part of editor.querySelectorAll(".words, .help")) part.refresh?.();
    document.getElementById("editor-undo").disabled = !undone.length;
    const fromFile = document.querySelector('[data-entry="baseline"] option[value="file"]');
    if (fromFile) fromFile.hidden = fromFile.disabled = !drawn.own_baseline;
  }

  // A list that a mangled link has broken is shown as empty, beside the server's word on what is wrong.
  function read(text) {
    try {
      scenarios = JSON.parse(text).map((scenario) => ({ name: "", changes: [], ...scenario }));
      const known = scenarios.flatMap((scenario) => scenario.changes.flatMap(movesOf)).every(([, name]) => Object.hasOwn(setup.levers, name));
      if (!known || scenarios.length > setup.letters.length) scenarios = [];
    } catch {
      scenarios = [];
    }
  }

  document.addEventListener("values-shown", () => {
    const found = document.getElementById("editor");
    if (!found) return;
    const [before, fresh] = [drawn, found !== editor];
    drawn = { ...fertsim.page().values };
    if (fresh) [editor, given, open] = [found, JSON.parse(found.dataset.setup), -1];
    setup = wordedFor(drawn);
    for (const option of document.querySelectorAll('[data-entry="lever"] option')) {
      const { label } = setup.levers[option.value];
      if (option.text !== label) option.text = label;
    }
    if (!fresh && before.scenarios === drawn.scenarios && before.own_baseline === drawn.own_baseline) {
      return before.baseline === drawn.baseline ? refresh() : draw();
    }
    if (!fresh) undone.push(Object.fromEntries(Object.entries(before).filter(([key, text]) => drawn[key] !== text)));
    read(drawn.scenarios);
    draw();
  });
})(window.fertsim);

// Lessons: terms that open, steps that change without loading the page again, and where the reader is taken next.
(function () {
  "use strict";
  const inLesson = () => document.querySelector(".lesson");
  let watcher = null;

  // What was pressed is about to be replaced, so focus goes to the element that answers it.
  function whenShown(selector) {
    const arrive = () => {
      const shown = inLesson().querySelector(selector);
      if (!shown) return;
      watcher.disconnect();
      shown.focus({ preventScroll: true });
      const stacked = getComputedStyle(shown.closest(".asking")).display === "contents";
      (stacked && shown.matches(".verdict") ? document.getElementById("prediction") : inLesson()).scrollIntoView();
    };
    watcher?.disconnect();
    watcher = new MutationObserver(arrive);
    watcher.observe(inLesson(), { childList: true, subtree: true, attributeFilter: ["data-step"] });
  }

  function followAddress() {
    const address = new URLSearchParams(location.search);
    const step = address.get("step") ?? "1";
    whenShown(`[data-step="${Number(step)}"]`);
    fertsim.set({ step, guess: address.get("guess") ?? "" });
  }

  const toggle = (term) => term.setAttribute("aria-expanded", term.getAttribute("aria-expanded") === "false");

  document.addEventListener("click", (event) => {
    const { target } = event;
    if (target.matches(".term")) toggle(target);
    if (target.matches("[data-print]")) print();
    if (target.closest("#prediction [data-set]")) whenShown(".verdict");
    if (target.matches("[data-to-step]") && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
      event.preventDefault();
      history.pushState(null, "", target.href);
      followAddress();
    }
  });

  document.addEventListener("keydown", (event) => {
    if (!event.target.matches?.(".term")) return;
    if (event.key === "Escape") event.target.setAttribute("aria-expanded", "false");
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      toggle(event.target);
    }
  });

  window.addEventListener("popstate", () => inLesson() && !location.hash && followAddress());
})();

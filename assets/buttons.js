// What the buttons of layouts/components/parts.py do, and how a file reaches the user's disk.
(function (fertsim) {
  "use strict";

  fertsim.save = function (name, blob) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  };

  function upload(button, files) {
    const limit = Number(button.dataset.mostBytes);
    if (files.reduce((bytes, file) => bytes + file.size, 0) > limit) {
      const names = files.map((file) => file.name).join(", ");
      fertsim.showTrouble("action", `${names}: larger than the limit of ${Math.floor(limit / 1e6)} MB.`);
    } else if (files.length) fertsim.act(button.dataset.upload, "", files);
  }

  function pickFiles(button) {
    const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    picker.accept = button.dataset.accept || "";
    picker.onchange = () => upload(button, [...picker.files]);
    picker.click();
  }

  async function copyLink(button) {
    try {
      await navigator.clipboard.writeText(fertsim.link());
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy link"), 1500);
    } catch {
      // Browsers give no clipboard to a page on the local network.
      prompt("The link to this view:", fertsim.link());
    }
  }

  document.addEventListener("click", ({ target }) => {
    const button = target.closest("button");
    const { action, argument, set, upload, copyLink: copies } = button?.dataset ?? {};
    if (action) fertsim.act(action, argument);
    if (set) fertsim.set(JSON.parse(set));
    if (upload) pickFiles(button);
    if (copies) copyLink(button);
  });

  // A file dropped anywhere goes to the page's file button, instead of replacing the page.
  const dropTarget = (event) =>
    event.dataTransfer.types.includes("Files") &&
    (event.target.closest?.("[data-upload]") || document.querySelector("[data-upload]"));
  document.addEventListener("dragover", (event) => dropTarget(event) && event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!dropTarget(event)) return;
    event.preventDefault();
    upload(dropTarget(event), [...event.dataTransfer.files]);
  });
})((window.fertsim ??= {}));

// The dialog of layouts/components/sharing.py: writes the embed's HTML, and says who will be able to see it.
(function (fertsim) {
  "use strict";
  const HEIGHT_PX = 700;
  const THIS_MACHINE = /^(127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|(.+\.)?localhost)$/;
  const THIS_NETWORK = /^((10\.\d+|192\.168|169\.254|172\.(1[6-9]|2\d|3[01]))\.\d+\.\d+|\[f[cde]\w\w:.*|[\w-]+|.+\.(local|lan|internal))$/;
  const REMEDY = "put fertsim on a server, and start it with --public-url.";
  // Also what is not ASCII, which survives a page of any encoding that way.
  const inAttribute = (text) => text.replace(/[&<>"']|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`).replaceAll("&#38;", "&amp;");

  function caution({ hostname, protocol }) {
    if (THIS_MACHINE.test(hostname)) return `Only this computer can reach ${hostname}, so others will see an empty frame. To publish it, ${REMEDY}`;
    if (THIS_NETWORK.test(hostname)) return `Only this network can reach ${hostname}. For readers elsewhere, ${REMEDY}`;
    return protocol === "http:" ? "This address is not https, and a page that is will refuse to show it." : "";
  }

  function fill(dialog) {
    const preview = dialog.querySelector("[data-carry]");
    const address = new URL(preview.pathname + preview.search, dialog.dataset.address || location.origin);
    const title = fertsim.page().values.name || "Birth rate and family size, simulated by fertsim";
    dialog.querySelector("textarea").value =
      `<iframe title="${inAttribute(title)}" width="100%" height="${HEIGHT_PX}" style="border: 0" loading="lazy"` +
      ` src="${inAttribute(address.href)}"></iframe>`;
    dialog.querySelector(".warning").textContent = caution(address);
  }

  async function copy(button, box) {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
    } catch {
      if (!document.execCommand("copy")) return; // the only way left to a page on the local network
    }
    button.textContent = "Copied";
    setTimeout(() => (button.textContent = "Copy HTML"), 1500);
  }

  document.addEventListener("click", ({ target }) => {
    const dialog = document.getElementById("sharing");
    const { sharing } = target.dataset;
    if (sharing === "open") fill(dialog), dialog.showModal();
    if (sharing === "copy") copy(target, dialog.querySelector("textarea"));
    if (sharing === "close") dialog.close();
  });
})((window.fertsim ??= {}));

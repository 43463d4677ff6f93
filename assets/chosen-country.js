// The country that the user has chosen follows them to every page that names a `country` control (see Page).
// It rides on the links of the header, so it needs no storage. The tab's storage only serves typed addresses.
window.fertsim = window.fertsim || {};

(function (fertsim) {
  "use strict";
  const KEY = "chosen";
  const STORED = "fertsim:country";
  const isCountry = (text) => /^[A-Z]{3}$/.test(text);
  let chosen = "";
  let shown;

  function stored() {
    try {
      return sessionStorage.getItem(STORED);
    } catch {
      return null;
    }
  }

  function choose(country) {
    chosen = isCountry(country) ? country : "";
    try {
      sessionStorage.setItem(STORED, chosen);
    } catch {}
  }

  // The query to open in place of the present one, if any. `remembered` is the page's last link, if it keeps one.
  fertsim.queryOnArrival = function (page, remembered) {
    const query = new URLSearchParams(location.search);
    const brought = query.get(KEY);
    query.delete(KEY);
    const bare = !query.toString();
    choose(brought ?? stored());
    const following = page.country && chosen ? `${KEY}=${chosen}` : "";
    if (bare && remembered) {
      const isElsewhere = following && new URLSearchParams(remembered).get(page.country) !== chosen;
      return isElsewhere ? `${remembered}&${following}` : remembered;
    }
    if (bare && following && brought === null) return `?${following}`;
    shown = page.values[page.country];
    // A link to a country chooses it. The one that a page shows for want of a choice does not.
    if (!bare && isCountry(shown) && (chosen || shown !== page.usualCountry)) choose(shown);
    return null;
  };

  document.addEventListener("values-shown", () => {
    const { values, country } = fertsim.page();
    if (values[country] !== shown) choose((shown = values[country]));
    for (const link of document.querySelectorAll("header :is(nav a, .brand)")) link.search = chosen && `${KEY}=${chosen}`;
  });
})(window.fertsim);

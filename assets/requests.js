// Asks the server for a page's answer: one question in flight, the newest settings next.
(function (fertsim) {
  "use strict";
  const CALM_MS = 150; // refinement is asked for only when the controls have been still this long
  const RETRY_MS = 1500;
  const PATIENCE_MS = 15000;
  const OFFLINE = "The fertsim server is not answering. Your settings are kept, and the page goes on when it is back.";
  const tab = Math.random().toString(36).slice(2);
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));

  async function send(question, files = []) {
    const body = files.length ? new FormData() : new URLSearchParams();
    body.append("question", JSON.stringify(question));
    for (const file of files) body.append("files", file);
    const signal = files.length ? undefined : AbortSignal.timeout(PATIENCE_MS);
    try {
      const response = await fetch("/_fertsim/ask", { method: "POST", body, signal, headers: { "X-Fertsim": "1" } });
      if (response.status === 413) return { error: "That is too large to send.", done: true };
      if (response.status === 400) return { error: "These settings could not be sent. Reload the page.", done: true };
      return response.ok ? await response.json() : { offline: OFFLINE };
    } catch {
      return { offline: OFFLINE };
    }
  }

  // One dropped connection is no reason to alarm anyone.
  async function post(question, files) {
    const news = await send(question, files);
    return news.offline ? send(question, files) : news;
  }

  function fill(slots) {
    for (const [name, content] of Object.entries(slots)) {
      const slot = document.getElementById(name);
      if (slot?.matches(".chart")) fertsim.drawChart(slot, content);
      else if (slot && slot.lastContent !== JSON.stringify(content)) {
        slot.lastContent = JSON.stringify(content);
        window.dash_clientside.set_props(name, { children: content });
      }
    }
  }

  // A line of work of which only the newest request counts: the page's answer, or the buttons' actions.
  function channel(name) {
    let serial = 0;
    let asking = false;
    let next = null;

    async function pursue(request) {
      const mine = { tab: `${tab}-${name}`, serial: ++serial };
      const current = () => mine.serial === serial && !next;
      const { path, values } = fertsim.page();
      let answered = false;
      asking = true;
      next = null;
      fertsim.showWork(name, { waiting: true });
      let news = await post({ ...mine, path, values, action: request.action, argument: request.argument }, request.files);
      asking = false;
      if (next) pursue(next);
      for (;;) {
        if (news.slots) fill(news.slots);
        if (news.download) fertsim.saveBase64(news.download.name, news.download.base64);
        if (news.set) fertsim.set(news.set);
        if (news.found) fertsim.found(news.found);
        if (!current()) return;
        const hitch = news.offline || news.busy;
        answered ||= Boolean(news.slots);
        if (hitch || news.error || answered) fertsim.showTrouble(name, hitch || news.error);
        if (hitch || news.lost) {
          fertsim.showWork(name, null);
          await pause(RETRY_MS);
          return current() && pursue(request);
        }
        if (news.done) return fertsim.showWork(name, null);
        fertsim.showWork(name, { waiting: !answered, progress: news.progress });
        if (news.slots) await pause(CALM_MS);
        if (!current()) return;
        news = await post(mine);
        if (mine.serial !== serial) return;
      }
    }

    return (request) => {
      next = request;
      if (!asking) pursue(next);
    };
  }

  const answers = channel("answer");
  const actions = channel("action");
  fertsim.ask = () => answers({});
  fertsim.act = (action, argument, files) => actions({ action, argument, files });
})((window.fertsim ??= {}));

// Feeds the callbacks of callbacks/server/dispatch.py: one question in flight, the newest settings next.
(function (fertsim) {
  "use strict";
  const CALM_MS = 150; // refinement is asked for only when the controls have been still this long
  const BUSY_CALM_MS = 3500; // and this long while the server is busy
  const QUEUE_MS = 1500;
  const RETRY_MS = 1500;
  const PATIENCE_MS = 15000;
  const MOST_BYTES = 52e6; // of files: a little under LARGEST_REQUEST_BYTES, once they are base64
  const OFFLINE = "The fertsim server is not answering. Your settings are kept, and the page goes on when it is back.";
  const UNSENT = "The file did not reach the fertsim server, which is not answering or takes none so large.";
  const CANCELLED = "Cancelled. Change any setting to go on.";
  const pause = (ms) => new Promise((resume) => setTimeout(resume, ms));
  const secret = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
  const tab = secret();
  const flights = new Map(); // by ticket, what to do with the reply
  const cancellers = {};
  let tickets = 0;

  // Uploads belong to whoever knows this. Where storage is refused, it lasts as long as the page.
  const browser = (function () {
    try {
      return (localStorage["fertsim:browser"] ||= secret());
    } catch {
      return secret();
    }
  })();

  ((window.dash_clientside ??= {}).fertsim ??= {}).landed = function (request, reply) {
    flights.get(request?.ticket)?.(reply?.ticket === request.ticket ? reply : { offline: true });
  };

  // A line of work of which only the newest request counts. `heard` is given every reply, and its question.
  fertsim.channel = function (name, heard, extras = () => ({})) {
    let serial = 0;
    let asking = false;
    let next = null;
    let inFlight;

    function send(request) {
      flights.get(inFlight)?.({ overtaken: true }); // Dash drops its reply
      const ticket = (inFlight = ++tickets);
      return new Promise((resolve) => {
        const land = (reply) => (flights.delete(ticket), clearTimeout(timer), resolve(reply));
        const timer = request.files || setTimeout(land, PATIENCE_MS, { offline: true });
        flights.set(ticket, land);
        const data = { ...request, ...extras(), tab: `${tab}-${name}`, serial, ticket };
        window.dash_clientside.set_props(`${name}-request`, { data });
      });
    }

    // One dropped connection is no reason to alarm anyone.
    async function post(request) {
      const reply = await send(request);
      return reply.offline ? send(request) : reply;
    }

    async function pursue(question) {
      const mine = ++serial;
      const current = () => mine === serial && !next;
      const { path, values } = fertsim.page();
      let eager = false;
      asking = true;
      next = null;
      fertsim.showWork(name, { waiting: true });
      const asked = { path, values: { ...values }, browser, ...question };
      let reply = await post(asked);
      if (mine !== serial) return;
      asking = false;
      if (next) pursue(next);
      for (;;) {
        heard(reply, asked);
        if (!current()) return;
        if (reply.offline && question.files) reply = { error: UNSENT, done: true };
        const { job, seen, progress, ahead, busy, offline, lost } = reply;
        if (offline || reply.error || seen) fertsim.showTrouble(name, offline ? OFFLINE : reply.error);
        if (reply.done) return fertsim.showWork(name, null);
        if (offline || lost) {
          fertsim.showWork(name, offline ? null : { waiting: true, progress: 0, putOff: busy });
          await pause(offline || busy ? RETRY_MS : CALM_MS);
          return current() && pursue(question);
        }
        const rests = seen && !eager;
        fertsim.showWork(name, { waiting: !seen, progress, ahead, putOff: busy && (rests || !(seen || progress)) });
        if (rests) await pause(busy ? BUSY_CALM_MS : CALM_MS);
        else if (ahead > 3) await pause(QUEUE_MS);
        if (!current()) return;
        eager = seen > 0;
        reply = await post({ job, seen });
        if (mine !== serial) return;
      }
    }

    cancellers[name] = function () {
      serial++;
      [asking, next] = [false, null];
      post({});
      fertsim.showWork(name, null);
    };

    return (question = {}) => {
      next = question;
      if (!asking) pursue(next);
    };
  };

  fertsim.drop = (name) => cancellers[name]();
  fertsim.cancel = function (name) {
    const unanswered = name === "answer" && (document.body.dataset.state === "waiting" || document.querySelector(".chart:empty:not([hidden], details:not([open]) *)"));
    cancellers[name]();
    if (unanswered) fertsim.showTrouble(name, CANCELLED);
    if (unanswered) announce({ done: true }, {});
  };

  // After an action has filled a slot, the server no longer knows what the page shows.
  let afresh = false;
  const announce = (reply, question) => document.dispatchEvent(new CustomEvent("answer-heard", { detail: { reply, question } }));
  const answered = (reply, question) => (reply.seen && (afresh = false), announce(reply, question));
  const answers = fertsim.channel("answer", answered, () => ({ afresh }));
  const actions = fertsim.channel("action", ({ set, found, filled }) => {
    afresh ||= Boolean(filled);
    if (set) fertsim.set(set);
    if (found) fertsim.found(found);
  });

  const encoded = (file) =>
    new Promise((resolve, reject) => {
      const reader = new FileReader();
      reader.onload = () => resolve([file.name, file.size ? reader.result.slice(reader.result.lastIndexOf(",") + 1) : ""]);
      reader.onerror = () => reject(`${file.name} could not be read from your disk. Is it a folder?`);
      reader.readAsDataURL(file);
    });

  fertsim.ask = answers;
  fertsim.act = function (action, argument, files) {
    if (!files) return actions({ action, argument });
    if (files.reduce((bytes, file) => bytes + file.size, 0) > MOST_BYTES) return fertsim.showTrouble("action", "That is too large to send.");
    fertsim.showWork("action", { waiting: true });
    Promise.all(files.map(encoded)).then(
      (files) => actions({ action, argument, files }),
      (trouble) => (fertsim.showWork("action", null), fertsim.showTrouble("action", trouble)),
    );
  };
})((window.fertsim ??= {}));

// Says what the page is waiting for, and what went wrong, in corners where nothing else has to move.
(function (fertsim) {
  "use strict";
  const QUIET_MS = 700; // shorter waits are not worth a word
  const work = {};
  const troubles = {};
  let quietTimer = null;
  let speaking = false;

  function wordsFor({ waiting, ahead, putOff }) {
    if (ahead > 1) return `Waiting its turn: ${ahead} ahead…`;
    if (putOff) return "Server busy: waiting its turn…";
    return waiting ? "Working…" : "Refining…";
  }

  function speak() {
    const status = document.getElementById("status");
    const doing = work.action || work.answer;
    if (!doing || !speaking) return status.replaceChildren();
    if (!status.firstChild) {
      status.innerHTML = `<span></span><progress aria-label="Progress"></progress><button>Cancel</button>`;
      status.lastChild.onclick = () => fertsim.cancel(work.action ? "action" : "answer");
    }
    const [words, bar] = status.children;
    const text = wordsFor(doing);
    if (words.textContent !== text) words.textContent = text;
    if (doing.progress) bar.value = doing.progress;
    else bar.removeAttribute("value");
  }

  fertsim.showWork = function (channel, doing) {
    if (channel === "sweep") return; // nobody waits for one
    const begins = doing?.waiting && doing.progress === undefined;
    work[channel] = doing;
    const idle = !work.action && !work.answer;
    document.body.dataset.state = idle ? "settled" : (work.action || work.answer).waiting ? "waiting" : "refining";
    if (idle || begins) {
      clearTimeout(quietTimer);
      speaking = false;
    }
    if (begins) {
      quietTimer = setTimeout(() => {
        speaking = true;
        speak();
      }, QUIET_MS);
    }
    speak();
  };

  fertsim.showTrouble = function (channel, message) {
    troubles[channel] = message;
    if (channel === "answer") {
      // A new answer outdates a button's complaint; a failed one leaves charts that no longer match the controls.
      troubles.action = null;
      document.body.classList.toggle("outdated", Boolean(message));
      for (const entry of document.querySelectorAll("[data-entry]")) {
        const input = entry.querySelector("input");
        const key = entry.dataset.entry;
        input?.removeAttribute("aria-invalid");
        if (input && message?.startsWith(`${key} must`)) {
          input.setAttribute("aria-invalid", "true");
          troubles.answer = `“${input.getAttribute("aria-label")}”${message.slice(key.length)}`; // as the page calls it, not the link
        }
      }
    }
    const trouble = document.getElementById("trouble");
    const text = troubles.action || troubles.answer || "";
    if (trouble.textContent !== text) trouble.textContent = text;
  };
})((window.fertsim ??= {}));

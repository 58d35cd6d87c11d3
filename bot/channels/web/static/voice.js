// The chat's record button. Without it, a recording is sent as a file.
"use strict";
(() => {
  const $ = (selector) => document.querySelector(selector);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  let canRecord = Boolean(window.MediaRecorder && navigator.mediaDevices);
  let state = "record"; // then "send" while it records, and "sending"
  let said = "";
  let recorder;

  // The chat is replaced at each turn, and a recording goes on through that.
  function draw() {
    document.documentElement.classList.toggle("can-record", canRecord);
    if (!$("#voice")) return;
    $("#voice").className = state === "record" ? "" : "live"; // in view, wherever it was begun
    const words = $("#voice").dataset;
    Object.assign($("#record"), { hidden: !canRecord, disabled: state === "sending", textContent: words[state] });
    $("#record").className = state === "send" ? "primary" : "";
    $("#discard").hidden = state !== "send";
    $("#voice details").hidden = canRecord;
    $("#voice p").textContent = words[said] || $("#chat").dataset[said] || "";
  }
  function become(next, words = "") {
    [state, said] = [next, words];
    draw();
    if (next === "record" && words) $("#voice").scrollIntoView({ block: "nearest" });
  }

  // The same body goes each time, so the server takes it once however often it arrives.
  async function send(url, body) {
    become("sending");
    body.set("text", $("#text").value);
    for (;;) {
      const reply = await fetch(url, { method: "POST", body, redirect: "manual" }).catch(() => {});
      const isTaken = reply && reply.type === "opaqueredirect";
      if (isTaken) dispatchEvent(new CustomEvent("words-sent", { detail: body.get("text") }));
      if (reply && reply.status < 400) break;
      const page = new DOMParser().parseFromString(reply ? await reply.text().catch(() => "") : "", "text/html");
      if (reply && (reply.status === 403 || page.getElementById("advice"))) {
        become("record");
        document.documentElement.replaceWith(page.documentElement); // its styles too
        return scrollTo(0, 0); // where any advice is
      }
      if (reply && reply.status < 502) return become("record", "failed");
      become("sending", "waiting");
      await pause(3000);
    }
    become("record");
    location.reload();
  }

  async function record() {
    const url = $("#voice [formaction]").formAction;
    const body = new FormData($("#chat form")); // now, so that it names the question being answered
    const parts = [];
    state = "starting";
    try {
      const stream = await navigator.mediaDevices.getUserMedia({ audio: true });
      recorder = new MediaRecorder(stream, { audioBitsPerSecond: 32000 });
      const limit = setTimeout(() => recorder.stop(), ($("#voice").dataset.seconds - 1) * 1000);
      recorder.ondataavailable = (event) => parts.push(event.data);
      recorder.onstop = () => {
        clearTimeout(limit);
        stream.getTracks().forEach((track) => track.stop());
        body.set("file", new Blob(parts), "recording");
        if (state === "send") send(url, body);
      };
      recorder.start();
      recorder.since = Date.now();
      become("send", "recording");
    } catch (refused) {
      canRecord = false;
      $("#voice details").open = true;
      become("record", "refused");
    }
  }

  addEventListener("click", ({ target }) => {
    if (target.id === "discard") {
      become("record");
      recorder.stop();
    } else if (target.closest("#record, .talk") && state === "record") record();
    // A shaky double tap must not end the recording that it began.
    else if (target.id === "record" && state === "send" && Date.now() - recorder.since > 700) recorder.stop();
  });
  // Of a file that is too large, just enough goes to show that it is. No proxy then refuses it,
  // so the server can say why it was not saved, and tell the care team that one was sent.
  addEventListener("submit", ({ target }) => {
    const input = target.querySelector("#recording");
    if (!input) return;
    const [file, most] = [input.files[0], Number($("#voice").dataset.bytes)];
    if (!file || file.size <= most) return;
    const shortened = new DataTransfer();
    shortened.items.add(new File([file.slice(0, most + 1)], file.name));
    input.files = shortened.files;
  });
  addEventListener("beforeunload", (event) => state !== "record" && event.preventDefault());

  // A finger that was on its way to an answer must not confirm what has just appeared under it.
  const loadedAt = Date.now();
  const wasReloaded = performance.getEntriesByType("navigation").some((each) => each.type === "reload");
  const isEarly = ({ target }) => wasReloaded && Date.now() - loadedAt < 700 && /:(confirm|back)$/.test(target.value);
  addEventListener("click", (event) => isEarly(event) && event.preventDefault(), true);

  // What was heard appears by itself, but never while the person types or speaks.
  async function look() {
    const before = $("#voice[data-listening]");
    const isBusy = () => $("#voice") !== before || state !== "record" || $("#text").value;
    if (!before || isBusy()) return;
    const page = new DOMParser().parseFromString(await (await fetch(location.pathname)).text(), "text/html");
    if (isBusy() || !page.querySelector("#spoken")) return;
    if (page.querySelector("#spoken").textContent !== $("#spoken").textContent) location.reload();
    else if (!page.querySelector("[data-listening]")) delete before.dataset.listening;
  }
  setInterval(() => look().catch(() => {}), 2000);
  new MutationObserver(draw).observe(document.body, { childList: true });
  draw();
})();

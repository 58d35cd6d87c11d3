// Every page works without this. It adds printing, copying, reading aloud, and saving with retries.
"use strict";
(() => {
  const $ = (selector) => document.querySelector(selector);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  // A page that Back brings out of the browser's memory may be stale, or no longer theirs to see.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // What is typed in one form outlives another form's button, and no longer than the next page.
  function keepTyping() {
    const fields = [...document.querySelectorAll("input, select, textarea")].filter(
      (each) => each.form && !["hidden", "password", "file"].includes(each.type),
    );
    const part = (field) => (/checkbox|radio/.test(field.type) ? "checked" : "value");
    // A form's address names its patient, so nothing can turn up under another.
    const key = (field) =>
      [field.form.getAttribute("action"), field.name, part(field) === "checked" && field.value].join();
    const served = new Map(fields.map((field) => [field, field[part(field)]]));
    for (const field of fields) if (key(field) in carried) field[part(field)] = carried[key(field)];
    let isSent = false;
    addEventListener("submit", (event) => {
      isSent = true;
      const typed = fields.filter((f) => f.form !== event.target && f[part(f)] !== served.get(f));
      if (!typed.length || event.target.matches("[action$='sign-out']")) return;
      sessionStorage.typed = JSON.stringify(Object.fromEntries(typed.map((f) => [key(f), f[part(f)]])));
    });
    addEventListener("beforeunload", (event) => {
      const isUnsent = (each) => each.value.trim() && (each.name !== "steps" || each.value !== each.defaultValue);
      if (!isSent && [...document.querySelectorAll("textarea")].some(isUnsent)) event.preventDefault();
    });
  }
  let carried = {};
  try {
    carried = JSON.parse(sessionStorage.typed || "{}");
    sessionStorage.removeItem("typed");
  } catch (refused) {
    // A browser may forbid storage.
  }

  const printer = $("[data-print]");
  if (printer) {
    printer.hidden = false;
    printer.onclick = () => print();
  }
  const copier = $("[data-copied]");
  if (copier && navigator.clipboard) {
    copier.hidden = false;
    copier.onclick = async () => {
      await navigator.clipboard.writeText($(".to-copy").innerText);
      copier.textContent = copier.dataset.copied;
    };
  }
  const chooser = $("[data-most]");
  if (chooser) {
    chooser.onchange = () => {
      const isTooLarge = [...chooser.files].some((file) => file.size > chooser.dataset.most);
      chooser.setCustomValidity(isTooLarge ? chooser.dataset.tooLarge : "");
      chooser.reportValidity();
    };
  }
  if (!$("#chat")) {
    let sentAt = 0; // a double click would use up a link, or make two invitations
    addEventListener("submit", (event) => {
      if (Date.now() - sentAt < 600) event.preventDefault();
      else sentAt = Date.now();
    });
    if ($(".console")) keepTyping();
  }
  if (!$("#chat") || !window.fetch || !window.AbortController) return;

  let isSending = false;
  let isReading = false;
  let pressed = null;
  let shownAt = null; // when a new screen replaced the last, for the tap guard
  let fading;

  function status(name) {
    clearTimeout(fading);
    $("#status").className = name;
    $("#status").textContent = name && $("#chat").dataset[name];
    if (name === "saved") fading = setTimeout(status, 1500, "");
  }

  function read(isNew) {
    if (!window.speechSynthesis) return;
    const button = $("#speak");
    button.hidden = false;
    button.setAttribute("aria-pressed", isReading);
    button.onclick = () => {
      isReading = !isReading;
      read(true);
    };
    if (!isNew) return;
    speechSynthesis.cancel();
    if (!isReading) return;
    const lang = { "zh-Hans": "zh-CN", "zh-Hant": "zh-TW" }[document.documentElement.lang] || "en";
    // A voice on the phone itself keeps the words on the phone.
    const voice = speechSynthesis
      .getVoices()
      .find((each) => each.localService && each.lang.replace("_", "-").startsWith(lang));
    const buttons = [...document.querySelectorAll(".answers button")];
    const lines = [...$("#spoken").innerText.split("\n"), ...buttons.map((b) => b.textContent)];
    for (const line of lines.filter((each) => each.trim())) {
      const words = new SpeechSynthesisUtterance(line);
      Object.assign(words, { lang, rate: 0.9 }, voice && { voice });
      speechSynthesis.speak(words);
    }
  }

  // The same body goes each time, so the server takes it once however often it arrives.
  async function deliver(url, body) {
    for (let wait = 1000; ; wait = Math.min(wait * 2, 8000)) {
      const patience = new AbortController();
      const timer = setTimeout(() => patience.abort(), 20000);
      try {
        const reply = await fetch(url, { method: "POST", body, signal: patience.signal });
        if (reply.status < 502) return [reply, await reply.text()];
      } catch (lost) {
        // Tried again below.
      } finally {
        clearTimeout(timer);
      }
      status("waiting");
      await Promise.race([pause(wait), new Promise((resolve) => (window.ononline = resolve))]);
    }
  }

  function replace(page, sentText, button) {
    const before = $("#chat");
    const draft = $("#text").value;
    const place = [...document.querySelectorAll(".answers button")].indexOf(button);
    const [top, chat] = [scrollY, page.getElementById("chat")];
    chat.querySelector("#now").removeAttribute("autofocus");
    before.replaceWith(chat);
    document.documentElement.lang = page.documentElement.lang;
    document.title = page.title;
    if (draft !== sentText) $("#text").value = draft;
    const isSameScreen = chat.dataset.screen === before.dataset.screen;
    const isTick = isSameScreen && place >= 0 && !$("#refused");
    if (!isSameScreen) shownAt = Date.now();
    if (isTick) {
      document.querySelectorAll(".answers button")[place].focus({ preventScroll: true });
      scrollTo(0, top);
    } else {
      arrive();
    }
    read(!isTick);
  }

  function arrive() {
    $("#now").focus({ preventScroll: true });
    $("#now").scrollIntoView();
    // The last answer stays in view, unless the new options need its room.
    const hidden = $(".answers").getBoundingClientRect().bottom + 4 - innerHeight;
    const bar = ($(".crisis") || $(".tools")).getBoundingClientRect().bottom;
    const room = $("#now").getBoundingClientRect().top - Math.max(0, bar) - 6;
    if (hidden > 0) scrollBy(0, Math.max(0, room));
  }

  async function send(form, button) {
    const body = new URLSearchParams(new FormData(form));
    if (button && button.name) body.set(button.name, button.value);
    if (shownAt) body.set("seen_for", Math.max(1, Date.now() - shownAt));
    if (button) button.classList.add("chosen");
    status("saving");
    const [reply, html] = await deliver(form.action, body);
    const page = new DOMParser().parseFromString(html, "text/html");
    if (page.getElementById("chat")) {
      replace(page, body.get("text"), button);
      status(form.matches(".answers, .composer") && !$("#refused") ? "saved" : "");
    } else if (reply.redirected) {
      location.assign(reply.url);
    } else if (reply.status === 403) {
      document.body.replaceWith(page.body);
    } else {
      if (button) button.classList.remove("chosen");
      status("failed");
    }
  }

  // Older browsers do not say which button sent a form.
  addEventListener("click", (event) => (pressed = event.target.closest("button")), true);
  addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.elements.key) return;
    event.preventDefault();
    if (isSending) return;
    isSending = true;
    const done = () => (isSending = false);
    send(form, form.contains(pressed) ? pressed : null).then(done, done);
  });
  // A chat left open for days shows what has come since.
  document.addEventListener("visibilitychange", () => {
    const isIdle = $("#chat[data-idle]") && !isSending && !$("#text").value;
    if (!document.hidden && isIdle && navigator.onLine) location.reload();
  });
  // A clinician's reply appears by itself, but never while the person types or a tap is on its way.
  async function lookForReply() {
    const isBusy = () => document.hidden || isSending || $("#text").value;
    const before = $("#chat[data-replies]");
    if (!before || isBusy()) return;
    if ((await fetch(`${location.pathname}/replies`)).status !== 200 || isBusy()) return;
    const html = await (await fetch(location.pathname)).text();
    const page = new DOMParser().parseFromString(html, "text/html");
    if (isSending || $("#chat") !== before || !page.getElementById("chat")) return;
    replace(page, null, null);
    shownAt = Date.now(); // the buttons have moved, so the tap guard begins again
  }
  setInterval(() => lookForReply().catch(() => {}), 15000);
  history.scrollRestoration = "manual";
  arrive();
  read(false);
})();

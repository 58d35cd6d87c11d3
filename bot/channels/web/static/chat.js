// The chat works without this. It adds reading aloud, and saving with retries.
"use strict";
(() => {
  const $ = (selector) => document.querySelector(selector);
  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const { fit, arrange } = window.rehabotFit;
  const statusLine = $("#status");

  addEventListener("pageshow", (event) => event.persisted && location.reload());
  history.scrollRestoration = "manual";
  restoreDraft();
  addEventListener("input", (event) => event.target.id === "text" && keepDraft());
  arrive();
  addEventListener("load", () => fit()); // the browser has by then gone to #now by itself
  if (!window.fetch || !window.AbortController) return;

  let isSending = false;
  let isReading = remembered() === "on";
  let hasWordsWaiting = false; // a button was used while an earlier one was still on its way
  let pressed = null;
  let shownAt = null; // when a new screen replaced the last, for the tap guard
  let fading;

  function status(name) {
    clearTimeout(fading);
    if (name === statusLine.className && name !== "saved") return;
    statusLine.className = name;
    statusLine.textContent = name && $("#chat").dataset[name];
    // A short word takes the logo's place. Trouble takes room of its own, and so covers nothing.
    const isTrouble = name === "waiting" || name === "failed";
    if (isTrouble || statusLine.parentNode !== document.body) {
      isTrouble ? $(".stage").prepend(statusLine) : document.body.append(statusLine);
      if (name !== "saving") fit();
    }
    if (name === "saved") fading = setTimeout(status, 1500, "");
  }

  // Words that are not sent yet outlive a reload, in this tab and for this chat alone.
  function draftName() {
    return `draft-${$("#chat form").elements.chat.value}`;
  }
  function keepDraft(words = $("#text").value) {
    try {
      words ? sessionStorage.setItem(draftName(), words) : sessionStorage.removeItem(draftName());
    } catch (refused) {
      // A browser may forbid storage.
    }
  }
  function restoreDraft() {
    try {
      $("#text").value = $("#text").value || sessionStorage.getItem(draftName()) || "";
    } catch (refused) {
      // A browser may forbid storage.
    }
  }
  function forgetStoredDraft() {
    keepDraft("");
  }
  function forgetDraft(sentText) {
    if ($("#text").value === sentText) forgetStoredDraft();
  }

  function remembered(choice) {
    try {
      if (choice) localStorage.readAloud = choice;
      return localStorage.readAloud;
    } catch (refused) {
      return choice; // a browser may forbid storage
    }
  }

  // Apple lists its joke voices first, and Android lists Cantonese among the Chinese ones.
  const ODD = /albert|bad news|bahh|bells|boing|bubbles|cellos|deranged|eddy|espeak|flo\b|fred|good news|grand[mp]a|hysterical|jester|junior|kathy|organ|ralph|reed|rocko|sandy|shelley|superstar|trinoids|whisper|wobble|zarvox/i;
  const GOOD = /enhanced|premium|natural|siri|samantha|daniel|karen|ting-?ting|mei-?jia|sin-?ji/i;
  function chooseVoice(lang) {
    const tag = (text) => text.toLowerCase().replace(/_/g, "-").replace(/^cmn/, "zh").replace(/^yue.*/, "zh-hk").replace(/-#?han[st]/, "");
    const own = navigator.languages.map(tag).find((each) => each.startsWith(`${lang.slice(0, 2)}-`));
    const wanted = own || (lang === "en" ? "en-us" : tag(lang));
    // A voice on the phone itself keeps the words on the phone.
    const merit = (voice) =>
      -32 * ODD.test(voice.name) + 16 * voice.localService + 8 * (tag(voice.lang) === wanted) -
      4 * (tag(voice.lang) === "zh-hk") + 2 * GOOD.test(voice.name) + Boolean(voice.default);
    const voices = speechSynthesis.getVoices().filter((each) => tag(each.lang).split("-")[0] === lang.slice(0, 2));
    return voices.sort((a, b) => merit(b) - merit(a))[0];
  }

  function read(isNew) {
    if (!window.speechSynthesis) return;
    const button = $("#speak");
    button.hidden = false;
    button.setAttribute("aria-pressed", isReading);
    button.onclick = () => {
      isReading = !isReading;
      remembered(isReading ? "on" : "off");
      read(true);
    };
    if (!isNew) return;
    speechSynthesis.cancel();
    if (!isReading) return;
    const lang = { "zh-Hans": "zh-CN", "zh-Hant": "zh-TW" }[document.documentElement.lang] || "en";
    const voice = chooseVoice(lang);
    const said = [...document.querySelectorAll(".news > *, .question p")].map((each) => each.innerText);
    const answers = [...document.querySelectorAll(".answers button")].map((each) => each.textContent);
    const lines = [...said, ...answers].join("\n").replace(/[\u{1f300}-\u{1faff}]/gu, "").split("\n");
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
        const page = new DOMParser().parseFromString(await reply.text(), "text/html");
        if (reply.status < 502 || page.getElementById("advice")) return [reply, page];
      } catch (lost) {
        // Tried again below.
      } finally {
        clearTimeout(timer);
      }
      status("waiting");
      await Promise.race([pause(wait), new Promise((resolve) => (window.ononline = resolve))]);
    }
  }

  // Words that were sent meanwhile follow as a message, under the screen on which they were typed.
  async function deliverWithLaterWords(url, body) {
    let outcome = await deliver(url, body);
    while (hasWordsWaiting) {
      hasWordsWaiting = false;
      const words = $("#text").value;
      if (!words.trim() || words === body.get("text")) break;
      body.delete("tap");
      body.set("command", "words");
      body.set("text", words);
      outcome = await deliver(url, body);
    }
    return outcome;
  }

  function replace(page, sentText, button) {
    const before = $("#chat");
    const draft = $("#text").value;
    const place = [...document.querySelectorAll(".answers button")].indexOf(button);
    const [top, chat] = [scrollY, page.getElementById("chat")];
    chat.querySelector("[autofocus]").removeAttribute("autofocus");
    // A parsed page has these as elements, which the styles would take for a lack of JavaScript.
    chat.querySelectorAll("noscript").forEach((each) => each.remove());
    const dressed = $(".stage").className;
    document.body.append(statusLine);
    before.replaceWith(chat);
    document.documentElement.lang = page.documentElement.lang;
    document.title = page.title;
    if (draft !== sentText) $("#text").value = draft;
    keepDraft();
    const isSameScreen = chat.dataset.screen === before.dataset.screen;
    const isTick = isSameScreen && place >= 0 && !$("#refused");
    if (!isSameScreen) shownAt = Date.now();
    if (isTick) {
      arrange();
      $(".stage").className = dressed;
      document.querySelectorAll(".answers button")[place].focus({ preventScroll: true });
      scrollTo(0, top);
    } else {
      arrive(Boolean(button) && /(help|terms)$/.test(button.value));
    }
    read(!isTick);
  }

  function arrive(mustRead) {
    $("#now").focus({ preventScroll: true });
    fit(mustRead);
  }

  // Gives whether the chat is still on the page, with the words taken and no advice to read.
  async function send(form, button, fields = {}) {
    const body = new URLSearchParams([...new FormData(form)].filter(([name]) => name !== "file"));
    if (button && button.name) body.set(button.name, button.value);
    for (const name in fields) body.set(name, fields[name]);
    if (shownAt) body.set("seen_for", Math.max(1, Date.now() - shownAt));
    const isSaved = !button || Boolean(button.closest(".answers, .composer"));
    if (button) button.classList.add("chosen");
    status("saving");
    const [reply, page] = await deliverWithLaterWords(form.action, body);
    const following = page.querySelector("#chat form");
    if (following && following.action === form.action) {
      replace(page, body.get("text"), button);
      status(isSaved && !$("#refused") ? "saved" : "");
      return !$("#refused, .news .urgent");
    }
    if (reply.redirected) {
      forgetDraft(body.get("text"));
      location.assign(reply.url);
    } else if (reply.status === 403 || page.getElementById("advice")) {
      forgetDraft(body.get("text"));
      document.documentElement.replaceWith(page.documentElement); // its styles too
      scrollTo(0, 0); // where any advice is
    } else {
      if (button) button.classList.remove("chosen");
      status("failed");
    }
    return false;
  }

  function sendOnce(...what) {
    hasWordsWaiting = isSending;
    if (isSending) return Promise.resolve(false);
    isSending = true;
    const done = (isTaken) => {
      isSending = false;
      return isTaken === true;
    };
    return send(...what).then(done, done);
  }

  // The answers come up under the finger, so the tap guard begins again.
  addEventListener("click", (event) => event.target.closest(".onward") && (shownAt = Date.now()));
  // Older browsers do not say which button sent a form. Enter clicks the unseen one, which is none.
  addEventListener("click", (event) => (pressed = event.target.closest("button")), true);
  addEventListener("submit", (event) => {
    const form = event.target;
    if (!form.closest("#chat")) return;
    const button = form.contains(pressed) ? pressed : null;
    if (button && button.hasAttribute("formaction")) return forgetStoredDraft();
    event.preventDefault();
    if ((button && button.name) || $("#text").value.trim()) sendOnce(form, button);
    else $("#text").focus();
  });
  // A link to another page first sends the words in the box.
  addEventListener("click", async (event) => {
    const link = event.target.closest('#chat a[href^="/"], #chat a[href^="http"]');
    if (!link || !$("#text").value.trim()) return;
    event.preventDefault();
    if (await sendOnce($("#chat form"), null, { command: "words" })) location.assign(link.href);
  });
  // The record button has sent these words with a recording.
  addEventListener("words-sent", (event) => forgetDraft(event.detail));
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
  read(isReading);
})();

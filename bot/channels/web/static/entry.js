// The page for entering answers works without this. It adds a key for each answer, and saves each
// answer at once. Branches, totals and alerts come from the server, so no rule is written twice.
"use strict";
(() => {
  const list = document.getElementById("questions");
  if (!list || !window.fetch) return;
  const form = list.closest("form");
  const byId = (id) => document.getElementById(id);
  const inputs = (question) => [...question.querySelectorAll("input")];
  const questions = () => [...list.querySelectorAll(".question")];
  const current = () => document.activeElement.closest(".question");
  const SECOND_DIGIT_MS = 1000;
  const RETRY_MS = 3000;
  let work = Promise.resolve();
  let waiting = 0;
  let begun = ""; // a key that may be the start of a longer one, as 1 is of 10
  let begunAt = null; // the question at which it was typed
  let reached = null; // the question that the last key went on to by itself
  let timer;
  let doubt = null; // two keys that may be one answer or two, and the note that asks which
  let isSending = false;
  let isCut = false; // the last save did not reach the server
  let isKept = false; // the session has lapsed, and the server keeps the answers for the next sign-in
  let pressed = null; // a button that waits for the connection
  let isReady = false; // that button's turn has come
  let retry;

  // Keys typed while the next question is on its way are taken in order, once it is there.
  function later(step) {
    waiting++;
    work = work.then(step).catch(console.error).finally(() => waiting--);
  }

  // While the server cannot be reached, this tries again by itself.
  async function save() {
    clearTimeout(retry);
    try {
      const reply = await fetch(form.getAttribute("action"), {
        method: "POST",
        body: new URLSearchParams(new FormData(form)),
        signal: AbortSignal.timeout && AbortSignal.timeout(8000),
      });
      if (reply.status === 409 || reply.status >= 500) throw new Error(reply.statusText);
      take(reply, new DOMParser().parseFromString(await reply.text(), "text/html"));
      isCut = false;
    } catch (failure) {
      warn(list.dataset.failed);
      isCut = true;
      retry = setTimeout(later, RETRY_MS, save);
    }
    const button = !isCut && pressed;
    if (button) {
      pressed = null;
      // A page that has just reached the server is online, whatever the browser says.
      isReady = true;
      work.then(() => form.requestSubmit(button));
    }
  }

  function take(reply, page) {
    const text = (selector) => [...page.querySelectorAll(selector)].map((each) => each.textContent).join(" ");
    isKept = Boolean(page.querySelector("[data-kept]"));
    if (page.getElementById("questions")) {
      // There may have been another sign-in since this page was opened.
      for (const token of document.getElementsByName("csrf")) token.value = page.querySelector("[name=csrf]").value;
      show(page);
      warn(text("main > .note.urgent"));
    } else if (page.querySelector("[type=password]")) {
      const link = Object.assign(document.createElement("a"), { href: reply.url, textContent: list.dataset.signIn });
      link.className = "button";
      if (!isKept) link.target = "_blank";
      warn(text("[data-kept]"), " ", link);
    } else {
      warn(text("#cause"));
    }
  }

  function warn(...parts) {
    const warning = byId("unsaved");
    warning.replaceChildren(...parts);
    warning.hidden = !warning.textContent;
  }

  // A question that stays keeps its own element, with whatever was chosen in the meantime.
  function show(page) {
    const parts = [...page.getElementById("questions").children];
    const ids = new Set(parts.map((part) => part.id));
    for (const part of [...list.children]) if (!ids.has(part.id)) part.remove();
    let before = null;
    for (const part of parts) {
      const kept = byId(part.id);
      if (kept) kept.className = part.className;
      else before.after(part);
      before = kept || part;
    }
    byId("totals").replaceChildren(...page.getElementById("totals").childNodes);
  }

  function focus(question) {
    if (!question) return byId("send").focus();
    const all = inputs(question);
    (all.find((each) => each.checked) || all[0]).focus({ preventScroll: true });
    question.scrollIntoView({ block: "center" });
  }

  async function move(by) {
    const question = current();
    begun = "";
    await save();
    const all = questions();
    // Unless they have clicked elsewhere while it was saved.
    if (question && question === current()) focus(all[Math.max(0, all.indexOf(question) + by)]);
  }

  async function advance() {
    await move(1);
    reached = current();
  }

  // Ticks go together, but not with "none", "skip" or a typed number.
  function clearOthers(input) {
    const isTick = (each) => each.type === "checkbox" && !["none", "skip", "na"].includes(each.value);
    for (const other of inputs(input.closest(".question"))) {
      if (other === input || (isTick(other) && isTick(input))) continue;
      if (other.type === "text") other.value = "";
      else other.checked = false;
    }
    return isTick(input);
  }

  // 1 and then 0 may be a 10, or the answers to two questions. Neither is chosen until they say.
  function askWhich(short, long) {
    const note = byId("one-or-two").content.firstElementChild.cloneNode(true);
    const rest = long.dataset.key.slice(short.dataset.key.length);
    const keys = { short: short.dataset.key, long: long.dataset.key, rest };
    note.textContent = note.textContent.replace(/\[(\w+)\]/g, (_, name) => keys[name]);
    short.checked = false;
    long.closest(".question").append(note);
    doubt = { short, long, rest, note };
  }

  function endDoubt() {
    if (doubt) doubt.note.remove();
    doubt = null;
  }

  async function decide(key) {
    if (key !== "Enter" && key !== "Backspace") return;
    const { short, long, rest } = doubt;
    endDoubt();
    (key === "Enter" ? long : short).checked = true;
    await move(1);
    if (key === "Backspace") await press(rest);
  }

  async function press(key) {
    clearTimeout(timer);
    if (doubt && doubt.note.parentNode === current()) return decide(key);
    endDoubt();
    const question = current();
    const box = document.activeElement;
    const hasJustArrived = question === reached;
    reached = null;
    if (key === "Backspace" || question !== begunAt) begun = "";
    if (key === "Backspace") return save();
    if (!question) return;
    // Many press Enter after every answer. If it passed a question, the rest would land a row down.
    if (key === "Enter" && (hasJustArrived || isOpen(question))) {
      begun = "";
      return;
    }
    if (key === "Enter" || key === "ArrowDown") return move(1);
    if (key === "ArrowUp") return move(-1);
    if (box.type === "text" && (box.value || key !== "-")) {
      box.setRangeText(key, box.selectionStart, box.selectionEnd, "end");
      return clearOthers(box);
    }
    const typed = begun + key.toUpperCase();
    const starts = inputs(question).filter((each) => (each.dataset.key || "").startsWith(typed));
    const exact = starts.find((each) => each.dataset.key === typed);
    const shorter = begun && inputs(question).find((each) => each.dataset.key === begun);
    if (!starts.length && begun) {
      begun = "";
      if (!shorter) return;
      await move(1);
      return press(key);
    }
    if (!starts.length) return;
    begun = "";
    if (exact && shorter) return askWhich(shorter, exact);
    if (exact) {
      exact.checked = exact.type === "radio" || !exact.checked;
      exact.focus();
      if (clearOthers(exact)) return;
      if (starts.length === 1) return advance();
    }
    begun = typed;
    begunAt = question;
    if (!exact) return; // where 1 is no answer, it waits for the 0 of 10 however long that takes
    const settle = () => {
      if (begun !== typed) return;
      begun = "";
      return question === current() ? advance() : save();
    };
    timer = setTimeout(later, SECOND_DIGIT_MS, settle);
  }

  list.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const isMove = ["Enter", "ArrowDown", "ArrowUp"].includes(event.key);
    const isChoice = event.key === "Backspace" && event.target.type !== "text";
    if (!isMove && !isChoice && (event.key.length > 1 || (event.key === " " && event.target.type !== "text"))) return;
    event.preventDefault();
    later(() => press(event.key));
  });
  let pause;
  form.addEventListener("change", (event) => {
    if (event.target.closest(".question") && (event.target.checked || event.target.type === "text" && event.target.value)) {
      clearOthers(event.target);
    }
    begun = "";
    reached = null;
    isKept = false;
    endDoubt();
    clearTimeout(pause); // an arrow key passes over answers that are not meant
    pause = setTimeout(later, 400, save);
  });
  form.addEventListener("submit", (event) => {
    clearTimeout(pause);
    isSending = !waiting && !isCut && (isReady || navigator.onLine);
    isReady = false;
    if (isSending) return;
    event.preventDefault();
    event.stopPropagation();
    pressed = event.submitter || byId("update");
    later(save);
  });
  addEventListener("online", () => isCut && later(save));
  addEventListener("beforeunload", (event) => {
    const isFilled = questions().some((each) => each.id !== "who" && !isOpen(each));
    if (!isSending && (waiting || isCut || (isFilled && !isKept))) event.preventDefault();
  });

  byId("update").hidden = true;
  byId("key-help").hidden = false;
  const isOpen = (question) => !inputs(question).some((each) => each.checked || (each.type === "text" && each.value));
  focus(list.querySelector(".faulty") || questions().find(isOpen));
})();

// Fits the live screen to the phone, so that its answers are seen all together or not at all.
"use strict";
window.rehabotFit = (() => {
  const $ = (selector) => document.querySelector(selector);
  const box = (selector) => $(selector).getBoundingClientRect();
  // From the roomiest. chat.css says what each gives up.
  const SPACINGS = ["", "tight", "tight crowded", "tight crowded tightest"];
  const bar = () => (getComputedStyle($(".bar")).position === "sticky" ? box(".bar").height : 0);
  const room = () => innerHeight - bar();
  const dress = (names) => ($(".stage").className = `stage ${names}`);
  const reach = () => box(".answers").bottom - box(".stage").top;
  const fitsWhole = () => box(".stage").height <= room() + 1;

  function arrange(mustRead) {
    $("#chat").style.setProperty("--bar", `${bar()}px`);
    $("#chat").style.setProperty("--room", `${room()}px`);
    const [typing, more] = [$(".typing:not(.first)"), $(".read-all")];
    const place = (isAbove) => {
      const isThere = !typing || $(".stage").contains(typing) === isAbove;
      if (!isThere) isAbove ? $(".controls").before(typing) : $(".stage").after(typing);
    };
    dress("whole");
    place(true);
    if (fitsWhole()) return;
    place(false);
    for (const names of SPACINGS) {
      dress(`whole ${names}`);
      if (names.includes("crowded") ? reach() <= room() : fitsWhole()) return;
    }
    // Other news gives way to a question, but an ending and advice in a crisis are never cut short.
    if (more && !mustRead && $(".size-1:not([data-idle])") && !$(".news .urgent")) {
      more.hidden = false;
      dress(SPACINGS[3]);
      if (reach() <= room()) return;
    }
    dress("staged");
    if (box(".answers").height > room()) dress("staged tight");
    if (box(".answers").height > room() && $(".size-3")) dress("staged tight smaller");
    if (!$(".answers button")) dress("whole");
  }

  function fit(mustRead) {
    arrange(mustRead);
    scrollBy(0, box(".stage").top - bar());
  }

  function moveOn() {
    $(".stage").classList.replace("staged", "whole");
    $(".answers").focus({ preventScroll: true });
    // As much of the question as there is room for stays above its answers.
    const { top, bottom } = box(".answers");
    scrollBy(0, Math.min(top - bar(), Math.max(box(".question").top - bar() - 6, bottom + 4 - innerHeight)));
  }

  addEventListener("click", (event) => {
    const link = event.target.closest(".onward, .read-all");
    if (!link) return;
    event.preventDefault();
    link.matches(".onward") ? moveOn() : fit(true);
  });
  let width = innerWidth; // the height changes with the keyboard, and must move nothing
  addEventListener("resize", () => {
    if (width !== innerWidth && $(".stage")) fit();
    width = innerWidth;
  });
  return { fit, arrange };
})();

// Comforts for the keyboard. Every page can be read without them.
"use strict";

(() => {
  // What scrolls sideways must take the focus, or the arrow keys cannot reach its far end.
  function markScrollers() {
    const boxes = [...document.querySelectorAll(".scroll")];
    const overflows = boxes.map((box) => box.scrollWidth > box.clientWidth);
    boxes.forEach((box, place) => {
      if (overflows[place]) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    });
  }

  // Where the contents stand above the text, they start folded.
  const contents = document.querySelector(".contents details");
  if (contents && getComputedStyle(contents.parentElement).position === "static") {
    contents.open = false;
  }

  markScrollers();
  new ResizeObserver(markScrollers).observe(document.body);

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest("input, select, textarea");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.querySelector("[role=search] input").focus();
  });
})();

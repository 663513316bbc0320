// Comforts for finding one's way. Every page can be read without them.
"use strict";

(() => {
  // What scrolls sideways must take the focus, or the arrow keys cannot reach its far end.
  function markScrollers() {
    const boxes = [...document.querySelectorAll(".scroll")];
    const overflows = boxes.map((box) => box.scrollWidth > box.clientWidth && !box.closest("a"));
    boxes.forEach((box, place) => {
      if (overflows[place]) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    });
  }

  // An equation that is a little too wide is set smaller, which reads better than scrolling.
  function fitEquations() {
    const SMALLEST = 0.78;
    const boxes = [...document.querySelectorAll(".equation > .scroll")];
    for (const box of boxes) box.style.fontSize = "";
    const shares = boxes.map((box) => (box.scrollWidth > box.clientWidth ? (0.98 * box.clientWidth) / box.scrollWidth : 1));
    boxes.forEach((box, place) => {
      if (shares[place] < 1) box.style.fontSize = `${Math.max(shares[place], SMALLEST)}em`;
    });
  }

  // Beside the text, the contents unfold at the clause being read. Above it, they start folded.
  function followReader(contents) {
    const links = [...contents.querySelectorAll("a")];
    const clauses = links.map((link) => document.getElementById(link.hash.slice(1)));
    let current;
    function mark() {
      const link = links[clauses.findLastIndex((each) => each.getBoundingClientRect().top < 40)];
      if (link === current) return;
      current?.removeAttribute("aria-current");
      current = link;
      link?.setAttribute("aria-current", "location");
      for (const each of links) {
        each.parentElement.classList.toggle("open", each.parentElement.contains(link ?? null));
      }
      if (link) contents.scrollTop = link.offsetTop - contents.clientHeight / 2;
    }
    document.addEventListener("scroll", mark, { passive: true });
    mark();
  }

  const contents = document.querySelector(".contents");
  if (contents && getComputedStyle(contents).position === "sticky") followReader(contents);
  else if (contents) contents.querySelector("details").open = false;

  fitEquations();
  matchMedia("(orientation: portrait)").addEventListener("change", fitEquations);
  markScrollers();
  new ResizeObserver(markScrollers).observe(document.body);

  // Following the link would replace the fragment, in which a calculator keeps its inputs.
  document.querySelector(".skip").addEventListener("click", (event) => {
    event.preventDefault();
    document.querySelector("main").focus();
  });

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest("input, select, textarea");
    if (event.key !== "/" || isTyping || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    document.querySelector("[role=search] input").focus();
  });
})();

// The search page holds every entry, hidden. This shows those that match, the best first.
"use strict";

(() => {
  const MOST_SHOWN = 100;
  const field = document.querySelector(".search input");
  const list = document.querySelector(".hits");
  const count = document.querySelector("#count");

  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const wordsOf = (text) => fold(text).split(/[^\p{L}\p{N}]+/u).filter(Boolean);
  const squeezed = (text) => wordsOf(text).join("");

  const entries = [...list.children].map((item) => ({
    item,
    typed: item.dataset.names.split(" "),
    names: item.dataset.names.split(" ").map(squeezed),
    nameWords: wordsOf(item.dataset.names),
    title: wordsOf(item.querySelector(".title").textContent),
    more: wordsOf(item.dataset.more),
    weight: Number(item.dataset.weight),
  }));

  function wordScore(entry, word) {
    const begins = (each) => each.startsWith(word);
    if (entry.nameWords.includes(word) || entry.title.includes(word)) return 8;
    if (entry.names.some(begins) || entry.nameWords.some(begins)) return 6;
    if (entry.title.some(begins)) return 5;
    if (entry.more.some(begins)) return 2;
    // "savings" finds "saved" and "saving".
    const root = word.replace(/(ings?|ed|ies|s)$/, "");
    return root.length > 2 && entry.title.some((each) => each.startsWith(root)) ? 3 : 0;
  }

  function score(entry, query) {
    const words = wordsOf(query);
    const scores = words.map((word) => wordScore(entry, word));
    if (!words.length || scores.includes(0)) return 0;
    const isName = entry.names.includes(words.join(""));
    const isStart = entry.names.some((name) => name.startsWith(words.join("")));
    const isPhrase = words.length > 1 && entry.title.join(" ").includes(words.join(" "));
    const bonus = 100 * entry.typed.includes(query) + 50 * isName + 4 * (isStart + isPhrase);
    return scores.reduce((a, b) => a + b) + bonus + entry.weight - entry.title.length / 20;
  }

  function show() {
    const query = field.value.trim();
    const hits = entries
      .map((entry) => ({ item: entry.item, score: score(entry, query) }))
      .filter((hit) => hit.score > 0)
      .sort((a, b) => b.score - a.score);
    list.replaceChildren(...hits.slice(0, MOST_SHOWN).map((hit) => hit.item));
    const found = hits.length === 1 ? "1 result" : `${hits.length || "No"} results`;
    const cut = hits.length > MOST_SHOWN ? ` The first ${MOST_SHOWN} are shown.` : "";
    count.textContent = query ? `${found} for “${query}”.${cut}` : "";
  }

  function showAndRemember() {
    show();
    history.replaceState(null, "", `?${new URLSearchParams({ q: field.value })}`);
  }

  field.addEventListener("input", showAndRemember);
  field.form.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.focus();
  });
  document.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const stops = [field, ...list.querySelectorAll("a")];
    const place = stops.indexOf(document.activeElement);
    if (!step || place < 0) return;
    event.preventDefault();
    stops[place + step]?.focus();
  });

  field.value = new URLSearchParams(location.search).get("q") ?? "";
  show();
  list.hidden = false;
  field.focus();
})();

// The search page holds every entry, hidden. lunr indexes them, and this shows the best for a query.
"use strict";

(() => {
  const MOST_SHOWN = 50;
  // A hit with less than this share of the best one's score is left out.
  const WEAKEST = 0.2;
  // What a completed word counts beside the word as it is typed.
  const COMPLETED = 0.5;
  // What a word counts in each part of an entry.
  const WORTH = { numbers: 2, title: 1, names: 0.9, kind: 0.8, method: 0.8, source: 0.45, text: 0.3 };
  // What a reader may call the things that a source numbers, in English, German and French.
  const NOUNS = {
    formula: "equations?|eqn?s?|formulae?|formulas|formule|formel|gleichung|gl",
    table: "tables?|tableau|tabelle|tab",
    clause: "clause|section|chapter|abschnitt|kapitel|paragraphe|article",
  };
  const NUMBER = String.raw`(?:[a-z]\.?)?\d+(?:[.\-–]\d+)*[a-z]?`;
  const CITATIONS = Object.entries(NOUNS).map(([kind, nouns]) => [
    kind,
    new RegExp(String.raw`\b(?:${nouns})(?:\.?\s*\(|\.\s*|\s+|(?=\d))(${NUMBER})\b`, "g"),
  ]);

  const field = document.querySelector(".search input");
  const list = document.querySelector(".hits");
  const count = document.querySelector("#count");
  // A site in German or French has English texts too, so each word gets both stems.
  const stemmers = [lunr.stemmer, lunr[document.documentElement.lang]?.stemmer].filter(Boolean);

  const fold = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  const squeezed = (text) => fold(text).replace(/[^\p{L}\p{N}]+/gu, "");
  const lines = (text) => (text ? text.split("\n") : []);

  // "Eq. 12" and "equation (12)" are one word. "task48" is two, so that "Task 48" finds it.
  function wordsOf(text) {
    const cited = [];
    let rest = fold(text);
    for (const [kind, pattern] of CITATIONS) {
      rest = rest.replace(pattern, (_, number) => {
        cited.push(`${kind}#${number.replaceAll("–", "-")}`);
        return " ";
      });
    }
    return [...cited, ...(rest.match(/\p{L}+|\p{N}+/gu) ?? [])];
  }

  const isCitation = (word) => word.includes("#");
  const stems = new Map();
  function stemsOf(word) {
    if (!stems.has(word)) {
      const found = stemmers.map((stem) => (isCitation(word) ? word : String(stem(new lunr.Token(word)))));
      stems.set(word, [...new Set(found)]);
    }
    return stems.get(word);
  }
  const termsOf = (text = "") => [...new Set(wordsOf(text).flatMap(stemsOf))];

  const entries = [...list.children].map((item) => {
    const titles = [item.querySelector(".title").textContent, ...lines(item.dataset.titles)];
    const names = lines(item.dataset.names);
    const numbers = wordsOf(item.dataset.numbers ?? "").map((word) => word.split("#").at(-1));
    const [methodWords, weight] = [wordsOf(item.dataset.method ?? ""), Number(item.dataset.weight)];
    return { item, titles, names, numbers, methodWords, weight, squeezedNames: names.map(squeezed) };
  });

  // Lengths do not count here, or an entry would rank lower for having everyday names. See fitOf.
  const index = lunr(function () {
    this.pipeline.reset();
    this.searchPipeline.reset();
    this.b(0);
    for (const name of Object.keys(WORTH)) this.field(name);
    const add = (id, parts) =>
      this.add({ id, ...Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, termsOf(text)])) });
    entries.forEach(({ item, titles }, id) => {
      const { numbers, names, kind, text } = item.dataset;
      add(id, { numbers, names, kind, text, title: titles.join("\n") });
    });
    // The name and the source of a method are indexed once, and count for all its entries.
    for (const { dataset, textContent } of document.querySelector("#sources").children) {
      add(`of ${dataset.method}`, { method: dataset.method, source: textContent });
    }
  });

  // For each entry that has the word, the score of the best of its parts.
  function scoresFor(terms, options) {
    const scores = new Map();
    for (const [name, worth] of Object.entries(WORTH)) {
      for (const term of terms) {
        for (const hit of index.query((query) => query.term(term, { fields: [name], ...options }))) {
          const score = (worth * hit.score) / Object.keys(hit.matchData.metadata).length;
          scores.set(hit.ref, Math.max(score, scores.get(hit.ref) ?? 0));
        }
      }
    }
    return scores;
  }

  // As they are written, because the start of a word may be longer than its stem.
  const vocabulary = [...stems.keys()];
  const completionsOf = (start) => [...new Set(vocabulary.filter((word) => word.startsWith(start)).flatMap(stemsOf))];

  // A word that no entry has is taken for the start of a word, and then for a slip of the finger.
  // The last word may be half typed even if some entry has it whole.
  function matchesOf(word, isLast) {
    let scores = scoresFor(stemsOf(word));
    if (!/^\p{L}{2,40}$/u.test(word) || (scores.size && !isLast)) return scores;
    const worth = scores.size ? COMPLETED : 1;
    for (const [id, score] of scoresFor(completionsOf(word))) if (!scores.has(id)) scores.set(id, worth * score);
    if (!scores.size && word.length >= 4) scores = scoresFor(stemsOf(word), { editDistance: 1 });
    if (!scores.size && word.length >= 7) scores = scoresFor(stemsOf(word), { editDistance: 2 });
    return scores;
  }

  const isFiller = (word) => word === "between" || !lunr.stopWordFilter(new lunr.Token(word));
  function withoutStopWords(words) {
    const telling = words.filter((word) => word.length === 1 || !isFiller(word));
    return telling.length ? telling : words;
  }

  // How nearly its best title or name says what the query says, from 0 to 1.
  function fitOf(entry, words) {
    const terms = new Set(words.flatMap(stemsOf));
    entry.titleWords ??= [...entry.titles, ...entry.names].map((title) => withoutStopWords(wordsOf(title)));
    const isAsked = (word) => stemsOf(word).some((stem) => terms.has(stem));
    return Math.max(...entry.titleWords.map((title) => title.filter(isAsked).length / Math.max(title.length, words.length, 1)));
  }

  // A name as typed comes first, then a name in another spelling, then a source's number.
  function exactness(entry, query, name, number) {
    if (entry.names.includes(query)) return 3;
    if (name && entry.squeezedNames.includes(name)) return 2;
    return entry.numbers.includes(number) ? 1 : 0;
  }

  function search(query) {
    const words = [...new Set(withoutStopWords(wordsOf(query.replaceAll(" per ", " "))))];
    const matches = words.map((word) => matchesOf(word, word === words.at(-1)));
    const [name, number] = [squeezed(query), fold(query).replace(/^\(|\)$/g, "")];
    const hits = entries.flatMap((entry, id) => {
      const scores = matches
        .map((each) => Math.max(each.get(String(id)) ?? 0, each.get(`of ${entry.item.dataset.method}`) ?? 0))
        .filter(Boolean);
      const exact = exactness(entry, query, name, number);
      const share = exact ? 1 : scores.length / (words.length || 1);
      if (share < 0.5) return [];
      const sum = exact ? 1 : scores.reduce((a, b) => a + b);
      // Words that name its method say where to look, and the others say what for.
      const others = words.filter((word) => !entry.methodWords.includes(word));
      const fit = fitOf(entry, others.length ? others : words);
      const score = sum * share ** 2 * entry.weight * (1 + (exact ? 0.1 : 0.8) * fit);
      return [{ item: entry.item, exact, share, score }];
    });
    const best = Math.max(0, ...hits.map((hit) => (hit.exact ? 0 : hit.score)));
    return hits
      .filter((hit) => hit.exact || hit.score >= WEAKEST * best)
      .sort((a, b) => b.exact - a.exact || b.score - a.score);
  }

  function show() {
    const query = field.value.trim();
    const hits = search(query);
    list.replaceChildren(...hits.slice(0, MOST_SHOWN).map((hit) => hit.item));
    const { none, one, many, cut, partly } = count.dataset;
    const sentences = [[none, one][hits.length] ?? many];
    if (hits.length && hits.every((hit) => hit.share < 1)) sentences.push(partly);
    if (hits.length > MOST_SHOWN) sentences.push(cut);
    const values = { query, number: hits.length, most: MOST_SHOWN };
    count.textContent = query && sentences.join(" ").replace(/\{(\w+)\}/g, (_, name) => values[name]);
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

  field.value = new URLSearchParams(location.search).get("q")?.slice(0, field.maxLength) ?? "";
  show();
  list.hidden = false;
  field.focus();
})();

// The state of the form, and its text in the part of an address that is never sent to a server.

function fragmentOf(model, state) {
  const pairs = new URLSearchParams({ results: state.results.join(",") });
  if (state.variant) pairs.set("variant", state.variant);
  if (state.compare) pairs.set("compare", state.compare);
  for (const [id, text] of state.texts) {
    if (text || model.quantities.get(id).role !== "input") pairs.set(id, text);
  }
  // Whoever opens the link is asked what its maker has not answered.
  const open = [...state.texts].filter(([id, text]) => !state.linked.has(id) && isPointInDoubt(model.quantities.get(id), text));
  if (open.length) pairs.set("ask", open.map(([id]) => id).join(","));
  pairs.set("fingerprint", model.fingerprint);
  return String(pairs).replaceAll("%2C", ",").replaceAll("%3B", ";");
}

function stateOfExample(model, example, place = 0) {
  const texts = [...(example?.texts ?? []), ...(example?.cases[place]?.texts ?? [])];
  return {
    example: example?.id ?? "",
    place,
    texts: new Map(texts),
    // The fields whose text came from a link, and has not been edited.
    linked: new Set(),
    // The fields whose text came from the example, and has not been edited.
    sample: new Set(texts.map(([id]) => id)),
    // The texts of fields that gave way to another form of the same input, and the series that were asked for in their place.
    parked: new Map(),
    revealed: new Set(),
    results: [...(example?.results ?? [])],
    variant: example?.variant ?? "",
    compare: "",
  };
}

/** A link is a stranger's text. What it holds goes into the fields, or else into `complaints`. */
function stateOfLink(model, program, fragment) {
  const pairs = new Map();
  const complaints = [];
  for (const [key, text] of new URLSearchParams(fragment)) {
    if (pairs.has(key)) complaints.push(`${quoted(key)} stands twice. ${quoted(text)} is not used.`);
    else pairs.set(key, text);
  }
  const take = (key) => {
    const text = pairs.get(key);
    pairs.delete(key);
    return text;
  };
  const [wanted, show, results] = ["example", "show", "results"].map(take);
  const named = model.examples.find((example) => example.id === wanted);
  if (wanted !== undefined && !named) complaints.push(`The calculator has no example ${quoted(wanted)}.`);
  const hasInputs = results !== undefined || [...pairs.keys()].some((key) => model.quantities.has(key));
  const state = stateOfExample(model, named ?? (hasInputs ? undefined : exampleFor(model, program, show)));

  const isResult = (id) => model.quantities.get(id)?.isResult;
  const asked = [...new Set(results?.split(",").filter(Boolean) ?? [])];
  for (const id of asked.filter((each) => !isResult(each))) complaints.push(`There is no result ${quoted(id)}.`);
  if (results !== undefined) state.results = asked.filter(isResult);
  if (show !== undefined && !model.quantities.has(show)) complaints.push(`There is no quantity ${quoted(show)}.`);

  const [variant, compare, fingerprint] = ["variant", "compare", "fingerprint"].map(take);
  if (model.settings.has(variant)) state.variant = variant;
  else if (variant) complaints.push(`There is no variant ${quoted(variant)}. The results are those without it.`);
  if (model.settings.get(state.variant).comparisons.some((each) => each.variant === compare)) state.compare = compare;
  else if (compare) complaints.push(`The results cannot be compared with ${quoted(compare)}.`);
  else if (!hasInputs && !state.example) state.compare = referenceOf(model, state)?.variant ?? "";
  if (fingerprint !== undefined && fingerprint !== model.fingerprint) {
    complaints.push(`It was made with other formulas (fingerprint ${quoted(fingerprint)}), so its results may have differed.`);
  }

  const unanswered = take("ask")?.split(",") ?? [];
  for (const [id, text] of pairs) {
    if (model.quantities.get(id)?.isField) state.texts.set(id, text);
    else complaints.push(`There is no input ${quoted(id)}. Its value ${quoted(text)} is not used.`);
    if (!unanswered.includes(id)) state.linked.add(id);
    state.sample.delete(id);
  }
  if (isResult(show)) state.results = [show];
  else if (results === undefined && !named) state.results = headlines(model, state);
  if (hasInputs) state.example = "";
  return { state, complaints, choosesResults: results !== undefined || Boolean(isResult(show)), show };
}

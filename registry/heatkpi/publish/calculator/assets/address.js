// Keeps the form in the browser's address, within the limits that browsers set.

const SETTLE_MS = 400;
/** A longer fragment is compressed. Its checksum also tells if a mail program has cut the link. */
const LONGEST_PLAIN = 4000;
/** Firefox refuses an address of more than 1 MiB, and Chromium one of more than 2 MiB. */
const LONGEST_ADDRESS = 1_000_000;
const LONGEST_UNPACKED = 50_000_000;
/** Stands in the address where the inputs do not fit. They are then in the tab's history. */
const KEPT_IN_TAB = "inputs=in-this-tab";

const pageAddress = () => location.href.split("#")[0];

async function packed(fragment) {
  const stream = new Blob([fragment]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const text = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `packed=${text.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

async function unpacked(text) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(new TextDecoderStream()).getReader();
  let fragment = "";
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    fragment += part.value;
    if (fragment.length > LONGEST_UNPACKED) throw new RangeError("too long");
  }
  return fragment;
}

/** The link for a fragment, or "" if no browser would open it. */
async function linkFor(fragment) {
  const link = `${pageAddress()}#${fragment.length > LONGEST_PLAIN ? await packed(fragment) : fragment}`;
  return link.length > LONGEST_ADDRESS ? "" : link;
}

/** The fragment that the address stands for, or else a complaint. */
async function fragmentInAddress() {
  const hash = location.hash.includes("=") ? location.hash.slice(1) : "";
  if (hash === KEPT_IN_TAB) {
    const fragment = history.state?.fragment;
    return fragment ? { fragment } : { complaint: "Its inputs were too long for a link. Ask its sender for a file made with “Save inputs”." };
  }
  if (!hash.startsWith("packed=")) return { fragment: hash };
  try {
    return { fragment: await unpacked(hash.slice("packed=".length)) };
  } catch {
    return { complaint: "It is cut off or damaged, so none of its inputs can be read. Ask its sender for a file made with “Save inputs”." };
  }
}

class Address {
  /** `follow` opens the inputs of an address that the reader has gone to. */
  constructor(follow) {
    // What is still to be written, in order, as {fragment, link, isNewEntry}.
    this.pending = [];
    this.note();
    window.addEventListener("popstate", () => {
      // A place in the page, such as #page-content, must not replace the inputs.
      if (location.hash && !location.hash.includes("=")) return this.write(this.shown);
      this.pending = [];
      this.note();
      follow();
    });
    document.addEventListener("click", (event) => this.clicked(event));
    document.addEventListener("submit", () => this.flush());
    window.addEventListener("beforeunload", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  note() {
    const fragment = history.state?.fragment;
    this.shown = { fragment, link: fragment ? "" : location.href };
  }

  clicked(event) {
    const anchor = event.target.closest?.("a[href]");
    if (!anchor) return;
    this.flush();
    const isInPage = anchor.href.startsWith(`${pageAddress()}#`) && !anchor.hash.includes("=");
    if (!isInPage || event.defaultPrevented) return;
    event.preventDefault();
    const target = document.getElementById(anchor.hash.slice(1)) ?? document.body;
    if (target.tabIndex < 0) target.tabIndex = -1;
    target.focus({ preventScroll: true });
    target.scrollIntoView();
  }

  /** The next state gets its own entry in the history, so that Back leads to the present one. */
  keepEntry() {
    this.wantsEntry = true;
  }

  /** Browsers limit how often a page may change its address, so this waits for a pause. */
  remember(fragment, link) {
    const replaced = !this.wantsEntry && this.pending.pop();
    this.pending.push({ fragment, link, isNewEntry: this.wantsEntry || replaced?.isNewEntry });
    this.wantsEntry = false;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.flush(), SETTLE_MS);
  }

  flush() {
    while (this.pending.length && this.write(this.pending[0])) this.pending.shift();
    clearTimeout(this.timer);
    if (this.pending.length) this.timer = setTimeout(() => this.flush(), 5 * SETTLE_MS);
  }

  /** False if the browser refuses, as it does after many changes in a few seconds. */
  write({ fragment, link, isNewEntry }) {
    const address = link || `${pageAddress()}#${KEPT_IN_TAB}`;
    try {
      history[isNewEntry ? "pushState" : "replaceState"](link ? null : { fragment }, "", address);
    } catch {
      return false;
    }
    this.note();
    return location.href === address;
  }
}

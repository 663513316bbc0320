// Fetches the large files through the browser's cache for this release, where there is one.

import release from "./release.js";

const cacheName = `heatkpi ${new URL(".", import.meta.url).pathname} ${release.version}`;
const plainFetch = globalThis.fetch.bind(globalThis);

// A page that is not served by https has no such cache, and a private window may refuse it.
const opened = () => globalThis.caches?.open(cacheName).catch(() => null);

export async function fetched(address) {
  const cache = await opened();
  const kept = await cache?.match(address);
  if (kept) return kept;
  const response = await plainFetch(address);
  if (!response.ok) {
    const cause = response.status === 404 ? ". It may have a new release: close all tabs of the workbench, and open it again" : "";
    throw new Error(`the server answers ${response.status} for ${address}${cause}`);
  }
  await cache?.put(address, response.clone()).catch(() => {});
  return response;
}

const compiledAt = new URL("compiled/", import.meta.url).href;

// The modules that Python has compiled in earlier starts of this release, in some portions.
export async function compiledEarlier() {
  const cache = await opened();
  const keys = ((await cache?.keys()) ?? []).filter(({ url }) => url.startsWith(compiledAt));
  return Promise.all(keys.map(async (key) => (await cache.match(key)).arrayBuffer()));
}

export const keepCompiled = async (bytes) => (await opened())?.put(compiledAt + crypto.randomUUID(), new Response(bytes));

export const bundleAddress = (name) => new URL(release.bundles[name], import.meta.url).href;

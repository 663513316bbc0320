// Fetches the large files through the browser's cache for this release, where there is one.

import release from "./release.js";

const cacheName = `heatkpi ${new URL(".", import.meta.url).pathname} ${release.version}`;
const plainFetch = globalThis.fetch.bind(globalThis);

export async function fetched(address) {
  // A page that is not served by https has no such cache, and a private window may refuse it.
  const cache = await globalThis.caches?.open(cacheName).catch(() => null);
  const kept = await cache?.match(address);
  if (kept) return kept;
  const response = await plainFetch(address);
  if (!response.ok) throw new Error(`the server answers ${response.status} for ${address}`);
  await cache?.put(address, response.clone()).catch(() => {});
  return response;
}

export const bundleAddress = (name) => new URL(release.bundles[name], import.meta.url).href;

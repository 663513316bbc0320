// The service worker. It keeps one release whole, so that the workbench opens without a network.
// A new release takes over when the last tab of the old one has closed.

const prefix = `heatkpi ${new URL(".", location).pathname} `;
const cacheName = prefix + release.version;

self.oninstall = (event) => event.waitUntil((async () => {
  const cache = await caches.open(cacheName);
  // A bundle's name has its hash. So those that an earlier release has fetched can be taken over.
  for (const address of Object.values(release.bundles)) {
    const kept = !(await cache.match(address)) && (await caches.match(address));
    if (kept) await cache.put(address, kept);
  }
  await Promise.all(release.offline.map(async (address) => {
    if (!(await cache.match(address))) await cache.add(new Request(address, { cache: "no-cache" }));
  }));
  await cache.add(new Request("release.js", { cache: "no-cache" }));
})());

self.onactivate = (event) => event.waitUntil((async () => {
  const old = (await caches.keys()).filter((name) => name.startsWith(prefix) && name !== cacheName);
  await Promise.all(old.map((name) => caches.delete(name)));
  await clients.claim();
})());

self.onfetch = (event) => {
  const address = event.request.url.replace(/[?#].*/, "").replace(/\/$/, "/index.html");
  event.respondWith(caches.match(address, { cacheName, ignoreVary: true }).then((kept) => {
    // A browser refuses to open a page from an answer that was redirected.
    return kept ? new Response(kept.body, kept) : fetch(event.request);
  }));
};

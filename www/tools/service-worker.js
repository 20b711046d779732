// Keeps the site for offline use. The build defines BUILD = { version, files } above this line.

const PREFIX = `skyhum ${self.registration.scope} `;
const CACHE = PREFIX + BUILD.version;
const PATIENCE_MS = 4000;

self.addEventListener('install', (event) => {
  // The HTTP cache may still hold the last version of the files whose names never change.
  const requests = BUILD.files.map((file) => new Request(file, { cache: 'no-cache' }));
  event.waitUntil(
    caches
      .open(CACHE)
      .then((cache) => cache.addAll(requests))
      .then(() => self.skipWaiting()),
  );
});

self.addEventListener('activate', (event) => event.waitUntil(dropOldVersions()));

self.addEventListener('fetch', (event) => {
  const { request } = event;
  if (request.method !== 'GET' || !request.url.startsWith(self.registration.scope)) return;
  const path = request.url.slice(self.registration.scope.length).replace(/[?#].*/, '');
  const file = path === '' || path === 'index.html' ? './' : path;
  if (file.startsWith('assets/')) event.respondWith(keptOrFresh(request));
  else if (BUILD.files.includes(file)) event.respondWith(freshOrKept(request, file));
});

/** The version before this one stays, since an open tab may yet ask for one of its parts. */
async function dropOldVersions() {
  const others = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(others.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** Assets are named by their content, so a kept one is never out of date. */
async function keptOrFresh(request) {
  return (await caches.match(request, { ignoreVary: true })) ?? fetch(request);
}

async function freshOrKept(request, file) {
  const kept = await caches.match(file, { cacheName: CACHE, ignoreVary: true });
  if (!kept) return fetch(request);
  const fresh = fetch(file, { cache: 'no-cache' }).then(
    (response) => (response.ok ? response : kept),
    () => kept,
  );
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept))]);
}

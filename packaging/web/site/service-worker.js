// Adds the headers that threads need, and keeps one whole version of the site for use offline.
'use strict';
const version = '@VERSION@';
const files = '@FILES@'.split(' ').map((name) => new URL(name, location).href);
const shell = files.filter((file) => /^(index\.html|icon\.svg|(start|host|store)\.js)$/.test(file.slice(registration.scope.length)));
const cacheName = `${registration.scope} ${version}`;

async function store(wanted) {
  const cache = await caches.open(cacheName);
  for (const file of wanted)
    if (!(await cache.match(file))) await cache.add(new Request(file, { cache: 'no-cache' }));
}

// A first visit should not wait for everything. A new version must be whole before the old one goes.
addEventListener('install', (event) => event.waitUntil(store(registration.active ? files : shell).then(() => skipWaiting())));
addEventListener('message', (event) => event.waitUntil(store(files)));

addEventListener('activate', (event) => event.waitUntil((async () => {
  for (const name of await caches.keys())
    if (name !== cacheName && name.startsWith(`${registration.scope} `)) await caches.delete(name);
  await clients.claim();
})()));

async function answer(event, file) {
  const cache = await caches.open(cacheName);
  let response = await cache.match(file);
  if (!response) {
    response = await fetch(file, { cache: 'no-cache' });
    if (response.ok) event.waitUntil(cache.put(file, response.clone()).catch(() => {}));
  }
  const headers = new Headers(response.headers);
  headers.set('Cross-Origin-Opener-Policy', 'same-origin');
  headers.set('Cross-Origin-Embedder-Policy', 'require-corp');
  headers.set('Document-Isolation-Policy', 'isolate-and-require-corp');
  return new Response(response.body, { status: response.status, headers });
}

addEventListener('fetch', (event) => {
  const file = event.request.url.replace(/[?#].*/, '').replace(/\/$/, '/index.html');
  if (files.includes(file)) event.respondWith(answer(event, file));
});

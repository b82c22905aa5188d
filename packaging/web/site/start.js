// Makes sure that the browser can run the program, fetches it with progress, and starts it.
'use strict';
(() => {
  const build = document.currentScript.dataset;
  const cover = document.getElementById('cover');
  const progress = cover.querySelector('progress');
  const word = document.getElementById('word');

  class Obstacle extends Error {}
  const tooOld = 'This browser cannot run the program. Try a current Chrome, Edge or Firefox, or install the desktop program.';

  function refuse(sentence, offer = 'Try again') {
    cover.hidden = false;
    progress.hidden = true;
    const link = Object.assign(document.createElement('a'), { href: location.href, textContent: offer });
    if (top === self) link.onclick = () => location.reload();
    else link.target = '_blank';
    word.replaceChildren(sentence, ' ', offer ? link : '');
  }

  // Threads need two headers that a plain host does not send. The service worker adds them, from the next load on.
  async function isolate() {
    const registration = await navigator.serviceWorker?.register('service-worker.js').catch(() => null);
    registration?.update().catch(() => {}); // Offline, the stored version goes on.
    if (self.crossOriginIsolated) return sessionStorage.removeItem('reloaded');
    if (!isSecureContext) throw new Obstacle('The program needs an address that begins with https://.');
    if (!registration || sessionStorage.getItem('reloaded')) {
      sessionStorage.removeItem('reloaded');
      throw new Obstacle('This window does not allow what the program needs. If it is a private one, use an ordinary one.');
    }
    await navigator.serviceWorker.ready;
    sessionStorage.setItem('reloaded', 'yes');
    location.reload();
    await new Promise(() => {});
  }

  // A new version takes over at once if nothing has been touched yet, and otherwise at the next visit.
  function renewWhileUntouched() {
    if (!navigator.serviceWorker?.controller) return;
    const untouched = new AbortController();
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload(), { signal: untouched.signal });
    for (const type of ['pointerdown', 'keydown']) addEventListener(type, () => untouched.abort(), true);
  }

  async function fetchFile(name) {
    const response = await fetch(name).catch(() => null);
    if (!response?.ok) throw new Obstacle('The program could not be downloaded. Check the connection.');
    return response;
  }

  // The file is packed already, so that it is small even from a host that does not compress.
  async function compileProgram() {
    let received = 0;
    const counter = new TransformStream({
      transform(piece, output) {
        progress.value = (received += piece.length) / build.size;
        output.enqueue(piece);
      },
    });
    const bytes = (await fetchFile(build.program)).body.pipeThrough(counter).pipeThrough(new DecompressionStream('gzip'));
    return WebAssembly.compileStreaming(new Response(bytes, { headers: { 'Content-Type': 'application/wasm' } }));
  }

  // Threads start from this copy, which a newer version of the site cannot take away.
  async function loadScript() {
    const src = URL.createObjectURL(new Blob([await (await fetchFile(build.script)).text()], { type: 'text/javascript' }));
    await new Promise((onload) => document.head.append(Object.assign(document.createElement('script'), { src, onload })));
    return src;
  }

  async function fetchTheRest(program) {
    program.FS.mkdirTree('/docs/pictures');
    for (const name of build.pictures.split(' '))
      program.FS.writeFile(`/docs/pictures/${name}`, new Uint8Array(await (await fetchFile(`manual/pictures/${name}`)).arrayBuffer()));
    navigator.serviceWorker?.controller?.postMessage('store everything');
  }

  async function start() {
    if (location.protocol === 'file:')
      return refuse('A browser cannot run the program from a folder. Put the folder on a web space, or show it with ./run web serve.', '');
    if (!self.WebAssembly?.Exception || !self.DecompressionStream) return refuse(tooOld, '');
    word.textContent = 'Loading…';
    await isolate();
    renewWhileUntouched();
    const [module, script, store] = await Promise.all([compileProgram(), loadScript(), WorkStore.open()]);
    const host = new Host();
    const program = await createProgram({
      host,
      noInitialRun: true,
      mainScriptUrlOrBlob: script,
      qtContainerElements: [document.getElementById('screen')],
      instantiateWasm: (imports, done) => (WebAssembly.instantiate(module, imports).then((made) => done(made, module)), {}),
      onAbort: () => refuse('The program has stopped. Your unsaved work is kept.', 'Start it again'),
    });
    await store.restoreInto(program.FS);
    program.callMain(/^#\d/.test(location.hash) ? [location.hash] : []);
    host.attach(program);
    while (!host.state().drawn) await new Promise((resolve) => setTimeout(resolve, 10));
    cover.hidden = true;
    self.mfg = Object.assign(host, { startedAt: performance.now() });
    fetchTheRest(program).catch(() => {}); // The next visit tries again.
  }

  start().catch((error) => {
    console.error(error);
    if (top !== self) refuse('The program cannot run inside this page’s frame.', 'Open it in a new tab');
    else if (error instanceof WebAssembly.CompileError) refuse(tooOld, '');
    else refuse(error instanceof Obstacle ? error.message : `The program could not start: ${error.message}.`);
  });
})();

// Does for the program what a desktop would: files, the full screen and links.
'use strict';

class Host {
  #program;
  #received = 0;

  attach(program) {
    this.#program = program;
    // These come before Qt's own, which would keep a dropped file's name from the program.
    const take = (type, action) => addEventListener(type, (event) => {
      event.preventDefault();
      event.stopImmediatePropagation();
      action?.(event);
    }, true);
    take('dragover');
    take('drop', async ({ dataTransfer }) => {
      const source = dataTransfer.files[0] ? await this.#receive(dataTransfer.files[0]) : dataTransfer.getData('text/uri-list');
      if (source) this.#call('takeSource', source);
    });
    addEventListener('hashchange', () => /^#\d+\//.test(location.hash) && this.#call('takeSource', location.hash));
    addEventListener('fullscreenchange', () => document.fullscreenElement || this.#call('leftFullScreen'));
  }

  state() {
    return JSON.parse(this.#program.ccall('describeState', 'string'));
  }

  controls() {
    return JSON.parse(this.#program.ccall('describeControls', 'string'));
  }

  fillScreen(filled) {
    // A browser that refuses still leaves the program the whole tab.
    if (filled) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
  }

  showFragment(fragment) {
    history.replaceState(null, '', fragment ? `#${fragment}` : location.pathname + location.search);
  }

  pickFile(accept) {
    // A phone greys out the kinds of file that it does not know, such as .toml.
    const input = Object.assign(document.createElement('input'), { type: 'file', accept: matchMedia('(hover)').matches ? accept : '' });
    input.onchange = async () => this.#call('filePicked', await this.#receive(input.files[0]));
    input.click();
  }

  download(name, bytes) {
    const href = URL.createObjectURL(new Blob([bytes], { type: 'application/octet-stream' }));
    Object.assign(document.createElement('a'), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  #call(name, ...texts) {
    this.#program.ccall(name, null, texts.map(() => 'string'), texts);
  }

  // A little over the importer's limit is enough for it to refuse the file.
  async #receive(file) {
    const folder = `/received/${++this.#received}`;
    this.#program.FS.mkdirTree(folder);
    this.#program.FS.writeFile(`${folder}/${file.name}`, new Uint8Array(await file.slice(0, 2 ** 28 + 1).arrayBuffer()));
    return `${folder}/${file.name}`;
  }
}

// Keeps the program's copies of unsaved work in the browser's database, since its own files end with the page.
'use strict';

class WorkStore {
  static #folder = '/home/web_user/.local/share/mfg-explorer/mfg-explorer/autosave';
  #database;
  #known = new Map(); // The copies that this tab answers for, with their times.

  static #finished(request) {
    return new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: reject }));
  }

  // Without a database the program still runs, and only forgets.
  static async open() {
    const store = new WorkStore();
    try {
      const request = indexedDB.open('mfg-explorer');
      request.onupgradeneeded = () => request.result.createObjectStore('copies', { keyPath: 'name' });
      store.#database = await WorkStore.#finished(request);
    } catch (error) {
      console.warn('Unsaved work will not survive a reload.', error);
    }
    return store;
  }

  #copies(mode) {
    return this.#database.transaction('copies', mode).objectStore('copies');
  }

  // A reload gets its own work back. A link opens what it names; a plain visit also gets what closed tabs left.
  async restoreInto(files) {
    if (!this.#database) return;
    const reloaded = sessionStorage.getItem('fragment') === location.hash;
    const held = (await navigator.locks.query()).held.map((lock) => lock.name);
    const all = await WorkStore.#finished(this.#copies('readonly').getAll());
    const own = all.filter((copy) => reloaded && copy.name === sessionStorage.getItem('copy'));
    files.mkdirTree(WorkStore.#folder);
    for (const { name, bytes, time } of own.length > 0 || location.hash || reloaded ? own : all.filter((copy) => !held.includes(copy.name))) {
      files.writeFile(`${WorkStore.#folder}/${name}`, bytes);
      files.utime(`${WorkStore.#folder}/${name}`, time, time);
      this.#known.set(name, time);
    }
    setInterval(() => this.#mirror(files), 200);
    addEventListener('pagehide', () => this.#mirror(files));
  }

  #mirror(files) {
    sessionStorage.setItem('fragment', location.hash);
    const names = files.readdir(WorkStore.#folder).filter((name) => name.endsWith('.toml'));
    for (const name of names) {
      const path = `${WorkStore.#folder}/${name}`;
      const time = files.stat(path).mtime.getTime();
      if (this.#known.get(name) === time) continue;
      if (!this.#known.has(name)) navigator.locks.request(name, () => new Promise(() => {})); // Until the tab closes.
      this.#known.set(name, time);
      this.#copies('readwrite').put({ name, time, bytes: files.readFile(path) });
      sessionStorage.setItem('copy', name);
    }
    for (const name of this.#known.keys())
      if (!names.includes(name) && this.#known.delete(name)) this.#copies('readwrite').delete(name);
  }
}

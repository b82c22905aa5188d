// Drives the site in real browsers, by the mouse, keys and fingers.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { serve } from '../../packaging/web/serve.js';

export const root = join(import.meta.dirname, '../..');
export const browsers = (process.env.MFG_BROWSERS ?? 'chrome firefox').split(' ');
const puppeteer = createRequire(join(root, 'packaging/web/'))('puppeteer-core');
const scratch = fs.mkdtempSync(join(tmpdir(), 'mfg-web-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));

export { sleep };
export const freshFolder = () => fs.mkdtempSync(join(scratch, 'f'));
export const native = (...words) => execFileSync(join(root, 'build/release/mfg-explorer'), words, { encoding: 'utf8', stdio: 'pipe' });
export const nativeNames = () => native('presets').split('\n').map((line) => line.trim().split(/\s/)[0]).filter((name) => /^[a-z0-9-]+$/.test(name));

export function solveNatively(...words) {
  const out = freshFolder();
  try {
    native('solve', ...words, '--out', out);
  } catch (error) {
    if (error.status !== 3) throw error; // One lesson is about a search that fails.
  }
  const rows = fs.readFileSync(join(out, 'price.csv'), 'utf8').trim().split('\n').slice(1);
  return { price: rows.map((row) => Number(row.split(',')[1])), summary: JSON.parse(fs.readFileSync(join(out, 'summary.json'))) };
}

export async function until(condition, what, seconds = 40) {
  for (const end = Date.now() + 1000 * seconds; Date.now() < end; await sleep(40)) {
    const value = await condition();
    if (value) return value;
  }
  throw new Error(`Waited in vain for ${what}`);
}

function onPath(...names) {
  return names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name))).find(fs.existsSync);
}

/** A copy of the site under a path of a plain host, and a new browser that shows it. */
export class Visit {
  downloads = freshFolder();
  folder = freshFolder();
  sent = new Map();
  requests = [];
  faults = [];

  static async start(kind, viewport = { width: 1366, height: 768 }) {
    const visit = new Visit();
    fs.cpSync(join(root, 'build/web/site'), join(visit.folder, 'course/mfg'), { recursive: true });
    visit.server = await serve(visit.folder, 0, (path, size) => visit.sent.set(path, size + (visit.sent.get(path) ?? 0)));
    visit.site = `http://localhost:${visit.server.address().port}/course/mfg/`;
    visit.kind = kind;
    visit.browser = await puppeteer.launch({
      browser: kind,
      executablePath: kind === 'chrome' ? onPath('chromium', 'google-chrome') : onPath('firefox-esr', 'firefox'),
      args: kind === 'chrome' ? ['--disable-quic', '--disable-component-update', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])] : [],
      defaultViewport: viewport,
      downloadBehavior: kind === 'chrome' ? { policy: 'allow', downloadPath: visit.downloads } : undefined,
      extraPrefsFirefox: { 'browser.download.folderList': 2, 'browser.download.dir': visit.downloads, 'browser.download.alwaysOpenPanel': false },
    });
    visit.page = await visit.browser.newPage();
    visit.page.on('request', (request) => visit.requests.push(request.url()));
    // Firefox also counts a download that is cut off by leaving the page.
    visit.page.on('pageerror', (error) => /Failed to load ‘’/.test(error.message) || visit.faults.push(error.stack ?? String(error)));
    return visit;
  }

  goOffline() {
    this.server.close();
    this.server.closeAllConnections();
  }

  async end() {
    await this.browser.close();
    this.goOffline();
  }

  // The page may reload itself on the way.
  async started() {
    await until(() => this.page.evaluate(() => Boolean(self.mfg)).catch(() => false), 'the program');
    return this.settled();
  }

  async open(address = this.site) {
    await this.page.goto('about:blank');
    await this.page.evaluate((to) => void (location.href = to), address).catch(() => {});
    return this.started();
  }

  async reload() {
    await this.page.evaluate(() => { delete self.mfg; location.reload(); }).catch(() => {});
    return this.started();
  }

  state = () => this.page.evaluate(() => mfg.state());
  controls = () => this.page.evaluate(() => mfg.controls());
  words = () => this.page.evaluate(() => document.getElementById('word')?.textContent ?? '').catch(() => '');

  async settled() {
    await sleep(150);
    return until(async () => { const state = await this.state(); return state.settled && state; }, 'the solver');
  }

  // A label or a section may have the name of its control, and a slider's symbol follows its name.
  find(name) {
    return until(async () => {
      const named = (await this.controls()).filter((control) => control.name.split('  ·')[0] === name);
      return named.find((control) => control.takesFocus) ?? named[0];
    }, `a control called ${name}`, 20);
  }

  async click(...names) {
    for (const name of names) {
      await this.find(name);
      await sleep(300); // A dialog that has just opened may still move.
      const { x, y, width, height } = await this.find(name);
      await this.page.mouse.move(x + width / 2 - 2, y + height / 2);
      await this.page.mouse.click(x + width / 2, y + height / 2);
      await sleep(250);
    }
  }

  async press(...chords) {
    for (const chord of chords) {
      const keys = chord.split('+');
      for (const key of keys) await this.page.keyboard.down(key);
      for (const key of keys.reverse()) await this.page.keyboard.up(key);
      await sleep(150);
    }
  }

  async type(name, text) {
    await this.click(name);
    await this.press('Control+a');
    await this.page.keyboard.type(text);
    await this.press('Enter');
    return this.settled();
  }

  drop(name, bytes) {
    return this.page.evaluate((fileName, numbers) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(numbers)], fileName));
      document.getElementById('screen').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
    }, name, [...Buffer.from(bytes)]);
  }

  async downloaded(name) {
    const path = join(this.downloads, name);
    await until(() => fs.existsSync(path) && fs.statSync(path).size > 0, `the download of ${name}`);
    await sleep(400);
    await this.page.bringToFront(); // Firefox may show the file in a tab of its own.
    return path;
  }

  async picture(name) {
    const path = join(root, 'build/web/screenshots', `${this.kind}-${name}.png`);
    fs.mkdirSync(join(path, '..'), { recursive: true });
    await sleep(400);
    await this.page.screenshot({ path });
    return path;
  }
}

/** For node:test: runs the steps in a new browser, and fails if the page has thrown. */
export const visiting = (kind, steps, viewport) => async () => {
  const visit = await Visit.start(kind, viewport);
  try {
    await steps(visit);
    if (visit.faults.length > 0) throw new Error(visit.faults.join('\n'));
  } catch (error) {
    await visit.picture('failure').catch(() => {});
    throw error;
  } finally {
    await visit.end();
  }
};

// The site as a whole: how it starts, renews itself, and says what is in its way.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { browsers, nativeNames, root, sleep, until, visiting } from './browser.mjs';

test('every link of the pages leads somewhere', () => {
  const folder = join(root, 'build/web/site/manual');
  const names = nativeNames();
  let markets = 0;
  for (const page of fs.readdirSync(folder).filter((name) => name.endsWith('.html')))
    for (const [, link] of fs.readFileSync(join(folder, page), 'utf8').matchAll(/(?:href|src)="(?!https?:)([^"]*)"/g)) {
      const [path, heading] = link.split('#');
      const target = join(folder, path || page);
      assert.ok(fs.existsSync(target), `${page}: ${link}`);
      if (heading?.startsWith('1/')) assert.ok(names.includes(heading.slice(2)) && ++markets, `${page}: ${link}`);
      else if (heading) assert.ok(fs.readFileSync(target, 'utf8').includes(`id="${heading}"`), `${page}: ${link}`);
    }
  assert.ok(markets >= 8);
});

for (const kind of browsers) {
  const waitUntilStored = (visit) => until(() => visit.sent.has('/course/mfg/store.js') && visit.sent.has('/course/mfg/manual/writing-lessons.html'), 'the store');

  test(`${kind}: it works offline after one visit, and asks no other site`, visiting(kind, async (visit) => {
    await visit.open();
    await visit.picture('start');
    await waitUntilStored(visit);
    await sleep(2000);
    visit.goOffline();
    assert.equal((await visit.open(`${visit.site}#1/merit-order`)).title, 'The merit order and the duck');
    await visit.page.goto(`${visit.site}manual/book-backward.html`);
    assert.ok(await visit.page.$$eval('.katex', (found) => found.length > 20));
    await visit.picture('book');
    await visit.page.evaluate(() => document.querySelector('a[href*="#1/"]').click());
    assert.notEqual((await visit.started()).title, 'Seasonal supply');
    assert.deepEqual(visit.requests.filter((url) => /^https?:/.test(url) && !url.startsWith(visit.site)), []);
  }));

  test(`${kind}: a new version takes over`, visiting(kind, async (visit) => {
    await visit.open();
    await waitUntilStored(visit);
    for (const [name, from, to] of [['index.html', '<title>', '<title>New '], ['service-worker.js', "version = '", "version = 'new"]]) {
      const path = join(visit.folder, 'course/mfg', name);
      fs.writeFileSync(path, fs.readFileSync(path, 'utf8').replace(from, to));
    }
    await visit.reload();
    await until(() => visit.page.title().then((title) => title.startsWith('New '), () => false), 'the new version');
    await visit.started();
    assert.equal((await visit.page.evaluate(() => caches.keys())).length, 1);
  }));

  test(`${kind}: a folder, a frame and an old browser each get a sentence`, visiting(kind, async (visit) => {
    await visit.page.goto(pathToFileURL(join(visit.folder, 'course/mfg/index.html')).href);
    assert.match(await visit.words(), /from a folder/);
    await visit.picture('folder');
    fs.writeFileSync(join(visit.folder, 'framed.html'), '<iframe src="course/mfg/" sandbox="allow-scripts allow-popups" width="900" height="600"></iframe>');
    await visit.page.goto(new URL('/framed.html', visit.site).href);
    await until(() => visit.page.frames()[1]?.evaluate(() => document.body.innerText.includes('Open it in a new tab')).catch(() => false), 'the sentence');
    await visit.page.evaluateOnNewDocument(() => delete self.DecompressionStream);
    await visit.page.goto(visit.site);
    assert.match(await visit.words(), /cannot run the program/);
  }));
}

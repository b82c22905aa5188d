// The program in a browser does what it does on a desktop.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { browsers, native, nativeNames, root, sleep, solveNatively, until, visiting } from './browser.mjs';

function assertSamePrice(shown, expected, name) {
  const scale = Math.max(...expected.map(Math.abs), 1e-9);
  assert.equal(shown.length, expected.length, name);
  const gap = Math.max(...shown.map((value, row) => Math.abs(value - expected[row]))) / scale;
  assert.ok(gap < 1e-5, `${name} differs by ${gap}`); // A hundredth of the accuracy that the solver aims for.
}

for (const kind of browsers) {
  test(`${kind}: every preset and lesson gives the native price`, visiting(kind, async (visit) => {
    let before = await visit.open(`${visit.site}#1/tax`);
    for (const name of nativeNames()) {
      await visit.page.evaluate((to) => void (location.hash = `1/${to}`), name);
      await until(async () => (await visit.state()).title !== before.title, name);
      await visit.settled();
      // A lesson about the search shows only its first iteration until Try.
      if ((await visit.controls()).some(({ text }) => text.endsWith('of ?'))) await visit.click('Try', 'The answer');
      before = await visit.settled();
      assertSamePrice(before.price, solveNatively(name).price, name);
    }
  }));

  test(`${kind}: a lesson is given by keys`, visiting(kind, async (visit) => {
    await visit.open(`${visit.site}#1/merit-order`);
    await visit.page.mouse.click(900, 20);
    await visit.press('F5');
    await until(() => visit.page.evaluate(() => Boolean(document.fullscreenElement)), 'the full screen');
    const parts = [(await visit.settled()).part];
    while (parts.at(-1) !== 'Explain' && parts.length < 12) {
      await visit.press('PageDown');
      parts.push((await visit.settled()).part);
    }
    assert.deepEqual([...new Set(parts)], ['Question', 'Predict', 'Try', 'Explain']);
    assertSamePrice((await visit.state()).price, solveNatively('merit-order', '--set', 'sun=0.7').price, 'Explain');
    await visit.picture('presenting');
    await visit.press('Escape');
    await until(async () => !(await visit.state()).presenting, 'the end');
  }));

  test(`${kind}: a link makes the round trip, and work survives a reload`, visiting(kind, async (visit) => {
    await visit.open(native('link', 'seasonal', '--set', 'agents.potential=2*x^2', '--site', visit.site).trim());
    await visit.click('Pin as baseline');
    const edited = await visit.type('Terminal cost', '3*x^2');
    await visit.press('Control+d', 'Control+Shift+L');
    const link = await until(async () => (await visit.find('Link')).text, 'the link');
    assert.equal(execFileSync('zbarimg', ['--quiet', '--raw', await visit.picture('share')], { encoding: 'utf8', stdio: 'pipe' }).trim(), link);
    assertSamePrice(edited.price, solveNatively(link).price, link);
    await sleep(1000);
    await visit.reload();
    await until(async () => (await visit.state()).baselines === 1, 'the work');
    const back = await visit.settled();
    assert.deepEqual([back.price, back.dark], [edited.price, true]);
    assert.equal((await visit.open(`${visit.site}#1/tax`)).baselines, 0);
    assert.deepEqual((await visit.open(link)).price, edited.price);
    await visit.open(link.slice(0, -4));
    assert.match((await visit.find('message')).text, /damaged/);
  }));

  test(`${kind}: files come in, and downloads open`, visiting(kind, async (visit) => {
    await visit.open(`${visit.site}#1/merit-order`);
    const exportAs = async (chord, steps, name) => {
      await visit.press(chord);
      await visit.click('As');
      await visit.press('Home', ...Array(steps).fill('ArrowDown'), 'Enter');
      await visit.click('Save…');
      const path = await visit.downloaded(name);
      await until(async () => !(await visit.controls()).some((control) => control.name === 'As'), 'the dialog to close');
      return path;
    };
    await visit.page.mouse.click(900, 20);
    for (const [steps, name, mark] of [[0, 'png', 'PNG'], [1, 'pdf', '%PDF'], [2, 'svg', '<svg'], [4, 'gif', 'GIF89a']])
      assert.ok(fs.readFileSync(await exportAs('Control+Shift+E', steps, `overview.${name}`), 'latin1').slice(0, 300).includes(mark), name);
    const unzip = (...words) => execFileSync('unzip', words, { encoding: 'utf8' });
    const prices = unzip('-p', await exportAs('Control+e', 0, 'results.zip'), 'price.csv').trim().split('\n').slice(1);
    assertSamePrice(prices.map((row) => Number(row.split(',')[1])), solveNatively('merit-order').price, 'results.zip');
    assert.match(unzip('-t', await exportAs('Control+e', 1, 'results.xlsx')), /workbook.xml +OK/);
    await visit.press('Alt+f');
    await visit.picture('menu');
    assert.ok(!(await visit.controls()).some(({ name }) => ['Quit', 'Open recent'].includes(name)));
    await visit.click('Export a worksheet…');
    assert.match(unzip('-t', await visit.downloaded('worksheet.zip')), /key.pdf +OK/);
    await visit.press('Control+s');
    assertSamePrice((await visit.state()).price, solveNatively(await visit.downloaded('the-merit-order-and-the-duck.mfg.toml')).price, 'the file');

    await visit.drop('clock.csv', 't,Last für alle [MW]\n2024-03-31 00:00,4\n2024-03-31 01:00,5\n2024-03-31 03:00,7\n2024-03-31 04:00,6\n');
    await until(async () => /start of daylight saving/.test((await visit.find('dialog message')).text), 'the note');
    await visit.picture('import');
    await visit.click('Import');
    assert.match((await visit.settled()).title, /Last für alle/);

    // Only Chromium's picker can be answered from here.
    const sample = join(root, 'tests/data/formats/format-3.toml');
    if (kind === 'chrome') await (await Promise.all([visit.page.waitForFileChooser(), visit.press('Control+o')]))[0].accept([sample]);
    else await visit.drop('sample.toml', fs.readFileSync(sample));
    await visit.click("Don't save");
    assertSamePrice((await visit.settled()).price, solveNatively(sample).price, sample);
  }));

  test(`${kind}: Add, an exercise, a fit and the manual work`, visiting(kind, async (visit) => {
    const before = await visit.open(`${visit.site}#1/merit-order`);
    await visit.click('Exercises');
    await visit.type('Answer to exercise 1', '280/2');
    await until(async () => (await visit.controls()).some(({ text }) => text.includes('Right')), 'the verdict');
    await visit.click('Add to the market', 'Price cap');
    assert.notDeepEqual((await visit.settled()).price, before.price);
    await visit.press('F1');
    await visit.picture('manual');
    const unfitted = await visit.open(`${visit.site}#1/fit`);
    await visit.page.mouse.click(900, 20);
    await visit.press('Alt+r');
    await visit.click('Fit to the observed price…', 'Fit');
    await until(async () => String((await visit.settled()).price) !== String(unfitted.price), 'the fit');
  }));

  test(`${kind}: random actions never hang the tab`, visiting(kind, async (visit) => {
    let seed = Number(process.env.MFG_SEED ?? 1);
    const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
    const pick = (list) => list[Math.floor(random() * list.length)];
    const point = ({ x, y, width, height }) => [Math.min(Math.max(x + random() * width, 1), 1364), Math.min(Math.max(y + random() * height, 1), 766)];
    await visit.open();
    for (const end = Date.now() + 150_000; Date.now() < end;) {
      const controls = await Promise.race([visit.controls(), sleep(20_000, null, { ref: false })]);
      assert.ok(controls, 'The tab hangs.');
      assert.equal(await visit.page.evaluate(() => document.getElementById('cover').hidden), true, 'The program has stopped.');
      const control = pick(controls);
      const action = random();
      await visit.page.mouse.move(...point(control));
      if (action < 0.65) {
        await visit.page.mouse.down();
        if (action < 0.2) await visit.page.mouse.move(...point(control), { steps: 6 });
        await visit.page.mouse.up();
      } else if (action < 0.97) {
        await visit.press(pick(['Escape', 'Escape', 'Escape', 'Enter', ' ', 'Tab', 'PageDown', 'ArrowDown', '2', 'x', 'Control+z', 'Control+k', 'Control+l', 'Control+e', 'Control+b']));
      } else {
        await visit.page.evaluate((to) => void (location.hash = `1/${to}`), pick(nativeNames()));
      }
    }
  }));
}

test('chrome: a phone shows a plot, and fingers work it', { skip: !browsers.includes('chrome') }, visiting('chrome', async (visit) => {
  const session = await visit.page.createCDPSession();
  const stroke = async (pointsAt) => {
    for (let step = 0; step <= 10; ++step, await sleep(30))
      await session.send('Input.dispatchTouchEvent', { type: step === 0 ? 'touchStart' : 'touchMove', touchPoints: pointsAt(step / 10) });
    await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
    return visit.settled();
  };
  const at = ({ x, y, width, height }, across, down = 0.5) => ({ x: x + across * width, y: y + down * height });
  const tap = async (name) => { const control = await visit.find(name); await stroke(() => [at(control, 0.5)]); };
  await visit.open(`${visit.site}#1/merit-order`);
  await visit.picture('phone');
  const plot = (await visit.controls()).find(({ width, height, y }) => width > 380 && height > 150 && height < 450 && y < 200);
  await tap('Predict');
  await stroke((share) => [at(plot, 0.2 + 0.7 * share, 0.3 + 0.3 * share)]);
  assert.equal((await visit.state()).guessed, true);
  await visit.picture('phone-guess');
  await tap('Try');
  const before = await visit.settled();
  const slider = await visit.find('Midday sun');
  assert.notDeepEqual((await stroke((share) => [at(slider, 0.7 - 0.5 * share)])).price, before.price);
  assert.equal((await stroke((share) => [at(plot, 0.45 - 0.2 * share), at(plot, 0.55 + 0.2 * share)])).zoomed, true);
  await visit.picture('phone-zoomed');
  await tap('Lessons');
  await visit.picture('phone-gallery');
}, { width: 390, height: 844, hasTouch: true, isMobile: true, deviceScaleFactor: 2 }));

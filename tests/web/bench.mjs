// Measures the site beside the native program. Usage: ./run web bench
import { browsers, sleep, solveNatively, Visit } from './browser.mjs';

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const megabytes = (visit, pattern) => ([...visit.sent].reduce((sum, [path, size]) => sum + (pattern.test(path) ? size : 0), 0) / 1e6).toFixed(1);

async function measureStart(kind) {
  const times = [];
  for (let run = 0; run < 3; ++run) {
    const visit = await Visit.start(kind);
    await sleep(4000); // The browser is still starting.
    const begun = Date.now();
    await visit.open();
    times.push(await visit.page.evaluate(() => performance.timeOrigin + mfg.startedAt) - begun);
    await sleep(3000);
    if (run === 0) console.log(`  ${megabytes(visit, /mfg\/[^/]*$/)} MB before the first picture; ${megabytes(visit, /./)} MB with all that is stored afterwards`);
    await visit.end();
  }
  console.log(`  The first solved picture of a first visit: ${times.map((time) => (time / 1000).toFixed(1)).join(', ')} s`);
}

async function measureSolves(visit) {
  for (const name of ['seasonal', 'batteries', 'split', 'merit-order', 'cars-and-batteries', 'harvest']) {
    await visit.open(`${visit.site}#1/${name}`);
    await visit.page.mouse.click(900, 20);
    await sleep(3000);
    const ratios = [];
    for (let run = 0; run < 5; ++run) {
      await visit.press('Control+r');
      await sleep(600); // Asking would take a core from it.
      ratios.push((await visit.settled()).seconds / solveNatively(name).summary.total_seconds);
    }
    console.log(`  ${name}: ${median(ratios).toFixed(1)} times the native solve`);
  }
}

async function measureDrag(visit, name, slider) {
  await visit.open(`${visit.site}#1/${name}`);
  await sleep(3000);
  const { x, y, width, height } = await visit.find(slider);
  await visit.page.mouse.move(x + width / 2, y + height / 2);
  await visit.page.mouse.down();
  const [before, begun] = [(await visit.state()).frames, Date.now()];
  for (let time = 0; time < 5; time = (Date.now() - begun) / 1000)
    await visit.page.mouse.move(x + width * (0.5 + 0.35 * Math.sin(3 * time)), y + height / 2);
  console.log(`  A drag on ${name}: ${(((await visit.state()).frames - before) / 5).toFixed(0)} answers a second`);
  await visit.page.mouse.up();
}

for (const kind of browsers) {
  console.log(kind);
  await measureStart(kind);
  const visit = await Visit.start(kind);
  await measureSolves(visit);
  await measureDrag(visit, 'seasonal', 'Size of the swing');
  await measureDrag(visit, 'battery-profit', 'Number of batteries');
  await visit.end();
}

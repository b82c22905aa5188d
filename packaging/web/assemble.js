// Usage: assemble.js BUILD_FOLDER SITE_FOLDER. Puts the program, its page and the manual into the site.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { writeManual } from './manual.js';

const [build, site] = process.argv.slice(2);
const root = join(import.meta.dirname, '../..');
const digest = (...parts) => parts.reduce((hash, part) => hash.update(part), createHash('sha256')).digest('hex').slice(0, 12);

// Named by their contents, so that no cache can mix two versions.
function addVersioned(extension, bytes) {
  const name = `program-${digest(bytes)}.${extension}`;
  fs.writeFileSync(join(site, name), bytes);
  return name;
}

function fillIn(name, values) {
  fs.writeFileSync(join(site, name), fs.readFileSync(join(site, name), 'utf8').replace(/@([A-Z]+)@/g, (_, key) => values[key]));
}

fs.cpSync(join(import.meta.dirname, 'site'), site, { recursive: true });
fs.copyFileSync(join(root, 'resources/mfg-explorer.svg'), join(site, 'icon.svg'));
fs.writeFileSync(join(site, '.nojekyll'), ''); // GitHub Pages then serves the files as they are.
writeManual(root, site);

// Not called .gz, which some hosts would unpack on the way.
const packed = gzipSync(fs.readFileSync(join(build, 'mfg-explorer.wasm')), { level: 9 });
fillIn('index.html', {
  PROGRAM: addVersioned('bin', packed),
  SCRIPT: addVersioned('js', fs.readFileSync(join(build, 'mfg-explorer.js'))),
  SIZE: packed.length,
  PICTURES: fs.readdirSync(join(site, 'manual/pictures')).join(' '),
});

const stored = fs.readdirSync(site, { recursive: true }).sort()
  .filter((name) => fs.statSync(join(site, name)).isFile() && !/^(\.|service-worker|source\.|licences\/)/.test(name));
fillIn('service-worker.js', { FILES: stored.join(' '), VERSION: digest(...stored.map((name) => fs.readFileSync(join(site, name)))) });

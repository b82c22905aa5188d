// Turns the book and the manual into plain pages, with their mathematics typeset once and for all.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import mathematics from '@vscode/markdown-it-katex';
import katex from 'katex';
import MarkdownIt from 'markdown-it';

const markdown = new MarkdownIt().use(mathematics.default, { katex, throwOnError: true });
const { escapeHtml } = markdown.utils;

function addressOf(link) {
  const [path, heading] = link.split('#');
  if (/^https?:/.test(link) || path === '' || path.startsWith('../licences/') || path === '../source.tar.gz') return link;
  // A built-in market's file is named by its place in the list, a hyphen and its name.
  if (/resources\/(presets|lessons)\//.test(path)) return `../#1/${basename(path, '.toml').replace(/^\d+-/, '')}`;
  if (path.endsWith('README.md')) return 'index.html';
  return path.endsWith('.md') ? `${basename(path, '.md')}.html${heading ? `#${heading}` : ''}` : 'licences.html';
}

markdown.core.ruler.push('addresses', ({ tokens }) => tokens.forEach((token, index) => {
  if (token.type === 'heading_open')
    token.attrSet('id', tokens[index + 1].content.toLowerCase().replace(/[^\w -]/g, '').replaceAll(' ', '-'));
  for (const child of token.children ?? [])
    if (child.type === 'link_open') child.attrSet('href', addressOf(child.attrGet('href')));
}));

const titleOf = (text) => text.match(/^# (.*)/)[1];

function pageOf(text, neighbours) {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(titleOf(text))} · MFG Price Explorer</title>
<link rel="icon" href="../icon.svg">
<link rel="stylesheet" href="katex.css">
<link rel="stylesheet" href="../manual.css">
<nav><a href="index.html">Contents</a> <a href="../">Open the program</a></nav>
<main>
${markdown.render(text)}</main>
<nav>${neighbours}</nav>
</html>
`;
}

function addTypefaces(folder) {
  const installed = join(import.meta.dirname, 'node_modules/katex/dist');
  const styles = fs.readFileSync(join(installed, 'katex.min.css'), 'utf8');
  fs.writeFileSync(join(folder, 'katex.css'), styles.replace(/,url\([^)]*\.(woff|ttf)\) format\([^)]*\)/g, ''));
  fs.cpSync(join(installed, 'fonts'), join(folder, 'fonts'), { recursive: true, filter: (name) => !/\.(woff|ttf)$/.test(name) });
}

export function writeManual(root, site) {
  const folder = join(site, 'manual');
  const read = (name) => fs.readFileSync(join(root, name), 'utf8');
  const write = (name, text, neighbours = '') => fs.writeFileSync(join(folder, `${name}.html`), pageOf(text, neighbours));
  fs.cpSync(join(root, 'docs/pictures'), join(folder, 'pictures'), { recursive: true });
  addTypefaces(folder);

  const contents = read('README.md').split('## Manual')[1].split('\n## ')[0];
  write('index', `# The book and the manual\n${contents.replaceAll('### ', '## ')}`, '<a href="licences.html">Licences and source</a>');
  const names = [...new Set([...contents.matchAll(/\(docs\/([\w-]+)\.md\)/g)].map((match) => match[1]))];
  const linkTo = (name, before, after) => (name ? `<a href="${name}.html">${before}${escapeHtml(titleOf(read(`docs/${name}.md`)))}${after}</a>` : '<span></span>');
  names.forEach((name, index) => write(name, read(`docs/${name}.md`), linkTo(names[index - 1], '← ', '') + linkTo(names[index + 1], '', ' →')));

  const licences = fs.readdirSync(join(site, 'licences')).map((name) => `- [${name}](../licences/${name})`);
  write('licences', `# Licences and source

MFG Price Explorer is free software under the GNU General Public License, version 3 or later. [Its source](../source.tar.gz) is on this site. In it, \`packaging/sources.txt\` and \`packaging/web\` name each library's version and where to get it.

${licences.join('\n')}`);
}

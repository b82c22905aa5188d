// Usage: serve.js FOLDER [PORT]. A plain static host, which adds no headers and compresses nothing.
import fs from 'node:fs';
import http from 'node:http';
import { extname, join } from 'node:path';

const types = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml', '.png': 'image/png',
  '.txt': 'text/plain; charset=utf-8' };

export function serve(folder, port = 0, onSent = () => {}) {
  const server = http.createServer((request, response) => {
    const path = new URL(request.url, 'http://localhost').pathname.replace(/\/$/, '/index.html');
    fs.readFile(join(folder, path), (error, bytes) => {
      response.writeHead(error ? 404 : 200, { 'Content-Type': types[extname(path)] ?? 'application/octet-stream' }).end(bytes);
      onSent(path, bytes?.length ?? 0);
    });
  });
  return new Promise((resolve, reject) => server.on('error', reject).listen(port, '127.0.0.1', () => resolve(server)));
}

if (process.argv[1] === import.meta.filename) {
  const server = await serve(process.argv[2], Number(process.argv[3] ?? 8000));
  console.log(`Open http://localhost:${server.address().port}/ in a browser. Ctrl+C stops this.`);
}

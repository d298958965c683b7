// A folder to bake in, and a Chromium that can reach nothing but a server on the loopback address.
import assert from 'node:assert/strict';
import {spawnSync} from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import {createRequire} from 'node:module';
import os from 'node:os';
import path from 'node:path';
import {after} from 'node:test';
import {fileURLToPath} from 'node:url';

export const source = fileURLToPath(new URL('../..', import.meta.url));
export const installed = createRequire(path.join(process.env.ENGINES, 'package.json'));

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'proctex-engines-'));
process.chdir(folder);
process.on('exit', () => fs.rmSync(folder, {recursive: true, force: true}));

export function run(status, program, ...args) {
  const done = spawnSync(program, args, {encoding: 'utf8'});
  assert.equal(done.status, status, `${program} ${args.join(' ')}\n${done.error ?? done.stdout + done.stderr}`);
  return done.stdout;
}

export const proctex = (status, ...args) => run(status, process.env.PROCTEX, ...args);

// A preset is a built-in one's name, or an object.
export function bake(preset, settings = {}, ...args) {
  if (typeof preset === 'object') fs.writeFileSync('preset.json', JSON.stringify(preset));
  proctex(0, 'bake', typeof preset === 'object' ? 'preset.json' : preset, ...args,
    ...Object.entries(settings).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]));
}

export function between(value, low, high, what) {
  assert.ok(value >= low && value <= high, `${what} is ${value}, not from ${low} to ${high}`);
}

// The project's own assets, and these public ones where they are at hand.
export function assets(...names) {
  const data = process.env.PROCTEX_TEST_DATA;
  return [...['rig.glb', 'scene.gltf'].map(name => path.join(source, 'tests/gltf/files', name)),
    ...(data ? names.map(name => path.join(data, 'assets', name)) : [])];
}

// The tab's `faults` gets each script error, and `requests` each address that it asks for.
export async function openTab() {
  const browser = await installed('puppeteer-core').launch({
    executablePath: process.env.CHROMIUM ?? run(0, 'sh', '-c', 'command -v chromium').trim(),
    pipe: true,
    args: ['--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-quic', '--disable-background-networking',
      '--disable-component-update', '--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])],
  });
  after(() => browser.close());
  const tab = Object.assign(await browser.newPage(), {faults: [], requests: []});
  tab.on('pageerror', error => tab.faults.push(error.message));
  tab.on('console', message => message.type() === 'error' && tab.faults.push(message.text()));
  tab.on('request', request => tab.requests.push(request.url()));
  return tab;
}

const INDEX = `<!doctype html><link rel="icon" href="data:,"><script type="importmap">
  {"imports": {"three": "/three/build/three.module.js", "three/addons/": "/three/examples/jsm/"}}</script>`;

// Gives a function that calls one of scenes.js in the browser.
export async function openThree() {
  const roots = {three: path.join(process.env.ENGINES, 'node_modules/three'), source, baked: folder, data: process.env.PROCTEX_TEST_DATA};
  const server = http.createServer((request, response) => {
    const [, root, ...rest] = path.normalize(decodeURIComponent(request.url)).split('/');
    if (!root) return response.writeHead(200, {'Content-Type': 'text/html'}).end(INDEX);
    if (!Object.hasOwn(roots, root) || !roots[root]) return response.writeHead(404).end();
    fs.readFile(path.join(roots[root], ...rest), (error, bytes) => response.writeHead(error ? 404 : 200,
      {'Cache-Control': 'no-store', 'Content-Type': request.url.endsWith('.js') ? 'text/javascript' : 'application/octet-stream'}).end(bytes));
  });
  await new Promise(listening => server.listen(0, '127.0.0.1', listening));
  server.unref();
  const tab = await openTab();
  await tab.goto(`http://127.0.0.1:${server.address().port}/`);
  return async (name, ...args) => {
    const result = await tab.evaluate(async (name, args) => (await import('/source/tests/engines/scenes.js'))[name](...args), name, args);
    assert.deepEqual(tab.faults.splice(0), []);
    return result;
  };
}

export function urlOf(file) {
  const data = process.env.PROCTEX_TEST_DATA;
  return data && file.startsWith(data) ? `/data/${path.relative(data, file)}` : `/source/${path.relative(source, file)}`;
}

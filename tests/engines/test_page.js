// The page of --html, opened from disk. SCREENSHOT=FILE keeps a picture of it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import {test} from 'node:test';
import {pathToFileURL} from 'node:url';
import {bake, between, openTab, proctex} from './support.js';

const tab = await openTab();
await tab.setViewport({width: 1280, height: 1000});
const open = file => tab.goto(pathToFileURL(file).href);
const texts = selector => tab.$$eval(selector, found => found.filter(item => item.checkVisibility()).map(item => item.textContent));

const ODD = '<img src=x onerror=document.title=1>"\'&amp;<!--<script>';
const corner = 'v 0 0 0\nv 0 0 2\nv 2 0 2\nv 2 0 0\nv 0 2 0\nv 0 2 2\nf 1 2 3 4\nf 1 5 6 2\n';
fs.mkdirSync('in/<', {recursive: true});
fs.writeFileSync('in/corner.obj', corner);
fs.writeFileSync(`in/${ODD}.obj`, corner);
fs.writeFileSync('in/<' + '/script><b>.obj', corner);
fs.writeFileSync('in/warned.obj', 'mtllib <i>gone.mtl\nusemtl a\n' + corner);
fs.writeFileSync('in/z_broken.obj', 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 9\n');
const batch = ['bake', 'ao', '--each', 'model.path=in/**/*.obj', '--set', 'size=64', '-o', 'out', '--keep-going'];
proctex(2, ...batch);
fs.appendFileSync('in/corner.obj', '\n');
proctex(2, ...batch, '--html', 'maps.html');

// Four frames at two a second: a red quarter that goes round, in a cell that is otherwise clear.
bake({size: 32, frames: 4, fps: 2, nodes: {spin: {type: 'shader', channels: 4, source: `void mainImage(out vec4 color, in vec2 at) {
  color = vec4(1, 0, 0, int(at.x / 16.0) + 2 * int(at.y / 16.0) == iFrame % 4);
}`}}, outputs: [{from: 'spin', path: 'spin.png', flipbook: true}]}, {}, '--html', 'sheet.html');

test('failures come first and then warnings, with their places', async () => {
  await open('maps.html');
  assert.equal(await tab.title(), 'Failed. 5 jobs: 1 failed, 1 with warnings, 1 baked, 3 skipped');
  const problems = await texts('#problems li');
  assert.match(problems[0], /^errorz_brokenin\/z_broken\.obj:4(:\d+)?: .*vertex 9/);
  assert.match(problems[1], /^warningwarnedao:\d+:\d+: .*<i>gone\.mtl/);
  assert.deepEqual((await texts('h2 bdi')).slice(0, 2), ['z_broken', 'warned']);
  if (process.env.SCREENSHOT) await tab.screenshot({path: process.env.SCREENSHOT});
});

test('names stay text', async () => {
  await open('maps.html');
  for (const summary of await tab.$$('summary')) await summary.click();
  assert.ok((await texts('h2 bdi')).includes(ODD));
  assert.ok((await texts('article p')).some(text => text.includes('in/<' + '/script><b>.obj')));
  assert.deepEqual(await tab.$$eval('b, i, img:not(.cell > img)', found => found.length), 0);
});

test('each job that has outputs shows its asset beside its map, skipped or not', async () => {
  await open('maps.html');
  await tab.waitForFunction(() => [...document.images].filter(image => image.naturalWidth).length === 8);
  const lines = await texts('.coverage');
  assert.equal(lines.length, 4);
  for (const line of lines) {
    const [, percent, density] = line.match(/Coverage (\d+)%, density ([\d.]+) texels a unit/);
    between(density ** 2 * 8 / 64 ** 2, percent / 100 - 0.02, percent / 100 + 0.02, 'the share that this density gives 8 square units');
  }
});

test('it filters by name and by status', async () => {
  await open('maps.html');
  await tab.type('#name', 'CORN');
  assert.deepEqual(await texts('h2 bdi'), ['corner']);
  assert.deepEqual(await texts('#problems li'), []);
  await open('maps.html');
  for (const [status, count] of [['failed', 1], ['warned', 1], ['baked', 1], ['skipped', 3], ['not_run', 0], ['', 5]]) {
    await tab.select('#status', status);
    assert.equal((await texts('h2')).length, count, status);
  }
});

// The colours that the screen has in the quarters of the first picture.
async function quarters() {
  const shot = await (await tab.$('.ground')).screenshot({encoding: 'base64'});
  return tab.evaluate(async shot => {
    const image = Object.assign(new Image(), {src: 'data:image/png;base64,' + shot});
    await image.decode();
    const context = new OffscreenCanvas(160, 160).getContext('2d');
    context.drawImage(image, 0, 0);
    return [[45, 125], [115, 125], [45, 45], [115, 45]].map(([x, y]) => [...context.getImageData(x, y, 1, 1).data]);
  }, shot);
}

test('a sheet plays at its frame rate, over each ground', async () => {
  // The test keeps the page's clock.
  const {identifier} = await tab.evaluateOnNewDocument(() => window.requestAnimationFrame = tick => window.tick = tick);
  await open('sheet.html');
  await tab.waitForFunction(() => document.images[0].naturalWidth, {polling: 20});
  for (const [milliseconds, frame] of [[400, 0], [600, 1], [1100, 2], [1900, 3], [2100, 0]]) {
    await tab.evaluate(milliseconds => window.tick(milliseconds), milliseconds);
    assert.deepEqual((await quarters()).map(([red, green]) => red > 200 && green < 60), [0, 1, 2, 3].map(i => i === frame));
  }
  const greys = {};
  for (const ground of ['light', 'dark', 'chequered']) {
    await tab.select('#ground', ground);
    greys[ground] = (await quarters()).slice(1).map(([, green]) => green);
  }
  assert.ok(greys.light.every(grey => grey > 200) && greys.dark.every(grey => grey < 40) && new Set(greys.chequered).size === 2);
  await tab.removeScriptToEvaluateOnNewDocument(identifier);
});

test('joined pages show all their jobs, and say which shard is missing', async () => {
  for (const shard of [1, 3]) bake('ao', {size: 32}, '--each', 'seed=1..6', '--shard', `${shard}/3`, '-o', 'gone', '--html', `${shard}.html`);
  fs.rmSync('gone', {recursive: true});
  proctex(0, 'report', '1.html', '3.html', '--html', 'all.html');
  await open('all.html');
  await tab.waitForFunction(() => [...document.images].filter(image => image.naturalWidth).length === 8);
  assert.match((await texts('#problems li'))[0], /of 3 shards, there is no report of 2/);
});

test('it asked for nothing else, and no script failed', () => {
  assert.ok(tab.requests.length > 10);
  assert.deepEqual(tab.requests.filter(url => !/^data:image\/|^file:.*\.html$/.test(url)), []);
  assert.deepEqual(tab.faults, []);
});

// What Khronos's validator and Blender make of our GLBs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';
import {assets, bake, installed, run, source} from './support.js';

const originals = assets('Fox.glb', 'Knight.glb', 'MorphStressTest.gltf', 'chest_quant.glb');
const baked = originals.map((asset, i) => {
  bake('ao', {'model.path': asset, size: 128}, '-o', String(i));
  return `${i}/ao.glb`;
});
bake('ao', {size: 128});
bake('lod', {size: 128});
bake('rock_asset', {size: 64, 'column.resolution': 32});
bake('flag', {frames: 6, steps: 10, 'flag.resolution': [12, 8]});
const generated = fs.readdirSync('.').filter(name => name.endsWith('.glb'));

async function faultsOf(file) {
  const {issues} = await installed('gltf-validator').validateBytes(new Uint8Array(fs.readFileSync(file)), {
    maxIssues: 0,
    externalResourceFunction: async uri => new Uint8Array(fs.readFileSync(path.join(path.dirname(file), decodeURIComponent(uri)))),
  });
  return [...new Set(issues.messages.filter(message => message.severity < 2).map(message => message.code))];
}

test('the validator has no error or warning that the source lacks', async () => {
  assert.ok(generated.length >= 5);
  for (const file of generated) assert.deepEqual(await faultsOf(file), [], file);
  for (const [i, file] of baked.entries()) {
    const known = await faultsOf(originals[i]);
    assert.deepEqual((await faultsOf(file)).filter(code => !known.includes(code)), [], originals[i]);
  }
});

test('the validator does notice a damaged GLB', async () => {
  fs.writeFileSync('damaged.bin', fs.readFileSync('ao.glb', 'latin1').replace('"texCoord":', '"texCoorx":').replace('"POSITION"', '"POSITIOM"'), 'latin1');
  assert.notDeepEqual(await faultsOf('damaged.bin'), []);
});

test('Blender imports each, with all that the source has, and the occlusion', () => {
  run(0, 'blender', '-b', '--factory-startup', '-noaudio', '--python-exit-code', '1', '-P', path.join(source, 'tests/engines/blender_import.py'),
    '--', 'imported.json', ...[...originals, ...baked, ...generated]);
  const seen = JSON.parse(fs.readFileSync('imported.json', 'utf8'));
  for (const [i, file] of baked.entries()) {
    const {occluded, bounds, ...after} = seen[file], {occluded: _, bounds: wanted, ...before} = seen[originals[i]];
    assert.deepEqual(after, before, originals[i]);
    assert.ok(bounds.every((value, k) => Math.abs(value - wanted[k]) < 1e-3), originals[i]);
    assert.ok(occluded > 0, originals[i]);
  }
  for (const file of generated) assert.ok(seen[file].triangles > 100, file);
  assert.ok(seen['ao.glb'].occluded > 0);
  assert.equal(seen['flag.glb'].shape_keys, 6);
});

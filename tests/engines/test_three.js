// The recipes under recipes/three/, on real outputs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import {test} from 'node:test';
import {assets, bake, between, openThree, urlOf} from './support.js';

const three = await openThree();

for (const asset of assets('Fox.glb', 'Knight.glb', 'MorphStressTest.gltf', 'chest_quant.glb')) {
  test(`${path.basename(asset)} looks the same but for its occlusion`, async () => {
    bake('ao', {'model.path': asset, size: 256});
    for (const share of [0, 0.4]) {
      const seen = await three('beforeAndAfter', urlOf(asset), '/baked/ao.glb', share);
      between(seen.covered, 500, Infinity, 'the area');
      between(seen.changed, 0, 0.002, 'the share that has changed');
      between(seen.darker, 0.02, 1, 'the share that is darker');
      between(seen.brighter, 0, 0, 'the share that is brighter');
      if (share && seen.animated) between(seen.moved, 0.01, Infinity, 'the share that has moved');
    }
  });
}

test('the floor beside a wall has the occlusion that the formula gives', async () => {
  fs.writeFileSync('wall.obj', 'v 0 0 -8\nv 0 0 8\nv 2 0 8\nv 2 0 -8\nv 0 0.5 -8\nv 0 0.5 8\nf 1 2 3 4\nf 1 5 6 2\n');
  bake('ao', {'model.path': 'wall.obj', size: 512});
  (await three('occlusionAlongX', '/baked/ao.glb')).forEach((seen, i) => {
    const x = (i + 0.5) / 128, open = (1 + x / Math.hypot(x, 0.5)) / 2;
    between(seen, open - 0.025, open + 0.025, `the occlusion at ${x}`);
  });
});

// Bakes into a folder, once whole and once with every other frame. Gives the error of blending over a cross-fade's.
async function inBetweens(folder, preset, node, {frames, fps}, flipbook, vectors = {}) {
  const sheet = (name, more) => ({from: node, path: `${folder}/${name}.png`, flipbook, ...more});
  bake(preset, {frames, fps, steps_per_frame: 1, outputs: [sheet('whole')]});
  bake(preset, {frames: frames / 2, fps: fps / 2, steps_per_frame: 2,
    outputs: [sheet('halved'), sheet('vectors', {optical_flow: true, ...vectors})]});
  const errors = await three('inBetweens', ...['whole', 'halved', 'vectors'].map(name => `/baked/${folder}/${name}.json`));
  between(errors.kept, 0, 0.002, 'the error of the frames that both have');
  return errors.blended / errors.faded;
}

// A ball that starts at the lower left of a wide cell, and goes up and to the right.
const ball = {size: [96, 48], nodes: {ball: {type: 'shader', source: `void mainImage(out vec4 color, in vec2 at) {
  vec2 p = at - vec2(20.0, 14.0) - iTime * vec2(30.0, 20.0);
  color = vec4(vec3(smoothstep(-11.0, -7.0, -length(p)) * (0.7 + 0.3 * sin(0.7 * p.x) * cos(0.8 * p.y))), 1.0);
}`}}};

test('blending rebuilds a plain motion, whatever the cells and the green', async () => {
  for (const [flipbook, motion_green] of [[true, 'up'], [{columns: 3, gutter: 2}, 'down']])
    between(await inBetweens(motion_green, ball, 'ball', {frames: 8, fps: 8}, flipbook, {motion_green}), 0, 0.3, "the error over a cross-fade's");
  const {x, y} = await three('flipbookCentre', '/baked/down/whole.json', 0.5);
  between(x, 35 / 48 - 1.02, 35 / 48 - 0.98, 'the place across');
  between((await three('flipbookCentre', '/baked/down/whole.json', 0)).y, -0.45, -0.38, 'the first height');
  between(y, -0.03, 0.03, 'the later height');
});

test('blending rebuilds the skipped frames of a fire better than a cross-fade', async t => {
  const ratio = await inBetweens('fire', {extends: 'campfire', size: 128}, 'flames', {frames: 64, fps: 30}, true);
  t.diagnostic(`error over a cross-fade's: ${ratio.toFixed(2)}`);
  between(ratio, 0, 0.7, "the error over a cross-fade's");
});

const puffs = {
  pyro: {maps: {type: 'pyro', resolution: 24, smoke: 15, turbulence: 0, emitters: {position: [0, 1, 0], radius: 0.6, fuel: 0, temperature: 0, smoke: 1, patchiness: 0}}},
  smoke_lighting: {
    puff: {type: 'shader', source: 'void mainImage(out vec4 c, in vec2 at) { c = vec4(vec3(smoothstep(-26.0, -8.0, -length(at - 32.0))), 1.0); }'},
    maps: {type: 'smoke_lighting', input: 'puff'},
  },
};
for (const [type, nodes] of Object.entries(puffs)) {
  test(`a puff from ${type} is lit from where the light is`, async () => {
    bake({size: 64, steps: 1, nodes, outputs: ['a', 'b'].map(map => ({from: `maps.map_${map}`, path: `${map}.png`, flipbook: true}))});
    const ways = [[1, 0, 0], [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1], [0, 0, -1]];
    const centres = await three('sixWayCentres', '/baked/a.json', '/baked/b.json', ways);
    ways.forEach(([x, y], i) => {
      for (const [way, centre] of [[x, centres[i].x], [y, centres[i].y]])
        between(way ? way * centre : centre, way ? 0.07 : -0.03, way ? 1 : 0.03, `the light's centre from ${ways[i]}`);
    });
    between(centres[4].mean / centres[5].mean, 1.3, Infinity, 'the light from the front over that from behind');
  });
}

test('a vertex animation texture matches the OBJ frames', async t => {
  const vat = extension => ({from: 'flag', path: `${extension}_vat.${extension}`, vat: {width: 256}});
  bake('flag', {frames: 12, steps_per_frame: 3, fps: 10, 'flag.resolution': [30, 20], outputs: [vat('exr'), vat('png'), {from: 'flag', path: '{frame}.obj'}]});
  for (const [extension, most] of [['exr', 0.0003], ['png', 0.002]]) {
    for (const frame of [3, 11, 17]) {
      const [positions, normals] = await three('vatAgainstObj', `/baked/${extension}`, extension, frame / 10, `/baked/${String(frame % 12).padStart(4, '0')}.obj`);
      t.diagnostic(`${extension}, frame ${frame}: ${(1000 * positions.distance).toFixed(2)} mm`);
      between(positions.distance, 0, most, 'the distance');
      between(positions.apart, 0, 0.005, 'the share that only one covers');
      between(normals.distance, 0, 0.01, "the normals' difference");
    }
  }
  const [wrong] = await three('vatAgainstObj', '/baked/exr', 'exr', 0.3, '/baked/0008.obj');
  between(wrong.distance, 0.02, Infinity, 'the distance from another frame');
});

test('a KTX2 decodes to its picture, with its mips and its colour space', async () => {
  const nodes = {
    photo: {type: 'image', path: 'builtin:pebbles.png'},
    normals: {type: 'normal_map', input: 'photo'},
    heights: {type: 'noise'},
  };
  const forms = [['bc7', 'photo', 4, 38], ['bc7', 'photo', 4, 38, true], ['bc1', 'photo', 3, 30], ['bc3', 'photo', 4, 30],
    ['bc5', 'normals', 2, 33], ['bc4', 'heights', 1, 38], ['none', 'photo', 4, 60]];
  bake({size: 256, nodes, outputs: [
    ...forms.map(([compression, from, , , zstd], i) => ({from, path: `${i}.ktx2`, compression, zstd, mips: true})),
    ...Object.keys(nodes).map(from => ({from, path: `${from}.png`, mips: true}))]});
  for (const [i, [compression, from, channels, least]] of forms.entries()) {
    for (const level of [0, 1]) {
      const seen = await three('ktx2AgainstPng', `/baked/${i}.ktx2`, `/baked/${from}${level ? '_mip1' : ''}.png`, level, channels, from === 'photo');
      assert.equal(seen.compressed, compression !== 'none');
      between(seen.decibels, least, Infinity, `level ${level} of ${compression}`);
    }
  }
});

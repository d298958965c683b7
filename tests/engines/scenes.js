// Runs in the browser: draws with the recipes, and measures the pixels.
import * as THREE from 'three';
import {KTX2Loader} from 'three/addons/loaders/KTX2Loader.js';
import {OBJLoader} from 'three/addons/loaders/OBJLoader.js';
import {flipbookMaterial, loadSheet} from '../../recipes/three/flipbook.js';
import {loadLightmapped} from '../../recipes/three/lightmapped.js';
import {sixWayMaterial} from '../../recipes/three/six_way.js';
import {loadVat} from '../../recipes/three/vat.js';

const renderer = new THREE.WebGLRenderer({alpha: true});

// RGBA floats in linear light, from the bottom row.
function render(objects, camera, width, height = width) {
  const target = new THREE.WebGLRenderTarget(width, height, {type: THREE.FloatType});
  const pixels = new Float32Array(4 * width * height);
  renderer.setRenderTarget(target);
  renderer.render(new THREE.Scene().add(...objects), camera);
  renderer.readRenderTargetPixels(target, 0, 0, width, height, pixels);
  target.dispose();
  return pixels;
}

function cameraOn(box, way) {
  const {center, radius} = box.getBoundingSphere(new THREE.Sphere());
  const camera = new THREE.OrthographicCamera(-radius, radius, radius, -radius, 0, 4 * radius);
  camera.position.copy(center).addScaledVector(new THREE.Vector3(...way).normalize(), 2 * radius);
  camera.lookAt(center);
  return camera;
}

function quad(material, width, height) {
  const camera = new THREE.OrthographicCamera(-0.5, 0.5, 0.5, -0.5, -1, 1);
  return render([new THREE.Mesh(new THREE.PlaneGeometry(), material)], camera, width, height);
}

const mean = values => values.reduce((sum, value) => sum + value, 0) / values.length;
const rms = (a, b) => Math.sqrt(mean(a.map((value, i) => (value - b[i]) ** 2)));

// The shares are of the texels that the asset covers.
export async function beforeAndAfter(before, after, share) {
  const assets = [await loadLightmapped(before, 0), await loadLightmapped(after, 0), await loadLightmapped(after)];
  const camera = cameraOn(new THREE.Box3().setFromObject(assets[0].scene, true), [0.6, 0.5, 1]);
  const draw = ({scene, mixer, animations}, share) => {
    if (share) mixer.setTime(share * (animations[0]?.duration ?? 0));
    const sun = new THREE.DirectionalLight(0xffffff, 1);
    sun.position.set(-1, 2, 3);
    return render([scene, sun, new THREE.HemisphereLight(0xffffff, 0x807870, 2)], camera, 192);
  };
  const rest = draw(assets[0], 0), [original, plain, occluded] = assets.map(asset => draw(asset, share));
  const covered = original.filter((value, i) => i % 4 === 3 && value > 0).length;
  const shareOf = test => original.filter((_, i) => i % 4 === 0 && [0, 1, 2, 3].some(c => test(i + c))).length / covered;
  return {
    covered,
    animated: assets[0].animations.length > 0,
    moved: shareOf(i => Math.abs(original[i] - rest[i]) > 0.01),
    changed: shareOf(i => Math.abs(original[i] - plain[i]) > 0.01),
    darker: shareOf(i => occluded[i] < 0.97 * plain[i]),
    brighter: shareOf(i => occluded[i] > plain[i] + 0.001),
  };
}

// Seen from above, along a row of texels from x = 0 to 1.
export async function occlusionAlongX(url) {
  const camera = new THREE.OrthographicCamera(0, 1, 1 / 256, -1 / 256, -100, 100).rotateX(-Math.PI / 2);
  const {scene} = await loadLightmapped(url), rows = [];
  for (const aoMapIntensity of [0, 1]) {
    // The standard material would add a guess at bounced light.
    scene.traverse(object => object.material &&= new THREE.MeshLambertMaterial({aoMap: object.material.aoMap, aoMapIntensity}));
    rows.push(render([scene, new THREE.AmbientLight()], camera, 128, 1));
  }
  return [...rows[1].map((value, i) => value / rows[0][i]).filter((_, i) => i % 4 === 0)];
}

// The RMS errors of the frames that the sheet lacks, which `whole` has.
export async function inBetweens(whole, halved, vectors) {
  const [truth, color] = await Promise.all([whole, halved].map(url => loadSheet(url, THREE.SRGBColorSpace)));
  const materials = [flipbookMaterial(truth), flipbookMaterial(color, await loadSheet(vectors)), flipbookMaterial(color)];
  const errors = {blended: [], faded: [], kept: []};
  for (let frame = 0; frame < truth.count - (truth.meta.loop ? 0 : 1); frame++) {
    const [wanted, blended, faded] = materials.map(material => {
      material.uniforms.seconds.value = (frame + 1e-4) / truth.meta.fps;
      return quad(material, color.size.x, color.size.y);
    });
    errors[frame % 2 ? 'blended' : 'kept'].push(rms(wanted, blended));
    if (frame % 2) errors.faded.push(rms(wanted, faded));
  }
  return {blended: mean(errors.blended), faded: mean(errors.faded), kept: mean(errors.kept)};
}

// Where the light in a picture is centred, from -1 to 1, rightward and upward; and its mean.
function centreOf(pixels, width, height) {
  const light = pixels.filter((_, i) => i % 4 === 0), along = place => mean(light.map((value, i) => value * (2 * place(i) - 1))) / mean(light);
  return {x: along(i => (i % width + 0.5) / width), y: along(i => (Math.floor(i / width) + 0.5) / height), mean: mean(light)};
}

export async function flipbookCentre(url, seconds) {
  const sheet = await loadSheet(url, THREE.SRGBColorSpace), material = flipbookMaterial(sheet);
  material.uniforms.seconds.value = seconds;
  return centreOf(quad(material, sheet.size.x, sheet.size.y), sheet.size.x, sheet.size.y);
}

export async function sixWayCentres(a, b, ways) {
  const material = sixWayMaterial(await loadSheet(a), await loadSheet(b));
  material.uniforms.ambientColor.value.setScalar(0);
  return ways.map(way => {
    material.uniforms.toLight.value.set(...way);
    return centreOf(quad(material, 64, 64), 64, 64);
  });
}

const positionMaterial = () => new THREE.ShaderMaterial({
  side: THREE.DoubleSide,
  vertexShader: `varying vec3 place;
    void main() {
      #include <begin_vertex>
      place = (modelMatrix * vec4(transformed, 1.0)).xyz;
      #include <project_vertex>
    }`,
  fragmentShader: 'varying vec3 place; void main() { gl_FragColor = vec4(place, 1.0); }',
});

// For positions and then normals: the mean distance where both are seen, and the share that only one covers.
export async function vatAgainstObj(stem, extension, seconds, url) {
  const results = [];
  for (const make of [positionMaterial, () => new THREE.MeshNormalMaterial({side: THREE.DoubleSide})]) {
    const vat = await loadVat(stem, extension, make()), obj = await new OBJLoader().loadAsync(url);
    obj.traverse(object => object.material = make());
    vat.seconds.value = seconds;
    const camera = cameraOn(new THREE.Box3().setFromObject(obj), [0.2, 0.2, 1]);
    const [a, b] = [vat.scene, obj].map(object => render([object], camera, 192)), distances = [];
    let apart = 0;
    for (let i = 0; i < a.length; i += 4) {
      if (a[i + 3] && b[i + 3]) distances.push(Math.hypot(a[i] - b[i], a[i + 1] - b[i + 1], a[i + 2] - b[i + 2]));
      else if (a[i + 3] || b[i + 3]) apart++;
    }
    results.push({distance: mean(distances), apart: apart / distances.length});
  }
  return results;
}

const ktx2Loader = new KTX2Loader().detectSupport(renderer);

// A level of a KTX2 against a PNG, over some channels, as the engine samples both.
export async function ktx2AgainstPng(ktx2, png, level, channels, srgb) {
  const texture = await ktx2Loader.loadAsync(ktx2), plain = await new THREE.TextureLoader().loadAsync(png);
  Object.assign(plain, {flipY: false, colorSpace: srgb ? THREE.SRGBColorSpace : THREE.NoColorSpace});
  const [a, b] = [[texture, level], [plain, 0]].map(([map, level]) => quad(new THREE.ShaderMaterial({
    blending: THREE.NoBlending,
    uniforms: {map: {value: map}, level: {value: level}},
    fragmentShader: 'uniform sampler2D map; uniform int level; void main() { gl_FragColor = texelFetch(map, ivec2(gl_FragCoord.xy), level); }',
  }), plain.image.width, plain.image.height).filter((_, i) => i % 4 < channels));
  return {compressed: Boolean(texture.isCompressedTexture), decibels: -20 * Math.log10(rms(a, b) + 1e-9)};
}

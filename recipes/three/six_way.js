// Smoke that the scene's own light falls on, from the two six-way maps.
//
//   const [a, b, motion] = await Promise.all(
//     ['six_way_a', 'six_way_b', 'motion'].map(name => loadSheet(`pyro_smoke_${name}.json`)));
//   const material = sixWayMaterial(a, b, motion); // on a plane that faces the camera
//   material.uniforms.toLight.value.copy(sun.position).normalize();
import * as THREE from 'three';
import {sheetMaterial} from './flipbook.js';

/**
 * @param {import('./flipbook.js').Sheet} a Lit from the right, the top and the back; and opacity.
 * @param {import('./flipbook.js').Sheet} b From the left, the bottom and the front; and emission.
 * @param {import('./flipbook.js').Sheet} [motion]
 */
export function sixWayMaterial(a, b, motion) {
  return sheetMaterial(a, motion, {
    mapA: {value: a.texture},
    mapB: {value: b.texture},
    toLight: {value: new THREE.Vector3(0, 1, 0)}, // in the world
    lightColor: {value: new THREE.Color(1, 1, 1)}, // times the smoke's own
    ambientColor: {value: new THREE.Color(0.1, 0.1, 0.1)},
    emissionColor: {value: new THREE.Color(1, 0.4, 0.1)},
  }, `
    uniform sampler2D mapA, mapB;
    uniform vec3 toLight, lightColor, ambientColor, emissionColor;
    vec4 shade() {
      vec4 a = blended(mapA, false), b = blended(mapB, false);
      vec3 way = normalize(mat3(viewMatrix) * toLight) * vec3(1.0, 1.0, -1.0); // right, top, back
      float lit = dot(way * way, mix(b.rgb, a.rgb, step(0.0, way)));
      float around = dot(a.rgb + b.rgb, vec3(1.0 / 6.0));
      return vec4(a.a * (lit * lightColor + around * ambientColor) + b.a * emissionColor, max(a.a, b.a));
    }`);
}

// A mesh that a vertex animation texture moves.
//
//   const flag = await loadVat('flag', 'exr', new THREE.MeshStandardMaterial({side: THREE.DoubleSide}));
//   scene.add(flag.scene);
//   flag.seconds.value = seconds; // in each frame
//
// Browsers keep only 8 bits of a PNG's 16, so an EXR is the smoother.
import * as THREE from 'three';
import {EXRLoader} from 'three/addons/loaders/EXRLoader.js';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';

/**
 * @param {string} stem The output's path without "_vat" and the extension.
 * @param {'exr' | 'png'} extension
 * @param {THREE.Material} material Any of three.js's own; it is changed.
 */
export async function loadVat(stem, extension, material) {
  const loader = extension === 'exr' ? new EXRLoader() : new THREE.TextureLoader();
  const [info, {scene}, offsets, normals] = await Promise.all([
    fetch(`${stem}-remap_info.json`).then(response => response.json()),
    new GLTFLoader().loadAsync(`${stem}_mesh.glb`),
    loader.loadAsync(`${stem}_vat.${extension}`),
    loader.loadAsync(`${stem}_vnrm.${extension}`),
  ]);
  // Row 0 is the top. A PNG stays so with flipY off; EXRLoader has turned its rows over already.
  for (const texture of [offsets, normals])
    Object.assign(texture, {flipY: false, generateMipmaps: false, minFilter: THREE.NearestFilter});
  const {Min, Max, Frames} = info['os-remap'], seconds = {value: 0};

  material.onBeforeCompile = shader => {
    Object.assign(shader.uniforms, {
      seconds,
      vatOffsets: {value: offsets},
      vatNormals: {value: normals},
      vatMin: {value: Min},
      vatMax: {value: Max},
      vatTiming: {value: [info.fps, Frames, info.loop ? 1 : 0]},
      vatTurned: {value: extension === 'exr'},
    });
    shader.vertexShader = `
      attribute vec2 vatUv;
      uniform highp sampler2D vatOffsets, vatNormals;
      uniform vec3 vatMin, vatMax, vatTiming;
      uniform float seconds;
      uniform bool vatTurned;

      vec3 vatTexel(highp sampler2D map, float frame) {
        ivec2 size = textureSize(map, 0), at = ivec2(vatUv * vec2(size)) + ivec2(0, int(frame));
        return texelFetch(map, ivec2(at.x, vatTurned ? size.y - 1 - at.y : at.y), 0).rgb;
      }

      vec3 vat(highp sampler2D map, vec3 low, vec3 high) {
        float time = seconds * vatTiming.x, count = vatTiming.y;
        time = vatTiming.z > 0.0 ? mod(time, count) : clamp(time, 0.0, count - 1.0);
        float frame = floor(time), next = frame + 1.0 < count ? frame + 1.0 : 0.0;
        vec3 zUp = mix(low, high, mix(vatTexel(map, frame), vatTexel(map, next), time - frame));
        return vec3(zUp.x, zUp.z, -zUp.y);
      }
      ` + shader.vertexShader
      .replace('#include <beginnormal_vertex>', '$&\nobjectNormal = vat(vatNormals, vec3(-1.0), vec3(1.0));')
      .replace('#include <begin_vertex>', '$&\ntransformed += vat(vatOffsets, vatMin, vatMax);');
  };
  scene.traverse(object => {
    if (!(object instanceof THREE.Mesh)) return;
    object.geometry.setAttribute('vatUv', object.geometry.getAttribute('uv1'));
    Object.assign(object, {material, frustumCulled: false}); // it leaves its bounds
  });
  return {scene, seconds};
}

// A flipbook that moves smoothly from frame to frame, along its motion vectors.
//
//   const material = flipbookMaterial(await loadSheet('campfire_sheet.json', THREE.SRGBColorSpace),
//                                     await loadSheet('campfire_motion.json'));
//   scene.add(new THREE.Mesh(new THREE.PlaneGeometry(), material));
//   material.uniforms.seconds.value = seconds; // in each frame
import * as THREE from 'three';

/** @typedef {Awaited<ReturnType<typeof loadSheet>>} Sheet */

/**
 * @param {string} url Of the JSON beside the image.
 * @param {THREE.ColorSpace} colorSpace Only colour has one.
 */
export async function loadSheet(url, colorSpace = THREE.NoColorSpace) {
  const {meta, frames} = await (await fetch(url)).json();
  const image = new URL(encodeURIComponent(meta.image), new URL(url, location.href));
  const texture = await new THREE.TextureLoader().loadAsync(image.href);
  // Row 0 is the top, and three.js would turn it over. Its own mips would mix the cells.
  Object.assign(texture, {colorSpace, flipY: false, generateMipmaps: false, minFilter: THREE.LinearFilter});
  const cells = Object.values(frames);
  return {texture, meta, count: cells.length, size: new THREE.Vector2(cells[0].frame.w, cells[0].frame.h)};
}

/**
 * A material whose fragment shader can call blended(sheet, premultiply), for any sheet of this layout.
 * @param {Sheet} layout
 * @param {Sheet | undefined} motion Without it, frames are cross-faded.
 * @param {Record<string, THREE.IUniform>} uniforms
 * @param {string} fragment Declares those, and `vec4 shade()`, which gives premultiplied light.
 */
export function sheetMaterial({meta, count, size}, motion, uniforms, fragment) {
  const scale = motion?.meta.motion_scale ?? 0, down = motion?.meta.motion_green === 'down' ? 1 : -1;
  return new THREE.ShaderMaterial({
    transparent: true,
    premultipliedAlpha: true,
    depthWrite: false,
    uniforms: {
      ...uniforms,
      seconds: {value: 0},
      motion: {value: motion?.texture ?? null},
      reach: {value: new THREE.Vector2(scale, down * scale).multiplyScalar(size.x)},
      cell: {value: size},
      grid: {value: new THREE.Vector3(meta.columns, meta.rows, meta.gutter ?? 0)},
      timing: {value: new THREE.Vector3(meta.fps, count, meta.loop ? 1 : 0)},
    },
    vertexShader: `
      uniform vec2 cell;
      varying vec2 place; // in the cell's texels, from its top left
      void main() {
        place = vec2(uv.x, 1.0 - uv.y) * cell;
        gl_Position = projectionMatrix * modelViewMatrix * vec4(position, 1.0);
      }`,
    fragmentShader: `
      uniform sampler2D motion;
      uniform float seconds;
      uniform vec2 reach, cell;
      uniform vec3 grid, timing;
      varying vec2 place;

      vec4 fetch(sampler2D sheet, float frame, vec2 at) {
        float row = floor((frame + 0.5) / grid.x);
        vec2 pitch = cell + 2.0 * grid.z, corner = vec2(frame - row * grid.x, row) * pitch + grid.z;
        return texture2D(sheet, (corner + clamp(at, vec2(0.5), cell - 0.5)) / (grid.xy * pitch));
      }

      vec4 blended(sampler2D sheet, bool premultiply) {
        float time = timing.z > 0.0 ? mod(seconds * timing.x, timing.y) : clamp(seconds * timing.x, 0.0, timing.y - 1.0);
        float frame = floor(time), t = time - frame;
        vec2 way = (2.0 * fetch(motion, frame, place).rg - 1.0) * reach;
        vec4 a = fetch(sheet, frame, place - t * way);
        vec4 b = fetch(sheet, frame + 1.0 < timing.y ? frame + 1.0 : 0.0, place + (1.0 - t) * way);
        return premultiply ? mix(vec4(a.rgb * a.a, a.a), vec4(b.rgb * b.a, b.a), t) : mix(a, b, t);
      }
      ${fragment}
      void main() {
        vec4 light = shade();
        gl_FragColor = vec4(light.rgb / max(light.a, 1e-4), light.a);
        #include <tonemapping_fragment>
        #include <colorspace_fragment>
        #include <premultiplied_alpha_fragment>
      }`,
  });
}

/**
 * @param {Sheet} color
 * @param {Sheet} [motion]
 */
export function flipbookMaterial(color, motion) {
  return sheetMaterial(color, motion, {color: {value: color.texture}, straight: {value: !color.meta.premultiplied}}, `
    uniform sampler2D color;
    uniform bool straight;
    vec4 shade() { return blended(color, straight); }`);
}

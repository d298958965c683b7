// An asset from the "ao" preset. The GLB says which UV set its occlusion is on, and three.js follows.
//
//   const asset = await loadLightmapped('chair.glb');
//   scene.add(asset.scene, new THREE.HemisphereLight(0xffffff, 0x807870, 3));
//   asset.mixer.update(seconds); // in each frame
//
// Occlusion darkens only indirect light, so the scene needs an environment, or an ambient or
// hemisphere light. The standard material lightens it on pale surfaces, for the light that they bounce.
import * as THREE from 'three';
import {GLTFLoader} from 'three/addons/loaders/GLTFLoader.js';

/**
 * @param {string} url
 * @param {number} strength From 0, which shows the asset as it was, to 1.
 */
export async function loadLightmapped(url, strength = 1) {
  const {scene, animations} = await new GLTFLoader().loadAsync(url);
  scene.traverse(object => {
    if (object instanceof THREE.Mesh) object.material.aoMapIntensity = strength;
  });
  const mixer = new THREE.AnimationMixer(scene);
  if (animations.length) mixer.clipAction(animations[0]).play();
  return {scene, mixer, animations};
}

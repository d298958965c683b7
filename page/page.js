// Shows the report that the page holds. Its texts only ever go into text nodes.
// @ts-check
'use strict';

/**
 * @typedef {{message: string, file?: string, line?: number, column?: number}} Failure
 * @typedef {{node: string, name: string, texel_size: number, texels: number, share: number}} Usage
 * @typedef {{path: string, files: number, problem?: string, url: string, size?: number[], triangles?: number,
 *   cell: number[], columns: number, frames: number, fps: number}} Preview
 * @typedef {{name: string, preset: string, status: string, error?: Failure, warnings: string[], device: ?string,
 *   overrides: {key: string, value: string}[], inputs: {path: string}[], outputs: {path: string}[],
 *   load_seconds: number, bake_seconds: number, objects?: Usage[], previews?: Preview[]}} Job
 * @typedef {{error?: Failure, shard: number, shards: number, device: ?{name: string}}} Run
 * @typedef {Run & {program: string, status: string, seconds: number, runs?: Run[], jobs: Job[]}} Batch
 */

const SIDE = 160, WARNINGS_LISTED = 3, ITEMS_LISTED = 500;
/** @type {Record<string, string>} */
const STATUSES = {failed: 'failed', warned: 'with warnings', not_run: 'not run', baked: 'baked', skipped: 'skipped'};

/** @type {(id: string) => HTMLInputElement} */
const byId = id => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @type {Batch} */
const report = JSON.parse(byId('report').textContent ?? '');

/** @type {(tag: string, className: string, ...children: (Node|string)[]) => HTMLElement} */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @type {(text: string) => HTMLElement} Its direction marks reach nothing around it. */
const verbatim = text => element('bdi', '', text);
const rounded = new Intl.NumberFormat('en', {maximumSignificantDigits: 3}).format, counted = new Intl.NumberFormat('en').format;
/** @type {(failure: Failure) => string} */
const placed = ({file, line, column, message}) =>
  (file ? [file, line, column].filter(Boolean).join(':') + ': ' : '') + message;
/** @type {(job: Job) => string} */
const toneOf = job => job.status !== 'failed' && job.warnings.length ? 'warned' : job.status;
/** @type {(job: Job, status: string) => boolean} */
const has = (job, status) => !status || job.status === status || (status === 'warned' && job.warnings.length > 0);

/** @type {Map<HTMLImageElement, Preview>} The films that are in view. */
const playing = new Map();
/** @type {WeakMap<Element, [HTMLImageElement, Preview]>} */
const pictures = new WeakMap();

// Pictures are decoded only as they come into view.
const watcher = new IntersectionObserver(entries => {
  for (const {target, isIntersecting} of entries) {
    const [image, preview] = /** @type {[HTMLImageElement, Preview]} */ (pictures.get(target));
    if (isIntersecting && !image.src && preview.url.startsWith('data:image/')) image.src = preview.url;
    if (isIntersecting && preview.frames > 1) playing.set(image, preview);
    else playing.delete(image);
  }
}, {rootMargin: '400px'});

/** @param {number} milliseconds */
function play(milliseconds) {
  for (const [image, {frames, columns, fps}] of byId('play').checked ? playing : []) {
    const frame = Math.floor(milliseconds / 1000 * fps) % frames, rows = Math.ceil(frames / columns);
    image.dataset.frame = String(frame);
    image.style.translate = `${-100 * (frame % columns) / columns}% ${-100 * Math.floor(frame / columns) / rows}%`;
  }
  requestAnimationFrame(play);
}

/** @type {(preview: Preview) => HTMLElement} */
function picture(preview) {
  if (preview.problem) return element('div', 'ground empty', verbatim('No picture: ' + preview.problem));
  const scale = SIDE / Math.max(...preview.cell), [width, height] = preview.cell.map(side => Math.ceil(side * scale));
  const image = Object.assign(new Image(width * preview.columns, height * Math.ceil(preview.frames / preview.columns)), {alt: ''});
  const cell = element('div', 'cell', image);
  Object.assign(cell.style, {width: width + 'px', height: height + 'px'});
  pictures.set(cell, [image, preview]);
  watcher.observe(cell);
  return element('div', 'ground', cell);
}

/** @type {(preview: Preview) => HTMLElement} */
function figure(preview) {
  const facts = [
    preview.size?.join(' × '),
    preview.triangles && `${counted(preview.triangles)} triangles`,
    preview.files > 1 && `${preview.files} files`,
    preview.frames > 1 && `${rounded(preview.frames / preview.fps)} s`,
  ];
  return element('figure', '', picture(preview),
    element('figcaption', '', verbatim(preview.path), element('br', ''), facts.filter(Boolean).join(', ')));
}

/** @type {(objects: Usage[]) => HTMLElement[]} A line for each atlas; several nodes may bake into one. */
function coverage(objects) {
  const lines = [...new Set(objects.map(object => object.node))].map(node => {
    let share = 0, texels = 0, area = 0, least = Infinity, most = 0;
    for (const object of objects.filter(object => object.node === node && object.texel_size > 0)) {
      share += object.share;
      texels += object.texels;
      area += object.texels * object.texel_size ** 2;
      least = Math.min(least, 1 / object.texel_size);
      most = Math.max(most, 1 / object.texel_size);
    }
    const spread = most > 1.2 * least ? ` (objects from ${rounded(least)} to ${rounded(most)})` : '';
    return `Coverage ${Math.round(100 * share)}%, density ${rounded(Math.sqrt(texels / area) || 0)} texels a unit${spread}`;
  });
  return [...new Set(lines)].map(line => element('p', 'coverage', line));
}

/** @type {(title: string, items: string[]) => HTMLElement[]} */
function list(title, items) {
  const shown = items.slice(0, ITEMS_LISTED).map(item => element('li', '', verbatim(item)));
  if (items.length > ITEMS_LISTED) shown.push(element('li', 'faint', `and ${items.length - ITEMS_LISTED} more`));
  return items.length ? [element('h3', '', title), element('ul', '', ...shown)] : [];
}

/** @type {(job: Job) => HTMLElement} */
function details(job) {
  const seconds = job.status === 'baked' ? `, ${rounded(job.load_seconds + job.bake_seconds)} s` : '';
  const warnings = job.warnings.length ? `, ${job.warnings.length} warning${job.warnings.length > 1 ? 's' : ''}` : '';
  const files = `${job.outputs.length} file${job.outputs.length === 1 ? '' : 's'}`;
  const made = element('details', '', element('summary', '', files + warnings + seconds));
  made.addEventListener('toggle', () => made.append(
    ...list('Warnings', job.warnings),
    ...list('Outputs', job.outputs.map(file => file.path)),
    ...list('Inputs', job.inputs.map(file => file.path)),
    ...list('Objects', (job.objects ?? []).map(object =>
      `${object.name}: ${rounded(100 * object.share)}%, ${rounded(1 / object.texel_size)} texels a unit`)),
    ...list('Device', job.device ? [job.device] : [])), {once: true});
  return made;
}

/** @type {(job: Job) => string} */
const commandOf = job => [job.preset, ...job.overrides.map(({key, value}) => `${key}=${value}`)].join('  ');

/** @type {(job: Job, id: string) => HTMLElement} */
function card(job, id) {
  const previews = job.previews ?? [];
  const message = job.error ? placed(job.error) : job.warnings[0];
  return Object.assign(element('article', toneOf(job) + (previews.length > 4 ? ' widest' : previews.length > 2 ? ' wide' : ''),
    element('h2', '', verbatim(job.name), element('span', 'badge', STATUSES[job.status] ?? job.status)),
    element('p', 'faint', verbatim(commandOf(job))),
    element('div', 'previews', ...previews.map(figure)),
    ...coverage(job.objects ?? []),
    ...(message ? [element('p', 'message', verbatim(message))] : []),
    details(job)), {id});
}

/** @type {(tone: string, text: string, job?: Job, id?: string) => HTMLElement} */
function problem(tone, text, job, id) {
  const link = job ? [Object.assign(element('a', '', verbatim(job.name)), {href: '#' + id})] : [];
  return element('li', tone, element('span', 'badge', tone === 'failed' ? 'error' : 'warning'), ...link, verbatim(text));
}

/** @type {(warning: string) => string} Its place and first words, without names and figures. */
const kindOf = warning => warning.replace(/"[^"]*"/g, '').split(' ', 6).join(' ').replace(/ [\d.%]+/g, '');

// A warning that most jobs have must not bury one that a single job has, so the rarest come first.
/** @type {Map<string, number>} */
const kinds = new Map();
for (const job of report.jobs)
  for (const kind of new Set(job.warnings.map(kindOf))) kinds.set(kind, (kinds.get(kind) ?? 0) + 1);
/** @type {(warning: string) => number} */
const commonness = warning => kinds.get(kindOf(warning)) ?? 0;
for (const job of report.jobs) job.warnings.sort((a, b) => commonness(a) - commonness(b));

/** @type {(job: Job, id: string) => {rank: number, item: HTMLElement}[]} */
function problemsOf(job, id) {
  const more = job.warnings.length - WARNINGS_LISTED;
  return [...(job.error ? [{rank: 0, item: problem('failed', placed(job.error), job, id)}] : []),
    ...job.warnings.slice(0, WARNINGS_LISTED).map((text, i) => ({
      rank: commonness(text),
      item: problem('warned', text + (more > 0 && i === WARNINGS_LISTED - 1 ? ` (and ${more} more)` : ''), job, id),
    }))];
}

/** @type {(job: Job) => number} Jobs without trouble keep their order. */
const rankOf = job => job.status === 'failed' ? 0 : job.warnings.length ? commonness(job.warnings[0])
  : report.jobs.length + (job.status === 'not_run' ? 1 : 2);

const entries = report.jobs.slice().sort((a, b) => rankOf(a) - rankOf(b)).map((job, index) => ({
  job,
  words: [job.name, commandOf(job), job.outputs[0]?.path].join('\n').toLowerCase(),
  card: card(job, 'job' + index),
  problems: problemsOf(job, 'job' + index),
}));

function filter() {
  const wanted = byId('name').value.toLowerCase(), status = byId('status').value;
  let shown = 0;
  for (const {job, words, card, problems} of entries) {
    const hidden = !words.includes(wanted) || !has(job, status);
    for (const part of [card, ...problems.map(({item}) => item)]) part.hidden = hidden;
    shown += hidden ? 0 : 1;
  }
  byId('shown').textContent = `${shown} of ${entries.length} shown`;
}

function showSummary() {
  const runs = report.runs ?? [report], counts = [];
  byId('status').append(new Option('Any status', ''));
  for (const [status, words] of Object.entries(STATUSES)) {
    const count = report.jobs.filter(job => has(job, status)).length;
    byId('status').append(new Option(`${words} (${count})`, status));
    if (count) counts.push(`${count} ${words}`);
  }
  const summary = `${entries.length} job${entries.length === 1 ? '' : 's'}${counts.length ? ': ' : ''}${counts.join(', ')}`;
  document.title = byId('summary').textContent = (report.status === 'done' ? '' : 'Failed. ') + summary;
  const part = report.runs ? `${runs.length} joined` : report.shards > 1 && `shard ${report.shard} of ${report.shards}`;
  const devices = new Set(runs.map(run => run.device?.name));
  byId('about').textContent = [report.program, `${rounded(report.seconds)} s`, part, ...devices].filter(Boolean).join(' · ');
  for (const run of new Set([report, ...runs]))
    if (run.error) byId('problems').append(problem('failed', (run.shards > 1 ? `Shard ${run.shard}: ` : '') + placed(run.error)));
}

showSummary();
for (const {item} of entries.flatMap(entry => entry.problems).sort((a, b) => a.rank - b.rank)) byId('problems').append(item);
for (const entry of entries) byId('jobs').append(entry.card);
byId('name').oninput = byId('status').oninput = filter;
byId('ground').oninput = () => document.body.dataset.ground = byId('ground').value;
byId('play').checked = !matchMedia('(prefers-reduced-motion: reduce)').matches;
byId('unscripted').remove();
filter();
requestAnimationFrame(play);

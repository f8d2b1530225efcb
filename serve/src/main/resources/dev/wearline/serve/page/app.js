// Chooses the view, draws its cards, and keeps a dashboard up to date.

/** @type {View | null} */
const EMBEDDED = JSON.parse(part('#view').textContent ?? 'null');
const IS_LIVE = EMBEDDED === null;
const POLL_MILLIS = 500;
const LOOKUP_MILLIS = 5000;

/** @type {Map<string, {section: HTMLElement, body: HTMLElement, memory: Memory, drawn: string}>} */
const slots = new Map();
/** @type {{asset?: string, runs?: Run[], version?: string, due: number}} */
const lookup = { due: 0 };
let current = EMBEDDED;
let version = '';
let needsToken = false;
let serverAheadMillis = 0;

/** The browser's clock may be wrong. A report stands still at the time when it was made. */
function serverTime() {
  return EMBEDDED ? EMBEDDED.madeAt : Date.now() + serverAheadMillis;
}

/** @param {string} selector */
function part(selector) {
  const found = document.querySelector(selector);
  if (!found) throw new Error(`the page has no ${selector}`);
  return found;
}

/** @param {string} name */
function parameter(name) {
  return new URLSearchParams(location.hash.slice(1)).get(name);
}

/** @param {Record<string, string>} changes */
function addressWith(changes) {
  return `#${new URLSearchParams({
    ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))),
    ...changes,
  })}`;
}

/** @param {Record<string, string>} changes */
function navigate(changes) {
  location.hash = addressWith(changes);
}

/** The item that the address names, or else the first. @template T @param {string} name @param {T[]} items @param {(item: T) => string} nameOf @returns {T | undefined} */
function chosenOf(name, items, nameOf) {
  return items.find((item) => nameOf(item) === parameter(name)) ?? items[0];
}

/** @param {string} name @param {string[]} options */
function chosen(name, options) {
  return chosenOf(name, options, String) ?? '';
}

function render() {
  const name = chosen('view', Object.keys(VIEWS));
  for (const link of part('nav').children) {
    if (link.getAttribute('href') === `#view=${name}`) link.setAttribute('aria-current', 'page');
    else link.removeAttribute('aria-current');
  }
  show(
    needsToken
      ? [tokenCard()]
      : current
        ? [...stoppedCards(current, serverTime()), ...VIEWS[name][1](current)]
        : [],
  );
  document.body.dataset.view = current ? name : '';
}

/** Cards that stay are left in place, so that zoom, sorting and focus outlive an update. @param {Card[]} cards */
function show(cards) {
  const main = part('main');
  for (const [key, slot] of slots) {
    if (!cards.some((card) => card.key === key)) {
      slot.memory.chart?.dispose();
      slot.section.remove();
      slots.delete(key);
    }
  }
  cards.forEach((card, index) => {
    const slot = slots.get(card.key) ?? newSlot(card.key);
    if (main.children[index] !== slot.section)
      main.insertBefore(slot.section, main.children[index] ?? null);
    const drawn = JSON.stringify(card);
    if (drawn !== slot.drawn) {
      slot.drawn = drawn;
      slot.section.className = card.style ?? '';
      slot.section.children[0].textContent = card.title ?? '';
      slot.section.children[1].textContent = card.hint ?? '';
      keepingFocus(slot.body, () => card.draw(slot.body, slot.memory));
    }
  });
}

/** @param {string} key */
function newSlot(key) {
  const body = element('div');
  const slot = {
    section: element(
      'section',
      { 'data-card': key },
      element('h2'),
      element('p', { class: 'hint' }),
      body,
    ),
    body,
    memory: {},
    drawn: '',
  };
  slots.set(key, slot);
  return /** @type {NonNullable<ReturnType<typeof slots.get>>} */ (slot);
}

/** @returns {Card} */
function tokenCard() {
  return {
    key: 'token',
    title: 'This server needs its token',
    style: 'wide',
    data: null,
    draw(body) {
      const input = element('input', { type: 'password', required: '' });
      const form = element(
        'form',
        {},
        element('label', {}, 'Token', input),
        element('button', {}, 'Open'),
      );
      form.addEventListener('submit', (event) => {
        event.preventDefault();
        sessionStorage.setItem('token', input.value);
      });
      body.replaceChildren(form);
    },
  };
}

/** @param {string} path @param {RequestInit} options */
function ask(path, options = {}) {
  const token = sessionStorage.getItem('token');
  return fetch(path, {
    ...options,
    headers: { ...options.headers, ...(token ? { Authorization: `Bearer ${token}` } : {}) },
  });
}

/** @param {string} text */
function setStatus(text) {
  if (part('#status').textContent !== text) part('#status').textContent = text;
}

async function update() {
  const answer = await ask('api/view', { headers: { 'If-None-Match': version } }).catch(() => null);
  needsToken = answer?.status === 401;
  const view = answer?.ok ? await answer.json().catch(() => null) : null;
  if (view) [current, version] = [view, answer?.headers.get('ETag') ?? ''];
  const date = Date.parse(answer?.headers.get('Date') ?? '');
  if (!Number.isNaN(date)) serverAheadMillis = date - Date.now();
  const before = part('#status').textContent;
  setStatus(
    current && (view || answer?.status === 304)
      ? freshness(current, serverTime())
      : needsToken
        ? 'Waiting for the right token'
        : 'The server does not answer; trying again',
  );
  const isNews = view || before !== part('#status').textContent;
  if (isNews || needsToken || parameter('view') === 'asset') render();
}

async function follow() {
  try {
    await update();
  } finally {
    setTimeout(follow, POLL_MILLIS);
  }
}

/** @param {string} id @param {boolean} acknowledged */
async function acknowledge(id, acknowledged) {
  const answer = await ask(`api/alerts/${encodeURIComponent(id)}/acknowledgement`, {
    method: acknowledged ? 'POST' : 'DELETE',
  }).catch(() => null);
  if (answer?.ok) await update();
  else alert('The change could not be saved; see the server’s terminal.');
}

/** @param {string} model @param {unknown} request @returns {Promise<Row>} */
function predict(model, request) {
  return ask(`api/models/${encodeURIComponent(model)}/predict`, {
    method: 'POST',
    body: JSON.stringify(request),
  }).then(
    (answer) => answer.json(),
    () => ({ error: 'the server does not answer' }),
  );
}

/** The runs as read again for one asset, once they have come. That is slow, so it is seldom asked for. @param {string} asset */
function lookUp(asset) {
  if (lookup.asset !== asset)
    Object.assign(lookup, { asset, runs: undefined, version: undefined, due: 0 });
  if (lookup.version !== version && Date.now() >= lookup.due) {
    Object.assign(lookup, { version, due: Number.POSITIVE_INFINITY });
    ask(`api/asset?${new URLSearchParams({ name: asset })}`)
      .then(
        (answer) => (answer.ok ? answer.json() : undefined),
        () => undefined,
      )
      .then((runs) => {
        if (lookup.asset === asset)
          Object.assign(lookup, {
            runs,
            version: runs && lookup.version,
            due: Date.now() + LOOKUP_MILLIS,
          });
        render();
      });
  }
  return lookup.runs;
}

part('nav').append(
  ...Object.entries(VIEWS).map(([name, [label]]) => element('a', { href: `#view=${name}` }, label)),
);
addEventListener('hashchange', render);
render();
if (IS_LIVE) follow();
else setStatus('Report');

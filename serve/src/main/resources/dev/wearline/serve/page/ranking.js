// A fleet file's ranked list of machines, with its search and filters.

const STATES = {
  ACT: 'The sensors warn now',
  WATCH: 'Old, or lately odd',
  SILENT: 'No readings',
  OK: 'No sign of trouble',
  FAILED: 'No reading since',
  RETIRED: 'Out of service',
};
const FILTERS = ['State', 'Cohort', 'Group'];
const MOST_LISTED = 500;

/** @param {Run[]} runs */
function rankedRuns(runs) {
  return runs.filter((run) => run.ranking.names.length > 0);
}

/** @param {Run[]} runs */
function rankingOf(runs) {
  return chosenOf('fleet', rankedRuns(runs), (run) => run.name)?.ranking;
}

/** The place of each name's machine, which is the owner if the name is a part's. One pass finds them all. @param {Ranking} ranking @param {string[]} names */
function placesOf(ranking, names) {
  const owners = names.map((name) =>
    name.split('/').map((_, cut, pieces) => pieces.slice(0, pieces.length - cut).join('/')),
  );
  const wanted = new Set(owners.flat());
  /** @type {Map<string, number>} */
  const places = new Map();
  ranking.names.forEach((name, place) => {
    if (wanted.has(name)) places.set(name, place);
  });
  return owners.map((own) => own.map((name) => places.get(name)).find((at) => at !== undefined));
}

/** @param {Ranking} ranking @param {number} place @returns {Row} */
function machineAt(ranking, place) {
  const [state, cohort, group] = ranking.kinds[ranking.kindOf[place]];
  return (
    ranking.first[place] ?? { rank: place + 1, asset: ranking.names[place], state, cohort, group }
  );
}

/** The alerts that are part of what gives their machines their states. @param {Row[]} alerts @param {Ranking} ranking */
function standing(alerts, ranking) {
  const places = placesOf(
    ranking,
    alerts.map((alert) => String(alert.asset)),
  );
  return alerts.filter((alert, i) => stillStands(alert, ranking, places[i]));
}

/** @param {Row} alert @param {Ranking} ranking @param {number | undefined} place */
function stillStands(alert, ranking, place) {
  if (place === undefined) return true;
  const { state, since } = machineAt(ranking, place);
  if (!['ACT', 'WATCH', 'SILENT'].includes(String(state))) return false;
  const time = Date.parse(String(alert.ts));
  const isOfAPart = alert.asset !== ranking.names[place];
  const isClosed = ranking.events.some(
    (event) =>
      event.asset === ranking.names[place] &&
      Date.parse(String(event.ts)) >= time &&
      (!isOfAPart || !event.part || alert.asset === `${event.asset}/${event.part}`),
  );
  // An alert by age lasts as long as its life, and one from sensors as long as its episode.
  return !isClosed && (alert.kind === 'life' || !(time < Date.parse(String(since))));
}

/** @param {Ranking} ranking */
function stateTiles(ranking) {
  /** @type {Record<string, number>} */
  const counts = {};
  const sizes = new Int32Array(ranking.kinds.length);
  for (const kind of ranking.kindOf) sizes[kind]++;
  ranking.kinds.forEach(([state], kind) => {
    counts[state] = (counts[state] ?? 0) + sizes[kind];
  });
  return tilesCard(
    'states',
    Object.entries(STATES)
      .filter(([state]) => state === 'ACT' || counts[state])
      .map(([state, detail]) => ({
        label: state,
        value: number(counts[state] ?? 0),
        detail,
        urgent: state === 'ACT' && counts.ACT > 0,
      })),
  );
}

/** @param {Cell} state */
function stateBadge(state) {
  return element('span', { class: 'state', 'data-state': String(state) }, String(state));
}

/** @param {View} view @param {Ranking} ranking @returns {Card[]} */
function rankingCards(view, ranking) {
  const wanted = FILTERS.map((label) => parameter(label.toLowerCase()));
  const passes = ranking.kinds.map((kind) =>
    kind.every((value, i) => !wanted[i] || value === wanted[i]),
  );
  const text = (parameter('find') ?? '').trim().toLowerCase();
  /** @type {Row[]} */
  const rows = [];
  let matches = 0;
  ranking.names.forEach((name, place) => {
    if (passes[ranking.kindOf[place]] && (!text || name.toLowerCase().includes(text))) {
      if (matches++ < MOST_LISTED) rows.push(machineAt(ranking, place));
    }
  });
  const hasClock = !isRowNumber(ranking.first.find((row) => row.last_seen)?.last_seen);
  return [
    ...choiceCards([
      { name: 'fleet', label: 'Fleet', options: rankedRuns(view.runs).map((run) => run.name) },
    ]),
    filterCard(ranking),
    ...notesCards('No machine matches', matches > 0 ? [] : ['Change the search or the filters.']),
    ...tableCards(
      {
        key: 'machines',
        title: 'Machines, most urgent first',
        hint:
          matches > rows.length
            ? `The first ${number(rows.length)} of ${number(matches)}; search or filter for the others.`
            : '',
        style: 'wide stacked',
        rowsAtFirst: 15,
      },
      rows,
      [
        numeric('rank', 'Rank'),
        ASSET_COLUMN,
        { name: 'state', label: 'State', format: stateBadge },
        { name: 'reason', label: 'Why', style: 'prose' },
        { ...numeric('risk', 'Risk', percent), style: 'number spare' },
        ...(hasClock
          ? [{ name: 'since', label: 'Since (UTC)', format: when, style: 'spare' }]
          : []),
        ...FILTERS.slice(1)
          .filter((_, i) => new Set(ranking.kinds.map((kind) => kind[i + 1])).size > 1)
          .map((label) => ({ name: label.toLowerCase(), label, style: 'spare' })),
      ],
    ),
  ];
}

/** The text is no part of the card's data, so typing does not draw the card again. @param {Ranking} ranking @returns {Card} */
function filterCard(ranking) {
  const menus = FILTERS.map((label, i) => {
    const values = [...new Set(ranking.kinds.map((kind) => kind[i]))];
    const name = label.toLowerCase();
    return { label, name, value: parameter(name) ?? '', options: i === 0 ? values : values.sort() };
  }).filter((menu) => menu.options.length > 1 || menu.value);
  return {
    key: 'filters',
    style: 'wide choices',
    data: menus,
    draw(body) {
      const input = element('input', { type: 'search', 'data-focus': 'find' });
      input.value = parameter('find') ?? '';
      input.addEventListener('input', () => location.replace(addressWith({ find: input.value })));
      const form = element(
        'form',
        { role: 'search' },
        element('label', {}, 'Find a machine', input),
        ...menus.map((menu) => menuOf({ ...menu, options: ['', ...menu.options] })),
      );
      form.addEventListener('submit', (event) => event.preventDefault());
      body.replaceChildren(form);
    },
  };
}

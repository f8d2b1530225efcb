// The first screen: what needs attention.

VIEWS.attention = ['Attention', attentionView];

/** @param {View} view @returns {Card[]} */
function attentionView(view) {
  if (view.runs.length === 0)
    return [
      ...notesCards('Problems', view.problems),
      ...deliveryCards(view.delivery),
      emptyCard(
        'No results yet',
        'wearline life --input=READINGS --output=RESULTS, and serve with --results=RESULTS',
      ),
    ];
  const alerts = view.runs.flatMap((run) => fromRun(view, run, run.alerts));
  const ranking = rankingOf(view.runs);
  const unanswered = alerts.filter((alert) => !alert.acknowledged && !alert.failed);
  const open = ranking ? standing(unanswered, ranking) : unanswered;
  const spares = view.runs.flatMap((run) =>
    fromRun(
      view,
      run,
      run.spares
        .filter((row) => row.horizons === 1 && row.expected !== undefined && row.running !== 0)
        .map((row) => ({ ...row, unit: ageUnit(run) })),
    ),
  );
  // Risks of different runs do not compare, so each run's worst come first.
  const risks = view.runs
    .flatMap((run) => fromRun(view, run, atRisk(run)).map((row, place) => ({ row, place })))
    .sort((first, second) => first.place - second.place)
    .map(({ row }) => row);
  return [
    ranking ? stateTiles(ranking) : headline(view, open, spares, risks),
    ...notesCards('Problems', view.problems),
    ...deliveryCards(view.delivery),
    ...(ranking ? rankingCards(view, ranking) : atRiskCards(risks)),
    ...alertCards('alerts', 'Open alerts', open),
    ...tableCards(
      { key: 'expected-failures', title: 'Failures expected next', style: 'wide' },
      sortRows(spares, { name: 'expected', sign: -1 }),
      [
        { name: 'cohort', label: 'Cohort' },
        numeric('within', 'Within', withUnit),
        numeric('running', 'Running'),
        numeric('expected', 'Expected'),
        bounds('low', '90% range', 'low', 'high'),
        RUN_COLUMN,
      ],
    ),
    ...alertCards(
      'acknowledged',
      'Acknowledged alerts',
      alerts.filter((alert) => alert.acknowledged && !alert.failed),
    ),
    ...alertCards(
      'closed',
      'Alerts that a failure has closed',
      alerts.filter((alert) => alert.failed),
    ),
    ...tableCards({ key: 'runs', title: 'Runs', style: 'wide' }, view.runs.map(runRow), [
      RUN_COLUMN,
      { name: 'command', label: 'Command' },
      { name: 'state', label: 'State' },
      numeric('rows_read', 'Rows read'),
      numeric('rows_rejected', 'Rejected'),
      numeric('rows_per_second', 'Rows a second'),
      numeric('lag', 'Messages behind'),
    ]),
    ...notesCards('Notes of the runs', notesOf(view)),
    ...notesCards(
      'Left out of this page',
      view.runs.flatMap((run) => run.leftOut.map((note) => `${run.name}: ${note}`)),
    ),
  ];
}

/** Without a fleet file there is no ranked list, and each run has risks of its own. @param {Row[]} risks @returns {Card[]} */
function atRiskCards(risks) {
  return risks.length === 0
    ? [
        emptyCard(
          'No running asset has a forecast',
          'wearline life or wearline predict on readings of assets in service',
        ),
      ]
    : tableCards({ key: 'at-risk', title: 'Assets at most risk', style: 'wide' }, risks, [
        ASSET_COLUMN,
        { name: 'cohort', label: 'Cohort' },
        numeric('age', 'Age', withUnit),
        numeric('p_horizon', 'Chance to fail within the horizon', percent),
        numeric('probability', 'Probability of failure', percent),
        numeric('rul', 'Life left', withUnit),
        bounds('rul_low', '90% range', 'rul_low', 'rul_high'),
        RUN_COLUMN,
      ]);
}

const RUN_COLUMN = { name: 'run', label: 'Run' };

/** @param {Cell} value @param {Row} row */
function withUnit(value, row) {
  return value === undefined ? '' : `${number(value)} ${row.unit}`;
}

/** Names the run only where there are several. @param {View} view @param {Run} run @param {Row[]} rows @returns {Row[]} */
function fromRun(view, run, rows) {
  return view.runs.length > 1 ? rows.map((row) => ({ ...row, run: run.name })) : rows;
}

/** The watchlist, or else the last predictions of a model. @param {Run} run @returns {Row[]} */
function atRisk(run) {
  const predicted = run.forecasts
    .map((history) => history.last)
    .filter((row) => row.state === undefined && (row.rul ?? row.probability) !== undefined);
  const worstFirst = sortRows(
    predicted,
    predicted[0]?.rul === undefined ? { name: 'probability', sign: -1 } : { name: 'rul', sign: 1 },
  );
  return [...run.watchlist, ...worstFirst].map((row) => ({ ...row, unit: ageUnit(run) }));
}

/** @param {Row} asset */
function riskOf(asset) {
  if (asset.p_horizon !== undefined)
    return `${percent(asset.p_horizon)} to fail within ${asset.horizon === undefined ? 'the horizon' : withUnit(asset.horizon, asset)}`;
  return asset.rul === undefined
    ? percent(asset.probability)
    : `about ${withUnit(asset.rul, asset)} left`;
}

/** @param {Run} run @returns {Row} */
function runRow(run) {
  const { command, finished, rows_read, rows_rejected } = run.summary;
  const counts =
    finished || run.progress.length === 0 ? { rows_read, rows_rejected } : run.progress[0];
  return { run: run.name, command, state: stateOf(run, serverTime()), ...counts };
}

/** @param {View} view @param {Row[]} open @param {Row[]} spares @param {Row[]} risks */
function headline(view, open, spares, risks) {
  /** @param {Row[]} rows @param {string} name */
  const sum = (rows, name) => rows.reduce((total, row) => total + Number(row[name] ?? 0), 0);
  const runs = view.runs.map(runRow);
  const unlisted = view.runs.reduce(
    (total, run) => total + Math.max(0, (run.summary.tables?.alerts ?? 0) - run.alerts.length),
    0,
  );
  const horizons = new Set(spares.map((row) => withUnit(row.within, row)));
  const worst = risks[0];
  const assets = new Set(open.map((alert) => alert.asset)).size;
  return tilesCard('headline', [
    {
      label: 'Open alerts',
      value: number(open.length),
      detail: [
        ...(open.length > 0 ? [`on ${number(assets)} asset${assets === 1 ? '' : 's'}`] : []),
        ...(unlisted > 0 ? [`${number(unlisted)} more not listed`] : []),
      ].join('; '),
      urgent: open.length > 0,
    },
    {
      label: 'At most risk',
      value: String(worst?.asset ?? ''),
      detail: worst ? riskOf(worst) : '',
    },
    {
      label: 'Failures expected',
      value: spares.length > 0 ? number(sum(spares, 'expected')) : '',
      detail:
        horizons.size > 1
          ? 'within each cohort’s horizon'
          : [...horizons].map((within) => `within ${within}`).join(''),
    },
    {
      label: 'Rows read',
      value: number(sum(runs, 'rows_read')),
      detail: runs.length > 1 ? `summed over ${runs.length} runs` : '',
    },
    {
      label: 'Rows rejected',
      value: number(sum(runs, 'rows_rejected')),
      detail: runs.length > 1 ? `summed over ${runs.length} runs` : '',
      urgent: sum(runs, 'rows_rejected') > 0,
    },
  ]);
}

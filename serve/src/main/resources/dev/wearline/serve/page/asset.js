// One asset, found by search.

VIEWS.asset = ['Asset', assetView];

/** @param {View} view @returns {Card[]} */
function assetView(view) {
  const ranking = rankingOf(view.runs);
  if (ranking) return machineView(view, ranking);
  const names = [
    ...new Set(
      view.runs.flatMap((run) =>
        [...run.watchlist, ...run.forecasts, ...run.alerts, ...historiesOf(run)].map((row) =>
          String(row.asset),
        ),
      ),
    ),
  ];
  const typed = parameter('asset') ?? names[0];
  if (typed === undefined)
    return [
      emptyCard('No assets to show', 'wearline life, wearline predict or wearline anomalies'),
    ];
  const kept = view.runs.flatMap(historiesOf).filter((history) => history.asset === typed);
  const isWhole =
    kept.length > 0 &&
    (!IS_LIVE || view.runs.every((run) => !run.leftOut.some((note) => note.includes(' only: '))));
  const runs = (isWhole || !IS_LIVE ? undefined : lookUp(typed)) ?? view.runs;
  const cards = [
    ...runs.flatMap((run) =>
      run.forecasts
        .filter((history) => history.asset === typed)
        .flatMap((history) => forecastCards(run, history, runs.length > 1)),
    ),
    ...alertCards(
      'asset-alerts',
      'Its alerts',
      view.runs.flatMap((run) =>
        fromRun(
          view,
          run,
          run.alerts.filter((alert) => alert.asset === typed),
        ),
      ),
    ),
    ...ASSET_CARDS.flatMap((cardsOf) => runs.flatMap((run) => cardsOf(run, typed))),
  ];
  return [
    searchCard(typed, names),
    ...(cards.length > 0 ? cards : [missingCard(typed, names, IS_LIVE && runs === view.runs)]),
  ];
}

/** The histories that any analysis has kept. @param {Run} run @returns {AssetHistory[]} */
function historiesOf(run) {
  return Object.values(run)
    .flat()
    .filter((item) => item?.last && item.points);
}

/** @param {string} typed @param {string[]} names @returns {Card} */
function searchCard(typed, names) {
  return {
    key: 'search',
    style: 'wide choices',
    data: [typed, names],
    draw(body) {
      const options = names.map((name) => element('option', { value: name }));
      const list = body.querySelector('datalist');
      if (list && body.dataset.asset === typed) {
        list.replaceChildren(...options);
        return;
      }
      body.dataset.asset = typed;
      const input = element('input', {
        type: 'search',
        list: 'assets',
        value: typed,
        'data-focus': 'search',
      });
      const form = element(
        'form',
        { role: 'search' },
        element('label', {}, 'Asset', input),
        element('datalist', { id: 'assets' }, ...options),
        element('button', {}, 'Show'),
      );
      form.addEventListener('submit', (event) => {
        event.preventDefault();
        navigate({ asset: input.value.trim() });
      });
      body.replaceChildren(form);
    },
  };
}

/** @param {string} typed @param {string[]} names @param {boolean} isLooking @returns {Card} */
function missingCard(typed, names, isLooking) {
  const similar = names
    .filter((name) => name !== typed && name.toLowerCase().includes(typed.toLowerCase()))
    .slice(0, 20);
  return {
    key: 'missing',
    style: 'wide',
    title: isLooking ? `Looking for ${typed}…` : `No forecast, series or alert for ${typed}`,
    hint: IS_LIVE
      ? ''
      : 'A report holds the histories of some assets only; wearline serve finds any.',
    data: [typed, similar, isLooking],
    draw: (body) =>
      body.replaceChildren(
        element('ul', {}, ...similar.map((name) => element('li', {}, assetLink(name)))),
      ),
  };
}

/** @param {Run} run @param {AssetHistory} history @param {boolean} nameRun @returns {Card[]} */
function forecastCards(run, history, nameRun) {
  const unit = ageUnit(run);
  const { last, asset } = history;
  const key = `${run.name} ${asset}`;
  const hint = nameRun ? `From ${run.name}.` : '';
  const risk = history.columns.includes('probability') ? 'probability' : 'p_failed';
  const along = risk === 'probability' && !run.summary.roles?.age ? 'ts' : 'age';
  const x =
    along === 'ts'
      ? clock(pick(history, 'ts')[0][0])
      : { name: `Age (${unit})`, options: { scale: true } };
  const [risks, lives] = [pick(history, along, risk), pick(history, along, 'rul')];
  const style = risks.length > 0 && lives.length > 0 ? '' : 'wide';
  const tiles = [
    {
      label: `Asset${nameRun ? ` in ${run.name}` : ''}`,
      value: asset,
      detail: last.cohort ? `of cohort ${last.cohort}` : '',
    },
    {
      label: 'Age',
      value: along === 'age' ? number(last.age) : '',
      detail: isRowNumber(last.ts) ? unit : `${unit}, at ${when(last.ts)}`,
    },
    {
      label: 'State',
      value: String(last.state ?? ''),
      detail: last.state === 'UNKNOWN' ? 'no usable fit yet' : '',
      urgent: last.state === 'WARNING' || last.state === 'FAILED',
    },
    { label: 'Probability of failure', value: percent(last[risk]) },
    {
      label: 'Life left',
      value: last.state === 'FAILED' ? '' : number(last.rul),
      detail: `${unit}; ${range(last.rul_low, last.rul_high)}`,
    },
  ];
  return [
    tilesCard(
      key,
      tiles.filter((tile) => tile.value),
    ),
    ...(risks.length === 0
      ? []
      : [
          chartCard({
            key: `risk ${key}`,
            title: 'Probability of failure',
            hint,
            style,
            x,
            y: {
              name:
                risk === 'p_failed' ? 'Share of its cohort that fails by this age' : 'Probability',
              format: percent,
            },
            series: [line('Probability', risks, ORANGE)],
          }),
        ]),
    ...(lives.length === 0
      ? []
      : [
          chartCard({
            key: `life ${key}`,
            title: 'Remaining life',
            hint,
            style,
            x,
            y: { name: `Life left (${unit})` },
            series: [
              line('Expected', lives, BLUE),
              band('90% range', pick(history, along, 'rul_low', 'rul_high'), BLUE),
            ],
          }),
        ]),
  ];
}

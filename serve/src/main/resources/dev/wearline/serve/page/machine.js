// One machine of a fleet file: its answer, and all that is known of it on one time axis.

const PART_COLORS = [BLUE, ORANGE, GREEN, GREY, '#cc79a7', '#e69f00'];

/** @param {View} view @param {Ranking} ranking @returns {Card[]} */
function machineView(view, ranking) {
  const typed = parameter('asset') ?? ranking.names[0];
  const [place] = placesOf(ranking, [typed]);
  const search = searchCard(typed, ranking.names.slice(0, MOST_LISTED));
  if (place === undefined) return [search, missingCard(typed, ranking.names, false)];
  const name = ranking.names[place];
  const runs = (IS_LIVE ? lookUp(name) : undefined) ?? view.runs;
  /** @param {{asset?: Cell}} row */
  const isOwn = (row) =>
    row.asset === name ||
    (String(row.asset).startsWith(`${name}/`) &&
      placesOf(ranking, [String(row.asset)])[0] === place);
  const found = rankingOf(runs) ?? ranking;
  const machine = ranking.first[place] ?? found.first.find(isOwn) ?? machineAt(ranking, place);
  const events = found.events.filter(isOwn);
  /** @param {Run[]} some */
  const alertsOf = (some) => some.flatMap((run) => fromRun(view, run, run.alerts.filter(isOwn)));
  // The lookup has the older alerts, and the view the newest acknowledgements.
  const alerts = [
    ...new Map([...alertsOf(runs), ...alertsOf(view.runs)].map((each) => [each.id, each])).values(),
  ];
  const hasClock = !isRowNumber(machine.last_seen ?? alerts[0]?.ts);
  const charts = [
    ...(hasClock ? timelineCards(alerts, events) : []),
    ...ASSET_CARDS.flatMap((cardsOf) => runs.flatMap((run) => cardsOf(run, name))),
    ...runs.flatMap((run) => {
      const histories = run.forecasts.filter(isOwn);
      return hasClock
        ? outlookCards(run, histories)
        : histories.flatMap((history) => forecastCards(run, history, true));
    }),
  ];
  const open = standing(
    alerts.filter((alert) => !alert.failed),
    ranking,
  );
  return [
    search,
    answerTiles(machine, ranking, hasClock),
    ...notesCards('Why', machine.reason ? [String(machine.reason)] : []),
    ...alertCards('asset-alerts', 'Its open alerts', open),
    ...onOneTimeAxis(charts, events),
    ...alertCards(
      'earlier-alerts',
      'Its earlier alerts',
      alerts.filter((alert) => !open.includes(alert)),
    ),
    ...notesCards(
      'Left out of this page',
      IS_LIVE ||
        view.runs.every((run) => !run.leftOut.some((note) => / only: |^Only|^Reasons/.test(note)))
        ? []
        : [
            'A report holds the histories and alerts of some machines only; wearline serve finds all.',
          ],
    ),
  ];
}

/** @param {Row} machine @param {Ranking} ranking @param {boolean} hasClock */
function answerTiles(machine, ranking, hasClock) {
  const tiles = [
    {
      label: 'Machine',
      value: String(machine.asset),
      detail: [...new Set([machine.cohort, machine.group])].join(', '),
    },
    {
      label: 'State',
      value: String(machine.state),
      detail: hasClock && machine.since ? `since ${when(machine.since)}` : '',
      urgent: machine.state === 'ACT',
    },
    { label: 'Rank', value: number(machine.rank), detail: `of ${number(ranking.names.length)}` },
    { label: 'Risk', value: percent(machine.risk) },
    {
      label: 'Last reading (UTC)',
      value: hasClock ? when(machine.last_seen).slice(0, 10) : '',
      detail: when(machine.last_seen).slice(11),
    },
  ];
  return tilesCard(
    'answer',
    tiles.filter((tile) => tile.value),
  );
}

/** @param {Row[]} alerts @param {Row[]} events @returns {Card[]} */
function timelineCards(alerts, events) {
  const lanes = [
    { name: 'Alerts', rows: alerts, color: ORANGE, symbol: 'triangle' },
    { name: 'Failures', rows: events.filter(isFailure), color: GREY, symbol: 'diamond' },
    {
      name: 'Work',
      rows: events.filter((event) => !isFailure(event)),
      color: GREEN,
      symbol: 'rect',
    },
  ];
  const points = lanes.flatMap(({ rows, color, symbol }, lane) =>
    rows.map((row) => ({
      value: [Date.parse(String(row.ts)), lane],
      symbol,
      itemStyle: { color },
      words: [when(row.ts), row.kind, row.part ?? ''].join(' '),
    })),
  );
  if (points.length === 0) return [];
  return [
    chartCard({
      key: 'timeline',
      title: 'Alerts, failures and work',
      hint: 'The charts below share this time axis, and their dashed lines are the failures.',
      style: 'wide',
      x: clock(points[0].value[0]),
      y: categories(
        'What happened',
        lanes.map((lane) => lane.name),
      ),
      series: [{ type: 'scatter', data: points, symbolSize: 12 }],
      tip: (index) => points[index].words,
    }),
  ];
}

/** @param {Row} event */
function isFailure(event) {
  return event.kind === 'failure';
}

/** A run's forecasts of a machine, with a line for each of its parts. @param {Run} run @param {AssetHistory[]} histories @returns {Card[]} */
function outlookCards(run, histories) {
  const figures = [
    { column: 'probability', title: 'Risk', name: 'Probability of failure', format: percent },
    {
      column: 'p_failed',
      title: 'Age',
      name: 'Share of the cohort that fails by this age',
      format: percent,
    },
    { column: 'rul', title: 'Remaining life', name: `Life left (${ageUnit(run)})`, format: number },
  ];
  return figures.flatMap(({ column, title, name, format }) => {
    const series = histories
      .map((history, i) =>
        line(history.asset, pick(history, 'ts', column), PART_COLORS[i % PART_COLORS.length], {
          type: ['solid', 'dashed', 'dotted'][i % 3],
        }),
      )
      .filter((each) => timesOf(each).length > 0);
    return series.length === 0
      ? []
      : [
          chartCard({
            key: `${column} ${run.name}`,
            title: `${title}, from ${run.name}`,
            x: clock(timesOf(series[0])[0]),
            y: { name, format },
            series,
          }),
        ];
  });
}

/** @param {Series} series */
function timesOf(series) {
  const points = /** @type {(number[] | {value: number[]})[]} */ (series.data ?? []);
  return points.map((point) => (Array.isArray(point) ? point : point.value)[0]);
}

/** Gives all charts over time one span and one margin, and marks the failures in them. @param {Card[]} cards @param {Row[]} events @returns {Card[]} */
function onOneTimeAxis(cards, events) {
  /** @param {Card} card */
  const specOf = (card) => {
    const spec = /** @type {ChartSpec | null} */ (card.data);
    return spec?.x?.type === 'time' ? spec : undefined;
  };
  // A log may go back much further than the readings, which would then be squeezed to one side.
  const drawn = cards.filter((card) => cards.length === 1 || card.key !== 'timeline');
  const own = drawn.flatMap((card) => specOf(card)?.series.flatMap(timesOf) ?? []);
  const all = cards.flatMap((card) => specOf(card)?.series.flatMap(timesOf) ?? []);
  const first = (own.length > 0 ? own : all).reduce(
    (one, other) => Math.min(one, other),
    Number.POSITIVE_INFINITY,
  );
  const last = all.reduce((one, other) => Math.max(one, other), Number.NEGATIVE_INFINITY);
  const margin = Math.max(1000, (last - first) / 100);
  const failures = {
    type: 'line',
    data: [],
    markLine: {
      silent: true,
      symbol: 'none',
      label: { show: false },
      lineStyle: { color: GREY },
      data: events.filter(isFailure).map((event) => ({ xAxis: Date.parse(String(event.ts)) })),
    },
  };
  return cards.map((card) => {
    const spec = specOf(card);
    return spec
      ? chartCard({
          ...spec,
          hint: spec.zoom ? '' : spec.hint,
          style: 'wide aligned',
          left: 64,
          zoom: false,
          x: { ...spec.x, options: { min: first - margin, max: last + margin } },
          series: [...spec.series, failures],
        })
      : card;
  });
}

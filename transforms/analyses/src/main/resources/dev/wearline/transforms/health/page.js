// Each asset's score over time, and the measures that it blames against what was expected of them.

VIEWS.health = ['Health', healthView];

ASSET_CARDS.push((run, asset) =>
  (run.scores ?? [])
    .filter((history) => history.asset === asset)
    .flatMap((history) => healthCards(run, history)),
);

/** @param {View} view @returns {Card[]} */
function healthView(view) {
  const runs = view.runs.filter((run) => (run.scores ?? []).length > 0);
  const run = chosenOf('run', runs, (each) => each.name);
  if (!run)
    return [
      emptyCard('No health scores', 'wearline health --input=READINGS --expected --output=RESULTS'),
    ];
  const histories = [...(run.scores ?? [])].sort(
    (first, second) => Number(second.last.score ?? 0) - Number(first.last.score ?? 0),
  );
  const history = chosenOf('machine', histories, (each) => each.asset) ?? histories[0];
  return [
    ...choiceCards([
      { name: 'run', label: 'Run', options: runs.map((each) => each.name) },
      { name: 'machine', label: 'Asset', options: histories.map((each) => each.asset) },
    ]),
    ...healthCards(run, history),
    ...tableCards(
      { key: 'latest-health', title: 'Latest readings', style: 'wide' },
      histories.map((each) => each.last),
      [
        ASSET_COLUMN,
        { name: 'ts', label: 'Time', format: when },
        { name: 'state', label: 'State' },
        numeric('score', 'Score'),
        { name: 'blame', label: 'Blame' },
      ],
    ),
    ...notesCards('Left out of this page', run.leftOut),
  ];
}

/** @param {Run} run @param {AssetHistory} history @returns {Card[]} */
function healthCards(run, history) {
  const scores = pick(history, 'ts', 'score', 'flag');
  if (scores.length === 0)
    return notesCards(`Health of ${history.asset}`, ['No reading has been scored yet.']);
  const measures = (run.expectations ?? []).filter((each) => each.asset === history.asset);
  return [
    chartCard({
      key: `score ${run.name} ${history.asset}`,
      title: `Score of ${history.asset}`,
      hint: measures.length > 0 ? '' : 'With --expected, the blamed measures are shown too.',
      style: 'wide',
      x: clock(scores[0][0]),
      y: { name: 'Score, in units of the limit' },
      series: [
        line('Score', scores, BLUE),
        line(
          'Limit',
          [scores[0], scores[scores.length - 1]].map(([ts]) => [ts, 1]),
          GREY,
          { type: 'dashed' },
        ),
        marks(
          'Odd',
          scores.filter(([, , flag]) => flag),
          ORANGE,
        ),
      ],
    }),
    ...mostBlamed(measures, scores).map((measure) =>
      chartCard({
        key: `expected ${run.name} ${history.asset} ${measure.measure}`,
        title: `${measure.measure} of ${history.asset}`,
        hint: 'A long history is thinned. The band follows the other measures, so a fault in one moves it too.',
        style: 'wide',
        x: clock(scores[0][0]),
        y: { name: measure.measure, format: precise, options: { scale: true } },
        series: [
          band('Expected', pick(measure, 'ts', 'low', 'high'), BLUE),
          marks('Reading', pick(measure, 'ts', 'value'), GREY, 'circle', 4),
        ],
      }),
    ),
  ];
}

/** The three measures with the most blame while the asset was odd. @param {AssetHistory[]} measures @param {number[][]} scores */
function mostBlamed(measures, scores) {
  /** @param {number} time */
  const wasOdd = (time) => (scores.find(([ts]) => ts >= time) ?? scores[scores.length - 1])[2] > 0;
  /** @param {AssetHistory} measure */
  const blameOf = (measure) =>
    pick(measure, 'ts', 'share').reduce((sum, [ts, share]) => sum + (wasOdd(ts) ? share : 0), 0);
  return measures
    .map((measure) => ({ measure, blame: blameOf(measure) }))
    .filter((each) => each.blame > 0)
    .sort((first, second) => second.blame - first.blame)
    .slice(0, 3)
    .map((each) => each.measure);
}

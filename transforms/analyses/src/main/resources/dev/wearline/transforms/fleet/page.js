// The track record: which failures were warned of, and how many alerts were false.

VIEWS.record = ['Track record', recordView];

/** @param {Cell} hours */
function lead(hours) {
  if (typeof hours !== 'number') return '';
  return hours < 48 ? `${number(hours)} hours` : `${number(hours / 24)} days`;
}

/** @param {View} view @returns {Card[]} */
function recordView(view) {
  const runs = view.runs.filter((run) => run.scorecard.length > 0);
  const run = chosenOf('fleet', runs, (each) => each.name);
  const any = run?.scorecard.find((row) => row.kind === 'any');
  if (!run || !any) return [emptyCard('No track record', 'wearline run fleet.yaml')];
  return [
    ...choiceCards([{ name: 'fleet', label: 'Fleet', options: runs.map((each) => each.name) }]),
    tilesCard('record', [
      {
        label: 'Failures warned of',
        value: number(any.warned),
        detail: `of ${number(any.failures)}${any.within_hours ? `, at most ${lead(any.within_hours)} ahead` : ''}`,
      },
      { label: 'Median warning', value: lead(any.median_lead_hours) },
      {
        label: 'False alarms',
        value: number(any.false_alarms),
        detail: `of ${number(any.alerts)} alerts`,
      },
      {
        label: 'False alarms a year',
        value: number(any.false_alarms_per_asset_year),
        detail: 'for each machine',
      },
    ]),
    ...notesCards('Read it with care', [
      ...(any.alerts === 0 ? ['No analysis raised an alert.'] : []),
      ...(run.summary.notes ?? []),
    ]),
    ...tableCards({ key: 'scorecard', title: 'By kind of alert', style: 'wide' }, run.scorecard, [
      { name: 'kind', label: 'Kind' },
      numeric(
        'warned',
        'Failures warned of',
        (warned, row) => `${number(warned)} of ${number(row.failures)}`,
      ),
      numeric('median_lead_hours', 'Median warning', lead),
      numeric('alerts', 'Alerts'),
      numeric('false_alarms', 'False'),
      numeric('false_alarms_per_asset_year', 'False in a machine’s year'),
    ]),
    ...tableCards(
      { key: 'failures', title: 'Failures, newest first', style: 'wide' },
      failuresOf(run),
      [
        { name: 'ts', label: 'When (UTC)', format: when },
        ASSET_COLUMN,
        { name: 'by', label: 'Warned by' },
        numeric('lead_hours', 'Warning', lead),
      ],
    ),
    ...notesCards(
      'Left out of this page',
      run.leftOut.filter((note) => note.includes('track record')),
    ),
  ];
}

/** @param {Run} run @returns {Row[]} */
function failuresOf(run) {
  /** @type {Map<string, Cell[]>} */
  const kinds = new Map();
  /** @param {Row} row */
  const keyOf = (row) => `${row.ts} ${row.asset}`;
  for (const row of run.warnings.filter((each) => each.kind !== 'any'))
    kinds.set(keyOf(row), [...(kinds.get(keyOf(row)) ?? []), row.kind]);
  return run.warnings
    .filter((row) => row.kind === 'any')
    .map((row) => ({
      ts: row.ts,
      asset: row.asset,
      by: row.warned ? (kinds.get(keyOf(row)) ?? []).join(', ') : 'nothing',
      lead_hours: row.lead_hours,
    }));
}

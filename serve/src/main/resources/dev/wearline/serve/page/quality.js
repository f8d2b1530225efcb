// What was wrong with the input: bad cells, rejected rows and the runs' notes.

VIEWS.quality = ['Quality', qualityView];

/** The analyses of a fleet file share their input, and so most of its faults. @param {View} view @param {(run: Run) => Row[]} rowsOf @returns {Row[]} */
function onceEach(view, rowsOf) {
  /** @type {Map<string, Row>} */
  const rows = new Map();
  for (const run of view.runs) {
    for (const row of rowsOf(run)) {
      const key = JSON.stringify(row);
      const names = [rows.get(key)?.run ?? [], run.name].flat().join(', ');
      rows.set(key, view.runs.length > 1 ? { ...row, run: names } : row);
    }
  }
  return [...rows.values()];
}

/** @param {View} view */
function notesOf(view) {
  return onceEach(view, (run) => (run.summary.notes ?? []).map((note) => ({ note }))).map(
    ({ run, note }) =>
      run && !String(note).startsWith(`${run} `) ? `${run}: ${note}` : String(note),
  );
}

/** @param {View} view @returns {Card[]} */
function qualityView(view) {
  if (view.runs.length === 0)
    return [emptyCard('No input has been read', 'wearline run fleet.yaml')];
  const problems = onceEach(view, (run) => run.quality);
  const rejects = onceEach(view, (run) => run.rejects);
  const runs = view.runs.map((run) => {
    const { rows_read, rows_used, rows_filtered, rows_rejected } = run.summary;
    return { run: run.name, rows_read, rows_used, rows_filtered, rows_rejected };
  });
  return [
    ...tableCards({ key: 'rows', title: 'What became of the rows', style: 'wide' }, runs, [
      RUN_COLUMN,
      numeric('rows_read', 'Read'),
      numeric('rows_used', 'Used'),
      numeric('rows_filtered', 'Filtered'),
      numeric('rows_rejected', 'Rejected'),
    ]),
    ...tableCards(
      {
        key: 'quality',
        title: 'Problems by column',
        hint: 'The last columns show the first case.',
        style: 'wide',
      },
      sortRows(problems, { name: 'count', sign: -1 }),
      [
        { name: 'column', label: 'Column' },
        { name: 'problem', label: 'Problem', style: 'prose' },
        numeric('count', 'Cases'),
        RUN_COLUMN,
        { name: 'text', label: 'Cell', style: 'prose' },
        { name: 'source', label: 'Source', style: 'prose' },
        numeric('position', 'Line or offset'),
      ],
    ),
    ...tableCards({ key: 'rejects', title: 'Rejected rows', style: 'wide' }, rejects, [
      { name: 'source', label: 'Source', style: 'prose' },
      numeric('position', 'Line or offset'),
      { name: 'reason', label: 'Reason', style: 'prose' },
      RUN_COLUMN,
    ]),
    ...notesCards('Notes of the runs', notesOf(view)),
    ...notesCards(
      'Left out of this page',
      view.runs.flatMap((run) =>
        run.leftOut
          .filter((note) => / of (quality|rejects) /.test(note))
          .map((note) => `${run.name}: ${note}`),
      ),
    ),
  ];
}

// Whether the jobs behind a dashboard still run, and how old their data is.

/** A live job reports every few seconds, even when it has no input. */
const STOPPED_AFTER_MILLIS = 60000;

/** @param {number} millis */
function timeSpan(millis) {
  /** @type {[string, number][]} */
  const units = [
    ['year', 365.25 * 86400000],
    ['day', 86400000],
    ['hour', 3600000],
    ['minute', 60000],
  ];
  const unit = units.find(([, size]) => millis >= 2 * size);
  return unit ? `${Math.floor(millis / unit[1])} ${unit[0]}s` : 'under 2 minutes';
}

/** The time of the last word of an unfinished job that has fallen silent. @param {Run} run @param {number} now */
function stoppedAt(run, now) {
  const last = run.summary.finished ? undefined : run.progress[0]?.ts;
  return now - Date.parse(String(last)) > STOPPED_AFTER_MILLIS ? last : undefined;
}

/** @param {Run} run @param {number} now */
function stateOf(run, now) {
  if (run.summary.finished) return 'finished';
  if (stoppedAt(run, now)) return 'stopped';
  return IS_LIVE && run.progress.length > 0 ? 'running' : 'not finished';
}

/** @param {View} view @param {number} now @returns {Card[]} */
function stoppedCards(view, now) {
  return notesCards(
    'A job has stopped, so its results are out of date',
    view.runs.flatMap((run) => {
      const last = stoppedAt(run, now);
      return last ? [`${run.name} last reported at ${when(last)} UTC.`] : [];
    }),
  );
}

/** The line in the page's header. @param {View} view @param {number} now */
function freshness(view, now) {
  const states = view.runs.map((run) => stateOf(run, now));
  if (states.length === 0) return 'No results yet';
  if (states.includes('stopped')) return 'A job has stopped';
  if (!states.includes('running'))
    return states.includes('not finished') ? 'A job has not finished' : 'Finished results';
  const oldest = Math.min(
    ...view.runs
      .filter((_, index) => states[index] === 'running')
      .map((run) => Date.parse(String(run.progress[0].complete_before)))
      .filter((time) => !Number.isNaN(time) && !isRowNumber(time)),
  );
  return Number.isFinite(oldest) ? `Live; the data is ${timeSpan(now - oldest)} old` : 'Live';
}

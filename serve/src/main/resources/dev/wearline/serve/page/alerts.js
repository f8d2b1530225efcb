// Alerts, grouped by asset and episode, and how their delivery stands.

/** A longer pause between two alerts starts a new episode. */
const EPISODE_GAP_MILLIS = 30 * 86400000;

/** @type {Column} */
const WHEN_COLUMN = {
  name: 'ts',
  label: 'When (UTC)',
  format: (time, alert) => (isRowNumber(time) ? `position ${number(alert.position)}` : when(time)),
};

/**
 * One row for each run of an asset's alerts of one kind and standing. It is the newest of them,
 * with the id of the worst, since acknowledging that covers the others.
 * @param {Row[]} alerts @returns {Row[]}
 */
function episodesOf(alerts) {
  /** @type {Row[][]} */
  const episodes = [];
  /** @type {Map<string, Row[]>} */
  const latest = new Map();
  /** @param {Row} alert */
  const timeOf = (alert) => Date.parse(String(alert.ts));
  for (const alert of [...alerts].sort((first, second) => timeOf(first) - timeOf(second))) {
    const key = JSON.stringify([
      alert.run,
      alert.asset,
      alert.kind,
      alert.failed,
      alert.acknowledged,
    ]);
    const episode = latest.get(key);
    if (episode && timeOf(alert) - timeOf(episode[episode.length - 1]) <= EPISODE_GAP_MILLIS) {
      episode.push(alert);
    } else {
      episodes.push([alert]);
      latest.set(key, episodes[episodes.length - 1]);
    }
  }
  return episodes.map((episode) => ({
    ...episode[episode.length - 1],
    id: episode.reduce((worst, next) => (Number(next.score) > Number(worst.score) ? next : worst))
      .id,
    count: episode.length > 1 ? episode.length : undefined,
    first: WHEN_COLUMN.format?.(episode[0].ts, episode[0]).toString(),
  }));
}

/** @param {string} key @param {string} title @param {Row[]} alerts */
function alertCards(key, title, alerts) {
  /** @type {Column} */
  const action = {
    name: 'id',
    label: 'Action',
    format: (id, alert) =>
      alert.failed
        ? ''
        : button(alert.acknowledged ? 'Reopen' : 'Acknowledge', `alert ${id}`, () =>
            acknowledge(String(id), !alert.acknowledged),
          ),
  };
  const episodes = sortRows(episodesOf(alerts), { name: 'ts', sign: -1 });
  return tableCards({ key, title, style: 'wide stacked' }, episodes, [
    episodes.every((episode) => isRowNumber(episode.ts))
      ? { ...WHEN_COLUMN, label: 'When' }
      : WHEN_COLUMN,
    ASSET_COLUMN,
    { name: 'kind', label: 'Kind' },
    {
      name: 'message',
      label: 'What happened',
      style: 'prose',
      format: (message, alert) => `${message}${alert.failed ? '. It has since failed.' : ''}`,
    },
    {
      name: 'count',
      label: 'Repeats',
      format: (count, episode) => (count ? `${number(count)} since ${episode.first}` : ''),
    },
    RUN_COLUMN,
    ...(IS_LIVE && episodes.some((episode) => !episode.failed) ? [action] : []),
  ]);
}

/** What the webhook has not taken, and why. @param {View['delivery']} delivery @returns {Card[]} */
function deliveryCards({ undelivered, unresolved, oldest, problem }) {
  const resolutions =
    unresolved > 0 ? [`Closed, but not yet resolved there: ${number(unresolved)}`] : [];
  return [
    ...notesCards('The webhook fails', problem ? [problem, ...resolutions] : []),
    ...tableCards(
      {
        key: 'undelivered',
        title: `Alerts not yet delivered: ${number(undelivered)}`,
        style: 'wide stacked',
      },
      oldest,
      [
        WHEN_COLUMN,
        ASSET_COLUMN,
        { name: 'kind', label: 'Kind' },
        { name: 'message', label: 'What happened', style: 'prose' },
      ],
    ),
  ];
}

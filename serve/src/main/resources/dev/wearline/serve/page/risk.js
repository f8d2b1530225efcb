// How a risk model did on rows that it had not seen.

/** @param {Model} model @returns {Card[]} */
function riskCards(model) {
  if (!model.report) return [];
  const { trials, calibration, importance } = model.report;
  const chosen = trials['other assets'].filter((point) => point.threshold === model.threshold);
  const inputs = Object.entries(importance).slice(0, 12);
  const highest = Math.max(...calibration.flatMap((each) => [each.predicted, each.seen]));
  /** @param {RiskPoint[]} points */
  const curve = (points) => points.map((point) => [point.falseAlarms, point.caught]);
  return [
    chartCard({
      key: `caught ${model.name}`,
      title: 'Failures caught against false alarms',
      hint: `A failure is caught by an alert within the ${model.horizon} before it.`,
      x: { name: 'Healthy assets alerted in a year', format: percent },
      y: { name: 'Caught', format: percent },
      series: [
        ...Object.entries(trials).map(([trial, points]) =>
          line(
            trial,
            curve(points),
            trial.startsWith('later') ? GREY : BLUE,
            trial.endsWith('age alone') ? { type: 'dashed' } : {},
          ),
        ),
        marks('threshold', curve(chosen), ORANGE, 'circle', 10),
      ],
    }),
    chartCard({
      key: `calibration ${model.name}`,
      title: 'Calibration',
      hint: 'Readings of other assets, grouped by their prediction. Near the line, a probability means what it says.',
      x: { name: 'Predicted', format: percent },
      y: { name: 'Failed', format: percent },
      series: [
        line(
          'As predicted',
          [
            [0, 0],
            [highest, highest],
          ],
          GREY,
          { type: 'dashed' },
        ),
        marks(
          'Seen',
          calibration.map((each) => [each.predicted, each.seen]),
          BLUE,
        ),
      ],
    }),
    ...(inputs.length === 0
      ? []
      : [
          chartCard({
            key: `importance ${model.name}`,
            title: 'The inputs that matter',
            hint: 'Each one’s share of what the trees gained.',
            x: { name: 'Share', format: percent },
            y: categories(
              'input',
              inputs.map(([input]) => input),
            ),
            series: [
              marks(
                'Share',
                inputs.map(([, share], index) => [share, index]),
                BLUE,
                'circle',
                10,
              ),
            ],
          }),
        ]),
  ];
}

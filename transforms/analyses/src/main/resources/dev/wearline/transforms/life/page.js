// One cohort's Weibull fits, and what follows from them.

VIEWS.life = ['Life', lifeView];

/** @param {View} view @returns {Card[]} */
function lifeView(view) {
  const runs = view.runs.filter((run) => run.cohorts.length > 0);
  const run = chosenOf('run', runs, (each) => each.name);
  const fitted = [...(run?.cohorts ?? [])].sort(
    (first, second) => Number(second.curves.length > 0) - Number(first.curves.length > 0),
  );
  const cohort = chosenOf('cohort', fitted, (each) => each.name);
  if (!run || !cohort)
    return [emptyCard('No life fits', 'wearline life --input=READINGS --output=RESULTS')];
  const unit = ageUnit(run);
  const fit = cohort.fits.find((row) => row.chosen);
  const curve = cohort.curves.find((each) => each.chosen);
  const charts = curve
    ? [
        probabilityPlot(cohort, unit),
        survivalChart(cohort, unit),
        formsChart(cohort, unit, 'density', 'Density', 'Share of all that fail'),
        formsChart(cohort, unit, 'hazard', 'Hazard', 'Share of survivors that fail'),
        ...refitCharts(cohort, unit),
        costCard(cohort, curve, unit),
      ]
    : [];
  return [
    ...choiceCards([
      { name: 'run', label: 'Run', options: runs.map((each) => each.name) },
      { name: 'cohort', label: 'Cohort', options: fitted.map((each) => each.name) },
    ]),
    tilesCard('fit', [
      {
        label: cohort.name === 'all' ? 'Failures' : `Failures in ${cohort.name}`,
        value: number(cohort.fits[0]?.failures),
        detail: `and ${number(cohort.fits[0]?.censored)} that have not failed`,
      },
      {
        label: 'Shape',
        value: number(fit?.shape),
        detail: fit
          ? `${range(fit.shape_low, fit.shape_high)}: ${fit.wear_out ? 'wears out' : 'no sure wear-out'}`
          : 'no fit; see the note below',
      },
      { label: 'B10 life', value: number(fit?.b10), detail: fit && `${unit}, by which 10% fail` },
      { label: 'Mean life', value: number(fit?.mttf), detail: fit && unit },
    ]),
    ...charts.map((card) => ({ ...card, key: `${card.key} ${run.name} ${cohort.name}` })),
    ...tableCards({ key: 'fits', title: 'Fits', style: 'wide' }, cohort.fits, [
      {
        name: 'form',
        label: 'Form',
        format: (form, row) => `${form}${row.chosen ? ' (chosen)' : ''}`,
      },
      numeric('scale', 'Scale'),
      bounds('scale_low', '95% bounds', 'scale_low', 'scale_high'),
      numeric('shape', 'Shape'),
      bounds('shape_low', '95% bounds', 'shape_low', 'shape_high'),
      numeric('location', 'Location'),
      numeric('aicc', 'AICc', precise),
      { name: 'note', label: 'Note', style: 'prose' },
    ]),
    ...tableCards(
      {
        key: 'backtest',
        title: 'Earlier forecasts against what happened',
        hint: `Errors are in ${unit}.`,
        style: 'wide',
      },
      run.backtest.filter((row) => row.cohort === cohort.name),
      [
        numeric('age', 'Made at age'),
        { name: 'form', label: 'Form' },
        numeric('assets', 'Assets'),
        numeric('bias', 'Bias'),
        numeric('rmse', 'RMSE'),
        numeric('coverage', 'Within the 90% range', percent),
      ],
    ),
  ];
}

/** @param {Curve} curve @param {number[][]} points */
function formLine(curve, points) {
  return line(
    `${curve.form}${curve.chosen ? ' (chosen)' : ''}`,
    points,
    curve.chosen ? BLUE : ORANGE,
    { type: curve.chosen ? 'solid' : 'dashed' },
  );
}

/** On these axes a 2p Weibull is a straight line. @param {Cohort} cohort @param {string} unit */
function probabilityPlot(cohort, unit) {
  /** @param {number} failed */
  const height = (failed) => Math.log(-Math.log1p(-failed));
  /** @param {number[][]} points */
  const onPaper = (points) =>
    points
      .map(([age, ...failed]) => [Math.log(age), ...failed.map(height)])
      .filter((point) => point.every(Number.isFinite));
  const steps = pick(cohort.survival, 'age', 'survival');
  // Each point stands half-way up its step, which also keeps the last one on the paper.
  const seen = onPaper(
    steps.map(([age, share], index) => [age, 1 - (share + (steps[index - 1]?.[1] ?? 1)) / 2]),
  );
  const lines = cohort.curves.map((curve) => onPaper(pick(curve, 'age', 'failed')));
  /** @param {number} axis @param {number} margin */
  const extent = (axis, margin) => {
    const values = (seen.length > 0 ? seen : lines.flat()).map((point) => point[axis]);
    return {
      min: Math.min(...values) - margin,
      max: Math.max(...values) + margin,
      splitLine: { show: false },
      axisTick: { show: false },
      axisLine: { show: false },
      axisLabel: { color: 'transparent', formatter: '00.00%' },
    };
  };
  const [x, y] = [extent(0, 0.1), extent(1, 0.7)];
  const rules = [
    ...roundAges(Math.exp(x.min), Math.exp(x.max)).map((age) => ({
      xAxis: Math.log(age),
      label: { formatter: number(age) },
    })),
    ...[1e-5, 1e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.25, 0.5, 0.9, 0.999]
      .filter((share) => height(share) > y.min && height(share) < y.max)
      .map((share) => ({ yAxis: height(share), label: { formatter: percent(share) } })),
  ];
  return chartCard({
    key: 'probability',
    title: 'Weibull probability plot',
    hint: cohort.thinned ? 'The points are thinned.' : '',
    x: {
      name: `Age (${unit}), logarithmic`,
      format: (value) => number(Math.exp(value)),
      options: x,
    },
    y: {
      name: 'Share that has failed',
      format: (value) => percent(-Math.expm1(-Math.exp(value))),
      options: y,
    },
    series: [
      marks('Failures', seen, GREY),
      ...cohort.curves.map((curve, index) => formLine(curve, lines[index])),
      band(
        '95% bounds',
        onPaper(
          pick(cohort.survival, 'age', 'fitted_high', 'fitted_low').map(([age, high, low]) => [
            age,
            1 - high,
            1 - low,
          ]),
        ),
        BLUE,
      ),
      {
        type: 'line',
        data: [],
        markLine: {
          silent: true,
          symbol: 'none',
          precision: 6,
          z: 0,
          lineStyle: { color: RULE, type: 'solid' },
          label: { position: 'start', color: GREY },
          data: rules,
        },
      },
    ],
  });
}

/** A few round ages for a logarithmic axis. @param {number} low @param {number} high */
function roundAges(low, high) {
  const factors = high / low > 100 ? [1] : high / low > 6 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 6, 8];
  const decades = Math.ceil(Math.log10(high / low)) + 1;
  const ages = Array.from(
    { length: decades },
    (_, index) => 10 ** (Math.floor(Math.log10(low)) + index),
  )
    .flatMap((decade) => factors.map((factor) => factor * decade))
    .filter((age) => age >= low && age <= high);
  return ages.length < 2
    ? [low, high]
    : ages.filter((_, index) => index % Math.ceil(ages.length / 7) === 0);
}

/** @param {Cohort} cohort @param {string} unit */
function survivalChart(cohort, unit) {
  return chartCard({
    key: 'survival',
    title: 'Survival',
    x: { name: `Age (${unit})` },
    y: { name: 'Share still running', format: percent, options: { scale: true, max: 1 } },
    series: [
      {
        ...line('Kaplan-Meier', [[0, 1], ...pick(cohort.survival, 'age', 'survival')], GREY),
        step: 'end',
      },
      ...cohort.curves.map((curve) =>
        formLine(
          curve,
          pick(curve, 'age', 'failed').map(([age, failed]) => [age, 1 - failed]),
        ),
      ),
      band('Its 95% bounds', pick(cohort.survival, 'age', 'survival_low', 'survival_high'), GREY),
    ],
  });
}

/** @param {Cohort} cohort @param {string} unit @param {string} column @param {string} title @param {string} meaning */
function formsChart(cohort, unit, column, title, meaning) {
  return chartCard({
    key: column,
    title,
    x: { name: `Age (${unit})` },
    y: { name: `${meaning}, per ${unit.replace(/s$/, '')}` },
    series: cohort.curves.map((curve) => formLine(curve, pick(curve, 'age', column))),
  });
}

/** @param {Cohort} cohort @param {string} unit */
function refitCharts(cohort, unit) {
  return cohort.refits.points.length < 2
    ? []
    : [
        ['shape', 'Shape', 'Shape'],
        ['scale', 'Scale', `Scale (${unit})`],
      ].map(([column, title, name]) => {
        const values = pick(cohort.refits, 'ts', column);
        const sorted = values.map((point) => point[1]).sort((first, second) => first - second);
        return chartCard({
          key: column,
          title: `${title} across refits`,
          hint: 'Of the chosen form; it jumps where the choice changes. Wild early values are cut off.',
          x: clock(values[0][0]),
          y: {
            name,
            options: {
              min: 0,
              max: Number((2.5 * sorted[Math.floor(0.6 * sorted.length)]).toPrecision(1)),
            },
          },
          series: [
            line(title, values, BLUE),
            band('95% bounds', pick(cohort.refits, 'ts', `${column}_low`, `${column}_high`), BLUE),
          ],
        });
      });
}

/** @param {Cohort} cohort @param {Curve} curve @param {string} unit */
function costCard(cohort, curve, unit) {
  const policy = cohort.policy[0];
  const costs = pick(curve, 'age', 'cost');
  if (!policy || costs.length === 0)
    return emptyCard(
      'Cost against replacement age',
      'wearline life --plannedCost=1 --failureCost=5',
    );
  const untended = Number(policy.run_to_failure_rate);
  const advice =
    policy.age === undefined
      ? policy.advice === 'run to failure'
        ? 'It is best to run to failure.'
        : 'There is no evidence for replacing.'
      : `Replacing at ${number(policy.age)} ${unit} saves ${percent(policy.saving)}.`;
  return chartCard({
    key: 'cost',
    title: 'Cost against replacement age',
    hint: `${advice}${policy.note ? ` Note that ${policy.note}.` : ''}`,
    style: 'wide',
    x: { name: `Replacement age (${unit})` },
    y: {
      name: `Cost per ${unit.replace(/s$/, '')}`,
      options: { max: Number((2 * untended).toPrecision(1)) },
    },
    series: [
      line('Replace at this age', costs, BLUE),
      line(
        'Run to failure',
        costs.map(([age]) => [age, untended]),
        ORANGE,
        { type: 'dashed' },
      ),
      ...(policy.age === undefined
        ? []
        : [marks('Best', [[Number(policy.age), Number(policy.cost_rate)]], GREEN, 'diamond', 14)]),
    ],
  });
}

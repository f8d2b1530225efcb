// One cohort's fits, and what follows from them.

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
  const papers = cohort.survival.points.length > 0 ? papersFor(cohort) : [];
  return [
    ...choiceCards([
      { name: 'run', label: 'Run', options: runs.map((each) => each.name) },
      { name: 'cohort', label: 'Cohort', options: fitted.map((each) => each.name) },
      { name: 'paper', label: 'Paper', options: papers },
    ]),
    ...noteCards(cohort),
    fitTiles(cohort, unit),
    ...lifeCharts(cohort, unit).map((card) => ({
      ...card,
      key: `${card.key} ${run.name} ${cohort.name}`,
    })),
    ...fitTables(cohort, run),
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

/** Results of format 1 do not tell the fit in use from the chosen one. @param {Row} fit */
function isUsed(fit) {
  return fit.used ?? fit.chosen;
}

/** What is to be doubted about the fit stands above its figures. @param {Cohort} cohort @returns {Card[]} */
function noteCards(cohort) {
  const note = cohort.fits.find((row) => row.chosen && row.mode === undefined)?.note;
  return note === undefined
    ? []
    : [
        {
          key: 'fit-note',
          title: 'Note on this fit',
          style: 'wide',
          data: note,
          draw: (body) => body.replaceChildren(element('p', {}, String(note))),
        },
      ];
}

/** @param {Cohort} cohort @param {string} unit */
function fitTiles(cohort, unit) {
  const fit = cohort.fits.find((row) => isUsed(row) && row.mode === undefined);
  const wear = fit?.wear_out ? 'wears out' : 'no sure wear-out';
  const test = cohort.trend_tests[0];
  return tilesCard('fit', [
    {
      label: cohort.name === 'all' ? 'Failures' : `Failures in ${cohort.name}`,
      value: number(cohort.fits[0]?.failures),
      detail: test
        ? `of ${number(test.assets)} repaired`
        : `and ${number(cohort.fits[0]?.censored)} that have not failed`,
    },
    fit && fit.shape === undefined
      ? {
          label: 'Modes',
          value: number(new Set(cohort.fits.map((row) => row.mode)).size - 1),
          detail: wear,
        }
      : {
          label: 'Shape',
          value: number(fit?.shape),
          detail: fit
            ? [range(fit.shape_low, fit.shape_high), wear].filter(Boolean).join(': ')
            : 'no fit; see the note below',
        },
    {
      label: 'B10 life',
      value: number(fit?.b10),
      detail: fit && (fit.b10 === undefined ? 'under 10% can fail' : `${unit}, by which 10% fail`),
    },
    test
      ? {
          label: 'Between failures',
          value: number(test.mtbf),
          detail: `${unit}, on average so far`,
        }
      : {
          label: 'Mean life',
          value: number(fit?.mttf),
          detail: fit && (fit.mttf === undefined ? 'this form has none' : unit),
        },
  ]);
}

/** @param {Cohort} cohort @param {string} unit @returns {Card[]} */
function lifeCharts(cohort, unit) {
  const curve = cohort.curves.find((each) => each.chosen);
  const isRepaired = cohort.repairs.points.length > 0;
  if (!curve) return isRepaired ? [repairsChart(cohort, unit)] : [];
  return [
    ...(isRepaired
      ? [
          repairsChart(cohort, unit),
          formsChart(cohort, unit, 'hazard', 'Rate', 'Failures of one asset'),
        ]
      : [
          ...stressCharts(cohort, unit),
          probabilityPlot(cohort, chosen('paper', papersFor(cohort)), unit),
          survivalChart(cohort, unit),
          formsChart(cohort, unit, 'density', 'Density', 'Share of all that fail'),
          formsChart(cohort, unit, 'hazard', 'Hazard', 'Share of survivors that fail'),
        ]),
    ...refitCharts(cohort, unit),
    costCard(cohort, curve, unit),
  ];
}

/** @param {Cohort} cohort @param {Run} run @returns {Card[]} */
function fitTables(cohort, run) {
  const test = run.comparisons[0];
  return [
    ...tableCards({ key: 'fits', title: 'Fits', style: 'wide' }, cohort.fits, [
      { name: 'mode', label: 'Mode' },
      {
        name: 'form',
        label: 'Form',
        format: (form, row) => `${form}${row.chosen ? ' (chosen)' : row.used ? ' (in use)' : ''}`,
      },
      numeric('scale', 'Scale'),
      bounds('scale_low', 'Bounds', 'scale_low', 'scale_high'),
      numeric('shape', 'Shape'),
      bounds('shape_low', 'Bounds', 'shape_low', 'shape_high'),
      numeric('location', 'Location'),
      numeric('share', 'Can fail', percent),
      numeric('aicc', 'AICc', precise),
      { name: 'note', label: 'Note', style: 'prose' },
    ]),
    ...tableCards({ key: 'b-lives', title: 'B-lives' }, cohort.b_lives, [
      numeric('percent', 'Percent failed'),
      numeric('age', 'By age'),
      numeric('low', 'At least'),
      numeric('high', 'At most'),
    ]),
    ...tableCards({ key: 'coefficients', title: 'Coefficients of ln(age)' }, cohort.coefficients, [
      { name: 'term', label: 'Term' },
      numeric('estimate', 'Estimate'),
      bounds('low', 'Bounds', 'low', 'high'),
      numeric('p', 'p'),
    ]),
    ...tableCards(
      {
        key: 'comparisons',
        title: 'Do the cohorts differ?',
        hint:
          test?.p === undefined
            ? String(test?.note ?? '')
            : `The log-rank test gives p = ${number(test.p)}.`,
      },
      run.comparisons,
      [
        { name: 'cohort', label: 'Cohort' },
        numeric('observed', 'Failures'),
        numeric('expected', 'If all were alike'),
      ],
    ),
  ];
}

/** A line for each form, of which the one in use is solid. @param {Cohort} cohort @param {(curve: Curve) => number[][]} pointsOf */
function formLines(cohort, pointsOf) {
  const others = cohort.curves.filter((curve) => !curve.chosen);
  return cohort.curves.map((curve) =>
    curve.chosen
      ? line(
          cohort.modes.length > 0
            ? 'All modes'
            : `${curve.form} (${curve.standsIn ? 'in use' : 'chosen'})`,
          pointsOf(curve),
          BLUE,
        )
      : line(curve.form, pointsOf(curve), MORE_COLORS[others.indexOf(curve)], { type: 'dashed' }),
  );
}

/** @param {Mode} mode */
function modeName(mode) {
  return `Mode ${mode.name}`;
}

/** @param {Cohort} cohort @param {string} unit */
function survivalChart(cohort, unit) {
  return chartCard({
    key: 'survival',
    title: 'Survival',
    hint: rescaling(cohort),
    x: { name: `Age (${unit})` },
    y: { name: 'Share still running', format: percent, options: { scale: true, max: 1 } },
    series: [
      {
        ...line('Without a model', [[0, 1], ...pick(cohort.survival, 'age', 'survival')], GREY),
        step: 'end',
      },
      ...formLines(cohort, (curve) =>
        pick(curve, 'age', 'failed').map(([age, failed]) => [age, 1 - failed]),
      ),
      band('Its bounds', pick(cohort.survival, 'age', 'survival_low', 'survival_high'), GREY),
    ],
  });
}

/** @param {Cohort} cohort @param {string} unit @param {string} column @param {string} title @param {string} meaning */
function formsChart(cohort, unit, column, title, meaning) {
  /** A falling hazard has no limit at age 0, so the earliest points are left out. @param {Curve} curve */
  const pointsOf = (curve) =>
    pick(curve, 'age', column).filter(([age], _, all) => age >= all[all.length - 1][0] / 100);
  return chartCard({
    key: column,
    title,
    x: { name: `Age (${unit})` },
    y: { name: `${meaning}, per ${unit.replace(/s$/, '')}` },
    series: [
      ...formLines(cohort, pointsOf),
      ...(column === 'hazard' ? cohort.modes : []).map((mode, index) =>
        line(modeName(mode), pointsOf(mode.curve), MORE_COLORS[index], { type: 'dashed' }),
      ),
    ],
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
            band('Bounds', pick(cohort.refits, 'ts', `${column}_low`, `${column}_high`), BLUE),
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
        cohort.repairs.points.length > 0 ? 'As kept so far' : 'Run to failure',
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

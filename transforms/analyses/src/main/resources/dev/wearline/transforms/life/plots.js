// The plots of reliability engineering: probability paper, repairs against age, and life against stress.

const MORE_COLORS = [ORANGE, GREEN, '#cc79a7', '#e69f00', '#56b4e9', '#7a5195'];

/** The height of a share that has failed, on the paper where each distribution is a straight line. @type {Record<string, (failed: number) => number>} */
const PAPERS = {
  Weibull: (failed) => Math.log(-Math.log1p(-failed)),
  Lognormal: normalQuantile,
  'Log-logistic': (failed) => Math.log(failed / (1 - failed)),
};

/** Hastings's approximation, which is within 0.0005. @param {number} share */
function normalQuantile(share) {
  const root = Math.sqrt(-2 * Math.log(Math.min(share, 1 - share)));
  const size =
    root -
    (2.515517 + root * (0.802853 + root * 0.010328)) /
      (1 + root * (1.432788 + root * (0.189269 + root * 0.001308)));
  return share < 0.5 ? -size : size;
}

/** The names of the papers. That of the fit in use, or of its first mode, comes first. @param {Cohort} cohort */
function papersFor(cohort) {
  const form = (cohort.modes[0]?.curve ?? cohort.curves.find((each) => each.chosen))?.form ?? '';
  const own = form.endsWith('lognormal')
    ? 'Lognormal'
    : form.endsWith('loglogistic')
      ? 'Log-logistic'
      : 'Weibull';
  return [...new Set([own, ...Object.keys(PAPERS)])];
}

/** The share that stands at a height. @param {(failed: number) => number} height @param {number} value */
function shareAt(height, value) {
  let [low, high] = [0, 1];
  for (let step = 0; step < 40; step++) {
    const middle = (low + high) / 2;
    [low, high] = height(middle) < value ? [middle, high] : [low, middle];
  }
  return low;
}

/** @param {Cohort} cohort @param {string} paper @param {string} unit */
function probabilityPlot(cohort, paper, unit) {
  const height = PAPERS[paper];
  /** @param {number[][]} points */
  const onPaper = (points) =>
    points
      .map(([age, ...failed]) => [Math.log(age), ...failed.map(height)])
      .filter((point) => point.every(Number.isFinite));
  /** Each point stands half-way up its step, which also keeps the last one on the paper. @param {Points} survival */
  const pointsOf = (survival) =>
    onPaper(
      pick(survival, 'age', 'survival').map(([age, share], index, steps) => [
        age,
        1 - (share + (steps[index - 1]?.[1] ?? 1)) / 2,
      ]),
    );
  /** @param {Curve} curve */
  const lineOf = (curve) => onPaper(pick(curve, 'age', 'failed'));
  const seen = pointsOf(cohort.survival);
  /** @param {number} axis @param {number} margin */
  const extent = (axis, margin) => {
    const values = (seen.length > 0 ? seen : cohort.curves.flatMap(lineOf)).map(
      (point) => point[axis],
    );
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
    title: `${paper} probability plot`,
    hint: `${cohort.thinned ? 'The points are thinned. ' : ''}${rescaling(cohort)}`,
    style: cohort.modes.length > 2 ? 'wide' : '',
    x: {
      name: `Age (${unit}), logarithmic`,
      format: (value) => number(Math.exp(value)),
      options: x,
    },
    y: {
      name: 'Share that has failed',
      format: (value) => percent(shareAt(height, value)),
      options: y,
    },
    series: [
      marks('Failures', seen, GREY),
      ...formLines(cohort, lineOf),
      ...cohort.modes.flatMap((mode, index) => [
        marks(modeName(mode), pointsOf(mode.survival), MORE_COLORS[index], 'triangle'),
        line(modeName(mode), lineOf(mode.curve), MORE_COLORS[index], { type: 'dashed' }),
      ]),
      band(
        'Bounds',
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

/** @param {Cohort} cohort */
function rescaling(cohort) {
  return cohort.stress.length > 0 ? 'The ages are rescaled to the stated condition.' : '';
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

/** The mean cumulative function, with the power law that was fitted to it. @param {Cohort} cohort @param {string} unit */
function repairsChart(cohort, unit) {
  const test = cohort.trend_tests[0];
  return chartCard({
    key: 'repairs',
    title: 'Mean cumulative function',
    hint:
      test?.p === undefined
        ? ''
        : `Trend by Laplace’s test: ${test.trend} (p = ${number(test.p)}).`,
    x: { name: `Age (${unit})` },
    y: { name: 'Failures of one asset so far' },
    series: [
      { ...line('Seen', [[0, 0], ...pick(cohort.repairs, 'age', 'mcf')], GREY), step: 'end' },
      band('Its bounds', pick(cohort.repairs, 'age', 'low', 'high'), GREY),
      ...formLines(cohort, (curve) => [[0, 0], ...pick(curve, 'age', 'cumulative')]),
    ],
  });
}

/** A chart for each column of the covariates. @param {Cohort} cohort @param {string} unit */
function stressCharts(cohort, unit) {
  const columns = [...new Set(cohort.stress.map((row) => String(row.column)))];
  return columns.map((column) => {
    const rows = cohort.stress.filter((row) => row.column === column);
    /** @param {Row[]} some @param {string[]} names */
    const points = (some, ...names) =>
      some
        .map((row) => [Number(row.value), ...names.map((name) => Number(row[name]))])
        .filter((point) => point.every(Number.isFinite));
    return chartCard({
      key: `stress ${column}`,
      title: `Life against ${column}`,
      hint:
        columns.length > 1
          ? 'The ages are rescaled to the stated values of the other columns.'
          : '',
      x: { name: column, options: { scale: true } },
      y: {
        name: `Age (${unit}), logarithmic`,
        type: 'log',
      },
      series: [
        line('Median', points(rows, 'median'), BLUE),
        band('Its bounds', points(rows, 'median_low', 'median_high'), BLUE),
        line('B10', points(rows, 'b10'), ORANGE, { type: 'dashed' }),
        marks(
          'First and last failure',
          [...points(rows, 'first_failure'), ...points(rows, 'last_failure')],
          GREY,
        ),
        marks(
          'Stated condition',
          points(
            rows.filter((row) => row.stated),
            'median',
          ),
          GREEN,
          'diamond',
          14,
        ),
      ],
    });
  });
}

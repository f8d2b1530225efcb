// Saved models: their figures, and a form to try one.

VIEWS.models = ['Models', modelsView];

/** @type {Record<string, [string, (value: Cell) => string]>} */
const FIGURES = {
  accuracy: ['Accuracy', percent],
  precision: ['Precision', percent],
  recall: ['Recall', percent],
  auc: ['AUC', number],
  log_loss: ['Log loss', number],
  rmse: ['RMSE', number],
  mae: ['Mean error', number],
  caught: ['Failures caught', percent],
  warning_days: ['Days of warning', number],
  false_alarms: ['Healthy assets alerted in a year', percent],
  average_precision: ['Average precision', number],
  average_precision_of_age: ['The same by age alone', number],
  regimes: ['Regimes', number],
  failures: ['Failures learned from', number],
};

/** @param {View} view @returns {Card[]} */
function modelsView(view) {
  const problems = notesCards(
    'Files that cannot be read',
    view.models.flatMap((model) => model.problem ?? []),
  );
  const usable = view.models.filter((model) => model.kind);
  const model = chosenOf('model', usable, (each) => each.name);
  if (!model)
    return [
      ...problems,
      emptyCard('No models', 'wearline train --model=models/NAME.json, and pass --models=models'),
    ];
  const { figures, validation, warnings } = model.training;
  const terms = (model.terms ?? []).flatMap((term) =>
    term.categories.length === 0
      ? [{ term: term.name, coefficient: term.coefficient }]
      : term.categories.map((category) => ({
          term: `${term.name} = ${category.name}`,
          coefficient: category.effect,
        })),
  );
  return [
    ...choiceCards([{ name: 'model', label: 'Model', options: usable.map((each) => each.name) }]),
    {
      ...tilesCard(
        'figures',
        Object.entries(FIGURES)
          .filter(([name]) => name in figures)
          .map(([name, [label, format]]) => ({ label, value: format(figures[name]) })),
      ),
      title: model.name,
      hint: validation && `Scores are on held-out rows: ${validation}.`,
    },
    ...notesCards('Warnings from training', warnings),
    ...riskCards(model),
    IS_LIVE || model.terms
      ? trialCard(model)
      : emptyCard(
          'Try a prediction',
          'wearline serve --models=FOLDER, since this kind of model needs the server',
        ),
    ...tableCards(
      {
        key: 'coefficients',
        title: 'Coefficients',
        hint: 'Log odds for one unit of the input.',
        style: 'wide',
      },
      terms,
      [{ name: 'term', label: 'Feature' }, numeric('coefficient', 'Coefficient')],
    ),
    ...tableCards(
      { key: 'model-cohorts', title: 'Fits', style: 'wide' },
      Object.entries(model.cohorts ?? {}).flatMap(([cohort, fit]) =>
        Object.entries(fit.modes ?? { '': fit }).map(([mode, own]) => ({
          cohort,
          ...own,
          mode: mode || undefined,
          failures: mode ? undefined : fit.failures,
        })),
      ),
      [
        { name: 'cohort', label: 'Cohort' },
        { name: 'mode', label: 'Mode' },
        { name: 'form', label: 'Form' },
        numeric('scale', 'Scale'),
        numeric('shape', 'Shape'),
        numeric('location', 'Location'),
        numeric('failures', 'Failures'),
      ],
    ),
    ...problems,
  ];
}

/** @param {Model} model @returns {Card} */
function trialCard(model) {
  const isHistory = model.kind === 'rul' || model.kind === 'risk';
  return {
    key: `try ${model.name}`,
    title: 'Try a prediction',
    style: 'wide',
    hint: isHistory
      ? `Paste one asset’s readings, oldest first, a line each: ${model.features.join(', ')}.`
      : '',
    data: model,
    draw(body) {
      const inputs = isHistory
        ? [element('textarea', { rows: '6', required: '' })]
        : model.features.map((_, index) => featureInput(model, index));
      const answer = element('output');
      const form = element(
        'form',
        {},
        ...inputs.map((input, index) =>
          element('label', {}, isHistory ? 'Readings' : model.features[index], input),
        ),
        element('button', {}, 'Predict'),
        answer,
      );
      form.addEventListener('submit', async (event) => {
        event.preventDefault();
        const values = inputs.map((input) =>
          input.value === ''
            ? null
            : input instanceof HTMLInputElement
              ? Number(input.value)
              : input.value,
        );
        /** @param {Cell[]} cells */
        const named = (cells) =>
          Object.fromEntries(
            cells.map((cell, index) => [model.features[index] ?? `column ${index + 1}`, cell]),
          );
        const request = isHistory
          ? inputs[0].value
              .trim()
              .split('\n')
              .map((text) => named(cellsOf(text)))
          : named(values);
        answer.value = describePrediction(
          IS_LIVE ? await predict(model.name, request) : predictOffline(model, values),
        );
      });
      body.replaceChildren(form);
    },
  };
}

/** Spaces part the cells only if nothing else does, since a time or a cohort may hold one. @param {string} text @returns {Cell[]} */
function cellsOf(text) {
  return text
    .trim()
    .split(/[,;\t]/.test(text) ? /[,;\t]/ : /\s+/)
    .map((cell) => cell.trim())
    .map((cell) => (cell === '' ? null : Number.isNaN(Number(cell)) ? cell : Number(cell)));
}

/** @param {Model} model @param {number} index */
function featureInput(model, index) {
  const term = model.terms?.[index];
  const options = term
    ? term.categories.map((category) => category.name)
    : index === 1
      ? Object.keys(model.cohorts ?? {})
      : [];
  return options.length > 0
    ? element(
        'select',
        {},
        ...options.map((option) => element('option', { value: option }, option)),
      )
    : element('input', {
        type: 'number',
        step: 'any',
        ...(term?.mayBeMissing ? {} : { required: '' }),
      });
}

/** A report has no server, so it adds up a logistic model itself. @param {Model} model @param {Cell[]} values @returns {Row} */
function predictOffline(model, values) {
  const effects = (model.terms ?? []).map((term, index) =>
    values[index] === null
      ? term.effectIfMissing
      : (term.categories.find((category) => category.name === values[index])?.effect ??
        term.coefficient * Number(values[index])),
  );
  const probability =
    1 / (1 + Math.exp(-effects.reduce((sum, effect) => sum + effect, model.intercept)));
  return { probability, predicted: probability > 0.5 };
}

/** @param {Row} answer */
function describePrediction(answer) {
  if (answer.error) return `No prediction: ${answer.error}`;
  if (answer.rul === undefined && answer.p_horizon !== undefined)
    return `The chance of a failure within the horizon is ${percent(answer.p_horizon)}.`;
  return answer.rul === undefined
    ? `${answer.predicted ? 'Failure' : 'No failure'} is predicted; the probability is ${percent(answer.probability)}.`
    : `The remaining life is about ${number(answer.rul)} (90% range ${range(answer.rul_low, answer.rul_high)}).`;
}

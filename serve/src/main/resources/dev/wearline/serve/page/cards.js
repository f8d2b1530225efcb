// The boxes that views are made of. Data only ever becomes text nodes, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {(string | Node)[]} children
 */
function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** The focus name lets the keyboard keep its place when a card is drawn again. @param {string} text @param {string} focus @param {() => void} act */
function button(text, focus, act) {
  const made = element('button', { type: 'button', 'data-focus': focus }, text);
  made.addEventListener('click', act);
  return made;
}

/** @param {Cell} asset */
function assetLink(asset) {
  return element(
    'a',
    {
      href: `#${new URLSearchParams({ view: 'asset', asset: String(asset) })}`,
      'data-focus': `asset ${asset}`,
    },
    String(asset),
  );
}

/** @param {HTMLElement} body @param {() => void} redraw */
function keepingFocus(body, redraw) {
  const focus = body.contains(document.activeElement)
    ? document.activeElement?.getAttribute('data-focus')
    : null;
  redraw();
  if (focus) {
    const candidates = [...body.querySelectorAll('[data-focus]')];
    const next =
      candidates.find((each) => each.getAttribute('data-focus') === focus) ?? candidates[0];
    if (next instanceof HTMLElement) next.focus({ preventScroll: true });
  }
}

/** @param {string} key @param {{label: string, value: string, detail?: string, urgent?: boolean}[]} tiles @returns {Card} */
function tilesCard(key, tiles) {
  return {
    key,
    style: 'wide tiles',
    data: tiles,
    draw(body) {
      body.replaceChildren(
        element(
          'dl',
          {},
          ...tiles.map((tile) =>
            element(
              'div',
              { class: tile.urgent ? 'urgent' : '' },
              element('dt', {}, tile.label),
              element('dd', {}, element('strong', {}, tile.value || '–'), tile.detail ?? ''),
            ),
          ),
        ),
      );
    },
  };
}

/** @param {string} title @param {string[]} lines @returns {Card[]} */
function notesCards(title, lines) {
  return lines.length === 0
    ? []
    : [
        {
          key: title,
          title,
          style: 'wide',
          data: lines,
          draw: (body) =>
            body.replaceChildren(
              element('ul', {}, ...lines.map((line) => element('li', {}, line))),
            ),
        },
      ];
}

/** @param {string} title @param {string} command @returns {Card} */
function emptyCard(title, command) {
  return {
    key: title,
    title,
    style: 'wide',
    data: command,
    draw: (body) =>
      body.replaceChildren(
        element('p', {}, 'To fill this view, run ', element('code', {}, command)),
      ),
  };
}

/** An empty option stands for any. @param {{name: string, label: string, value: string, options: string[]}} menu */
function menuOf(menu) {
  const select = element(
    'select',
    { 'data-focus': menu.name },
    ...menu.options.map((option) => element('option', { value: option }, option || 'Any')),
  );
  select.value = menu.value;
  select.addEventListener('change', () => navigate({ [menu.name]: select.value }));
  return element('label', {}, menu.label, select);
}

/**
 * Menus that set parameters of the address. One with a single option is left out.
 * @param {{name: string, label: string, options: string[]}[]} menus @returns {Card[]}
 */
function choiceCards(menus) {
  const shown = menus
    .filter((menu) => menu.options.length > 1)
    .map((menu) => ({ ...menu, value: chosen(menu.name, menu.options) }));
  return shown.length === 0
    ? []
    : [
        {
          key: 'choices',
          style: 'wide choices',
          data: shown,
          draw(body) {
            body.replaceChildren(element('form', {}, ...shown.map(menuOf)));
          },
        },
      ];
}

/** @param {string} name @param {string} label @param {Column['format']} format @returns {Column} */
function numeric(name, label, format = number) {
  return { name, label, format, style: 'number' };
}

/** @param {string} name @param {string} label @param {string} low @param {string} high @param {(value: Cell) => string} format */
function bounds(name, label, low, high, format = number) {
  return numeric(name, label, (_, row) => range(row[low], row[high], format));
}

const ROWS_AT_FIRST = 8;
const ASSET_COLUMN = { name: 'asset', label: 'Asset', format: assetLink };

/**
 * A sortable table; none if it has no rows. Columns without any value are left out.
 * @param {Pick<Card, 'title' | 'hint' | 'style'> & {key: string, rowsAtFirst?: number}} card @param {Row[]} rows @param {Column[]} all @returns {Card[]}
 */
function tableCards(card, rows, all) {
  const rowsAtFirst = card.rowsAtFirst ?? ROWS_AT_FIRST;
  const columns = all.filter((column) => rows.some((row) => row[column.name] !== undefined));
  /** @param {HTMLElement} body @param {Memory} memory */
  function draw(body, memory) {
    const redraw = () => keepingFocus(body, () => draw(body, memory));
    const sorted = sortRows(rows, memory.sort);
    const head = columns.map((column) => {
      const sign = memory.sort?.name === column.name ? memory.sort.sign : 0;
      return element(
        'th',
        {
          scope: 'col',
          class: column.style ?? '',
          'aria-sort': ['descending', 'none', 'ascending'][sign + 1],
        },
        button(column.label, `sort ${column.name}`, () => {
          memory.sort = { name: column.name, sign: sign === 1 ? -1 : 1 };
          redraw();
        }),
      );
    });
    const lines = sorted
      .slice(0, memory.showsAll ? undefined : rowsAtFirst)
      .map((row) =>
        element(
          'tr',
          {},
          ...columns.map((column) =>
            element(
              'td',
              { class: column.style ?? '' },
              column.format?.(row[column.name], row) ?? String(row[column.name] ?? ''),
            ),
          ),
        ),
      );
    const actions = element(
      'div',
      { class: 'actions' },
      button('Download CSV', 'download', () => download(card.key, sorted)),
    );
    if (rows.length > rowsAtFirst) {
      actions.prepend(
        button(memory.showsAll ? 'Show fewer' : `Show all ${number(rows.length)}`, 'more', () => {
          memory.showsAll = !memory.showsAll;
          redraw();
        }),
      );
    }
    body.replaceChildren(
      element(
        'div',
        { class: 'scroll' },
        element(
          'table',
          {},
          element('thead', {}, element('tr', {}, ...head)),
          element('tbody', {}, ...lines),
        ),
      ),
      actions,
    );
  }
  return rows.length === 0 ? [] : [{ ...card, data: [rows, columns], draw }];
}

/** Missing values come last either way. @param {Row[]} rows @param {Memory['sort']} sort */
function sortRows(rows, sort) {
  if (!sort) return rows;
  const texts = new Intl.Collator('en', { numeric: true });
  return [...rows].sort((first, second) => {
    const [one, other] = [first[sort.name], second[sort.name]];
    if (one === undefined || other === undefined)
      return Number(one === undefined) - Number(other === undefined);
    return (
      sort.sign *
      (typeof one === 'string' ? texts.compare(one, String(other)) : Number(one) - Number(other))
    );
  });
}

/** @param {string} name @param {Row[]} rows */
function download(name, rows) {
  const names = [...new Set(rows.flatMap(Object.keys))];
  const file = URL.createObjectURL(
    new Blob(['\ufeff', toCsv([names, ...rows.map((row) => names.map((column) => row[column]))])], {
      type: 'text/csv',
    }),
  );
  element('a', { href: file, download: `${name}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(file), 60000);
}

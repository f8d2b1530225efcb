// Charts. The colours are Okabe and Ito's, and lines and marks also differ in shape.

const BLUE = '#0072b2';
const ORANGE = '#d55e00';
const GREEN = '#009e73';
const GREY = '#3d4852';
const RULE = '#e6eaee';
const MOST_BARS = 15;

/** @param {ChartSpec} spec @returns {Card} */
function chartCard(spec) {
  return {
    key: spec.key,
    title: spec.title,
    hint: spec.hint,
    style: spec.style,
    data: spec,
    draw(body, memory) {
      if (!memory.chart) {
        const canvas = element('div', {
          class: 'canvas',
          role: 'img',
          'aria-label': `${spec.title}: ${spec.y.name} against ${spec.x.name}`,
        });
        body.replaceChildren(canvas);
        const chart = echarts.init(canvas, null, { renderer: 'canvas' });
        new ResizeObserver(() => canvas.isConnected && chart.resize()).observe(canvas);
        memory.chart = chart;
      }
      memory.chart.setOption(chartOption(spec), { replaceMerge: ['series'] });
    },
  };
}

/** @param {ChartSpec} spec */
function chartOption(spec) {
  const names = [...new Set(spec.series.map((series) => series.name).filter(Boolean))];
  const formatX = spec.x.format ?? (spec.x.type === 'time' ? when : number);
  const formatY = spec.y.format ?? number;
  /** @param {{seriesName: string, dataIndex: number, value: number[]}[]} found */
  const tip = (found) =>
    spec.tip?.(found[0].dataIndex) ??
    [
      formatX(found[0].value[0]),
      ...found.map((each) => `${each.seriesName}: ${formatY(each.value[1])}`),
    ].join('\n');
  return {
    animation: false,
    useUTC: true,
    textStyle: { fontFamily: 'system-ui, sans-serif' },
    grid: {
      left: spec.left ?? 12,
      right: 28,
      top: names.length > 1 ? 62 : 36,
      bottom: (spec.zoom ? 68 : 32) + (spec.left ? 20 : 0),
      containLabel: !spec.left,
    },
    legend: { show: names.length > 1, type: 'scroll', data: names, left: 0, top: 2 },
    // Rich text is drawn on the canvas, so no name in a tip can become markup.
    tooltip: { trigger: 'axis', renderMode: 'richText', confine: true, formatter: tip },
    xAxis: { ...axisOption(spec.x), nameLocation: 'middle', nameGap: 28 },
    yAxis: {
      ...axisOption(spec.y),
      name: spec.y.type === 'category' ? '' : spec.y.name,
      nameTextStyle: { align: 'left', color: GREY },
    },
    dataZoom: spec.zoom
      ? [
          { type: 'inside', zoomOnMouseWheel: 'ctrl' },
          { type: 'slider', height: 22, bottom: 8, showDetail: false },
        ]
      : [],
    series: spec.series,
  };
}

/** @param {Axis} axis */
function axisOption(axis) {
  const type = axis.type ?? 'value';
  const formatter =
    type === 'value'
      ? (axis.format ?? number)
      : type === 'time'
        ? { year: '{yyyy}', month: '{MMM} {yyyy}', day: '{MMM} {d}' }
        : undefined;
  return {
    type,
    name: axis.name,
    nameTextStyle: { color: GREY },
    splitLine: { lineStyle: { color: RULE } },
    axisLabel: {
      formatter,
      color: GREY,
      hideOverlap: true,
      ...(type === 'category'
        ? { width: window.innerWidth < 600 ? 110 : 190, overflow: 'truncate' }
        : {}),
    },
    ...axis.options,
  };
}

/** @param {string} name @param {number[][]} data @param {string} color @param {object} style @returns {Series} */
function line(name, data, color, style = {}) {
  return {
    type: 'line',
    name,
    data,
    color,
    showSymbol: data.length < 2,
    lineStyle: { width: 2, ...style },
    emphasis: { disabled: true },
  };
}

/** @param {string} name @param {number[][]} data @param {string} color @returns {Series} */
function marks(name, data, color, symbol = 'circle', symbolSize = 6) {
  return { type: 'scatter', name, data, color, symbol, symbolSize, z: 3 };
}

/** A shaded area from points of x, low and high. @param {string} name @param {number[][]} data @param {string} color @returns {Series} */
function band(name, data, color) {
  const outline = [
    ...data.map(([x, low]) => [x, low]),
    ...data.map(([x, , high]) => [x, high]).reverse(),
  ];
  return {
    type: 'custom',
    name,
    data,
    color,
    itemStyle: { opacity: 0.25 },
    encode: { x: 0, y: [1, 2] },
    clip: true,
    silent: true,
    tooltip: { show: false },
    z: 1,
    /** @param {{dataIndexInside: number}} item @param {{coord(point: number[]): number[]}} chart */
    renderItem: (item, chart) =>
      item.dataIndexInside > 0
        ? null
        : {
            type: 'polygon',
            shape: { points: outline.map(chart.coord) },
            style: { fill: color, opacity: 0.15 },
          },
  };
}

/** A level line from low to high for each category. @param {string} name @param {number[][]} spans @returns {Series} */
function whiskers(name, spans) {
  return {
    type: 'custom',
    name,
    color: BLUE,
    itemStyle: { opacity: 0.45 },
    data: spans.map(([low, high], index) => [low, high, index]),
    encode: { x: [0, 1], y: 2 },
    clip: true,
    /** @param {unknown} _ @param {{coord(point: number[]): number[], value(index: number): number}} chart */
    renderItem(_, chart) {
      const [[x1, y1], [x2, y2]] = [0, 1].map((end) =>
        chart.coord([chart.value(end), chart.value(2)]),
      );
      return {
        type: 'line',
        shape: { x1, y1, x2, y2 },
        style: { stroke: BLUE, lineWidth: 4, opacity: 0.45 },
      };
    },
  };
}

/** @param {string} name @param {Cell[]} names @returns {Axis} */
function categories(name, names) {
  return { name, type: 'category', options: { data: names.map(String), inverse: true } };
}

/** Time, or the number of the row where arrival order is the clock. @param {number} first @returns {Axis} */
function clock(first) {
  return isRowNumber(first)
    ? {
        name: 'Row of the input',
        format: (time) => number(time / 1000),
        options: { min: 'dataMin', max: 'dataMax' },
      }
    : { name: 'Time (UTC)', type: 'time' };
}

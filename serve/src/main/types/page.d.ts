/** The view, as `Digest` and `ModelFolder` write it. Missing cells are left out of a row. */
type Cell = string | number | boolean | null | undefined;
type Row = Record<string, Cell>;
type Point = (number | null)[];
interface Points {
  columns: string[];
  points: Point[];
}
interface AssetHistory extends Points {
  asset: string;
  measure: string;
  last: Row;
}
interface Curve extends Points {
  form: string;
  chosen: boolean;
  standsIn: boolean;
}
interface Mode {
  name: string;
  survival: Points;
  curve: Curve;
}
interface Cohort {
  name: string;
  fits: Row[];
  refits: Points;
  survival: Points;
  thinned: boolean;
  policy: Row[];
  curves: Curve[];
  modes: Mode[];
  repairs: Points;
  b_lives: Row[];
  stress: Row[];
  coefficients: Row[];
  trend_tests: Row[];
}
interface Fleet {
  window?: string;
  step?: string;
  overTime?: Point[];
  rates: Row[];
  measures: Row[];
  top_groups: Row[];
  top_cohorts: Row[];
  ages: Row[];
  ages_by_outcome: Row[];
  failed_assets: Row[];
}
interface Summary {
  command?: string;
  layout?: string;
  roles?: Record<string, string>;
  rows_read?: number;
  rows_used?: number;
  rows_filtered?: number;
  rows_rejected?: number;
  finished?: boolean;
  notes?: string[];
  tables?: Record<string, number>;
}
/** Of all assets in the order of rank, the names, and places in a list of state, cohort and group. */
interface Ranking {
  first: Row[];
  events: Row[];
  names: string[];
  kinds: [string, string, string][];
  kindOf: number[];
}
interface Run {
  ranking: Ranking;
  scorecard: Row[];
  warnings: Row[];
  name: string;
  summary: Summary;
  alerts: Row[];
  fleet: Fleet;
  watchlist: Row[];
  progress: Row[];
  spares: Row[];
  backtest: Row[];
  comparisons: Row[];
  metrics: Row[];
  rejects: Row[];
  quality: Row[];
  cohorts: Cohort[];
  forecasts: AssetHistory[];
  series: AssetHistory[];
  scores?: AssetHistory[];
  expectations?: AssetHistory[];
  leftOut: string[];
}
interface Term {
  name: string;
  coefficient: number;
  categories: { name: string; effect: number }[];
  meanEffect: number;
  mayBeMissing: boolean;
  effectIfMissing: number;
}
interface Model {
  name: string;
  problem?: string;
  kind?: string;
  features: string[];
  training: { validation: string; figures: Record<string, number>; warnings: string[] };
  intercept: number;
  terms?: Term[];
  cohorts?: Record<string, Row & { modes?: Record<string, Row> }>;
  horizon?: string;
  threshold?: number;
  report?: {
    trials: Record<string, RiskPoint[]>;
    calibration: { predicted: number; seen: number }[];
    importance: Record<string, number>;
  };
}
interface RiskPoint {
  threshold: number;
  falseAlarms: number;
  caught: number;
}
interface View {
  runs: Run[];
  madeAt: number;
  problems: string[];
  delivery: { undelivered: number; unresolved: number; oldest: Row[]; problem: string };
  models: Model[];
}

/** One box of the page. It is drawn again only when its data has changed. */
interface Card {
  key: string;
  title?: string;
  hint?: string;
  style?: string;
  data: unknown;
  draw(body: HTMLElement, memory: Memory): void;
}
/** What a card keeps from one drawing to the next. */
interface Memory {
  chart?: Chart;
  sort?: { name: string; sign: number };
  showsAll?: boolean;
}
interface Column {
  name: string;
  label: string;
  format?: (value: Cell, row: Row) => string | Node;
  style?: string;
}
interface Axis {
  name: string;
  type?: string;
  format?: (value: number) => string;
  options?: object;
}
interface ChartSpec {
  key: string;
  title: string;
  hint?: string;
  style?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  zoom?: boolean;
  /** A fixed margin, so that the axes of several charts line up. */
  left?: number;
  tip?: (index: number) => string;
}
interface Series {
  type: string;
  name?: string;
  [option: string]: unknown;
}
interface Chart {
  setOption(option: object, how?: object): void;
  resize(): void;
  dispose(): void;
}
declare const echarts: { init(element: HTMLElement, theme: null, options: object): Chart };

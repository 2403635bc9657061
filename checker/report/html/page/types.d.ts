// The data that ../data writes into the page.

/** A source's index, then the line and column of the first character and of the one after the last. */
type Place = [number, number, number, number, number];
type Tone = 'good' | 'caught' | 'caution' | 'bad';

interface Source { path: string; lines: string[]; /** Of each line, if not all are there. */ numbers?: number[] }
interface Remark { severity: 'error' | 'warning' | 'note'; message: string; place: Place | null }

interface ComponentState { location: string; place: Place | null; variables: [string, string][] }
interface Change { name: string; before: string | null; after: string }
interface Update { component: number; state: ComponentState; moved: boolean; changes: Change[] }
interface Step {
  label: string;
  /** The label is a sentence, not an action. */
  told: boolean;
  /** Indices into the lifelines, the sender first. */
  lanes: number[];
  error: boolean;
  parts: { component: number; place: Place | null }[];
  updates: Update[];
}
interface Stuck { component: number; finished: boolean; offers: { action: string; enabled: boolean; condition: string }[] }
interface Trace {
  components: { name: string; observer: boolean }[];
  initial: ComponentState[];
  steps: Step[];
  /** How many steps come before these. */
  skipped: number;
  loop: number | null;
  stuck: Stuck[];
  lifelines: string[];
  ending: string;
  /** For each graph of the run: the node at the start and after each step. */
  paths: ((number | null)[] | null)[];
  mermaid: string;
  svg: string;
}

/** `lines` and `brief` have the state of each component, with and without the names of its variables. */
interface GraphNode { lines: string[]; brief: string[]; ending: '' | 'deadlock' | 'finished' | 'error' }
interface GraphEdge { from: number; to: number; actions: string[]; count: number }
interface Graph {
  name: string; whole: boolean; complete: boolean; locationsOnly: boolean; nodes: GraphNode[]; edges: GraphEdge[];
}

interface Piece { place: Place; fired: boolean; /** The components in which it never fires. */ idle: string[] }
interface Coverage { pieces: Piece[]; actions: number; unfired: string[] }

/** An element and one of its sides. */
type Port = [number, number];
interface TrackElement {
  name: string;
  kind: 'plain' | 'point' | 'crossing' | 'slip' | 'buffer' | 'boundary';
  section: number | null;
  joins: Port[];
  positions: { name: string; ways: [number, number][] }[];
}
interface Station {
  sections: string[]; routes: string[]; elements: TrackElement[]; signals: { name: string; at: Port }[];
  assumptions: string[];
}
interface Train { number: number; section: number | null; front: Port; route: number | null }
interface HeldRoute { route: number; state: 'reserved' | 'cleared' | 'locked'; sections: number[]; points: number[] }
interface Snapshot { positions: number[]; proceed: number[]; trains: Train[]; routes: HeldRoute[] }
interface Story { snapshots: Snapshot[]; section: number | null; point: number | null }

interface Result {
  title: string; headline: string; tone: Tone; mark: string; sentence: string; excuse: string;
  vacuous: boolean; witness: boolean; noteworthy: boolean;
  place: Place | null; explanation: string[]; flaws: Remark[]; trace: Trace | null; story: Story | null;
}
interface Run {
  title: string; variant: string; search: string[]; states: string; time: string; constants: string[];
  source: number | null; results: Result[]; failure: Trace | null;
  graphs: Graph[]; undrawn: string[]; coverage: Coverage | null; station: Station | null;
}
/** A row has a cell for each run: an index into its results. */
interface Matrix { name: string; runs: number[]; rows: (number | null)[][] }
interface PageData {
  version: number; tool: string; command: string; title: string; summary: string; tone: Tone;
  runs: Run[]; matrices: Matrix[]; legend: string[]; differences: string[] | null; diagnostics: Remark[];
  sources: Source[];
}

// What the scripts share.

type Child = Node | string | number | null | false | undefined | Child[];
type Attributes = Record<string, string | number | boolean | null>;
type Point = [number, number];
/** A part of the page that follows the stepper. Position 0 is the start, and n is after step n. */
interface View { element: HTMLElement; show(position: number): void }

// Generated from the server's types by `UPDATE_EXPECT=1 cargo test -p homing-lsp typescript`.

/** Each request's parameters, less the document, and its result. */
export interface Requests {
  'homing/machine': [MachineRequest, Machine];
  'homing/names': [NamesRequest, Names];
  'homing/stateAt': [StateAtRequest, Cursor];
  'homing/witness': [WitnessRequest, WitnessResult];
  'homing/test': [TestRequest, TestResult];
  'homing/pairs': [PairWindow, Pairs];
  'homing/pairOverview': [PairOverviewRequest, PairOverview];
  'homing/play': [PlayRequest, Play];
  'homing/follow': [FollowRequest, Followed];
  'homing/convert': [ConvertRequest, Converted];
  'homing/change': [ChangeRequest, Changed];
  'homing/runnables': [NoParams, Runnables];
  'homing/compare': [CompareParams, Compared];
}

export type Answer = { output: string,
/**
 * It may lie past the nodes that are sent.
 */
node: number, };

/**
 * It has the form of a suspect in the JSON of `homing test`.
 */
export type ChangeRequest = { source: string, input: string, instead: Effect, output: string, target: string, };

export type Changed = { title: string, edits: Array<TextEdit>, };

export type Chart = {
/**
 * Each before its children.
 */
nodes: Array<ChartNode>, arrows: Array<ChartArrow>, };

export type ChartArrow = { source: number,
/**
 * An internal transition has none.
 */
targets: Array<number>,
/**
 * Its events and its guard. This and `actions` may be empty.
 */
trigger: string, actions: string, range: Range, };

export type ChartNode = {
/**
 * Empty for one that has none.
 */
name: string, kind: "state" | "parallel" | "region" | "final" | "initial" | "choice" | "fork" | "join" | "history" | "deepHistory", parent?: number,
/**
 * Its entry and exit actions and its internal transitions, a line for each.
 */
notes: Array<string>, range: Range, };

export type CompareParams = {
/**
 * The other machine's text, which need not be open.
 */
text: string,
/**
 * The other file's name. It hints at the format, as does `languageId`.
 */
fileName: string, languageId?: string,
/**
 * What messages call the other machine, if not by its file's name.
 */
title?: string, };

export type Compared = { version: number, result: ComparisonResult,
/**
 * The result in words, with a line for each note.
 */
summary: string, difference: ShortestDifference | null, };

/**
 * A step, and the transition by which each machine takes it, or else its state.
 */
export type ComparedStep = { input: string, output: string, range: Range, otherRange: Range, };

/**
 * How the traces of the first machine stand to those of the second.
 */
export type ComparisonResult = "equivalent" | "refines" | "refined-by" | "different" | "undecided";

export type ConvertRequest = { to: "fsm", test?: Goal, };

export type Converted = { text: string, };

export type Cursor = {
/**
 * The state that is named there, or whose transition it is.
 */
state: string | null,
/**
 * That state's row in the pair matrix.
 */
row: number | null, step: StepOfTest | null,
/**
 * The statechart's node that is named there, or whose arrow it is.
 */
node?: number, };

export type Departure = { index: number,
/**
 * Whether every state that was possible defines the input. If not, the run proves no fault.
 */
defined: boolean,
/**
 * The first of the transitions that the input could have taken.
 */
allowed: Array<Transition>, };

export type Detour = { avoid_states: Array<string>, height: number, };

/**
 * States that the system may be in, and for each input the answer that keeps a doubt alive.
 */
export type Doubt = { states: Array<string>, on: { [key in string]: Answer }, };

export type Edge = { source: string, target: string, labels: Array<Label>, };

/**
 * What a transition answers, and where it leads.
 */
export type Effect = { output: string, target: string, };

/**
 * An input and the output that answered it.
 */
export type Exchange = { input: string, output: string, };

/**
 * Whether a test meets the goal in full.
 */
export type Existence = "found" | "none" | "undecided";

/**
 * What is folded in the whole machine, with the numbers of transitions.
 */
export type Folds = { deadEnds: Array<string>, intoDeadEnds: number, loopOutput: string | null, loops: number, };

export type FollowRequest = {
/**
 * The number of steps to take. Without it, as many as the machine can.
 */
steps?: number, start: Start, trace: Array<Exchange>, };

export type Followed = {
/**
 * The number of steps taken.
 */
steps: number,
/**
 * The first step of the whole run that the machine cannot take.
 */
departure: Departure | null,
/**
 * What the last input stands for, or the one that departs here, if it has controlled conditions.
 */
stimulus?: Stimulus,
/**
 * The first of the states that the system may be in.
 */
possible: Array<string>, possibleCount: number,
/**
 * The first of the transitions that the last step may have taken.
 */
taken: Array<Transition>, inChart?: InChart,
/**
 * For each variable of a statechart, its values in the states that are listed, as `tries=1`.
 */
variables?: Array<Array<string>>, };

/**
 * What a test is to achieve, by name. The default is to home all states.
 */
export type Goal = {
/**
 * Whether to find out the state that the machine started in, not the one that it ends in.
 */
identify?: boolean,
/**
 * The states that the machine may start in. Without any, it may start in all.
 */
states?: Array<string>,
/**
 * The state to end in.
 */
goto?: string,
/**
 * Whether the test must be one fixed sequence of inputs.
 */
preset?: boolean,
/**
 * The inputs never to apply.
 */
avoidInputs?: Array<string>,
/**
 * The states never to enter from another one.
 */
avoidStates?: Array<string>, };

/**
 * A guard, and the value that some transition needs it to have.
 */
export type Guard = { text: string, holds: boolean, range: Range, };

/**
 * Where a run stands in the chart.
 */
export type InChart = {
/**
 * The nodes that may be active.
 */
active: Array<number>,
/**
 * The arrows that the last step may have taken.
 */
arrows: Array<number>, };

export type Label = { input: string, output: string, range: Range, folded?: boolean, };

export type Machine = { states: Array<State>, edges: Array<Edge>, totalStates: number, tests: Array<string>,
/**
 * The centre of what is sent, if that is not the whole machine.
 */
neighbourhoodOf: string | null, folds?: Folds, chart?: Chart, };

export type MachineRequest = { focus?: string, maxStates?: number, maxEdges?: number,
/**
 * Whether to mark the transitions that a drawing does better without.
 */
fold?: boolean,
/**
 * Whether to send the statechart that the machine comes from.
 */
chart?: boolean, };

export type Move = { input: string,
/**
 * The witness supplies one that is left out.
 */
output?: string, };

export type Name = { name: string,
/**
 * A state's row in the pair matrix, or a node's place in the chart.
 */
index: number, range: Range, };

export type NameKind = "state" | "input" | "node";

export type Names = {
/**
 * The best matches first.
 */
names: Array<Name>, total: number, };

export type NamesRequest = { kind: NameKind, query: string, maxNames: number, };

export type Next = { "step": number } | { "state": string } | { "starts": Array<string> };

export type NoParams = Record<symbol, never>;

/**
 * The pairs whose cells have one value.
 */
export type PairClass = { value: number, count: number, pairs: Array<PlacedPair>, };

export type PairOverview = {
/**
 * The states along one side of a block. The last block may have fewer.
 */
blockSize: number,
/**
 * Each row of blocks. A block has the value of its worst cell.
 */
blocks: Array<Array<number>>,
/**
 * The worst first: not homing, undecided, and then by falling height.
 */
classes: Array<PairClass>, };

export type PairOverviewRequest = {
/**
 * The most blocks along one side.
 */
maxBlocks: number,
/**
 * The most pairs to name in each class.
 */
maxPairs: number, };

/**
 * The window is cut to the matrix.
 */
export type PairWindow = { row: number, column: number, rows: number, columns: number, };

export type Pairs = { states: number, rowNames: Array<string>, columnNames: Array<string>, maxHeight: number,
/**
 * Row by row: a height, 0 on the diagonal, -1 if not homing and -2 if undecided.
 */
cells: Array<number>, };

export type PlacedPair = { states: [string, string], row: number, column: number, };

export type Play = { role: Role, trace: Array<Exchange>, done: boolean,
/**
 * What the tester applies next, and what the user may answer.
 */
input: string | null, outputs: Array<string>,
/**
 * What `input` stands for, or the tester's last move, if that has controlled conditions.
 */
stimulus?: Stimulus,
/**
 * What the user may apply as the tester.
 */
inputs: Array<string>,
/**
 * Once an identifying test has ended, the states that the run may have started in.
 */
starts?: Array<string>,
/**
 * The first of the states that the system may be in.
 */
possible: Array<string>, possibleCount: number,
/**
 * The first of the transitions that the last step may have taken.
 */
taken: Array<Transition>, inChart?: InChart,
/**
 * For each variable of a statechart, its values in the states that are listed, as `tries=1`.
 */
variables?: Array<Array<string>>, };

export type PlayRequest = {
/**
 * A test in the file, to play against in place of a derived one.
 */
name?: string, moves: Array<Move>,
/**
 * Whether to find out the state that the machine started in, not the one that it ends in.
 */
identify?: boolean,
/**
 * The states that the machine may start in. Without any, it may start in all.
 */
states?: Array<string>,
/**
 * The state to end in.
 */
goto?: string,
/**
 * Whether the test must be one fixed sequence of inputs.
 */
preset?: boolean,
/**
 * The inputs never to apply.
 */
avoidInputs?: Array<string>,
/**
 * The states never to enter from another one.
 */
avoidStates?: Array<string>, };

/**
 * A place in a text, as the client counts.
 */
export type Position = { line: number, character: number, };

/**
 * A stretch of a text, as the client counts.
 */
export type Range = { start: Position, end: Position, };

/**
 * The part that the user plays.
 */
export type Role = "system" | "tester";

/**
 * What a system was seen to do.
 */
export type Run = { start: Start, trace: Array<Exchange>, };

/**
 * A test block.
 */
export type RunnableTest = { name: string, range: Range,
/**
 * One of the states that the test is for, unless it is for all.
 */
start: string | null, };

/**
 * A machine's tests.
 */
export type Runnables = { version: number,
/**
 * The value of `--input-format`.
 */
format: string,
/**
 * The value of `--diagram`, for a file that may hold several.
 */
diagram: number | null,
/**
 * A place for the conformance test: where the first state is written.
 */
range: Range, tests: Array<RunnableTest>, };

/**
 * A shortest run that only one of the machines has. They part at its last step.
 */
export type ShortestDifference = { message: string, steps: Array<ComparedStep>, };

/**
 * Where a run may have begun.
 */
export type Start = "initial" | "any" | { "states": Array<string> };

export type State = { name: string, initial: boolean, range: Range, label?: string, };

export type StateAtRequest = { position: Position, };

/**
 * The parameters of the notification `homing/status`.
 */
export type Status = { uri: string, version: number,
/**
 * Null where the document is not a machine at all.
 */
verdict: Verdict | null, states: number, inputs: number, outputs: number, transitions: number, nonHomingPairs: number,
/**
 * Why the verdict says little, in words that can follow "but".
 */
caveat?: string,
/**
 * True if nothing shows that a verdict is wanted, so that it should not be shown.
 */
guest?: boolean, };

export type Step = { input: string, on: { [key in string]: Next },
/**
 * The first of the states that are possible as it begins.
 */
states: Array<string>, stateCount: number, name?: string, range?: Range, };

export type StepOfTest = { test: string, index: number, };

/**
 * What a test does for an input that has controlled conditions.
 */
export type Stimulus = { event: string,
/**
 * Each with whether the test makes it hold, before it sends the event.
 */
conditions: Array<[string, boolean]>, };

export type Test = { height: number, shortest: boolean, steps: Array<Step>,
/**
 * The inputs of a preset test.
 */
sequence?: Array<string>, lower_bound?: number, };

export type TestRequest = {
/**
 * A test in the file, in place of a derived one.
 */
name?: string,
/**
 * It also bounds a witness's nodes.
 */
maxSteps?: number,
/**
 * Whether to find out the state that the machine started in, not the one that it ends in.
 */
identify?: boolean,
/**
 * The states that the machine may start in. Without any, it may start in all.
 */
states?: Array<string>,
/**
 * The state to end in.
 */
goto?: string,
/**
 * Whether the test must be one fixed sequence of inputs.
 */
preset?: boolean,
/**
 * The inputs never to apply.
 */
avoidInputs?: Array<string>,
/**
 * The states never to enter from another one.
 */
avoidStates?: Array<string>, };

/**
 * What `derive` prints, with what a drawing needs besides.
 */
export type TestResult = {
/**
 * A wrong test of the file is `invalid`. An identifying test has no other verdict.
 */
verdict?: Verdict,
/**
 * Whether a derived test meets the goal in full.
 */
result?: Existence, totalSteps: number, test?: Test,
/**
 * Why there is no test, why it is partial, or what is wrong with it.
 */
message?: string,
/**
 * The starts that are to blame where there is neither a test nor a witness.
 */
states?: Array<string>, witness?: Witness, totalNodes?: number, transitions?: Array<Transition>,
/**
 * A run that breaks a wrong test.
 */
failingRun?: Run,
/**
 * The dead ends that the test may leave the system in.
 */
dead_ends?: Array<string>,
/**
 * A test that enters no dead end. It is null if there is none, and absent if that is unknown.
 */
detour?: Detour | null, };

export type TextEdit = { range: Range, newText: string, };

export type Transition = { source: string, input: string, output: string, target: string, range: Range, };

/**
 * The verdict on a file's machine.
 */
export type Verdict = "homing" | "not-homing" | "undecided" | "invalid";

export type Witness = { nodes: Array<Doubt>, };

export type WitnessRequest = {
/**
 * Without them it is for the first reported pair, or else for all states.
 */
states?: Array<string>, maxNodes?: number, };

export type WitnessResult = {
/**
 * Null unless the states are not homing.
 */
witness: Witness | null, totalNodes: number, transitions: Array<Transition>,
/**
 * A statechart's guards that those transitions rest on. Its variables may rule them out.
 */
guards?: Array<Guard>, };

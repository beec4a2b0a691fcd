// Random SCXML charts with data, guarded starts, history and parallel states.
//
// SCION departs from the standard's algorithm in a few places, and the charts keep clear of them:
//
// | SCION | So here |
// |---|---|
// | Enters and exits states by depth, not in written order | A region holds only leaves, and has no actions |
// | Does not leave a parallel state for an arrow between its regions | There is no such arrow |
// | Runs an outer state's transition before an inner one's | Both are never taken at once |
// | Takes history's parent for the target, whatever it remembers | No arrow to history is internal, or goes up two levels |
// | Ends once all leaves are final, and forgets them in deep history | A finished state is left at once |
// | Answers `In()` by the leaves alone | Only a transition's guard asks it |

/** A function that gives whole numbers below a bound, the same ones for the same seed. */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

const INPUTS = ["a", "a.x", "b", "c"];
const OWN_EVENTS = ["r", "s"];
const CONDITIONS = ["p", "!p", "q", "!q", "n &lt; 2", "n >= 2", "n == 1", "n != 1"];
const CHANGES = [
  `<assign location="p" expr="!p"/>`,
  `<assign location="n" expr="(n + 1) % 4"/>`,
  `<script>q = !q; p = roll(2) == 0;</script>`,
  `<foreach array="list" item="i"><assign location="q" expr="!q"/></foreach>`,
];
// SCION runs `data` once for all runs of a chart, so without this most guards would never change.
const NEW_DATA = `<script>p = roll(2) == 0; q = roll(2) == 0; n = roll(4);</script>`;
const HIDDEN_LOOP = `<foreach array="list" item="i"><log label="quiet"/></foreach>`;

const isInside = (inner, outer) =>
  inner.parent !== undefined && (inner.parent === outer || isInside(inner.parent, outer));
const isRegion = (state) => state.parent?.tag === "parallel" && state.tag === "state";
const regionOf = (state) => (state.parent && isRegion(state.parent) ? state.parent : undefined);

class Chart {
  /** In written order. */
  states = [];
  labels = 0;

  constructor(seed) {
    this.below = dice(seed);
    // Half of the charts keep to the plainer elements, so that refusing the others hides no fault.
    this.isPlain = seed % 2 === 0;
    this.root = { children: [] };
    for (let count = 2 + this.below(2); count > 0; count--) this.addState(this.root, 0, true);
    this.add("final", this.root);
  }

  oneIn = (chance) => this.below(chance) === 0;
  pick = (items) => items[this.below(items.length)];
  some = (most, make) => Array.from({ length: this.below(most + 1) }, make).join("");

  add(tag, parent) {
    const number = this.states.length;
    const state = { tag, parent, number, id: `s${number}`, children: [] };
    this.states.push(state);
    parent.children.push(state);
    return state;
  }

  addState(parent, depth, mayFinish) {
    if (depth === 2 || this.oneIn(depth === 0 ? 4 : 2)) return void this.add("state", parent);
    const state = this.add(this.oneIn(3) ? "parallel" : "state", parent);
    const hasHistory = !this.oneIn(3);
    state.finishes = mayFinish && !hasHistory && this.oneIn(2);
    for (let count = 0; count < 2; count++) {
      if (state.tag === "state") {
        this.addState(state, depth + 1, mayFinish && !hasHistory);
        continue;
      }
      const region = this.add("state", state);
      this.add("state", region);
      this.add("state", region);
      if (state.finishes) this.add("final", region);
      else if (this.oneIn(3)) this.add("history", region);
    }
    if (state.finishes && state.tag === "state") this.add("final", state);
    if (hasHistory) this.add("history", state);
  }

  guard(conditions = CONDITIONS) {
    const [a, b] = [this.pick(conditions), this.pick(conditions)];
    return this.pick([a, a, a, `${a} &amp;&amp; ${b}`, `${a} || ${b}`, `!(${a} || ${b})`]);
  }

  action(mayRaise, depth) {
    const label = `o${this.labels++}`;
    const own = this.pick(OWN_EVENTS);
    const branch = () => this.action(mayRaise, depth + 1);
    const kind = this.below(12);
    if (kind < 3) return this.pick(CHANGES);
    if (kind === 6 && !this.isPlain) return this.pick([HIDDEN_LOOP, `<send event="${own}" delay="1s"/>`]);
    if (kind === 3 && depth === 0) {
      const others = `<elseif cond="${this.guard()}"/>${branch()}<else/>${branch()}`;
      return `<if cond="${this.guard()}">${branch()}${this.oneIn(2) ? others : ""}</if>`;
    }
    if (kind === 4 && mayRaise) {
      return this.pick([
        `<raise event="${own}"/>`,
        `<send event="${own}"/>`,
        `<send event="${own}" targetexpr="'#_internal'"/>`,
      ]);
    }
    if (kind === 5) {
      const delay = this.pick(["", ` delay="0s"`, ` delay="2s"`, ` delayexpr="'5ms'"`]);
      return `<send event="${label}" target="#_parent"${delay}/>`;
    }
    return `<log label="${label}"/>`;
  }

  log = () => `<log label="o${this.labels++}"/>`;
  actions = (most, mayRaise = true) => this.some(most, () => this.action(mayRaise, 0));

  /** The states that an arrow may lead to. Those that lie `ahead` can close no cycle. */
  targets(source, ahead) {
    return this.states.filter((target) => {
      const [from, to] = [regionOf(source), regionOf(target)];
      const isAcross = from && isInside(target, from.parent) && from !== to;
      const isOwnHistory = target.tag === "history" && isInside(source, target.parent);
      const isAhead = target.number > source.number && !isInside(target, source) && !isOwnHistory;
      const isFarUp = isOwnHistory && source.parent !== target.parent;
      return !isRegion(target) && !isAcross && !isFarUp && (isAhead || !ahead);
    });
  }

  /** A `fallback` takes an input whatever the data is, so that no run gets stuck. */
  transition(source, fallback = false) {
    const others = [undefined, regionOf(source) ? undefined : "*", ...OWN_EVENTS];
    const event = this.pick(!fallback && this.oneIn(3) ? others : INPUTS);
    // What no input sets off only leads ahead, so that every step ends.
    const isInput = INPUTS.includes(event);
    const targets = this.targets(source, !isInput);
    const near = targets.filter((it) => it.parent === source.parent || it.parent === source);
    const target = this.pick(near.length > 0 && this.oneIn(2) ? near : targets);
    const isNearParallel = this.states.some(
      (it) => it.tag === "parallel" && (it === source || isInside(it, source) || isInside(source, it)),
    );
    const stays = event && !isNearParallel && this.oneIn(6);
    const watched = this.pick(this.states.filter((it) => it.tag !== "history"));
    const conditions = [...CONDITIONS, `In('${watched.id}')`];
    if (event) conditions.push(`_event.name == '${this.pick([...INPUTS, ...OWN_EVENTS])}'`);
    const attributes = [
      event ? ` event="${event}"` : "",
      !fallback && (!this.oneIn(3) || !event) ? ` cond="${this.guard(conditions)}"` : "",
      stays ? "" : ` target="${target.id}"`,
      this.oneIn(3) && target.tag !== "history" ? ` type="internal"` : "",
    ];
    // Each input that is taken has an output, since a test that sees none is inconclusive.
    const content = this.actions(2, isInput) + (isInput ? this.log() : "") + (fallback ? NEW_DATA : "");
    return `<transition${attributes.join("")}>${content}</transition>\n`;
  }

  /** The arrow of a history or of an `initial`. */
  start(parent) {
    const inner = parent.tag === "parallel" ? parent.children[0] : parent;
    const target = this.pick(inner.children.filter((it) => it.tag === "state" || it.tag === "parallel"));
    const content = isRegion(parent) ? "" : this.log();
    return `<transition target="${target.id}">${content}</transition>`;
  }

  element(state) {
    const { tag, id, children } = state;
    if (tag === "history") {
      const type = this.pick(["shallow", "deep"]);
      return `<history id="${id}" type="${type}">${this.start(state.parent)}</history>\n`;
    }
    let content = "";
    if (!isRegion(state)) {
      content += `<onentry>${this.actions(1)}</onentry><onexit>${this.actions(1)}</onexit>\n`;
    }
    if (state.finishes) {
      const target = this.pick(this.targets(state, true).filter((it) => it.parent === this.root));
      content += `<transition event="done.state.${id}" target="${target.id}"/>\n`;
    }
    if (tag !== "final" && !isRegion(state)) {
      content += this.some(2, () => this.transition(state));
      content += children.length === 0 ? this.transition(state, true) : "";
    }
    if (tag === "state" && children.length > 0 && this.oneIn(2)) {
      content += `<initial>${this.start(state)}</initial>\n`;
    }
    content += children.map((child) => this.element(child)).join("");
    return `<${tag} id="${id}">\n${content}</${tag}>\n`;
  }

  text() {
    const tops = this.root.children.slice(0, -1);
    const guardedStart = () => `<transition cond="${this.guard()}" target="${this.pick(tops).id}"/>`;
    return `<scxml xmlns="http://www.w3.org/2005/07/scxml" version="1.0" datamodel="ecmascript">
<!-- homing: hide quiet -->
<datamodel>
<data id="p"/><data id="q"/><data id="n"/><data id="list" expr="[1, 2, 3]"/>
</datamodel>
<state id="boot"><onentry>${NEW_DATA}</onentry>${this.some(2, guardedStart)}<transition target="s0"/></state>
${this.root.children.map((state) => this.element(state)).join("")}</scxml>
`;
  }
}

/** The text of a chart. Its data model calls `roll(bound)`, which whoever runs it must supply. */
export const chart = (seed) => new Chart(seed).text();

// The panel: its tabs, the document that it shows, and when to draw again.

import type { Cursor, Status, TestChoice, ViewName, ViewRequest } from '../src/protocol';
import type { Suspect } from '../src/testing/report';
import { errorText, sizeText, verdictText } from '../src/wording';
import { NameField } from './controls/name-field';
import { Tabs } from './controls/tabs';
import { TestBar } from './controls/test-bar';
import { button, fill, html, iconButton, prose } from './dom';
import { exportSvg } from './export';
import { type News, post } from './host';
import { MachineView } from './views/machine';
import { MatrixView } from './views/matrix';
import { PlayView } from './views/play';
import { RunView } from './views/run';
import { TestView } from './views/test';
import type { Notice, Session, View } from './views/view';
import { WitnessView } from './views/witness';

/** Keystrokes that come faster than this share one redraw. */
const TYPING_PAUSE_MS = 120;
const NO_CURSOR: Cursor = { state: null, row: null, step: null };
const NO_STATUS: Status = {
  uri: '',
  version: 0,
  verdict: null,
  states: 0,
  inputs: 0,
  outputs: 0,
  transitions: 0,
  nonHomingPairs: 0,
};

export class App implements Session {
  status = NO_STATUS;
  cursor = NO_CURSOR;
  choice: TestChoice = {};
  run: ViewRequest['run'];
  suspects: Suspect[] = [];
  private current: ViewName = 'machine';
  /** Why nothing can be drawn, if so. */
  private obstacle: string | undefined = 'Checking…';
  private rendering = new AbortController();
  private timer: number | undefined;

  private readonly views: Record<ViewName, View> = {
    machine: new MachineView(this),
    witness: new WitnessView(this),
    test: new TestView(this),
    matrix: new MatrixView(this),
    play: new PlayView(this),
    run: new RunView(this),
  };
  private readonly tabs = new Tabs((view) => this.open({ ...this.choice, view }));
  private readonly testBar = new TestBar((choice) => this.open(choice));
  private readonly finder = new NameField(
    () => this.views[this.current].finds,
    'Find a state',
    (found) => {
      const view = this.views[this.current];
      const { name, index, range } = found;
      const place = view.finds === 'node' ? { node: index } : { state: name, row: index };
      // The editor's cursor will go there too, but the view need not wait for that.
      this.cursor = { ...NO_CURSOR, ...place };
      view.showFound?.(found);
      post({ kind: 'reveal', range });
    },
  );
  private readonly save = iconButton('save', 'Export as SVG', () => this.export());
  private readonly toolbar = html('div', { class: 'toolbar' });
  private readonly notice = html('div', { class: 'notice', role: 'status' });
  private readonly stage = html('main', { role: 'tabpanel' });
  private readonly footer = html('footer');

  constructor(root: HTMLElement) {
    root.append(
      html('header', {}, this.tabs.element, this.finder.element, this.save),
      this.toolbar,
      this.stage,
      this.footer,
    );
    root.addEventListener('keydown', (event) => {
      if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.finder.input.focus();
    });
    this.open({ view: 'machine' });
  }

  get subject(): string {
    return JSON.stringify([this.status.uri, this.choice]);
  }

  chooseAmong(tests: string[]): TestChoice {
    const { name } = this.choice;
    if (name !== undefined && !tests.includes(name)) {
      this.choice = {};
      this.testBar.show(this.choice, true);
    }
    this.testBar.offer(tests);
    return this.choice;
  }

  receive(news: News): void {
    switch (news.kind) {
      case 'document':
        this.suspects = news.suspects;
        this.showDocument(news.name, news.status);
        break;
      case 'unavailable':
        this.obstacle = news.reason;
        fill(this.footer);
        this.refresh();
        break;
      case 'cursor':
        this.cursor = news.cursor;
        this.views[this.current].showCursor?.();
        break;
      case 'show':
        if (news.request.view) this.open(news.request);
    }
  }

  open(request: ViewRequest): void {
    // Only these fields, and always in this order, since `subject` is their JSON.
    const { name, states, goto, preset, identify, avoidStates, avoidInputs } = request;
    this.choice = {
      name,
      states: states?.length ? states : undefined,
      goto,
      preset,
      identify,
      avoidStates,
      avoidInputs,
    };
    this.run = request.run ?? this.run;
    const wanted = request.view ?? this.current;
    this.current = wanted === 'run' && !this.run ? 'machine' : wanted;
    const view = this.views[this.current];
    const { element, options, chooses } = view;
    this.tabs.select(this.current, this.run !== undefined);
    this.testBar.show(this.choice, chooses === 'test');
    this.finder.element.hidden = view.showFound === undefined;
    if (!element.isConnected) {
      fill(this.toolbar, ...(chooses === 'nothing' ? [] : this.testBar.parts), options);
      this.toolbar.hidden = chooses === 'nothing' && !options.hasChildNodes();
      fill(this.stage, element, this.notice);
      // What the view last drew may be out of date.
      this.showNotice({ title: '' });
    }
    this.refresh();
  }

  /** Draws the view again, and drops the drawing that is under way with its requests. */
  refresh(delay = 0): void {
    this.rendering.abort();
    this.rendering = new AbortController();
    this.stage.ariaBusy = 'true';
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.render(this.rendering.signal), delay);
  }

  private showDocument(name: string, status: Status): void {
    const isSame = status.uri === this.status.uri;
    this.status = status;
    this.obstacle = obstacleOf(name, status);
    // A verdict with a caveat is not coloured as sure.
    const tone = status.caveat ? 'not-homing' : (status.verdict ?? '');
    fill(
      this.footer,
      !status.guest && html('span', { class: `verdict ${tone}` }, verdictText(status)),
      !status.guest && status.verdict !== null && html('span', { class: 'size' }, sizeText(status)),
    );
    // Another document keeps the tab, but nothing that names states or tests.
    if (isSame) {
      this.refresh(TYPING_PAUSE_MS);
    } else {
      this.cursor = NO_CURSOR;
      this.run = undefined;
      this.open({});
    }
  }

  private async render(signal: AbortSignal): Promise<void> {
    const view = this.views[this.current];
    const notice =
      this.obstacle === undefined
        ? await view
            .render(signal)
            .catch((error: unknown) => ({ title: 'Nothing to show', detail: errorText(error) }))
        : { title: this.obstacle };
    if (signal.aborted) return;
    this.stage.ariaBusy = 'false';
    this.showNotice(notice);
    if (!notice) view.showCursor?.();
  }

  private showNotice(notice: Notice | undefined): void {
    const view = this.views[this.current];
    this.notice.hidden = !notice;
    view.element.classList.toggle('covered', notice !== undefined);
    this.save.disabled = notice !== undefined || view.pictures().length === 0;
    fill(
      this.notice,
      notice && html('h1', {}, notice.title),
      notice?.detail !== undefined && html('p', {}, ...prose(notice.detail)),
      notice?.action && button(notice.action.label, notice.action.run, { class: 'primary' }),
    );
  }

  private export(): void {
    post({
      kind: 'export',
      view: this.current,
      svg: exportSvg(this.views[this.current].pictures()),
    });
  }
}

function obstacleOf(name: string, { verdict, guest }: Status): string | undefined {
  if (!verdict) return `${name} is not a state machine.`;
  // A guest's errors are not in Problems, so the user must be told where to find them.
  const isUnread = guest && verdict === 'invalid';
  return isUnread ? `Homing cannot read ${name}. The lens above it shows why.` : undefined;
}

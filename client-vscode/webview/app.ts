// The panel: its tabs, the document that it shows, and when to draw again.

import type { Cursor, Status, ViewName, ViewRequest } from '../src/protocol';
import { errorText, sizeText, verdictText } from '../src/wording';
import { button, fill, html, iconButton } from './dom';
import { exportSvg } from './export';
import { type News, post } from './host';
import { StatePicker } from './state-picker';
import { Tabs } from './tabs';
import { MachineView } from './views/machine';
import { MatrixView } from './views/matrix';
import { PlayView } from './views/play';
import { TestView } from './views/test';
import type { Notice, Session } from './views/view';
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
  private picked: string[] = [];
  private current: ViewName = 'machine';
  /** Why nothing can be drawn, if so. */
  private obstacle: string | undefined = 'Checking…';
  private rendering = new AbortController();
  private timer: number | undefined;

  private readonly views = {
    machine: new MachineView(this),
    witness: new WitnessView(this),
    test: new TestView(this),
    matrix: new MatrixView(this),
    play: new PlayView(this),
  };
  private readonly tabs = new Tabs((view) =>
    this.open({ view, states: this.picked, name: this.views.test.name }),
  );
  private readonly picker = new StatePicker((states) => this.open({ view: this.current, states }));
  private readonly save = iconButton('save', 'Export as SVG', () => this.export());
  private readonly toolbar = html('div', { class: 'toolbar' });
  private readonly notice = html('div', { class: 'notice', role: 'status' });
  private readonly stage = html('main', { role: 'tabpanel' });
  private readonly footer = html('footer');

  constructor(root: HTMLElement) {
    root.append(
      html('header', {}, this.tabs.element, this.save),
      this.toolbar,
      this.stage,
      this.footer,
    );
    this.open({ view: 'machine' });
  }

  get states(): string[] | undefined {
    return this.picked.length > 0 ? this.picked : undefined;
  }

  get subject(): string {
    return JSON.stringify([this.status.uri, this.picked]);
  }

  receive(news: News): void {
    switch (news.kind) {
      case 'document':
        this.showDocument(news.name, news.status);
        break;
      case 'unavailable':
        this.obstacle = news.reason;
        fill(this.footer);
        this.refresh();
        break;
      case 'cursor':
        this.cursor = news.cursor;
        this.views[this.current].showCursor();
        break;
      case 'show':
        if (!news.request.view) break;
        this.views.test.isPreset = false;
        this.open(news.request);
    }
  }

  open({ view = this.current, states, name }: ViewRequest): void {
    const { element, options } = this.views[view];
    this.current = view;
    this.picked = states ?? [];
    this.views.test.name = name ?? undefined;
    this.tabs.select(view);
    this.picker.show(this.picked);
    this.picker.element.hidden = view === 'test' && this.views.test.name !== undefined;
    this.toolbar.hidden = view === 'machine' || view === 'matrix';
    if (!element.isConnected) {
      // A lens or a cell gives the height of the adaptive test, so that is the one that opens.
      this.views.test.isPreset = false;
      fill(this.toolbar, this.picker.element, options);
      fill(this.stage, element, this.notice);
      // What the view last drew may be out of date.
      this.showNotice({ title: '' });
    }
    this.refresh();
  }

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
    this.obstacle = status.verdict ? undefined : `${name} is not a state machine.`;
    fill(
      this.footer,
      html('span', { class: `verdict ${status.verdict ?? ''}` }, verdictText(status)),
      status.verdict !== null && html('span', { class: 'size' }, sizeText(status)),
    );
    if (isSame) {
      this.refresh(TYPING_PAUSE_MS);
    } else {
      this.cursor = NO_CURSOR;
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
    if (!notice) view.showCursor();
  }

  private showNotice(notice: Notice | undefined): void {
    const view = this.views[this.current];
    this.notice.hidden = !notice;
    view.element.classList.toggle('covered', notice !== undefined);
    this.save.disabled = notice !== undefined || view.pictures().length === 0;
    fill(
      this.notice,
      notice && html('h1', {}, notice.title),
      notice?.detail !== undefined && html('p', {}, notice.detail),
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

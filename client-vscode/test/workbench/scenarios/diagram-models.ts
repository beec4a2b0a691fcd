// The diagram on machines like those that users bring: learned protocols and statecharts.

import assert from 'node:assert/strict';
import type { Locator } from 'playwright-core';
import { scenario } from '../harness/scenario';
import { until } from '../harness/wait';
import { fixture } from './machines';

const STATES = 59;
const nameOf = (state: number) => `waiting_for_reply_${state}_from_the_other_side`;

/** With its dead end it has 60 states, whose long names differ only in the middle. */
function learned(): string {
  const lines = Array.from({ length: STATES }, (_, state) => [
    `${nameOf(state)} -- next / ack${state} -> ${nameOf((state + 1) % STATES)}`,
    `${nameOf(state)} -- jump / moved -> ${nameOf((7 * state + 3) % STATES)}`,
    `${nameOf(state)} -- wait, ping / silence -> ${nameOf(state)}`,
    `${nameOf(state)} -- quit / bye -> closed`,
  ]);
  return [...lines.flat(), 'closed -- next, jump, wait, ping, quit / gone -> closed', ''].join(
    '\n',
  );
}

/** `kill` homes it at once, but into a dead end. The test names the wrong state after `x / 1`. */
const FRAGILE = `a -- x / 0 -> b
b -- x / 0 -> c
c -- x / 1 -> a
dead -- x / bye -> dead
* -- kill / bye -> dead

test wrong for b {
  t0 -- x / 0 -> t1
  t1 -- x / 1 => c
}
`;

scenario('60 states are all in sight, with names that are readable and different', async (code) => {
  const { diagram } = code;
  await code.openDiagram('learned.fsm', learned());
  await diagram
    .find('.note', /59 transitions into the dead end closed.* 118 self-loops that answer silence/)
    .waitFor();
  const names = await diagram.find('.node .title').evaluateAll((titles: SVGTextElement[]) =>
    titles.map((title) => {
      const [box, frame] = [title, title.ownerSVGElement].map((it) => it?.getBoundingClientRect());
      const isInSight =
        box &&
        frame &&
        box.left >= frame.left &&
        box.right <= frame.right &&
        box.top >= frame.top &&
        box.bottom <= frame.bottom;
      const pixels = parseFloat(getComputedStyle(title).fontSize) * (title.getScreenCTM()?.a ?? 0);
      return { text: title.textContent, isInSight, pixels };
    }),
  );
  assert.equal(new Set(names.map(({ text }) => text)).size, 60);
  assert.deepEqual(
    names.filter(({ isInSight, pixels }) => !isInSight || pixels < 10),
    [],
  );
});

scenario(
  'a state is found by a part of its name, and detail comes with it and with zoom',
  async (code) => {
    const { diagram, page } = code;
    await code.openDiagram('learned.fsm', learned());
    assert.equal(await diagram.find('.label:not(.spotlight *)').count(), 0);
    await diagram.findState('_41_');
    await diagram.find('.details li', /quit \/ bye.*closed/).waitFor();
    await diagram.find('.node.selected.cursor').waitFor();
    await diagram.find('.frame').press('Escape');
    await diagram.find('.details').waitFor({ state: 'hidden' });
    for (let step = 0; step < 6; step++) await page.keyboard.press('+');
    await until(
      'most edges have labels',
      async () => (await diagram.find('.label:not(.spotlight *)').count()) > 90,
    );
    await diagram.find('.node .title', 'reply_41_').waitFor({ state: 'attached' });
  },
);

scenario('a test into a dead end is pointed out, and the way round it is offered', async (code) => {
  const { diagram } = code;
  await code.openDiagram('fragile.fsm', FRAGILE, 'Test');
  await diagram.find('.warning', 'may leave the system in dead').waitFor();
  await diagram.find('.warning').getByText('Avoid that, with at most 2 inputs').click();
  await diagram.find('.note', 'At most 2 inputs').waitFor();
  await diagram.button('Remove dead').click();
  await diagram.frame.getByLabel('Which test').selectOption('Identify the start');
  await diagram.find('.note').getByText('Show as a list').click();
  await diagram.find('.outline li', /^1 → c$/).waitFor();
  await diagram.find('.note').getByText('Try it').click();
  await diagram.find('.choice', /^\d1$/).click();
  await diagram.find('.prompt', 'can only have started in c').waitFor();
});

scenario("a wrong test's run is stepped through, with the possible state lit", async (code) => {
  const { diagram } = code;
  await code.openDiagram('fragile.fsm', FRAGILE, 'Test');
  await diagram.frame.getByLabel('Which test').selectOption('test wrong');
  await diagram.find('.warning').getByText('Step through the run').click();
  await diagram.find('.prompt', 'step 2 of 2').waitFor();
  await diagram.node('a').and(diagram.find('.found')).waitFor();
  await diagram.button('Back (,)').click();
  await diagram.node('c').and(diagram.find('.found')).waitFor();
  await code.page.keyboard.press('Home');
  await diagram.find('.prompt', 'At the start the system is in b').waitFor();
});

scenario('a statechart is drawn with its nesting, and as its flat machine', async (code) => {
  const { diagram } = code;
  const boxOf = async (part: Locator) => (await part.boundingBox()) ?? assert.fail('not drawn');
  await code.openDiagram('player.puml', fixture('diagrams/player.puml'));
  await diagram.node('Playing').waitFor();
  const outer = await boxOf(diagram.node('On'));
  const isInside = async (name: string) => {
    const { x, y } = await boxOf(diagram.node(name));
    return x > outer.x && x < outer.x + outer.width && y > outer.y && y < outer.y + outer.height;
  };
  assert.deepEqual([await isInside('Playing'), await isInside('Off')], [true, false]);
  await diagram.findState('playing');
  await diagram.find('.details', 'entry / motor on').waitFor();
  await diagram.button('Show the machine').click();
  await diagram.node('Playing+Muted').waitFor();
});
